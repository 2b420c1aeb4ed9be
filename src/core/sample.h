// A bounded sample of a catalogue: the items with the least keys. An item's key
// is a hash that stays the same when other items or later periods are added, so
// the sample hardly changes with those, and not at all with the order of items.
#ifndef LUMPY_CORE_SAMPLE_H_
#define LUMPY_CORE_SAMPLE_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <vector>

#include "random.h"
#include "series.h"

namespace lumpy {

struct Keyed {
  std::uint64_t key;
  // These break ties between items that have the same key.
  std::uint64_t tie;
  double scale;
  std::size_t item;

  bool operator<(const Keyed& other) const {
    return std::tie(key, tie, scale) <
           std::tie(other.key, other.tie, other.scale);
  }
};

// For an item with no name: a hash of when its first demands came, and of how
// their sizes compare, so that the unit does not matter.
inline Keyed key_of_history(Series y, std::size_t item) {
  constexpr std::size_t kFirst = 4;
  Keyed keyed{0, 0, 0.0, item};
  std::size_t demands = 0;
  for (std::size_t t = 0; t < y.size; ++t) {
    if (std::isnan(y[t])) {
      keyed.tie = scramble(keyed.tie + t + 1);
    } else if (y[t] > 0.0) {
      const double share = y[t] / (y[t] + keyed.scale);
      keyed.tie = scramble(keyed.tie + (t << 20U) +
                           static_cast<std::uint64_t>(share * 1000003.0));
      keyed.key = ++demands <= kFirst ? keyed.tie : keyed.key;
      keyed.scale = y[t];
    }
  }
  return keyed;
}

// Returns the items with the `most` smallest keys. Sparse catalogues often have
// many items with the same history. Each of those gets a key of its own, so
// that they are sampled independently and not all together.
inline std::vector<std::size_t> least_keys(std::vector<Keyed> items,
                                           std::size_t most) {
  std::sort(items.begin(), items.end());
  std::uint64_t previous = 0;
  std::uint64_t repeats = 0;
  for (Keyed& item : items) {
    repeats = item.key == previous ? repeats + 1 : 1;
    previous = item.key;
    item.key = scramble(item.key + repeats);
  }
  std::vector<std::size_t> sample(std::min(most, items.size()));
  std::partial_sort(items.begin(),
                    items.begin() + static_cast<std::ptrdiff_t>(sample.size()),
                    items.end());
  for (std::size_t k = 0; k < sample.size(); ++k) {
    sample[k] = items[k].item;
  }
  return sample;
}

}  // namespace lumpy

#endif  // LUMPY_CORE_SAMPLE_H_
