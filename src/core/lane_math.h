// exp(), log() and 1 / sqrt() for lanes, to about 10 digits. They use only
// arithmetic and bit operations, so every processor gives the same results.
#ifndef LUMPY_CORE_LANE_MATH_H_
#define LUMPY_CORE_LANE_MATH_H_

#include <cstdint>

#include "lanes.h"

namespace lumpy {

inline constexpr double kLogTwo = 0.6931471805599453;

// For x from -700 to 700, exp(x) = 2^n exp(r), where r is small enough for a
// Taylor series.
template <class Width>
Lanes<Width> exp(const Lanes<Width>& x) {
  using Real = Lanes<Width>;
  // Adding this rounds to a whole number, and leaves it in the lowest bits.
  constexpr double kRounder = 0x1.8p52 + 1023.0;
  const Real shifted = x * (1.0 / kLogTwo) + kRounder;
  const Real r = x - (shifted - kRounder) * kLogTwo;
  const Real r2 = r * r;
  const Real r4 = r2 * r2;
  const Real series = ((1.0 + r) + r2 * (1.0 / 2 + r * (1.0 / 6))) +
                      r4 * (((1.0 / 24 + r * (1.0 / 120)) +
                             r2 * (1.0 / 720 + r * (1.0 / 5040))) +
                            r4 * (1.0 / 40320));
  return series * shifted.with_bits([](auto& bits) { bits <<= 52U; });
}

// Bit patterns of doubles.
inline constexpr std::uint64_t kOne = 0x3ff0000000000000U;
inline constexpr std::uint64_t kRootHalf = 0x3fe6a09e667f3bcdU;
inline constexpr std::uint64_t kFraction = (std::uint64_t{1} << 52U) - 1;
inline constexpr std::uint64_t kTwoTo52 = 0x4330000000000000U;

// For positive x that is not subnormal. With x = m 2^n and m near 1,
// log(x) = n log(2) + 2 atanh((m - 1) / (m + 1)).
template <class Width>
Lanes<Width> log(const Lanes<Width>& x) {
  using Real = Lanes<Width>;
  const Real n = x.with_bits([](auto& bits) {
    bits = ((bits + (kOne - kRootHalf)) >> 52U) | kTwoTo52;
  }) - (0x1p52 + 1023.0);
  const Real m = x.with_bits([](auto& bits) {
    bits = ((bits + (kOne - kRootHalf)) & kFraction) + kRootHalf;
  });
  const Real s = (m - 1.0) / (m + 1.0);
  const Real s2 = s * s;
  const Real s4 = s2 * s2;
  const Real series =
      (2.0 + s2 * (2.0 / 3)) +
      s4 * ((2.0 / 5 + s2 * (2.0 / 7)) + s4 * (2.0 / 9 + s2 * (2.0 / 11)));
  return n * kLogTwo + s * series;
}

// Computes 1 / sqrt(x) for positive x that is not subnormal, by Newton's method
// from a guess that halves and negates the exponent.
template <class Width>
Lanes<Width> inverse_root(const Lanes<Width>& x) {
  using Real = Lanes<Width>;
  const Real half = 0.5 * x;
  const auto refine = [&half](const Real& r) {
    return r * (1.5 - half * (r * r));
  };
  return refine(refine(refine(x.with_bits(
      [](auto& bits) { bits = 0x5fe6eb50c7b537a9U - (bits >> 1U); }))));
}

}  // namespace lumpy

#endif  // LUMPY_CORE_LANE_MATH_H_
