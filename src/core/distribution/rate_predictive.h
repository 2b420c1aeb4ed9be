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
  double unseen = 0.0;           // chance of a size unlike those so far
  double lag = 0.0;  // share by which recent demand is surely above the rate

  Beta beta() const { return {chance, chance_variance}; }

  SizeLaw sizes() const {
    constexpr double kUnseenVariance = 0.5;
    return SizeLaw{{{{1.0, size, spread, size_variance, unseen}}},
                   whole,
                   1.0,
                   kUnseenVariance}
        .feasible();
  }

  // The Beta as weights on a few chances, for periods that differ. They are
  // even in log odds, and one more at 0 or 1 makes the mean exact.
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

  // The length of the average that smoothing by this factor is as steady as.
  static double span(double factor) {
    return factor > 0.0 ? (2.0 - factor) / factor : HUGE_VAL;
  }

  // The periods of evidence behind the chance of a demand. Where intervals are
  // smoothed, they are HES's pseudocounts.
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

// The method's own error: how far the mean of the last 6 or 24 periods is above
// its rate, as a share of that rate, less so many `variances` of chance. Chance
// is `least_noise`, or what the changes from one period to the next show, which
// a trend or a step hardly touches. A rate that is too high claims no more than
// it gives.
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

// Under multipliers, the history is relative to them, and `sold` is as it was.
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
                         ? past.whole
                         : std::none_of(sold.begin(), sold.end(), [](double y) {
                             return y > std::floor(y);
                           });
  o.whole = whole ? 1.0 : 0.0;
  double size = estimate.size;
  if (std::isnan(size)) {
    size = past.demands > 0.0 ? past.size : rate;
  }
  // After n sizes, the next is of a new kind with Jeffreys's chance. If all
  // were 1, it is at least 2.
  o.unseen = 0.5 / (past.demands + 1.0);
  const bool never_zero = past.demands == past.periods;
  o.size = std::max({never_zero ? rate : size, rate, o.whole * (1 + o.unseen)});
  o.chance = rate / o.size;
  o.chance_variance = 1.0 / std::min(estimate.memory(past.idle), past.periods);

  // Under five demands say little about their spread, so it leans towards that
  // of geometric sizes, or of a gamma of shape 2.
  const double usual = whole ? 1.0 - 1.0 / o.size : 0.5;
  const double lean = std::max(0.0, 5.0 - past.demands) / 2.0;
  const double own = std::max(0.0, past.demands - 1.0);
  o.spread = (lean * usual + (own > 0.0 ? own * past.cv2 : 0.0)) / (lean + own);
  const double sizes =
      std::min(past.demands, RateEstimate::span(estimate.alpha));
  const double noise = 1.0 / o.chance - 1.0;
  const double lag = squared_lag(history.values(), rate, noise, 3.0);
  // Variance can cover only so much: beyond this it moves mass towards zero.
  o.size_variance = o.spread / std::max(1.0, sizes) + std::min(lag, 1.0);
  if (lag > 0.0) {
    // What has since fallen back is no longer a lag.
    o.lag =
        std::clamp(gap_above(last_periods(history.values(), 6), rate), 0.0,
                   std::sqrt(squared_lag(history.values(), rate, noise, 12.0)));
  }
  return o;
}

}  // namespace lumpy

#endif  // LUMPY_CORE_DISTRIBUTION_RATE_PREDICTIVE_H_
