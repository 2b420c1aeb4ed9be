// The order-up-to policy, with backorders.
#ifndef LUMPY_CORE_STOCK_POLICY_H_
#define LUMPY_CORE_STOCK_POLICY_H_

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "../distribution/total_demand.h"
#include "timing.h"

namespace lumpy {

class Policy {
 public:
  template <class Future>
  void reset(const Future& future, const Timing& timing) {
    const auto total_until = [&](double time, TotalDemand& total) {
      mixture_.clear();
      timing.add_outlooks(future, 0.0, time, 1.0, mixture_);
      total.reset(mixture_);
      return mixture_.demands();
    };
    cycle_demands_ =
        total_until(timing.cover, cover_) - total_until(timing.delay(), delay_);
    cycle_units_ = cover_.mean() - delay_.mean();
  }

  // Must come after reset() and before demand_fill_rate(). A demand is met in
  // full if the total up to it is covered. Seen from a demand, totals of more
  // demands are more likely in proportion.
  template <class Future>
  void count_demands(const Future& future, const Timing& timing) {
    constexpr double kMostEnds = 4.0;
    const double ends = std::clamp(std::ceil(timing.cycle), 1.0, kMostEnds);
    const double gap = timing.cycle / ends;
    mixture_.clear();
    for (int k = 0; k < static_cast<int>(ends); ++k) {
      const double end = timing.cover - k * gap - std::max(0.0, gap - 1.0) / 2;
      timing.add_outlooks(future, 0.0, end, 1.0 / ends, mixture_);
    }
    mixture_.weigh_by_demands();
    at_demand_.reset(mixture_);
  }

  TotalDemand& cover() { return cover_; }
  double cycle_units() const { return cycle_units_; }
  double cycle_forecast() const {
    return cover_.forecast() - delay_.forecast();
  }
  double cycle_demands() const { return cycle_demands_; }

  // The chance that a cycle ends with no demand unmet.
  double service(double level) { return cover_.cdf(level); }

  // The units of a cycle that are not met at once. What was already short when
  // the order arrived belongs to the cycle before. The two are approximated
  // apart, so their difference has a floor: such a cycle meets nothing.
  double unmet(double level) {
    return std::max(cover_.shortfall(level) - delay_.shortfall(level),
                    cycle_units_ * (1.0 - delay_.cdf(level)));
  }

  double fill_rate(double level) {
    return cycle_units_ > 0.0
               ? std::clamp(1.0 - unmet(level) / cycle_units_, 0.0, 1.0)
               : 1.0;
  }

  double demand_fill_rate(double level) { return at_demand_.cdf(level); }

  // The stock expected at the end of the cycle, and at its start.
  double left(double level) { return cover_.surplus(level); }
  double opening(double level) { return delay_.surplus(level); }

  double level(double target, bool by_fill_rate) {
    return cover_.least_level(target, [&](double level) {
      return by_fill_rate ? fill_rate(level) : service(level);
    });
  }

 private:
  Mixture mixture_;
  TotalDemand cover_;
  TotalDemand delay_;
  TotalDemand at_demand_;
  double cycle_units_ = 0.0;
  double cycle_demands_ = 0.0;
};

}  // namespace lumpy

#endif  // LUMPY_CORE_STOCK_POLICY_H_
