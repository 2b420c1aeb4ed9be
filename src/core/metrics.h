// The sums behind every accuracy measure. Errors are forecast - actual. A
// period in which either is missing is left out.
#ifndef LUMPY_CORE_METRICS_H_
#define LUMPY_CORE_METRICS_H_

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "series.h"

namespace lumpy {

struct Errors {
  double count = 0.0;
  double actual = 0.0;
  double error = 0.0;
  double absolute = 0.0;
  double squared = 0.0;
  double in_stock = 0.0;  // the running error, summed over the periods

  void add(double y, double forecast) {
    const double e = forecast - y;
    if (std::isnan(e)) {
      return;
    }
    count += 1.0;
    actual += y;
    error += e;
    absolute += std::abs(e);
    squared += e * e;
    in_stock += error;
  }
};

// A forecast's errors beside a baseline's, on the periods that both have.
struct Comparison {
  double count = 0.0;
  double squared = 0.0;
  double baseline_squared = 0.0;
  double better = 0.0;
  double ratios = 0.0;  // periods in which neither error is zero
  double log_ratio = 0.0;

  void add(double y, double forecast, double baseline) {
    const double e = std::abs(forecast - y);
    const double b = std::abs(baseline - y);
    if (std::isnan(e + b)) {
      return;
    }
    count += 1.0;
    squared += e * e;
    baseline_squared += b * b;
    better += static_cast<double>(e < b);
    if (e > 0.0 && b > 0.0) {
      ratios += 1.0;
      log_ratio += std::log(e) - std::log(b);
    }
  }
};

// The mean absolute and mean squared change between one observed period and
// the next. Missing where the history never changes.
struct Scale {
  double absolute = kMissing;
  double squared = kMissing;
  double since_first = kMissing;  // the latter, from the first demand on

  explicit Scale(Series history) {
    Errors changes;
    Errors before;  // the changes up to the first demand
    double last = kMissing;
    bool sold = false;
    for (const double y : history) {
      changes.add(y, last);
      last = std::isnan(y) ? last : y;
      if (!sold) {
        before = changes;
        sold = y > 0.0;
      }
    }
    if (changes.squared > 0.0) {
      absolute = changes.absolute / changes.count;
      squared = changes.squared / changes.count;
    }
    if (changes.squared > before.squared) {
      since_first =
          (changes.squared - before.squared) / (changes.count - before.count);
    }
  }
};

inline double pinball(double y, double quantile, double prob) {
  return y >= quantile ? prob * (y - quantile) : (1.0 - prob) * (quantile - y);
}

// The continuous ranked probability score: the mean distance of the draws from
// y, less half the mean distance between two draws. It sorts the draws in
// place.
inline double crps(double y, std::vector<double>& draws) {
  if (std::isnan(std::accumulate(draws.begin(), draws.end(), y))) {
    return kMissing;
  }
  std::sort(draws.begin(), draws.end());
  const auto n = static_cast<double>(draws.size());
  double sum = 0.0;
  double rank = 0.5;
  for (const double draw : draws) {
    sum += 2.0 * pinball(y, draw, rank / n);
    rank += 1.0;
  }
  return sum / n;
}

}  // namespace lumpy

#endif  // LUMPY_CORE_METRICS_H_
