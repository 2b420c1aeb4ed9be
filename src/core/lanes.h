// Several doubles that behave as one, so that a recursion can run many pairs
// of factors through the same history and the same branches.
#ifndef LUMPY_CORE_LANES_H_
#define LUMPY_CORE_LANES_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace lumpy {

inline constexpr std::size_t kLanes = 8;
using LaneValues = std::array<double, kLanes>;

// Two doubles to a register, as on every x86-64 and ARM64 processor.
struct Narrow {
  using Vector = double __attribute__((vector_size(16)));
  using Bits = std::uint64_t __attribute__((vector_size(16)));
};

// Four to a register, for code compiled for AVX2.
struct Wide {
  using Vector = double __attribute__((vector_size(32)));
  using Bits = std::uint64_t __attribute__((vector_size(32)));
};

// Vectors never cross a call by value, so the width leaves the ABI alone.
template <class Width>
class Lanes {
 public:
  // Implicit, so that formulas mix lanes and numbers freely.
  Lanes(double x = 0.0) {
    each([&](std::size_t r) { v_[r] = x - Vector{}; });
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
    constexpr std::uint64_t kMagnitude = ~std::uint64_t{0} >> 1U;
    Lanes c;
    each([&](std::size_t r) {
      c.v_[r] = reinterpret_cast<Vector>(
          reinterpret_cast<typename Width::Bits>(a.v_[r]) & kMagnitude);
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

  Vector v_[kRegisters];  // NOLINT(modernize-avoid-c-arrays)
};

}  // namespace lumpy

#endif  // LUMPY_CORE_LANES_H_
