// Several doubles that behave as one, so that a recursion can run many pairs
// of factors, or many states, through the same history and the same branches.
#ifndef LUMPY_CORE_LANES_H_
#define LUMPY_CORE_LANES_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

// MinGW misaligns the stack for AVX.
#if defined(__x86_64__) && !defined(_WIN32)
#define LUMPY_AVX2
#endif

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
    return a.with_bits([](auto& bits) { bits &= ~std::uint64_t{0} >> 1U; });
  }
  friend Lanes min(const Lanes& a, const Lanes& b) {
    Lanes c;
    each([&](std::size_t r) {
      c.v_[r] = a.v_[r] < b.v_[r] ? a.v_[r] : b.v_[r];
    });
    return c;
  }

  // In one order, whatever the width.
  friend double sum(const Lanes& a) {
    if constexpr (kWidth == 4) {
      const Vector half = a.v_[0] + a.v_[1];
      return (half[0] + half[2]) + (half[1] + half[3]);
    } else {
      const Vector pair = (a.v_[0] + a.v_[2]) + (a.v_[1] + a.v_[3]);
      return pair[0] + pair[1];
    }
  }

  // Each value moves to the next lane, or to the one before. A zero comes in.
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
      const auto at = [&](std::size_t i) {
        const std::size_t lane = r * kWidth + i + static_cast<std::size_t>(kBy);
        return lane < kLanes ? v_[lane / kWidth][lane % kWidth] : 0.0;
      };
      if constexpr (kWidth == 4) {
        c.v_[r] = Vector{at(0), at(1), at(2), at(3)};
      } else {
        c.v_[r] = Vector{at(0), at(1)};
      }
    });
    return c;
  }

  // Outside AVX2 code the compiler would align wide vectors less.
  alignas(sizeof(
      Vector)) Vector v_[kRegisters];  // NOLINT(modernize-avoid-c-arrays)
};

template <class Job>
__attribute__((flatten)) void with_narrow_lanes(const Job& job) {
  job(Narrow{});
}

#ifdef LUMPY_AVX2
// FMA stays off, so that this rounds as the portable code does.
template <class Job>
__attribute__((target("avx2"), flatten)) void with_wide_lanes(const Job& job) {
  job(Wide{});
}
#endif

// Calls job(width), compiled for the widest registers that may be used.
template <class Job>
void with_widest_lanes([[maybe_unused]] bool allow_avx2, const Job& job) {
#ifdef LUMPY_AVX2
  if (allow_avx2 && __builtin_cpu_supports("avx2")) {
    with_wide_lanes(job);
    return;
  }
#endif
  with_narrow_lanes(job);
}

}  // namespace lumpy

#endif  // LUMPY_CORE_LANES_H_
