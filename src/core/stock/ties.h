// Which rows of a problem belong together: a product's places, and a supplier's
// items.
#ifndef LUMPY_CORE_STOCK_TIES_H_
#define LUMPY_CORE_STOCK_TIES_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

namespace lumpy::stock {

using Rows = std::vector<std::size_t>;

inline Rows all_rows(std::size_t count) {
  Rows rows(count);
  std::iota(rows.begin(), rows.end(), std::size_t{0});
  return rows;
}

struct Ties {
  // Hashes of the items' names. They draw samples, break ties and order each
  // group's rows, so that the order of the items does not matter.
  std::vector<std::uint64_t> keys;
  std::vector<Rows> products;
  std::vector<Rows> suppliers;  // those with a minimum; the others are empty

  // Groups the rows by number_of(row), from 1. A row with 0 is in no group.
  template <class Number>
  std::vector<Rows> group(Number number_of) const {
    std::vector<Rows> groups;
    for (std::size_t row = 0; row < keys.size(); ++row) {
      const auto number = static_cast<std::size_t>(number_of(row));
      if (number > 0) {
        groups.resize(std::max(groups.size(), number));
        groups[number - 1].push_back(row);
      }
    }
    for (Rows& rows : groups) {
      std::sort(rows.begin(), rows.end(), [this](std::size_t a, std::size_t b) {
        return keys[a] < keys[b];
      });
    }
    return groups;
  }
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_TIES_H_
