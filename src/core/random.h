// Random numbers with one stream per unit of work, so that draws do not depend
// on the threads. The generator is Steele, Lea and Flood's SplitMix64.
#ifndef LUMPY_CORE_RANDOM_H_
#define LUMPY_CORE_RANDOM_H_

#include <cstdint>
#include <limits>
#include <string_view>

namespace lumpy {

inline std::uint64_t scramble(std::uint64_t x) {
  x = (x ^ (x >> 30U)) * 0xbf58476d1ce4e5b9U;
  x = (x ^ (x >> 27U)) * 0x94d049bb133111ebU;
  return x ^ (x >> 31U);
}

inline std::uint64_t hash_text(std::string_view text) {
  std::uint64_t hash = 0;
  for (const char letter : text) {
    hash = scramble(hash + static_cast<unsigned char>(letter));
  }
  return hash;
}

class Random {
 public:
  using result_type = std::uint64_t;
  static constexpr result_type min() { return 0; }
  static constexpr result_type max() {
    return std::numeric_limits<result_type>::max();
  }

  Random(std::uint64_t seed, std::uint64_t stream)
      : state_(scramble(scramble(seed + kStep) + stream)) {}

  result_type operator()() { return scramble(state_ += kStep); }

  // Strictly between 0 and 1.
  double uniform() {
    const auto bits = static_cast<std::int64_t>((*this)() >> 12U);
    return (static_cast<double>(bits) + 0.5) * 0x1p-52;
  }

 private:
  static constexpr std::uint64_t kStep = 0x9e3779b97f4a7c15U;
  std::uint64_t state_;
};

}  // namespace lumpy

#endif  // LUMPY_CORE_RANDOM_H_
