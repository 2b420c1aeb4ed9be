// The min-max, or (s, S), policy: order up to the level S only when the
// inventory position has fallen to the reorder point s. The gap is S - s.
//
// Lumpy demand overshoots the reorder point, so orders are larger and rarer
// than the gap suggests. The renewal argument of Zheng and Federgruen (1991)
// allows for that. Between two orders, the position spends an expected m(j)
// reviews at j below where it started, with
// m(j) = [j = 0] + sum over k of P(demand = k) m(j - k).
#ifndef LUMPY_CORE_STOCK_MIN_MAX_H_
#define LUMPY_CORE_STOCK_MIN_MAX_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "lots.h"
#include "shelf.h"

namespace lumpy::stock {

// The expected cost of a review at some inventory position, and its service
// less the target.
struct AtPosition {
  double cost = 0.0;
  double slack = 0.0;
};

// The gaps on the grid of a search go up to `widest`, and those up to `allowed`
// may be chosen.
struct GapRange {
  double widest = 0.0;
  double allowed = HUGE_VAL;
};

class MinMax {
 public:
  // The gap in the `range` with the least cost per review among those
  // that meet the target on average. `review` is the demand between reviews,
  // and `base` the best level without an order cost. The best level lies above
  // that by at most `room`, and its reorder point below.
  template <class Evaluate>
  double best_gap(TotalDemand& review, double order_cost, GapRange range,
                  double base, double room, Evaluate evaluate) {
    constexpr double kMostCells = 96.0;
    const double widest = range.widest;
    const bool exact = review.whole() && widest <= kMostCells;
    const auto n = static_cast<std::size_t>(exact ? widest : kMostCells);
    const double unit = exact ? 1.0 : widest / kMostCells;
    if (n < 2 || !count_visits(review, unit, n)) {
      return 0.0;
    }
    const auto cells = [&](double units) {
      return static_cast<std::size_t>(
          std::min(units / unit, static_cast<double>(n - 1)));
    };
    const std::size_t below = cells(base);
    const std::size_t above = cells(room);
    table_.clear();
    for (std::size_t k = 0; k <= below + above; ++k) {
      const double cell = static_cast<double>(k) - static_cast<double>(below);
      table_.push_back(evaluate(base + cell * unit));
    }
    // For each level, the sums over the positions from it down to the gap.
    sums_.assign(above + 1, {});
    double reviews = 0.0;
    double least = HUGE_VAL;
    std::size_t best = 0;
    for (std::size_t j = 0; j <= cells(range.allowed); ++j) {
      reviews += visits_[j];
      const std::size_t first = j - std::min(j, below);
      for (std::size_t top = first; top <= above; ++top) {
        sums_[top].cost += visits_[j] * table_[below + top - j].cost;
        sums_[top].slack += visits_[j] * table_[below + top - j].slack;
      }
      const double cost =
          (order_cost + least_cost(first, std::min(j, above), exact)) / reviews;
      best = cost < least * (1.0 - 1e-9) ? j : best;
      least = std::min(least, cost);
    }
    const double gap = (static_cast<double>(best) + 0.5) * unit;
    return best == 0 ? 0.0 : review.whole() ? std::ceil(gap) : gap;
  }

  // The stationary distribution of the inventory position after a review, less
  // the level. By renewal theory, the probability of each overshoot of the
  // reorder point is proportional to that of a demand larger than it.
  void positions(TotalDemand& review, const Reordering& rule, double point,
                 Supply& supply) {
    constexpr double kMostCells = 48.0;
    const double grain = review.whole() ? 1.0 : 0.0;
    const double gap = rule.level - point;
    const double pack = rule.lots.pack();
    const double top =
        std::max(std::clamp(pack - grain, 0.0, rule.ceiling - rule.level),
                 rule.lots.smallest() - gap);
    const double height = top + gap;
    const bool exact =
        review.whole() && height <= kMostCells && height == std::floor(height);
    const auto n = static_cast<std::size_t>(exact ? height : kMostCells);
    const double unit = exact ? 1.0 : (height - grain / 2) / (kMostCells - 0.5);
    supply.clear();
    // Beside a huge level the gap is lost to rounding, and there is no grid.
    if (height <= grain / 2 || !count_visits(review, unit, n)) {
      supply.push_back({0.0, 1.0});
      return;
    }
    entries_.assign(n, 0.0);
    const auto enter = [&](double overshoot, double chance) {
      const double from = point - overshoot;
      const double cell = (rule.level + top - from - rule.order(from)) / unit;
      entries_[static_cast<std::size_t>(std::clamp(
          std::round(cell), 0.0, static_cast<double>(n - 1)))] += chance;
    };
    // An overshoot beyond the grid is taken to be uniform modulo the pack size.
    const double beyond = shortfalls_[n] / static_cast<double>(n);
    for (std::size_t j = 0; j < n; ++j) {
      const double middle = static_cast<double>(j) + 0.5;
      enter(middle * unit - grain / 2, shortfalls_[j] - shortfalls_[j + 1]);
      enter(
          std::ceil(height) +
              std::floor(middle * pack / static_cast<double>(n) / unit) * unit,
          beyond);
    }
    double total = 0.0;
    for (std::size_t j = 0; j < n; ++j) {
      double visits = 0.0;
      for (std::size_t from = 0; from <= j; ++from) {
        visits += entries_[from] * visits_[j - from];
      }
      const double units = top - static_cast<double>(j) * unit;
      supply.push_back(
          {review.whole() && !exact ? std::round(units) : units, visits});
      total += visits;
    }
    for (Outcome& position : supply) {
      position.chance /= total;
    }
  }

 private:
  // Computes m(j) on a grid of n cells. A demand between two cells is split
  // between them, which keeps its mean. Returns false if no demand is expected.
  bool count_visits(TotalDemand& review, double unit, std::size_t n) {
    shortfalls_.clear();
    for (std::size_t k = 0; k <= n; ++k) {
      shortfalls_.push_back(review.shortfall(static_cast<double>(k) * unit));
    }
    const double moves = shortfalls_[0] - shortfalls_[1];
    if (!(moves > 1e-12 * unit)) {
      return false;
    }
    visits_.assign(n, 0.0);
    visits_[0] = unit / moves;
    steps_.resize(n);
    for (std::size_t k = 1; k < n; ++k) {
      steps_[k] = std::max(0.0, shortfalls_[k - 1] - 2.0 * shortfalls_[k] +
                                    shortfalls_[k + 1]) /
                  moves;
      for (std::size_t step = 1; step <= k; ++step) {
        visits_[k] += steps_[step] * visits_[k - step];
      }
    }
    return true;
  }

  // The least cost among the levels from `first` to `last` that meet the
  // target. On a coarse grid, it is interpolated to where the target is just
  // met.
  double least_cost(std::size_t first, std::size_t last, bool exact) const {
    double least = HUGE_VAL;
    for (std::size_t top = first; top <= last; ++top) {
      const AtPosition& here = sums_[top];
      if (here.slack < -1e-9) {
        continue;
      }
      double cost = here.cost;
      if (!exact && top > first && sums_[top - 1].slack < -1e-9) {
        const AtPosition& under = sums_[top - 1];
        cost -=
            (here.cost - under.cost) * here.slack / (here.slack - under.slack);
      }
      least = std::min(least, cost);
    }
    return least;
  }

  // The expected demand between reviews in excess of each cell.
  std::vector<double> shortfalls_;
  std::vector<double> visits_;  // m(j)
  // The probability of falling by each number of cells, given a fall.
  std::vector<double> steps_;
  // The weight of each position just after an order.
  std::vector<double> entries_;
  std::vector<AtPosition> table_;
  std::vector<AtPosition> sums_;
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_MIN_MAX_H_
