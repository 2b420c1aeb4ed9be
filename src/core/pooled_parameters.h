// The pooled method's parameters, with their defaults and priors.
#ifndef LUMPY_CORE_POOLED_PARAMETERS_H_
#define LUMPY_CORE_POOLED_PARAMETERS_H_

#include <array>
#include <cstdint>

namespace lumpy::pooled {

// X(enumerator, name in R, default, prior standard deviation). Memories and
// weights are logarithms. Rows with no deviation describe the catalogue.
// Saved fits hold these by name, so a change needs a new format of fit.
#define LUMPY_POOLED_PARAMETERS(X)                     \
  X(kHorizon, "horizon", 1.0, 0.0)                     \
  X(kMeanChance, "mean_chance", 0.0, 0.0)              \
  X(kChanceVariation, "chance_variation", 1.0, 0.0)    \
  X(kMeanSize, "mean_size", 1.0, 0.0)                  \
  X(kSizeVariation, "size_variation", 0.0, 0.0)        \
  X(kLogSize, "log_size", 0.0, 0.0)                    \
  X(kLogSizeVariation, "log_size_variation", 0.0, 0.0) \
  X(kWhole, "whole", 1.0, 0.0)                         \
  X(kShortMemory, "short_memory", 0.0, 1.0)            \
  X(kLongMemory, "long_memory", 2.0, 1.0)              \
  X(kLongWeight, "long_weight", 0.5, 1.5)              \
  X(kPriorWeight, "prior_weight", 1.0, 1.5)            \
  X(kPriorShift, "prior_shift", 0.0, 0.3)              \
  X(kLeadingWeight, "leading_weight", 0.0, 2.0)        \
  X(kChanceShift, "chance_shift", 0.0, 0.1)            \
  X(kChanceSlope, "chance_slope", 1.0, 0.1)            \
  X(kChanceBySize, "chance_by_size", 0.0, 0.1)         \
  X(kDeath, "death", -5.0, 1.5)                        \
  X(kRevival, "revival", -2.0, 1.5)                    \
  X(kUnsoldShift, "unsold_shift", 0.0, 1.0)            \
  X(kSizeMemory, "size_memory", 0.0, 1.0)              \
  X(kSizeLongWeight, "size_long_weight", 2.0, 1.5)     \
  X(kSizePriorWeight, "size_prior_weight", -1.0, 1.5)  \
  X(kSizePriorShift, "size_prior_shift", 0.0, 0.5)     \
  X(kSizeByChance, "size_by_chance", 0.0, 0.3)         \
  X(kSizeByTrend, "size_by_trend", 0.0, 0.1)           \
  X(kSizeShift, "size_shift", 0.0, 0.05)               \
  X(kChanceDoubt, "chance_doubt", 0.0, 0.5)            \
  X(kChanceDrift, "chance_drift", -4.5, 1.5)           \
  X(kChanceDriftSlope, "chance_drift_slope", 0.0, 0.5) \
  X(kUnsoldDrift, "unsold_drift", -3.0, 1.5)           \
  X(kChancePower, "chance_power", 0.5, 0.5)            \
  X(kCountSpread, "count_spread", 0.0, 1.0)            \
  X(kSpread, "spread", -0.7, 1.0)                      \
  X(kSpreadBySize, "spread_by_size", 0.0, 0.3)         \
  X(kSpreadWeight, "spread_weight", 1.0, 1.5)          \
  X(kSizeDoubt, "size_doubt", 0.0, 0.5)                \
  X(kSizeDrift, "size_drift", -4.5, 1.5)               \
  X(kSizePower, "size_power", 0.5, 0.5)

enum Parameter : std::uint8_t {
#define LUMPY_ROW(id, name, usual, deviation) id,
  LUMPY_POOLED_PARAMETERS(LUMPY_ROW) kParameters
#undef LUMPY_ROW
};

struct Description {
  const char* name;
  double usual;
  double deviation;
};

inline constexpr std::array<Description, kParameters> kDescriptions = {{
#define LUMPY_ROW(id, name, usual, deviation) {name, usual, deviation},
    LUMPY_POOLED_PARAMETERS(LUMPY_ROW)
#undef LUMPY_ROW
}};

using Parameters = std::array<double, kParameters>;

}  // namespace lumpy::pooled

#endif  // LUMPY_CORE_POOLED_PARAMETERS_H_
