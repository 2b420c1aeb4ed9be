// The ordering policy. It decides one item's level and order from its stock,
// and provides the Shelf that evaluates their service.
#ifndef LUMPY_CORE_STOCK_POLICY_H_
#define LUMPY_CORE_STOCK_POLICY_H_

#include <algorithm>
#include <cmath>
#include <vector>

#include "costs.h"
#include "lost_sales.h"
#include "problem.h"
#include "promises.h"
#include "shelf.h"
#include "standing.h"

namespace lumpy::stock {

class Policy : public Standing {
 public:
  using Standing::Standing;

  // Results that depend on a missing input are NaN. A level that the user gave
  // is ordered up to even if the item has no forecast. The level is raised if
  // it calls for less than the units that spare cash has `bought`.
  Decision decide(const Stock& stock, double bought = 0.0) {
    Decision d = level_and_order(stock, bought);
    d.standing = level().units;
    d.point = reorder_point(d.level.units);
    return d;
  }

  double order(const Stock& stock) { return level_and_order(stock, 0.0).order; }

  // After decide(): the rule that it ordered by.
  const Reordering& rule() const { return rule_; }

  // After decide(): evaluates orders, on top of the stock that it was given.
  Shelf orders() {
    return {problem().lost_sales ? demand().alone() : demand().from_now(),
            supply_, late_};
  }

  // After decide(): evaluates a level. With lost sales and no gap, a level at
  // or above the inventory position is evaluated as the order that reaches it.
  Claim at_level(double level) {
    if (problem().lost_sales && level >= position_ && !has_gap()) {
      return {{demand().alone(), supply_, on_time_}, level - position_};
    }
    return claim(level);
  }

 private:
  Decision level_and_order(const Stock& stock, double bought) {
    look_from(stock.now);
    Decision d = sort_deliveries(stock);
    const bool known = !std::isnan(position_);
    rule_ = {};
    if (!modelled() || !problem().lost_sales) {
      supply_ = owed();
      for (Outcome& possible : supply_) {
        possible.units += position_;
      }
      d.level = level();
    } else if (known) {
      leftover_.project(demand(), timely_, supply_);
      d.level = with_lost_sales();
    }
    if (known && !std::isnan(d.level.units)) {
      const double counted = modelled() ? count_late(d.level.units) : 0.0;
      d.on_order += counted;
      d.due_later -= counted;
      if (bought > 0.0) {
        d.level.units = std::max(d.level.units, position_ + counted + bought);
      }
      place_order(position_ + counted, d);
      if (const auto hold = hold_at(stock.now); hold && !std::isnan(d.order)) {
        d.order = d.called_for = 0.0;
        d.order_rule = hold;
      }
    }
    return d;
  }

  void place_order(double position, Decision& d) {
    rule_ = reordering(d.level.units);
    if (problem().lost_sales && modelled() && d.level.rule != Rule::kGiven) {
      const double need = has_gap() ? 0.0 : d.level.units - position;
      rule_.ceiling = std::min(rule_.ceiling, position + saleable(need));
    }
    d.order = d.called_for = rule_.called_for(position);
    d.change(rule_.order(position), OrderRule::kCeiling);
  }

  // With lost sales, the largest order that is expected to sell before it
  // expires or demand ends. The limit from the end date is never below this
  // cycle's `need`.
  double saleable(double need) {
    const Terms& t = terms();
    const double delay = timing().delay();
    const double left =
        orders().expect(0.0, [](double units) { return units; });
    double most = HUGE_VAL;
    if (std::isfinite(t.end_time)) {
      most = 0.5 * lots().smallest() +
             std::max(need, demand().rate() * std::max(t.end_time - delay,
                                                       timing().cycle) -
                                left);
    }
    if (std::isfinite(t.shelf_life)) {
      demand().between(delay, delay + t.shelf_life, stretch_);
      most = std::min(most, stretch_.quantile(0.5) - left);
    }
    most = std::max(most, 0.0);
    return demand().alone().closing.whole() ? std::round(most) : most;
  }

  // With lost sales, the level is the inventory position after this review's
  // order. A min-max policy keeps the level that it would have with backorders.
  Level with_lost_sales() {
    const Level enough = level();
    if (enough.units == 0.0 || enough.rule == Rule::kGiven || has_gap() ||
        !is_stocked()) {
      return enough;
    }
    const Level order = position_ < enough.units ? lost_sales_order(enough)
                                                 : Level{0.0, enough.rule};
    if (order.units == 0.0 && position_ > 0.0 &&
        order.rule != Rule::kLargeLots) {
      return bounded({std::min(position_, enough.units), Rule::kEnoughStock});
    }
    return bounded({std::max(0.0, position_ + order.units), order.rule});
  }

  // The order that meets the goal when sales are lost. For a level that the
  // optimiser set, the target is that level's fill rate with backorders.
  Level lost_sales_order(const Level& enough) {
    const Terms& t = terms();
    const Rule goal = problem().goal;
    const Shelf shelf = orders();
    if (goal == Rule::kOptimised) {
      return {std::min(
                  shelf.least(claim(enough.units).fill_rate(), Measure::kUnits),
                  enough.units - position_),
              enough.rule};
    }
    const Level order = goal == Rule::kCost
                            ? order_by_cost(shelf)
                            : Level{shelf.least(t.target, measure()), goal};
    const double floor = t.min_fill_rate > 0.0
                             ? shelf.least(t.min_fill_rate, Measure::kUnits)
                             : 0.0;
    return floor > order.units ? Level{floor, Rule::kFloor} : order;
  }

  // The order of least cost. If rounding it up to a whole lot would cost more
  // in this cycle than not ordering, nothing is ordered.
  Level order_by_cost(const Shelf& shelf) {
    const double need = costs().order(shelf);
    const double lot = lots().rounded(need, 0.0);
    const auto cost = [&](double order) {
      return cycle_cost(shelf, order, timing().cycle, shortage_ratio());
    };
    return lot > need && cost(lot) > cost(0.0) ? Level{0.0, Rule::kLargeLots}
                                               : Level{need, Rule::kCost};
  }

  // What is due within the lead time counts in full.
  bool is_timely(const Delivery& delivery) const {
    return delivery.time <= 0.0 ||
           std::isnan(delivery.quantity + timing().cover) ||
           delivery.time <= timing().lead_time;
  }

  Decision sort_deliveries(const Stock& stock) {
    Decision d;
    timely_.assign(1, {0.0, stock.on_hand});
    late_.clear();
    later_.clear();
    for (const Delivery& delivery : stock.due) {
      const bool timely = is_timely(delivery);
      (timely ? timely_ : later_).push_back(delivery);
      (timely ? d.on_order : d.due_later) += delivery.quantity;
    }
    // A late delivery counts in full if it is in time for a customer's order.
    for (Delivery promise : stock.promised) {
      if (promise.time >= timing().serves_until() && !is_last()) {
        d.promised_later += promise.quantity;
        continue;
      }
      d.promised += promise.quantity;
      const double pegged = peg(later_, promise, 0.0);
      d.on_order += pegged;
      d.due_later -= pegged;
      timely_.push_back({timing().cover, -promise.quantity});
    }
    position_ = stock.on_hand + d.on_order - d.promised;
    return d;
  }

  // The number of units of late deliveries that count towards the level. A
  // delivery that is due after a new order would arrive cannot meet the demand
  // before it. So it counts only by as much as it lowers the order that is
  // needed for the item's target and minimum fill rate. Without a target in
  // cycles or units, that is the order for the service of its level.
  double count_late(double level) {
    const double late = await_late();
    const double need = level - position_;
    if (late == 0.0 || need <= 0.0) {
      return late;
    }
    const Claim claimed = at_level(level);
    const Rule goal = problem().goal;
    const bool by_fill_rate = goal == Rule::kFillRate && !problem().by_demands;
    const double service = std::min(
        goal == Rule::kServiceLevel ? terms().target : 1.0, claimed.service());
    const double fill_rate = std::min(
        std::max(by_fill_rate ? terms().target : 0.0, terms().min_fill_rate),
        claimed.fill_rate());
    const double still =
        std::max(by_fill_rate ? 0.0 : orders().least(service, Measure::kCycles),
                 orders().least(fill_rate, Measure::kUnits));
    // A min-max order lasts much longer than the wait for a late delivery, so
    // such deliveries count either in full or not at all.
    if (has_gap()) {
      return still > 0.0 ? 0.0 : late;
    }
    return still > 0.0 ? std::clamp(need - still, 0.0, late) : late;
  }

  // Lists the deliveries within the cycle, and returns their sum.
  double await_late() {
    double sum = 0.0;
    double since = timing().delay();
    for (const Delivery& delivery : later_) {
      if (delivery.time < timing().cover && delivery.quantity > 0.0) {
        LateDelivery& late = late_.emplace_back();
        late.quantity = delivery.quantity;
        late.lost = problem().lost_sales;
        demand().until(problem().lost_sales ? timing().delay() : 0.0,
                       delivery.time, late.before);
        demand().between(since, delivery.time, stretch_);
        late.no_demand = stretch_.cdf(0.0);
        since = delivery.time;
        sum += delivery.quantity;
      }
    }
    return sum;
  }

  // The state from the last decision.
  // On hand and due within the lead time, less what is promised.
  double position_ = 0.0;
  std::vector<Delivery> timely_;
  std::vector<Delivery> later_;
  std::vector<LateDelivery> late_;
  Supply supply_;
  Reordering rule_;

  std::vector<LateDelivery> on_time_;  // always empty: no late deliveries
  Leftover leftover_;
  TotalDemand stretch_;
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_POLICY_H_
