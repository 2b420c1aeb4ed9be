// The sizes of vector register that lanes can be held in, and the way to run
// code that is compiled for each. All must give the same rounding, so
// multiplications and additions are never fused.
#ifndef LUMPY_CORE_WIDTHS_H_
#define LUMPY_CORE_WIDTHS_H_

#include <cstdint>

// MinGW misaligns the stack for AVX.
#if defined(__x86_64__) && !defined(_WIN32)
#define LUMPY_AVX2
// AVX-512 always has fused multiply-add, and only GCC can turn that off for a
// single function.
#ifndef __clang__
#define LUMPY_AVX512
#endif
#endif

namespace lumpy {

// A width has three operations. fill() copies a number to a whole register.
// fold() adds eight values down to two, in one order. shift() moves values by
// one place, and takes the one that it lacks from the register `beside`.

// Two doubles to a register, as on every x86-64 and ARM64 processor.
struct Narrow {
  using Vector = double __attribute__((vector_size(16)));
  using Bits = std::uint64_t __attribute__((vector_size(16)));

  static void fill(Vector& v, double x) { v = x - Vector{}; }
  static void fold(const Vector* v, Vector& pair) {
    pair = (v[0] + v[2]) + (v[1] + v[3]);
  }
  template <int kBy>
  static void shift(const Vector& v, const Vector& beside, Vector& out) {
    out = kBy > 0 ? Vector{v[1], beside[0]} : Vector{beside[1], v[0]};
  }
};

// Four, for AVX2.
struct Wide {
  using Vector = double __attribute__((vector_size(32)));
  using Bits = std::uint64_t __attribute__((vector_size(32)));

  static void fill(Vector& v, double x) { v = x - Vector{}; }
  static void fold(const Vector* v, Narrow::Vector& pair) {
    const Vector half = v[0] + v[1];
    pair = Narrow::Vector{half[0], half[1]} + Narrow::Vector{half[2], half[3]};
  }
  template <int kBy>
  static void shift(const Vector& v, const Vector& beside, Vector& out) {
    out = kBy > 0 ? Vector{v[1], v[2], v[3], beside[0]}
                  : Vector{beside[3], v[0], v[1], v[2]};
  }
};

template <class Job>
__attribute__((flatten)) void with_narrow_lanes(const Job& job) {
  job(Narrow{});
}

#ifdef LUMPY_AVX2
template <class Job>
__attribute__((target("avx2"), flatten)) void with_wide_lanes(const Job& job) {
  job(Wide{});
}
#endif

#ifdef LUMPY_AVX512
// Eight, for AVX-512.
struct Full {
  using Vector = double __attribute__((vector_size(64)));
  using Bits = std::uint64_t __attribute__((vector_size(64)));

  // Without its own target, this would be compiled to eight insertions.
  __attribute__((target("avx512f"))) static void fill(Vector& v, double x) {
    v = x - Vector{};
  }
  static void fold(const Vector* v, Narrow::Vector& pair) {
    const Vector& x = *v;
    const Wide::Vector half = Wide::Vector{x[0], x[1], x[2], x[3]} +
                              Wide::Vector{x[4], x[5], x[6], x[7]};
    pair = Narrow::Vector{half[0], half[1]} + Narrow::Vector{half[2], half[3]};
  }
  template <int kBy>
  static void shift(const Vector& v, const Vector& beside, Vector& out) {
    constexpr Bits kPlaces = {0, 1, 2, 3, 4, 5, 6, 7};
    out =
        __builtin_shuffle(v, beside, kPlaces + static_cast<std::uint64_t>(kBy));
  }
};

// When all eight lanes are in one register, each instruction waits for the
// result of the last, unless the compiler is told to interleave independent
// formulas.
template <class Job>
__attribute__((target("avx512f,avx512dq,avx512vl"), flatten,
               optimize("fp-contract=off,schedule-insns,sched-pressure"))) void
with_full_lanes(const Job& job) {
  job(Full{});
}
#endif

// Calls job(width), compiled for the widest registers that the processor has,
// of at most so many `bits`.
template <class Job>
void with_widest_lanes([[maybe_unused]] int bits, const Job& job) {
#ifdef LUMPY_AVX512
  if (bits >= 512 && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512vl")) {
    with_full_lanes(job);
    return;
  }
#endif
#ifdef LUMPY_AVX2
  if (bits >= 256 && __builtin_cpu_supports("avx2")) {
    with_wide_lanes(job);
    return;
  }
#endif
  with_narrow_lanes(job);
}

}  // namespace lumpy

#endif  // LUMPY_CORE_WIDTHS_H_
