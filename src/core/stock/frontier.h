// An item's part in marginal analysis (Sherbrooke's system approach): what each
// level costs and gains, and the steps by which more money buys more service.
// When cash is rationed, a point's level is the size of this review's order.
#ifndef LUMPY_CORE_STOCK_FRONTIER_H_
#define LUMPY_CORE_STOCK_FRONTIER_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "envelope.h"
#include "policy.h"

namespace lumpy::stock {

class Frontier {
 public:
  explicit Frontier(const Problem& problem)
      : problem_(&problem), policy_(problem) {}

  // False for an item that cannot take part.
  bool reset(std::size_t item) {
    if (!policy_.reset(item) || !(policy_.terms().price > 0.0) ||
        policy_.demand().timing().cover == 0.0) {
      return false;
    }
    ItemDemand& demand = policy_.demand();
    if (problem_->by_demands) {
      demand.until_a_demand(at_demand_);
    }
    const double wanted =
        problem_->by_demands ? demand.demands() : demand.from_now().units();
    const double weight = policy_.terms().weight / demand.timing().cycle;
    worth_ = weight * std::max(0.0, wanted);
    least_ = policy_.floor();
    most_ = policy_.ceiling();
    if (problem_->rationing) {
      return reset_orders(item, weight);
    }
    const Shelf shelf = policy_.long_run(policy_.lowest()).shelf;
    excess_ = shelf.expect(0.0, [](double e) { return e; });
    return true;
  }

  Policy& policy() { return policy_; }

  void wait_for(const Backlog& backlog) {
    policy_.wait_for(backlog);
    least_ = policy_.floor();
  }

  // The gain if all demand were met: the weighted demand of a period.
  double worth() const { return worth_ + owed_worth_; }

  Point at(double level) {
    return problem_->rationing ? at_order(level) : at_level(level);
  }

  // Evaluates levels upwards from the lowest allowed, until almost no demand is
  // unmet or no further step can have a gain per cost of `least_ratio`.
  const Points& trace(double least_ratio) {
    const double step = cover().step();
    ignored_ =
        std::max(kUnmet * worth(), least_ratio * policy_.terms().price * step);
    points_.assign(1, at(least_));
    const double lowest = policy_.lowest();
    if (!problem_->rationing && policy_.has_gap() && least_ < lowest &&
        lowest <= most_) {
      points_.push_back(at(lowest));
    }
    double next = std::max(points_.back().level + step,
                           std::ceil(cover().typical() / step) * step);
    for (int i = 0;
         i < kMostDoublings && points_.back().level < most_ && goes_on();
         ++i, next *= 2.0) {
      fill_in(at(std::min(next, most_)), step);
    }
    if (!problem_->rationing) {
      favour_previous();
    }
    return points_;
  }

  // Bisects between a point that satisfies `fits` and a level that does not,
  // and returns the furthest point that does.
  template <class Fits>
  Point last_between(Point near, double far, Fits fits) {
    const double step = cover().step();
    while (std::abs(far - near.level) > std::max(1.5 * step, 1e-5 * far)) {
      const Point middle =
          at(std::round(0.5 * (near.level + far) / step) * step);
      if (fits(middle)) {
        near = middle;
      } else {
        far = middle.level;
      }
    }
    return near;
  }

 private:
  static constexpr double kUnmet = 5e-4;
  static constexpr int kMostDoublings = 22;

  const TotalDemand& cover() { return policy_.demand().from_now().closing; }

  bool goes_on() const { return worth() - points_.back().gain > ignored_; }

  // A level's cost is the value of the stock that it leads to: the first order
  // from empty, or the long-run mean inventory position if that is more.
  // Without packs or minimums, both equal the level.
  Point at_level(double level) {
    const double brought =
        level > 0.0
            ? std::max(policy_.lots().rounded(level, 0.0), level + excess_)
            : 0.0;
    const Claim claim = policy_.claim(level);
    const double share =
        problem_->by_demands ? met_in_full(claim) : claim.fill_rate();
    return {level, policy_.terms().price * brought, worth_ * share};
  }

  double met_in_full(const Claim& claim) {
    return claim.shelf.expect(
        claim.added, [this](double stock) { return at_demand_.cdf(stock); });
  }

  // Sets the range of orders for rationing cash. The least is what the floors
  // need, or what cash has already been allotted. The most is what the level
  // calls for, or what the ceiling allows if cash is the only goal.
  bool reset_orders(std::size_t item, double weight) {
    const Terms& terms = policy_.terms();
    problem_->read_stock(item, terms, stock_);
    const Decision d = policy_.decide(stock_);
    const double position = stock_.on_hand + d.on_order;
    const Reordering& rule = policy_.rule();
    most_ = rule.order(position);
    if (problem_->cash_alone && policy_.is_stocked() &&
        (!policy_.has_gap() || std::isnan(terms.optimum))) {
      most_ = std::max(most_, rule.lots.within(rule.ceiling - position));
    }
    least_ = std::fmax(least_ > 0.0 ? least_ - position : 0.0, terms.afforded);
    least_ = std::clamp(least_, 0.0, std::fmax(0.0, most_));
    owed_ = std::max(0.0, -position);
    owed_worth_ =
        weight * (problem_->by_demands ? std::min(owed_, 1.0) : owed_);
    return !std::isnan(d.order) && std::isnan(terms.supplier_order);
  }

  // Filling a backorder counts as meeting a demand.
  Point at_order(double need) {
    const Claim claim{policy_.orders(), policy_.lots().rounded(need, 0.0)};
    const double share =
        problem_->by_demands ? met_in_full(claim) : claim.fill_rate();
    const double filled =
        owed_ > 0.0 ? std::min(1.0, claim.added / owed_) : 0.0;
    return {need, policy_.terms().price * claim.added,
            worth_ * share + owed_worth_ * filled};
  }

  // Adds the previous level as a point with a bonus, so that another level is
  // chosen only if it is better by the share kWorthChanging of its cost.
  void favour_previous() {
    const double before = policy_.terms().previous_level;
    if (!(before >= least_ && before <= most_)) {
      return;
    }
    Point point = at(before);
    const double price = problem_->gain_per_cost;
    point.bonus = kWorthChanging * point.cost * (price > 0.0 ? price : 1.0);
    if (price > 0.0) {
      point.gain += point.bonus;
    } else {
      point.cost -= point.bonus;
    }
    points_.insert(
        std::partition_point(points_.begin(), points_.end(),
                             [&](const Point& p) { return p.level <= before; }),
        point);
  }

  // Adds the points up to `last`: every level while they are few, and otherwise
  // enough that the gain between neighbours is at most 3% of all demand, and at
  // most a third of the demand that is still unmet.
  void fill_in(const Point& last, double step) {
    constexpr double kFewLevels = 32.0;
    pending_.assign(1, last);
    while (!pending_.empty() && goes_on()) {
      const Point& a = points_.back();
      const Point b = pending_.back();
      const double half = std::floor(0.5 * (b.level - a.level) / step + 1e-6);
      const bool coarse =
          b.level <= kFewLevels * step ||
          b.gain - a.gain > std::min(0.03 * worth(), (worth() - a.gain) / 3.0);
      if (half >= 1.0 && coarse && half * step > 1e-4 * b.level) {
        pending_.push_back(at(a.level + half * step));
      } else {
        points_.push_back(b);
        pending_.pop_back();
      }
    }
  }

  const Problem* problem_;
  Policy policy_;
  TotalDemand at_demand_;
  double worth_ = 0.0;
  double excess_ = 0.0;  // the mean position, less the level
  double least_ = 0.0;
  double most_ = 0.0;
  double owed_ = 0.0;  // backorders that nothing is on order for
  double owed_worth_ = 0.0;
  double ignored_ = 0.0;
  Stock stock_;
  Points points_;
  Points pending_;
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_FRONTIER_H_
