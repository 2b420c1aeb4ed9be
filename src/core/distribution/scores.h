// Scores of a predictive distribution, given the total that came about.
#ifndef LUMPY_CORE_DISTRIBUTION_SCORES_H_
#define LUMPY_CORE_DISTRIBUTION_SCORES_H_

#include <algorithm>
#include <cmath>

#include "total_demand.h"

namespace lumpy {

// P(total < y).
inline double chance_below(TotalDemand& total, double y) {
  if (y <= 0.0) {
    return 0.0;
  }
  return total.cdf(total.whole() ? std::ceil(y - 1e-9) - 1.0 : y * (1 - 1e-7));
}

// The integral of P(total > x)^2 over x > 0. It goes from one value of the
// total to the next where those are tabled. Otherwise it takes steps in which
// that chance is nearly linear, and whose mean chance the shortfall gives.
inline double squared_tail(TotalDemand& total) {
  constexpr double kMostFall = 0.08;
  constexpr int kMostSteps = 1000000;
  const double least = 1e-3 * total.typical();
  double sum = 0.0;
  double x = 0.0;
  double width = 0.25 * total.typical();
  double chance = 1.0 - total.cdf(x);
  double shortfall = total.shortfall(x);
  // What is left of the integral is at most the chance times the shortfall.
  for (int i = 0; i < kMostSteps && chance * shortfall > 1e-7 * sum; ++i) {
    const double tabled = total.next_value(x);
    const double to = std::isnan(tabled) ? x + width : tabled;
    const double next = 1.0 - total.cdf(to);
    const double fall = std::isnan(tabled) ? chance - next : 0.0;
    if (fall > kMostFall * std::sqrt(chance) && width > least) {
      width *= 0.5;
      continue;
    }
    const double left = total.shortfall(to);
    const double mean = (shortfall - left) / (to - x);
    sum += (to - x) * (mean * mean + fall * fall / 12.0);
    width *= 1.5;
    x = to;
    chance = next;
    shortfall = left;
  }
  return sum;
}

// The continuous ranked probability score, the integral of the squared distance
// between the cdf and a step at y.
inline double crps(TotalDemand& total, double y) {
  const double beyond = total.shortfall(0.0) - total.shortfall(y);
  return std::max(0.0, y - 2.0 * beyond + squared_tail(total));
}

}  // namespace lumpy

#endif  // LUMPY_CORE_DISTRIBUTION_SCORES_H_
