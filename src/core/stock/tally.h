// Every item's steps, added up by their gain per cost. That gives the whole
// curve of service against money in one pass, and tallies of parts add up.
#ifndef LUMPY_CORE_STOCK_TALLY_H_
#define LUMPY_CORE_STOCK_TALLY_H_

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "../parallel.h"
#include "envelope.h"
#include "problem.h"

namespace lumpy::stock {

// The first row is the total with every item at its lowest level. Then come a
// row for each bin's steps, a row for what is within reach, and a row for each
// of some increasing targets if every item had that target. `Curve` is as in
// the Optimiser.
template <class Curve>
class Tally {
 public:
  struct Row {
    double cost = 0.0;
    double gain = 0.0;
    double stocked = 0.0;  // the number of items with a positive level
  };

  static Tally of(const Problem& problem, const Rows& items, const Curve& curve,
                  const std::vector<double>& targets, const Workers& workers) {
    constexpr std::size_t kParts = 64;
    const std::size_t chunk =
        std::max(chunk_size(problem.cost()), items.size() / kParts);
    return workers.sum(items.size(), chunk, Tally(curve, targets.size()),
                       [&](std::size_t k, Tally& tally) {
                         tally.add_item(items[k], targets);
                       });
  }

  const std::vector<Row>& rows() const { return rows_; }
  double reach() const { return rows_[1 + kBins].gain; }

  // The bin in which this column's sum passes the amount.
  std::size_t bin_reaching(double Row::*column, double amount) const {
    double sum = rows_[0].*column;
    for (std::size_t bin = 0; bin < kBins; ++bin) {
      sum += rows_[1 + bin].*column;
      if (sum > amount) {
        return bin;
      }
    }
    return kBins - 1;
  }

  friend Tally operator+(Tally a, const Tally& b) {
    for (std::size_t k = 0; k < a.rows_.size(); ++k) {
      a.add(k, b.rows_[k]);
    }
    return a;
  }

 private:
  Tally(Curve curve, std::size_t targets)
      : rows_(kBins + 2 + targets), frontier_(std::move(curve)) {}

  void add(std::size_t k, const Row& row) {
    rows_[k].cost += row.cost;
    rows_[k].gain += row.gain;
    rows_[k].stocked += row.stocked;
  }

  void add(std::size_t k, const Point& from, const Point& to) {
    add(k, {to.cost - from.cost, to.gain - from.gain,
            static_cast<double>(from.level == 0.0 && to.level > 0.0)});
  }

  void add_item(std::size_t item, const std::vector<double>& targets) {
    if (!frontier_.reset(item)) {
      return;
    }
    const Points& points = frontier_.trace(0.0);
    find_corners(points, corners_);
    add(0, {}, points[corners_[0]]);
    for (std::size_t k = 1; k < corners_.size(); ++k) {
      const Point& from = points[corners_[k - 1]];
      const Point& to = points[corners_[k]];
      add(1 + bin_of(from, to), from, to);
    }
    add(1 + kBins, {0.0, frontier_.reach(), 1.0});
    auto point = points.begin();
    for (std::size_t k = 0; k < targets.size(); ++k) {
      while (point->gain < targets[k] * frontier_.worth() &&
             point + 1 != points.end()) {
        ++point;
      }
      add(2 + kBins + k, {}, *point);
    }
  }

  std::vector<Row> rows_;
  Curve frontier_;
  std::vector<std::size_t> corners_;
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_TALLY_H_
