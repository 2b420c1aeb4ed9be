// A bounded sample of a catalogue that does not depend on the order of items.
#ifndef LUMPY_CORE_SAMPLE_H_
#define LUMPY_CORE_SAMPLE_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <utility>
#include <vector>

#include "random.h"
#include "series.h"

namespace lumpy {

inline std::uint64_t fingerprint(Series y) {
  std::uint64_t sum = 0;
  for (std::size_t t = 0; t < y.size; ++t) {
    const double value = std::isnan(y[t]) ? -1.0 : y[t] + 0.0;  // not -0
    std::uint64_t bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    sum += scramble(bits + t);
  }
  return sum;
}

using Fingerprinted = std::pair<std::uint64_t, std::size_t>;  // and the item

// Items at even steps through the order of their fingerprints. Sparse
// catalogues repeat the same history often, and each repeated history gets its
// fair share this way, which the smallest fingerprints would not give it.
inline std::vector<std::size_t> systematic_sample(
    std::vector<Fingerprinted> items, std::size_t most) {
  std::sort(items.begin(), items.end());
  std::vector<std::size_t> sample(std::min(most, items.size()));
  for (std::size_t k = 0; k < sample.size(); ++k) {
    sample[k] = items[(2 * k + 1) * items.size() / (2 * sample.size())].second;
  }
  return sample;
}

}  // namespace lumpy

#endif  // LUMPY_CORE_SAMPLE_H_
