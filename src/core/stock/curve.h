// An item's part in marginal analysis (Sherbrooke's system approach): what each
// quantity costs and gains, and the steps by which more money buys more
// service. `Kind` supplies at(quantity), for a level or for an order.
#ifndef LUMPY_CORE_STOCK_CURVE_H_
#define LUMPY_CORE_STOCK_CURVE_H_

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "envelope.h"
#include "policy.h"

namespace lumpy::stock {

template <class Kind>
class ItemCurve {
 public:
  explicit ItemCurve(const Problem& problem)
      : problem_(&problem), policy_(problem) {}

  Policy& policy() { return policy_; }

  // The gain if all demand were met: the weighted demand of a period.
  double worth() const { return worth_; }

  // The gain that is within reach.
  double reach() const { return worth_; }

  // Bisects between a point that satisfies `fits` and a level that does not,
  // and returns the furthest point that does.
  template <class Fits>
  Point last_between(Point near, double far, Fits fits) {
    const double step = cover().step();
    while (std::abs(far - near.level) > std::max(1.5 * step, 1e-5 * far)) {
      const Point middle =
          point_at(std::round(0.5 * (near.level + far) / step) * step);
      if (fits(middle)) {
        near = middle;
      } else {
        far = middle.level;
      }
    }
    return near;
  }

 protected:
  const Problem& problem() const { return *problem_; }

  // False for an item that cannot take part. The units that are `owed` to
  // customers are worth as much as coming demand.
  bool open(std::size_t item, double owed = 0.0) {
    if (!policy_.reset(item) || !policy_.can_be_weighed()) {
      return false;
    }
    ItemDemand& demand = policy_.demand();
    const double wanted =
        problem_->by_demands ? demand.demands() : demand.from_now().units();
    const double weight = policy_.terms().weight / demand.timing().cycle;
    coming_worth_ = weight * std::max(0.0, wanted);
    worth_ = coming_worth_ +
             weight * (problem_->by_demands ? std::min(owed, 1.0) : owed);
    return true;
  }

  // The gain of a claim that also fills this share of what is owed.
  double gain(const Claim& claim, double filled = 0.0) {
    const double share = claim.met(policy_.measure());
    return coming_worth_ * share + (worth_ - coming_worth_) * filled;
  }

  // Evaluates the `least` quantity and the `next`, and then goes on towards the
  // `most`, until almost no demand is unmet or no further step can have a gain
  // per cost of `least_ratio`.
  Points& trace_from(double least, double next, double most,
                     double least_ratio) {
    const double step = cover().step();
    ignored_ =
        std::max(kUnmet * worth_, least_ratio * policy_.terms().price * step);
    points_.assign(1, point_at(least));
    if (least < next && next <= most) {
      points_.push_back(point_at(next));
    }
    next = std::max(points_.back().level + step,
                    std::ceil(cover().typical() / step) * step);
    for (int i = 0;
         i < kMostDoublings && points_.back().level < most && goes_on();
         ++i, next *= 2.0) {
      fill_in(point_at(std::min(next, most)), step);
    }
    return points_;
  }

 private:
  static constexpr double kUnmet = 5e-4;
  static constexpr int kMostDoublings = 22;

  Point point_at(double level) { return static_cast<Kind*>(this)->at(level); }

  const TotalDemand& cover() { return policy_.demand().from_now().closing; }

  bool goes_on() const { return worth_ - points_.back().gain > ignored_; }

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
          b.gain - a.gain > std::min(0.03 * worth_, (worth_ - a.gain) / 3.0);
      if (half >= 1.0 && coarse && half * step > 1e-4 * b.level) {
        pending_.push_back(point_at(a.level + half * step));
      } else {
        points_.push_back(b);
        pending_.pop_back();
      }
    }
  }

  const Problem* problem_;
  Policy policy_;
  double worth_ = 0.0;
  double coming_worth_ = 0.0;
  double ignored_ = 0.0;
  Points points_;
  Points pending_;
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_CURVE_H_
