// The concave envelope of an item's gain in service against its cost. Stock of
// a lumpy item gains little until it can meet a whole order, so the curve
// itself is not concave, and marginal analysis must step between the envelope's
// corners.
#ifndef LUMPY_CORE_STOCK_ENVELOPE_H_
#define LUMPY_CORE_STOCK_ENVELOPE_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

namespace lumpy::stock {

struct Point {
  double level = 0.0;
  double cost = 0.0;
  double gain = 0.0;
  // A bonus for keeping the previous level, which discourages small changes.
  // Under a budget it is included in `gain`, and otherwise it has been
  // subtracted from `cost`.
  double bonus = 0.0;
};
using Points = std::vector<Point>;

inline double gain_per_cost(const Point& from, const Point& to) {
  return (to.gain - from.gain) / (to.cost - from.cost);
}

// The positions of the envelope's corners, among points whose cost never falls.
inline void find_corners(const Points& points,
                         std::vector<std::size_t>& corners) {
  corners.clear();
  for (std::size_t k = 0; k < points.size(); ++k) {
    const Point& next = points[k];
    if (!corners.empty() && next.gain <= points[corners.back()].gain) {
      continue;
    }
    for (std::size_t n = corners.size(); n > 0; --n) {
      const Point& last = points[corners[n - 1]];
      if (next.cost > last.cost &&
          (n == 1 || gain_per_cost(points[corners[n - 2]], last) >=
                         gain_per_cost(last, next))) {
        break;
      }
      corners.pop_back();
    }
    corners.push_back(k);
  }
}

// A move from one point of an item to its next.
struct Step {
  double ratio;  // the gain per cost of the envelope there
  std::size_t item;
  Point from;
  Point to;
};

// Adds an item's steps from the first of its envelope's `corners` to the last.
// Those between two corners have one ratio, so sorting keeps them in order.
inline void add_steps(std::size_t item, const Points& points,
                      const std::vector<std::size_t>& corners,
                      std::vector<Step>& steps) {
  for (std::size_t k = 1; k < corners.size(); ++k) {
    const double ratio =
        gain_per_cost(points[corners[k - 1]], points[corners[k]]);
    for (std::size_t j = corners[k - 1]; j < corners[k]; ++j) {
      steps.push_back({ratio, item, points[j], points[j + 1]});
    }
  }
}

inline void sort_steps(std::vector<Step>& steps) {
  std::stable_sort(
      steps.begin(), steps.end(),
      [](const Step& a, const Step& b) { return a.ratio > b.ratio; });
}

// Steps are tallied by their gain per cost, in bins about 1% wide, so that no
// list of all of them is needed. Bin 0 has the highest gain per cost.
inline constexpr std::size_t kBins = 8192;

inline std::size_t bin_of(const Point& from, const Point& to) {
  const double bin = 0.5 * kBins - 64.0 * std::log2(gain_per_cost(from, to));
  // Unlike std::clamp(), this also gives NaN a bin, the last.
  return static_cast<std::size_t>(std::fmax(0.0, std::fmin(bin, kBins - 1.0)));
}

// A lower bound on the gain per cost of the steps in this bin and earlier ones.
inline double least_gain_per_cost(std::size_t bin) {
  return bin < kBins - 1
             ? std::exp2((0.5 * kBins - static_cast<double>(bin) - 1.0) / 64.0)
             : 0.0;
}

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_ENVELOPE_H_
