// Read-only views of one item's periods and of a periods x items matrix.
#ifndef LUMPY_CORE_SERIES_H_
#define LUMPY_CORE_SERIES_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>

namespace lumpy {

// A period that was not observed, or a result that does not exist.
inline constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();

// Sums of squares of demands up to this size cannot overflow.
inline constexpr double kLargestDemand = 1e100;

struct Series {
  const double* data;
  std::size_t size;

  double operator[](std::size_t t) const { return data[t]; }
  const double* begin() const { return data; }
  const double* end() const { return data + size; }
  Series head(std::size_t n) const { return {data, std::min(n, size)}; }
  Series slice(std::size_t from, std::size_t n) const {
    return {data + from, n};
  }
};

struct Columns {
  const double* data;
  std::size_t stride;   // rows in memory
  std::size_t periods;  // rows in use
  std::size_t items;

  Series operator[](std::size_t item) const {
    return {data + item * stride, periods};
  }
};

// A view of either one value for all items or one value for each, as R recycles
// vectors.
struct Recycled {
  const double* data;
  std::size_t step;

  double operator[](std::size_t i) const { return data[i * step]; }
};

}  // namespace lumpy

#endif  // LUMPY_CORE_SERIES_H_
