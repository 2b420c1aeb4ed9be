// Whether an item sells all through a cycle, though the others have a season.
//
// A factor for each slot cannot show this. One demand where almost none was
// expected is as unlikely whatever those factors' spread, as their mean is 1.
#ifndef LUMPY_CORE_PATTERN_ALL_YEAR_H_
#define LUMPY_CORE_PATTERN_ALL_YEAR_H_

#include <cmath>
#include <cstddef>

#include "../series.h"

namespace lumpy::pattern {

// The log likelihood of which periods had a demand, when orders come at the
// best rate times the multipliers `m`.
inline double timing_likelihood(Series y, Series m) {
  constexpr int kRounds = 12;
  double exposure = 0.0;
  double silent = 0.0;
  for (std::size_t t = 0; t < y.size; ++t) {
    exposure += std::isnan(y[t]) ? 0.0 : m[t];
    silent += y[t] == 0.0 ? m[t] : 0.0;
  }
  const auto over_demands = [&](auto term) {
    double sum = 0.0;
    for (std::size_t t = 0; t < y.size; ++t) {
      sum += y[t] > 0.0 && m[t] > 0.0 ? term(m[t]) : 0.0;
    }
    return sum;
  };
  const double demands = over_demands([](double /*m*/) { return 1.0; });
  if (demands == 0.0 || silent == 0.0) {
    return 0.0;
  }
  // Newton's steps on the score, which is convex, rise to its root from here.
  double rate = demands / exposure;
  for (int round = 0; round < kRounds; ++round) {
    double slope = 1e-300;
    const double score = over_demands([&](double own) {
      const double odds = own / std::expm1(rate * own);
      slope += odds * (odds + own);
      return odds;
    });
    const double step = (score - silent) / slope;
    rate += step;
    if (step < 0.02 * rate) {
      break;
    }
  }
  return over_demands(
             [&](double own) { return std::log(-std::expm1(-rate * own)); }) -
         rate * silent;
}

// The chance that the item has the multipliers `without` a season, and not
// those `with` it.
inline double all_year_chance(Series y, Series without, Series with) {
  constexpr double kPriorOdds = 0.1;
  const double against =
      timing_likelihood(y, with) - timing_likelihood(y, without);
  return kPriorOdds / (kPriorOdds + std::exp(against));
}

}  // namespace lumpy::pattern

#endif  // LUMPY_CORE_PATTERN_ALL_YEAR_H_
