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

// Whether an item sells in whole units. A demand that is a tenth or more from a
// positive whole number is a fraction, and a nearer one counts as part of one.
// Up to a quarter of the demands may be fractions, as strays.
class WholeUnits {
 public:
  void observe(double y) {
    if (y != std::floor(y)) {
      const double distance = std::abs(y - std::max(1.0, std::round(y)));
      fractions_ += std::min(1.0, 10.0 * distance);
    }
    demands_ += 1.0;
  }

  bool holds() const { return 4.0 * fractions_ <= demands_; }

 private:
  double fractions_ = 0.0;
  double demands_ = 0.0;
};

inline bool is_in_whole_units(Series y) {
  WholeUnits whole;
  for (const double value : y) {
    if (value > 0.0) {
      whole.observe(value);
    }
  }
  return whole.holds();
}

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
