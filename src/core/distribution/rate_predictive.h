// The predictive distribution of a method that gives only a rate. Its mean is
// that rate, and its spread comes from the item's history.
//
// Each period has a demand with a chance that is Beta distributed, and sizes
// scatter around a mean that is itself uncertain. Both are shared by all the
// periods of a lead time, so its total varies more than a sum of independent
// periods would.
#ifndef LUMPY_CORE_DISTRIBUTION_RATE_PREDICTIVE_H_
#define LUMPY_CORE_DISTRIBUTION_RATE_PREDICTIVE_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>

#include "../profile.h"
#include "../random.h"
#include "chain.h"
#include "counts.h"
#include "predictive.h"

namespace lumpy {

// Variances of sizes are over size squared.
struct RatePredictive {
  double chance = 0.0;  // NaN if nothing is known
  double size = 1.0;
  double spread = 0.0;           // variance of one size
  double whole = 1.0;            // as in SizeLaw
  double chance_variance = 0.0;  // 1 / (sum of the Beta's pseudocounts)
  double size_variance = 0.0;    // of the mean size
  // The probability of an outlier, a size unlike those seen so far.
  double unseen = 0.0;
  // The share by which recent demand is significantly above the rate.
  double lag = 0.0;

  Beta beta() const { return {chance, chance_variance}; }

  SizeLaw sizes() const {
    constexpr double kUnseenVariance = 0.5;
    return SizeLaw{{{{1.0, size, spread, size_variance, unseen}}},
                   whole,
                   1.0,
                   kUnseenVariance}
        .feasible();
  }

  // Approximates the Beta by weights on a grid of probabilities, for use when
  // multipliers differ between periods. The grid is evenly spaced in log odds,
  // and one more point at 0 or 1 makes the mean exact.
  void discretise(Levels& chances, States& weights) const {
    constexpr std::size_t kGrid = kLevels - 1;
    chances.fill(chance);
    weights = {1.0};
    const Beta b = beta();
    if (b.demands <= 0.0 || b.zeros <= 1e-9) {
      return;
    }
    const double sd = std::min(2.0, std::sqrt(1 / b.demands + 1 / b.zeros));
    double total = 0.0;
    double mean = 0.0;
    for (std::size_t k = 0; k < kGrid; ++k) {
      const double x = 0.5 * sd * (static_cast<double>(k) - 0.5 * (kGrid - 1));
      const double scale = 1.0 + chance * std::expm1(x);
      chances[k] = chance * std::exp(x) / scale;
      weights[k] =
          std::exp(b.demands * x - (b.demands + b.zeros) * std::log(scale));
      total += weights[k];
      mean += weights[k] * chances[k];
    }
    mean /= total;
    chances[kGrid] = mean > chance ? 0.0 : 1.0;
    const double kept = (chance - chances[kGrid]) / (mean - chances[kGrid]);
    for (std::size_t k = 0; k < kGrid; ++k) {
      weights[k] *= kept / total;
    }
    weights[kGrid] = 1.0 - kept;
  }

  // Writes 1 for each period with a demand, by Polya's urn.
  void draw_periods(std::size_t periods, Random& random, double* out) const {
    Beta urn = beta();
    for (std::size_t t = 0; t < periods; ++t) {
      const bool sold =
          random.uniform() * (urn.demands + urn.zeros) < urn.demands;
      out[t] = static_cast<double>(sold);
      (sold ? urn.demands : urn.zeros) += 1.0;
    }
  }
};

// The state and factors of the method. A part that it lacks is NaN.
struct RateEstimate {
  double rate;
  double size;
  double interval;
  double probability;
  double alpha;
  double beta;

  // The length of the moving average that has the same variance as exponential
  // smoothing with this factor.
  static double span(double factor) {
    return factor > 0.0 ? (2.0 - factor) / factor : HUGE_VAL;
  }

  // The effective number of periods from which the probability of a demand is
  // estimated. For methods that smooth intervals, it is the sum of HES's
  // pseudocounts.
  double memory(double idle) const {
    if (!std::isnan(interval)) {
      return 2.0 / beta * interval + idle;
    }
    return span(std::isnan(probability) ? alpha : beta);
  }
};

inline Series last_periods(Series y, std::size_t n) {
  return y.slice(y.size - std::min(n, y.size), std::min(n, y.size));
}

// How far the mean of these periods is above a rate, as a share of that rate.
inline double gap_above(Series y, double rate) {
  const double total = std::accumulate(y.begin(), y.end(), 0.0);
  return total / static_cast<double>(y.size) / rate - 1.0;
}

// The squared relative bias of a rate that lags behind demand. It is the
// squared gap by which the mean of the last 6 or 24 periods exceeds the rate,
// less `variances` times the sampling variance of that mean. The variance of
// one period is at least `least_noise`, and is estimated from successive
// differences, which a trend or a level shift hardly affects. A rate that is
// too high is ignored, since it does not overstate the service that stock
// gives.
inline double squared_lag(Series y, double rate, double least_noise,
                          double variances) {
  const Series recent = last_periods(y, 24);
  double noise = 0.0;
  for (std::size_t t = 1; t < recent.size; ++t) {
    noise += (recent[t] - recent[t - 1]) * (recent[t] - recent[t - 1]);
  }
  noise = noise / rate / rate /
          std::max(1.0, 2.0 * static_cast<double>(recent.size - 1));
  double worst = 0.0;
  for (const Series periods : {last_periods(y, 6), recent}) {
    const auto n = static_cast<double>(periods.size);
    const double gap = gap_above(periods, rate);
    if (gap > 1e-9) {
      worst = std::max(
          worst, gap * gap - variances * std::max(noise, least_noise) / n);
    }
  }
  return worst;
}

// With multipliers, `history` has demand divided by them, and `sold` has the
// demand as it was recorded.
inline RatePredictive predictive_of_rate(const History& history, Series sold,
                                         const RateEstimate& estimate) {
  RatePredictive o;
  const double rate = estimate.rate;
  if (!(rate > 0.0)) {
    o.chance = rate;
    return o;
  }
  const Profile past(history);
  const bool whole = sold.data == history.source().data
                         ? past.whole.holds()
                         : is_in_whole_units(sold);
  o.whole = whole ? 1.0 : 0.0;
  double size = estimate.size;
  if (std::isnan(size)) {
    size = past.demands > 0.0 ? past.size : rate;
  }
  // After n sizes, the next is unlike them all with probability 0.5 / (n + 1),
  // as under Jeffreys's prior. If all were 1, such a size is at least 2, which
  // puts a lower bound on the mean.
  o.unseen = 0.5 / (past.demands + 1.0);
  const bool never_zero = past.demands == past.periods;
  o.size = std::max({never_zero ? rate : size, rate, o.whole * (1 + o.unseen)});
  o.chance = rate / o.size;
  o.chance_variance = 1.0 / std::min(estimate.memory(past.idle), past.periods);

  // Fewer than five demands say little about the variance of sizes, so it is
  // shrunk towards that of geometric sizes, or of a gamma of shape 2.
  const double usual = whole ? 1.0 - 1.0 / o.size : 0.5;
  const double prior_weight = std::max(0.0, 5.0 - past.demands) / 2.0;
  const double own = std::max(0.0, past.demands - 1.0);
  o.spread = (prior_weight * usual + (own > 0.0 ? own * past.cv2 : 0.0)) /
             (prior_weight + own);
  const double sizes =
      std::min(past.demands, RateEstimate::span(estimate.alpha));
  const double noise = 1.0 / o.chance - 1.0;
  const double lag = squared_lag(history.values(), rate, noise, 3.0);
  // The squared bias is added as variance, but only up to 1: more would move
  // probability towards zero and not into the upper tail.
  o.size_variance = o.spread / std::max(1.0, sizes) + std::min(lag, 1.0);
  if (lag > 0.0) {
    // The lag is at most the gap in the last 6 periods, so that a rise in
    // demand which has since ended does not count.
    o.lag =
        std::clamp(gap_above(last_periods(history.values(), 6), rate), 0.0,
                   std::sqrt(squared_lag(history.values(), rate, noise, 12.0)));
  }
  return o;
}

}  // namespace lumpy

#endif  // LUMPY_CORE_DISTRIBUTION_RATE_PREDICTIVE_H_
