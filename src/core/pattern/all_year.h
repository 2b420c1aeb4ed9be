// Tests whether an item sells all year round although its group is seasonal.
//
// The item's own seasonal factors cannot show this. Their prior has mean 1, so
// one demand where almost none was expected is equally unlikely whatever the
// prior's variance, and is no evidence for them.
#ifndef LUMPY_CORE_PATTERN_ALL_YEAR_H_
#define LUMPY_CORE_PATTERN_ALL_YEAR_H_

#include <cmath>
#include <cstddef>

#include "../series.h"

namespace lumpy::pattern {

// The log likelihood of which periods had a demand, when orders are Poisson
// with mean rate * m[t], maximised over the rate.
inline double timing_likelihood(Series y, Series m) {
  constexpr int kRounds = 12;
  double exposure = 0.0;
  double zero_exposure = 0.0;
  for (std::size_t t = 0; t < y.size; ++t) {
    exposure += std::isnan(y[t]) ? 0.0 : m[t];
    zero_exposure += y[t] == 0.0 ? m[t] : 0.0;
  }
  const auto over_demands = [&](auto term) {
    double sum = 0.0;
    for (std::size_t t = 0; t < y.size; ++t) {
      sum += y[t] > 0.0 && m[t] > 0.0 ? term(m[t]) : 0.0;
    }
    return sum;
  };
  const double demands = over_demands([](double /*m*/) { return 1.0; });
  if (demands == 0.0 || zero_exposure == 0.0) {
    return 0.0;
  }
  // The score is convex and this start is below its root, so Newton's method
  // converges monotonically.
  double rate = demands / exposure;
  for (int round = 0; round < kRounds; ++round) {
    double slope = 1e-300;
    const double score = over_demands([&](double own) {
      const double odds = own / std::expm1(rate * own);
      slope += odds * (odds + own);
      return odds;
    });
    const double step = (score - zero_exposure) / slope;
    rate += step;
    if (step < 0.02 * rate) {
      break;
    }
  }
  return over_demands(
             [&](double own) { return std::log(-std::expm1(-rate * own)); }) -
         rate * zero_exposure;
}

// The posterior probability that the item follows the multipliers `without` a
// season, and not those `with` it.
inline double all_year_chance(Series y, Series without, Series with) {
  constexpr double kPriorOdds = 0.1;
  const double against =
      timing_likelihood(y, with) - timing_likelihood(y, without);
  return kPriorOdds / (kPriorOdds + std::exp(against));
}

}  // namespace lumpy::pattern

#endif  // LUMPY_CORE_PATTERN_ALL_YEAR_H_
