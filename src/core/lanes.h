// Eight doubles, called lanes, that behave as one number in SIMD arithmetic. A
// recursion can then run many pairs of smoothing factors, or many states,
// through the same history and the same branches.
#ifndef LUMPY_CORE_LANES_H_
#define LUMPY_CORE_LANES_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "widths.h"

namespace lumpy {

inline constexpr std::size_t kLanes = 8;
using LaneValues = std::array<double, kLanes>;

// Vector registers are never passed to a function by value, so the calling
// convention does not depend on their width.
template <class Width>
class Lanes {
 public:
  // Implicit, so that formulas mix lanes and numbers freely.
  Lanes(double x = 0.0) {
    each([&](std::size_t r) { Width::fill(v_[r], x); });
  }
  explicit Lanes(const LaneValues& values) {
    each([&](std::size_t r) {
      std::memcpy(&v_[r], &values[r * kWidth], sizeof(Vector));
    });
  }

  LaneValues values() const {
    LaneValues values;
    each([&](std::size_t r) {
      std::memcpy(&values[r * kWidth], &v_[r], sizeof(Vector));
    });
    return values;
  }

  friend Lanes operator+(const Lanes& a, const Lanes& b) {
    Lanes c;
    each([&](std::size_t r) { c.v_[r] = a.v_[r] + b.v_[r]; });
    return c;
  }
  friend Lanes operator-(const Lanes& a, const Lanes& b) {
    Lanes c;
    each([&](std::size_t r) { c.v_[r] = a.v_[r] - b.v_[r]; });
    return c;
  }
  friend Lanes operator*(const Lanes& a, const Lanes& b) {
    Lanes c;
    each([&](std::size_t r) { c.v_[r] = a.v_[r] * b.v_[r]; });
    return c;
  }
  friend Lanes operator/(const Lanes& a, const Lanes& b) {
    Lanes c;
    each([&](std::size_t r) { c.v_[r] = a.v_[r] / b.v_[r]; });
    return c;
  }
  friend Lanes abs(const Lanes& a) {
    return a.with_bits([](auto& bits) { bits &= ~std::uint64_t{0} >> 1U; });
  }
  friend Lanes min(const Lanes& a, const Lanes& b) {
    Lanes c;
    each([&](std::size_t r) {
      c.v_[r] = a.v_[r] < b.v_[r] ? a.v_[r] : b.v_[r];
    });
    return c;
  }
  friend Lanes clamp(const Lanes& a, const Lanes& low, const Lanes& high) {
    Lanes c;
    each([&](std::size_t r) {
      c.v_[r] = a.v_[r] > low.v_[r] ? a.v_[r] : low.v_[r];
    });
    return min(c, high);
  }

  // Adds the lanes in the same order for every register width, so that rounding
  // is the same on every processor.
  friend double sum(const Lanes& a) {
    Narrow::Vector pair;
    Width::fold(a.v_, pair);
    return pair[0] + pair[1];
  }

  // Each value moves to the next lane, or to the one before. The lane that is
  // left empty becomes zero.
  friend Lanes shift_up(const Lanes& a) { return a.shifted<-1>(); }
  friend Lanes shift_down(const Lanes& a) { return a.shifted<1>(); }

  // A copy, after change(bits) on each register.
  template <class Change>
  Lanes with_bits(const Change& change) const {
    Lanes c;
    each([&](std::size_t r) {
      auto bits = reinterpret_cast<typename Width::Bits>(v_[r]);
      change(bits);
      c.v_[r] = reinterpret_cast<Vector>(bits);
    });
    return c;
  }

 private:
  using Vector = typename Width::Vector;
  static constexpr std::size_t kWidth = sizeof(Vector) / sizeof(double);
  static constexpr std::size_t kRegisters = kLanes / kWidth;

  // Unrolled by hand, so that the lanes stay in registers at -O2.
  template <std::size_t kFrom = 0, class Operation>
  __attribute__((always_inline)) static void each(const Operation& operation) {
    if constexpr (kFrom < kRegisters) {
      operation(kFrom);
      each<kFrom + 1>(operation);
    }
  }

  template <int kBy>
  Lanes shifted() const {
    Lanes c;
    each([&](std::size_t r) {
      const Vector zero{};
      const std::size_t next = r + static_cast<std::size_t>(kBy);
      Width::template shift<kBy>(v_[r], next < kRegisters ? v_[next] : zero,
                                 c.v_[r]);
    });
    return c;
  }

  // Outside AVX2 code the compiler would align wide vectors less.
  alignas(sizeof(
      Vector)) Vector v_[kRegisters];  // NOLINT(modernize-avoid-c-arrays)
};

}  // namespace lumpy

#endif  // LUMPY_CORE_LANES_H_
