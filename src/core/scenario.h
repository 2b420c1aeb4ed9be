// The paper's simulated demand.
#ifndef LUMPY_CORE_SCENARIO_H_
#define LUMPY_CORE_SCENARIO_H_

#include <cmath>
#include <cstddef>
#include <cstdint>

#include "random.h"

namespace lumpy {

struct Scenario {
  enum class Sizes : std::uint8_t { kLogarithmic, kGeometric, kConstant };
  enum class Pattern : std::uint8_t { kStationary, kDecreasing, kObsolescence };

  double probability;
  Sizes sizes;
  double size_parameter;
  Pattern pattern;
  std::size_t warmup;  // stationary periods before the pattern begins
  std::size_t periods;

  // Writes warmup + periods values.
  void draw(Random random, double* out) const {
    const double log_base = sizes == Sizes::kGeometric
                                ? std::log(size_parameter)
                                : std::log1p(-size_parameter);
    for (std::size_t t = 0; t < warmup + periods; ++t) {
      const double chance = t < warmup ? probability : chance_at(t - warmup);
      out[t] = random.uniform() < chance ? draw_size(random, log_base) : 0.0;
    }
  }

 private:
  double chance_at(std::size_t t) const {
    if (pattern == Pattern::kDecreasing && periods > 1) {
      return probability * static_cast<double>(periods - 1 - t) /
             static_cast<double>(periods - 1);
    }
    const bool dead = pattern == Pattern::kObsolescence && t >= periods / 2;
    return dead ? 0.0 : probability;
  }

  // A logarithmic size is geometric with the random ratio 1 - (1 - l)^U
  // (Kemp, 1981). That ratio is under l, so a draw above l gives size 1.
  double draw_size(Random& random, double log_base) const {
    if (sizes == Sizes::kConstant) {
      return size_parameter;
    }
    const double u = random.uniform();
    if (u >= size_parameter) {
      return 1.0;
    }
    const double log_ratio =
        sizes == Sizes::kGeometric
            ? log_base
            : std::log1p(-std::exp(log_base * random.uniform()));
    return 1.0 + std::floor(std::log(u) / log_ratio);
  }
};

}  // namespace lumpy

#endif  // LUMPY_CORE_SCENARIO_H_
