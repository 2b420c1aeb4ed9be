// The order-up-to policy, with backorders.
#ifndef LUMPY_CORE_POLICY_H_
#define LUMPY_CORE_POLICY_H_

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "series.h"
#include "total_demand.h"

namespace lumpy {

// An order placed at a review must last for `cover` periods, and serves the
// last `cycle` of them. Continuous review reorders after every period.
struct Timing {
  std::size_t cover;
  std::size_t cycle;

  Timing(double lead_time, double review_period)
      : cover(static_cast<std::size_t>(lead_time + review_period)),
        cycle(std::min(
            cover, static_cast<std::size_t>(std::max(1.0, review_period)))) {}

  std::size_t delay() const { return cover - cycle; }
};

class Policy {
 public:
  // The outlooks over the `cover` and the `delay` of a Timing.
  void reset(const Outlook& cover, const Outlook& delay) {
    cover_.reset(cover);
    delay_.reset(delay);
    cycle_demand_ = cover_.mean() - delay_.mean();
  }

  double expected_demand() const { return cover_.mean(); }

  // The chance that a cycle ends with no demand unmet.
  double service(double level) { return cover_.cdf(level); }

  // The share of demand met at once. What was already short when the order
  // arrived belongs to the cycle before.
  double fill_rate(double level) {
    if (cycle_demand_ <= 0.0) {
      return 1.0;
    }
    const double unmet = cover_.shortfall(level) - delay_.shortfall(level);
    return std::clamp(1.0 - unmet / cycle_demand_, 0.0, 1.0);
  }

  double level(double target, bool by_fill_rate) {
    return cover_.least_level(target, [&](double level) {
      return by_fill_rate ? fill_rate(level) : service(level);
    });
  }

 private:
  TotalDemand cover_;
  TotalDemand delay_;
  double cycle_demand_ = 0.0;
};

// What the policy did on real demand. Periods count once an order placed
// within the replay could have arrived, and only if they were observed.
struct Replay {
  double cycles = 0.0;
  double cycles_met = 0.0;
  double demand = 0.0;
  double unmet = 0.0;
  double periods = 0.0;
  double stock = 0.0;

  // levels[r] is the level at review r, before period r * cycle. Stock is never
  // sent back, so the position stays above a level that has fallen.
  Replay(Series y, Series levels, const Timing& timing) {
    const auto sold = [&](std::size_t t) {
      return std::isnan(y[t]) ? 0.0 : y[t];
    };
    double position = 0.0;
    for (std::size_t r = 0; r < levels.size && timing.cycle > 0; ++r) {
      const std::size_t from = r * timing.cycle;
      position = std::max(position, levels[r]);
      double net = position;
      for (std::size_t t = from; t < std::min(y.size, from + timing.cover);
           ++t) {
        net -= sold(t);
        position -= t < from + timing.cycle ? sold(t) : 0.0;
        if (t >= from + timing.delay() && !std::isnan(y[t] + levels[r])) {
          count(y[t], net, t + 1 == from + timing.cover, levels[r]);
        }
      }
    }
  }

 private:
  void count(double y, double net, bool ends_cycle, double level) {
    periods += 1.0;
    demand += y;
    unmet += std::clamp(-net, 0.0, y);
    stock += std::max(0.0, net);
    cycles += static_cast<double>(ends_cycle);
    cycles_met += static_cast<double>(ends_cycle && net >= -1e-9 * level);
  }
};

}  // namespace lumpy

#endif  // LUMPY_CORE_POLICY_H_
