// The effect of one event on one group: a Poisson regression in which each item
// has a level of its own in each block of periods, so that a trend is not
// mistaken for an effect. The variance is the larger of the quasi-Poisson
// estimate and the sandwich estimate over blocks.
#ifndef LUMPY_CORE_PATTERN_EVENTS_H_
#define LUMPY_CORE_PATTERN_EVENTS_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "groups.h"
#include "multipliers.h"
#include "shrinkage.h"

namespace lumpy::pattern {

// An estimated effect: the log of the factor on demand when the event's value
// changes by its whole range.
struct Lift {
  double estimate = 0.0;
  double variance = 1.0;

  Strengths evidence(double inflation) const {
    Strengths sums{};
    constexpr double kSafetyFactor =
        1.25;  // the variance is itself an estimate
    const double noise = kSafetyFactor * inflation * variance;
    for (std::size_t j = 1; j < kStrengths; ++j) {
      const double both = noise + kStrength[j] * kStrength[j];
      sums[j] = 0.5 * (std::log(noise / both) +
                       estimate * estimate * (1.0 / noise - 1.0 / both));
    }
    return sums;
  }

  bool is_within_noise(double inflation) const {
    return estimate * estimate <= inflation * variance;
  }

  std::vector<double> effects(const Strengths& posterior) const {
    double mean = 0.0;
    for (std::size_t j = 1; j < kStrengths; ++j) {
      const double prior = kStrength[j] * kStrength[j];
      mean += posterior[j] * estimate * prior / (prior + variance);
    }
    return std::abs(mean) > 0.01 ? std::vector<double>{mean}
                                 : std::vector<double>{};
  }
};

class EventEstimator {
 public:
  using Found = Lift;

  // The event's values span this `range`.
  EventEstimator(const Columns& y, const Multipliers& known, const Marks& marks,
                 double range, std::size_t block)
      : y_(y),
        known_(known),
        marks_(marks),
        range_(range),
        blocks_(std::max<std::size_t>(1, y.periods / block)) {}

  // Estimates the effect by Newton's method. A wide prior keeps the estimate
  // finite when the event stops all sales.
  Found examine(const Group& group, std::vector<Found>* /*surrogates*/) const {
    constexpr double kPrecision = 1.0 / 25.0;
    constexpr int kMostRounds = 16;
    Lift lift;
    for (int round = 0; round < kMostRounds; ++round) {
      const Totals blocks = group.sum(blocks_, [&](std::size_t i, Totals& t) {
        add_item(group, i, lift.estimate, t);
      });
      const double noise = blocks.variance + kPrecision;
      const std::vector<double>& scores = blocks.first;
      const double information = std::accumulate(
          blocks.second.begin(), blocks.second.end(), kPrecision);
      const double score = std::accumulate(scores.begin(), scores.end(),
                                           -kPrecision * lift.estimate);
      const double scatter =
          std::inner_product(scores.begin(), scores.end(), scores.begin(), 0.0);
      lift.variance = std::max(noise, scatter) / (information * information);
      // If all demand, or none, falls in the event's periods, the likelihood is
      // flat at the estimate and the Wald statistic is too small. The variance
      // is then reduced to agree with the likelihood ratio against no effect.
      const double by_curvature =
          0.5 * information * lift.estimate * lift.estimate;
      if (blocks.gain > by_curvature) {
        lift.variance *= by_curvature / blocks.gain;
      }
      lift.estimate += std::clamp(score / information, -1.0, 1.0);
      if (std::abs(score / information) < 0.01) {
        break;
      }
    }
    return lift;
  }

 private:
  struct Sums {
    double sold = 0.0;
    double sold_x = 0.0;
    double m = 0.0;
    double m_x = 0.0;
    double m_xx = 0.0;
    double m_without = 0.0;  // the sum of m if the event had no effect
  };

  // Adds each block's score and information, the variance that the item's
  // dispersion gives the scores, and the log likelihood that the lift gains.
  void add_item(const Group& group, std::size_t item, double lift,
                Totals& totals) const {
    const Series y = y_[item];
    const Life life(y);
    std::vector<double>& m = totals.scratch;
    known_.of(item, 0, life.end, m);
    const double effect = lift / range_;
    Event{marks_, {&effect, 0}, -HUGE_VAL, HUGE_VAL}.apply(item, 0, life.end,
                                                           m.data());
    std::vector<double> x(life.end);
    marks_.for_each(item, 0, life.end, [&](std::size_t t, double value) {
      x[t] = value / range_;
    });
    std::vector<Sums> blocks(blocks_);
    const auto each = [&](auto visit) {
      for (std::size_t b = 0; b < blocks_; ++b) {
        const std::size_t end = std::min(life.end, (b + 1) * y.size / blocks_);
        for (std::size_t t = std::max(life.begin, b * y.size / blocks_);
             t < end; ++t) {
          if (!std::isnan(y[t]) && m[t] > 0.0) {
            visit(t, blocks[b]);
          }
        }
      }
    };
    Sales sales;
    double squared_sizes = 0.0;
    each([&](std::size_t t, Sums& s) {
      s = {s.sold + y[t],
           s.sold_x + y[t] * x[t],
           s.m + m[t],
           s.m_x + m[t] * x[t],
           s.m_xx + m[t] * x[t] * x[t],
           s.m_without + (x[t] == 0.0 ? m[t] : m[t] * std::exp(-lift * x[t]))};
      sales.add(y[t], m[t]);
      squared_sizes += y[t] * y[t];
    });
    if (!(sales.total > 1e-100)) {
      return;
    }
    const ErrorScale scale = group.error_scale(sales);
    double squares = 0.0;
    each([&](std::size_t t, const Sums& s) {
      squares += scale.squared(y[t] - s.sold * m[t] / s.m, m[t]);
    });
    // A few demands can be fitted with no residual, which would overstate the
    // precision. So the variance is at least that due to the random occurrence
    // of demands.
    const double n = sales.periods;
    const auto [dispersion, weight] = group.steadiness(
        std::max(
            squares * n / std::max(1.0, n - static_cast<double>(blocks_) - 1.0),
            squared_sizes * (1.0 - sales.demands / n)),
        sales);
    for (std::size_t b = 0; b < blocks_; ++b) {
      const Sums& s = blocks[b];
      if (s.sold > 0.0) {
        const double mean = s.m_x / s.m;
        const double information =
            weight * s.sold * std::max(0.0, s.m_xx / s.m - mean * mean);
        totals.add(b, weight * (s.sold_x - s.sold * mean), information);
        totals.add_variance(weight * dispersion * information);
        totals.add_gain(
            weight * (lift * s.sold_x - s.sold * std::log(s.m / s.m_without)));
      }
    }
  }

  Columns y_;
  const Multipliers& known_;
  Marks marks_;
  double range_;
  std::size_t blocks_;
};

}  // namespace lumpy::pattern

#endif  // LUMPY_CORE_PATTERN_EVENTS_H_
