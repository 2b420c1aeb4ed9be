// The part of a policy that does not depend on today's stock: an item's level
// and reorder point, and the Shelf that evaluates the service of any level.
#ifndef LUMPY_CORE_STOCK_STANDING_H_
#define LUMPY_CORE_STOCK_STANDING_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "backlog.h"
#include "costs.h"
#include "lots.h"
#include "min_max.h"
#include "problem.h"
#include "shelf.h"

namespace lumpy::stock {

class Standing {
 public:
  explicit Standing(const Problem& problem) : problem_(&problem) {}

  // False if the item has no forecast, or a term that could not be read.
  bool reset(std::size_t item) { return reset(item, problem_->later); }

  // A policy for so many periods `later` has that time's season and end date.
  bool reset(std::size_t item, std::size_t later) {
    return reset(item, later, static_cast<double>(later));
  }

  // For a review at the time `now`. If it is the item's last, its cycle lasts
  // until the demand ends.
  bool reset(std::size_t item, std::size_t later, double now) {
    subject_ = {item, later};
    terms_ = problem_->terms(item);
    terms_.end_time =
        std::max(terms_.end_time - static_cast<double>(later), 0.0);
    usual_cycle_ = terms_.timing().cycle;
    last_ = is_last_at(now);
    if (last_) {
      terms_.review_period =
          std::max(terms_.review_period, terms_.end_time - terms_.lead_time);
      terms_.gap = 0.0;
      terms_.optimum = terms_.previous_level = kMissing;
    }
    const Terms& t = terms_;
    lots_ = Lots(t);
    timing_ = t.timing();
    level_.reset();
    positions_.clear();
    readable_ = timing_.known() && t.min_level <= t.max_level &&
                !std::isnan(t.target + t.holding_cost + t.shortage_cost +
                            t.min_fill_rate + t.weight + t.order_cost +
                            t.shelf_life + t.end_time + t.last_time);
    const Forecasts* const forecasts = problem_->forecasts;
    modelled_ = readable_ && forecasts != nullptr && forecasts->known(item);
    if (modelled_) {
      demand_.reset({forecasts, subject_, t.end_time}, timing_,
                    problem_->by_demands);
    }
    wait_for({t.backlog, t.backlog_variance});
    set_bounds();
    set_gap(t.gap);
    if (std::isnan(t.gap) && has_order_cost()) {
      set_gap(choose_gap());
      keep_previous_gap();
    }
    if (std::isfinite(unsold_)) {
      unsold_ = std::max(unsold_, floor());
    }
    return modelled_;
  }

  // Sets the backorders that a branch is owed by its warehouse.
  void wait_for(const Backlog& backlog) {
    backlog.as_supply(modelled_ && cover().whole(), owed_);
  }

  const Terms& terms() const { return terms_; }
  const Lots& lots() const { return lots_; }
  ItemDemand& demand() { return demand_; }
  bool has_gap() const { return gap_ > 0.0; }
  bool is_last() const { return last_; }

  // What the goal's target refers to.
  Measure measure() const {
    return problem_->goal == Rule::kServiceLevel ? Measure::kCycles
           : problem_->by_demands                ? Measure::kDemands
                                                 : Measure::kUnits;
  }

  // Whether its demand ends before an order could arrive.
  bool has_ended() const { return !(terms_.end_time > timing_.delay() + 1e-9); }

  bool is_stocked() const {
    return terms_.obsolete == 0.0 && timing_.cover > 0.0 && !has_ended();
  }

  // Whether its service can be weighed against other items', for the money.
  bool can_be_weighed() const {
    return terms_.price > 0.0 && timing_.cover > 0.0 && !last_;
  }

  // The least and the most level that the item may have.
  double floor() { return bounded({0.0}, fill_rate_floor()).units; }
  double ceiling() const {
    return is_stocked() ? std::min(ceiling_.units, unsold_) : min_level_;
  }

  // The lowest positive level that is considered when service is averaged over
  // the long run. It is high enough that the reorder point is at least -1, or 0
  // for fractional stock.
  double lowest() const { return std::max(least_level_, gap_ - grain_); }

  // The level if unmet demand is backordered. It is an upper bound on the level
  // that is needed with lost sales.
  Level level() {
    if (!level_) {
      level_ = choose_level();
    }
    return *level_;
  }

  // The ordering rule for a level. Near an item's end date, an order may exceed
  // the level and the remaining demand by at most half the smallest lot. For an
  // item that is not selling, it may go beyond the limit only to fill a lot.
  Reordering reordering(double level) const {
    const double until_end = level + before_end() + 0.5 * lots_.smallest();
    const double unsold =
        std::max(level, unsold_) + std::max(0.0, lots_.smallest() - grain_);
    return {lots_, level, gap_at(level), std::min(level, min_level_),
            std::max(level, std::min({ceiling_.units, until_end, unsold}))};
  }

  // The level less the gap, or lower if the smallest order from there would
  // pass the ceiling. For fractional stock with no gap it is the level itself,
  // at which the order is 0.
  double reorder_point(double level) const {
    const Reordering rule = reordering(level);
    return std::min(
        level - std::max(rule.gap, grain_),
        std::max(rule.ceiling - lots_.smallest(), rule.floor - grain_));
  }

  // Evaluates a level with backorders and no late deliveries. Service is that
  // at the level itself, unless there is a gap, an order cost or a bound that
  // restricts orders. Then it is averaged over the long-run distribution of the
  // inventory position.
  Claim claim(double level) {
    const bool averaged =
        level > 0.0 &&
        (gap_at(level) > 0.0 || has_order_cost() || is_constrained(level));
    return averaged ? long_run(level) : Claim{plain(), level};
  }

  // Evaluates a level over the long-run distribution of the inventory position,
  // which depends on the gap, the pack size and the minimum order.
  Claim long_run(double level) {
    if (!is_constrained(level)) {
      return {gap_at(level) == gap_ ? positions() : plain(), level};
    }
    demand_.between(0.0, timing_.cycle, stretch_);
    min_max_.positions(stretch_, reordering(level), reorder_point(level),
                       constrained_);
    return {{demand_.from_now(), constrained_, none_late_}, level};
  }

  // The cost of a unit short, relative to that of holding a unit for a period.
  // If the goal is not cost, it is the ratio that the level implies, with any
  // stock that is held `elsewhere`: the highest at which one more unit would
  // not be worth holding.
  double shortage_ratio(double elsewhere = 0.0) {
    if (problem_->goal == Rule::kCost) {
      return terms_.shortage_cost / terms_.holding_cost;
    }
    const auto [shelf, added] = claim(level().units + elsewhere);
    const double unit = std::max(grain_, 1e-3 * cover().typical());
    const double saved =
        (shelf.unmet(added) - shelf.unmet(added + unit)) / unit;
    return timing_.cycle / std::max(saved, 1e-3);
  }

 protected:
  const Problem& problem() const { return *problem_; }
  const Timing& timing() const { return timing_; }
  const Supply& owed() const { return owed_; }
  bool modelled() const { return modelled_; }

  // Starts again if the last review has come since reset().
  void look_from(double now) {
    if (is_last_at(now) != last_) {
      reset(subject_.item, subject_.later, now);
    }
  }

  // Why nothing can be ordered at a review, if that is so.
  std::optional<OrderRule> hold_at(double now) const {
    if (now + terms_.order_delay >= terms_.last_time - 1e-9) {
      return OrderRule::kTooLate;
    }
    if (now < terms_.first_review - 1e-9) {
      return OrderRule::kTooEarly;
    }
    return std::nullopt;
  }

  Costs costs() { return {terms_, demand_.long_run(problem_->horizon)}; }

  // Applies the floor, the ceiling and the minimum level. The optimiser already
  // keeps within them, so if its level equals a bound, that bound is recorded
  // as the rule.
  Level bounded(Level level, double floor = 0.0) const {
    const bool optimised = level.rule == Rule::kOptimised;
    const auto raise = [&](const Level& least) {
      if (least.units > level.units ||
          (optimised && least.units > 0.0 && least.units == level.units)) {
        level = least;
      }
    };
    const auto lower = [&](const Level& most) {
      if (level.units > most.units ||
          (optimised && level.units == most.units)) {
        level = most;
      }
    };
    const Rule idle =
        terms_.idle_limit > 0.0 ? Rule::kNeverSold : Rule::kDormant;
    lower({unsold_, idle});
    if (level.rule == idle && floor > 0.0 && floor == level.units) {
      level.rule = Rule::kFloor;
    }
    raise({floor, Rule::kFloor});
    lower(ceiling_);
    raise({min_level_, Rule::kMinLevel});
    return level;
  }

 private:
  // The gap must be chosen before the optimiser has set a level, so it is
  // chosen for this fill rate.
  static constexpr double kUsualFillRate = 0.9;

  bool is_last_at(double now) const {
    const double next =
        std::max(now, terms_.first_review) + terms_.order_delay + usual_cycle_;
    return next >= terms_.last_time - 1e-9 && std::isfinite(terms_.end_time);
  }

  TotalDemand& cover() { return demand_.from_now().closing; }
  Shelf plain() { return {demand_.from_now(), owed_, none_late_}; }

  bool has_order_cost() const {
    return modelled_ && terms_.order_cost > 0.0 && is_stocked();
  }

  void set_gap(double gap) { gap_ = gap > grain_ ? gap : 0.0; }

  // The gap that applies at a level. Unless the user gave it, it is narrowed so
  // that the position after a review is never below `min_level`.
  double gap_at(double level) const {
    const bool limited = min_level_ > 0.0 && std::isnan(terms_.gap);
    const double gap =
        limited ? std::min(gap_, level - min_level_ + grain_) : gap_;
    return level > 0.0 && level >= gap - grain_ && gap > grain_ ? gap : 0.0;
  }

  // Whether a bound narrows the gap, or may round an order down.
  bool is_constrained(double level) const {
    return (level > 0.0 && min_level_ > 0.0 && gap_at(level) < gap_) ||
           (lots_.smallest() > grain_ &&
            reordering(level).ceiling - level < lots_.smallest() - grain_);
  }

  // The long-run distribution of the inventory position less the level, which
  // is the same for every level that no bound restricts.
  Shelf positions() {
    if (positions_.empty() && has_gap()) {
      demand_.between(0.0, timing_.cycle, stretch_);
      min_max_.positions(stretch_, {lots_, gap_, gap_}, 0.0, positions_);
    } else if (positions_.empty()) {
      lots_.long_run_excess(demand_, stretch_, positions_);
    }
    return {demand_.from_now(), positions_, none_late_};
  }

  // The demand that is expected from the end of this order's cycle until the
  // item's end date.
  double before_end() const {
    return modelled_ && std::isfinite(terms_.end_time)
               ? demand_.rate() * std::max(0.0, terms_.end_time - timing_.cover)
               : HUGE_VAL;
  }

  // Sets the bounds on the level. A shelf life caps it at the median demand
  // until a new order expires: the oldest stock sells first, so a unit beyond
  // that would more likely expire than sell.
  void set_bounds() {
    const auto is_whole = [](double x) { return !(x > std::floor(x)); };
    const bool whole =
        modelled_ ? cover().whole() : is_whole(terms_.stock_level);
    grain_ = static_cast<double>(whole && is_whole(lots_.pack()));
    least_level_ = whole || !modelled_ ? 1.0 : 0.01 * cover().typical();
    min_level_ = whole ? std::ceil(terms_.min_level) : terms_.min_level;
    ceiling_ = {whole ? std::floor(terms_.max_level) : terms_.max_level,
                Rule::kMaxLevel};
    if (modelled_ && std::isfinite(terms_.shelf_life)) {
      demand_.between(0.0, timing_.delay() + terms_.shelf_life, stretch_);
      const double sold = stretch_.quantile(0.5);
      ceiling_ =
          sold < ceiling_.units ? Level{sold, Rule::kShelfLife} : ceiling_;
    }
    unsold_ =
        std::max(min_level_, whole && terms_.idle_limit > 0.0
                                 ? std::max(1.0, std::round(terms_.idle_limit))
                                 : terms_.idle_limit);
    if (min_level_ > ceiling_.units) {
      ceiling_ = {min_level_, Rule::kMinLevel};
    }
  }

  // The least level for a target.
  double least_level(double target, Measure of) {
    const double alone = plain().least(target, of);
    return has_gap() || (has_order_cost() && alone > 0.0)
               ? std::max(lowest(), positions().least(target, of))
               : alone;
  }

  double fill_rate_floor() {
    return is_stocked() && terms_.min_fill_rate > 0.0
               ? least_level(terms_.min_fill_rate, Measure::kUnits)
               : 0.0;
  }

  // The widest gap to search is 2.5 times the economic order quantity. It is
  // capped at the demand forecast over the time that such an order would last,
  // since a season may end or the item become obsolete. As in the Silver-Meal
  // rule, no order may reach a period whose demand would cost far more to hold
  // than a period costs on average if the order stops short of it.
  GapRange gap_range() {
    constexpr double kMargin = 2.5;
    const double rate = demand_.rate() + 1e-300;
    const double order_cost = terms_.order_cost / terms_.holding_cost;
    const double periods = kMargin * std::sqrt(2.0 * order_cost / rate);
    const LongRun& run = demand_.long_run(problem_->horizon);
    const auto from = static_cast<std::size_t>(timing_.delay());
    double units = 0.0;
    double allowed = HUGE_VAL;
    double cost = order_cost;
    double least = HUGE_VAL;
    for (std::size_t t = from; t + 1 < run.demands.size(); ++t) {
      const auto held = static_cast<double>(t - from);
      const double demand = run.size * (run.demands[t + 1] - run.demands[t]);
      if (held >= periods) {
        break;
      }
      if (held * demand > kMargin * least) {
        allowed =
            std::min(allowed, std::max(0.0, units - rate * timing_.cycle));
      }
      units += demand;
      cost += (held + 0.5) * demand;
      least = std::min(least, cost / (held + 1.0));
    }
    return {grain_ + std::min(rate * periods, units), allowed};
  }

  double choose_gap() {
    const Rule goal = problem_->goal;
    const bool by_cost = goal == Rule::kCost;
    const double target = goal == Rule::kServiceLevel || goal == Rule::kFillRate
                              ? terms_.target
                              : kUsualFillRate;
    const Shelf shelf = plain();
    const double base =
        by_cost ? costs().level(shelf) : shelf.least(target, measure());
    const double room = std::min(ceiling() - base, before_end());
    if (room <= 0.0) {
      return 0.0;
    }
    const double ratio = by_cost ? shortage_ratio() : 0.0;
    const GapRange range = gap_range();
    demand_.between(0.0, timing_.cycle, stretch_);
    double gap = min_max_.best_gap(
        stretch_, terms_.order_cost / terms_.holding_cost, range, base, room,
        [&](double y) {
          const double service = by_cost ? target : shelf.met(measure(), y);
          return AtPosition{cycle_cost(shelf, y, timing_.cycle, ratio),
                            service - target};
        });
    // Rounding an order up to whole packs widens the gap by nearly one pack, so
    // that much is taken off.
    if (lots_.pack() > 0.0) {
      gap = (std::round(gap / lots_.pack()) - 1.0) * lots_.pack() + grain_;
    }
    return gap;
  }

  // The cost is flat around the best gap, so a previous gap that is close to it
  // is kept. One that the best gap also gives at the previous level, as under a
  // bound, says nothing against the best.
  void keep_previous_gap() {
    const double before = terms_.previous_gap;
    const double level = terms_.previous_level;
    if (std::abs(before - gap_) <= std::max(grain_, 0.25 * gap_) &&
        before <= ceiling() &&
        std::abs(level - reorder_point(level) - before) > 1e-4) {
      set_gap(before);
    }
  }

  Level cheapest_level() {
    if (problem_->lost_sales && !has_gap()) {
      return {plain().least(Costs::highest_service(terms_), Measure::kCycles),
              Rule::kCost};
    }
    const double base = costs().level(plain());
    if (has_gap()) {
      return {costs().cheapest(positions(), lowest(), base + gap_),
              Rule::kCost};
    }
    const double level =
        lots_.any() ? costs().cheapest(positions(), 0.0, base) : base;
    return {level, level < base ? Rule::kLargeLots : Rule::kCost};
  }

  // Whether the previous level is close enough to the best one to be kept. With
  // costs, they must differ by at most the share kWorthChanging. With a target,
  // the previous level must be higher, but by at most that share, or by no more
  // than would halve the distance from the target to 100%. For the optimiser,
  // see Frontier::previous().
  bool may_stay(double before, double best) {
    const Rule goal = problem_->goal;
    if (goal == Rule::kCost) {
      const auto cost = [&](double level) {
        const auto [shelf, added] = long_run(level);
        return cycle_cost(shelf, added, timing_.cycle, shortage_ratio());
      };
      return std::abs(cost(before) - cost(best)) <=
                 kWorthChanging * cost(best) &&
             before >= fill_rate_floor() && (!has_gap() || before >= lowest());
    }
    return before > best &&
           (before <= best * (1.0 + kWorthChanging) ||
            before <= least_level(0.5 + 0.5 * terms_.target, measure()));
  }

  Level choose_level() {
    const Rule goal = problem_->goal;
    if (goal == Rule::kGiven || !std::isnan(terms_.stock_level)) {
      return {terms_.stock_level, Rule::kGiven};
    }
    if (!modelled_) {
      return {readable_ && min_level_ > 0.0 ? min_level_ : kMissing,
              Rule::kMinLevel};
    }
    if (!is_stocked()) {
      return bounded({0.0, terms_.obsolete > 0.0  ? Rule::kObsolete
                           : timing_.cover == 0.0 ? Rule::kNoCover
                                                  : Rule::kEnded});
    }
    if (!std::isnan(terms_.optimum)) {
      return bounded({terms_.optimum, goal}, fill_rate_floor());
    }
    Level best = goal == Rule::kCost
                     ? cheapest_level()
                     : Level{least_level(terms_.target, measure()),
                             goal == Rule::kOptimised ? Rule::kNoPrice : goal};
    best.rule = last_ ? Rule::kLastOrder : best.rule;
    best = bounded(best, fill_rate_floor());
    const double before = terms_.previous_level;
    const bool stays = before >= min_level_ && before <= ceiling() &&
                       before != best.units && best.rule != Rule::kMinLevel &&
                       may_stay(before, best.units);
    return stays ? Level{before, Rule::kPrevious} : best;
  }

  const Problem* problem_;
  Subject subject_;
  Terms terms_;
  double usual_cycle_ = 0.0;
  bool last_ = false;  // no order can follow this review's
  Timing timing_;
  Lots lots_;
  bool readable_ = false;
  bool modelled_ = false;
  ItemDemand demand_;
  double grain_ = 1.0;        // 1 if stock comes in whole units, and else 0
  double least_level_ = 1.0;  // the smallest positive level
  double min_level_ = 0.0;
  Level ceiling_;
  double unsold_ = HUGE_VAL;  // the most for an item that is not selling
  double gap_ = 0.0;          // 0 if every fall below the level is ordered
  std::optional<Level> level_;

  Supply owed_;  // backorders owed by a warehouse, as negative stock
  std::vector<LateDelivery> none_late_;
  Supply positions_;  // empty until they are asked for
  Supply constrained_;
  MinMax min_max_;
  TotalDemand stretch_;
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_STANDING_H_
