// What is known of an item's future, from which every distribution is built.
//
// Each period has a demand with a chance that is Beta distributed, and sizes
// scatter around a mean that is itself uncertain. Both doubts are shared by all
// the periods of a lead time, so its total varies more than a sum of
// independent periods would.
#ifndef LUMPY_CORE_OUTLOOK_H_
#define LUMPY_CORE_OUTLOOK_H_

#include <algorithm>
#include <cmath>

#include "profile.h"

namespace lumpy {

// Doubt from a short history, plus doubt from drift over the lead time.
struct Doubt {
  double base = 0.0;
  double drift = 0.0;
  double power = 0.0;

  double over(double periods) const {
    return base + (drift > 0.0 ? drift * std::pow(periods, power) : 0.0);
  }
};

struct Outlook {
  double chance = 0.0;  // NaN if nothing is known
  double size = 1.0;
  double spread = 0.0;  // variance of one size, over size squared
  double whole = 1.0;   // 1 if sizes are whole numbers, so at least 1; else 0
  Doubt chance_doubt;   // 1 / (sum of the Beta's pseudocounts)
  Doubt size_doubt;     // variance of the mean size, over size squared

  double rate() const { return chance * size; }
  // The share of a size that lies above its least value.
  double excess() const { return 1.0 - whole / size; }

  // Whole sizes with a mean of 4.75 cannot all be the same.
  Outlook feasible() const {
    Outlook o = *this;
    const double part = size - std::floor(size);
    if (whole > 0.0 && part * (1.0 - part) > 1e-9) {
      o.spread = std::max(spread, part * (1.0 - part) / (size * size));
    }
    return o;
  }
};

// The state and factors of a method that gives only a rate. A part that the
// method lacks is NaN.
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

inline Outlook outlook_of_rate(const Profile& past,
                               const RateEstimate& estimate) {
  const double rate = estimate.rate;
  double size = estimate.size;
  Outlook o;
  if (!(rate > 0.0)) {
    o.chance = rate;
    return o;
  }
  o.whole = past.whole ? 1.0 : 0.0;
  if (std::isnan(size)) {
    size = past.demands > 0.0 ? past.size : rate;
  }
  const bool never_zero = past.demands == past.periods;
  o.size = std::max({never_zero ? rate : size, rate, o.whole});
  o.chance = rate / o.size;
  o.chance_doubt.base =
      1.0 / std::min(estimate.memory(past.idle), past.periods);

  // Under five demands say little about their spread, so it leans towards that
  // of geometric sizes, or of a gamma of shape 2.
  const double usual = past.whole ? o.excess() : 0.5;
  const double lean = std::max(0.0, 5.0 - past.demands) / 2.0;
  const double own = std::max(0.0, past.demands - 1.0);
  if (o.excess() > 0.0) {
    o.spread =
        (lean * usual + (own > 0.0 ? own * past.cv2 : 0.0)) / (lean + own);
  }
  const double sizes =
      std::min(past.demands, RateEstimate::span(estimate.alpha));
  o.size_doubt.base = o.spread / std::max(1.0, sizes);
  return o.feasible();
}

}  // namespace lumpy

#endif  // LUMPY_CORE_OUTLOOK_H_
