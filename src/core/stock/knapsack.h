// Chooses one point of each item, for the most gain within a limit on the cost:
// the multiple-choice knapsack problem, by branch and bound.
//
// Taking the envelopes' steps in order of gain per cost is optimal until one
// does not fit. A fraction of that step gives the linear programming bound. The
// search branches by fixing that item at each of its points in turn, and
// solving again for the others.
#ifndef LUMPY_CORE_STOCK_KNAPSACK_H_
#define LUMPY_CORE_STOCK_KNAPSACK_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "envelope.h"

namespace lumpy::stock {

class Knapsack {
 public:
  // An item's points may skip levels. between(item, from, to, limit) gives the
  // furthest point from `from` towards `to` that costs at most `limit`.
  using Between =
      std::function<Point(std::size_t, const Point&, const Point&, double)>;

  // `others` is the sum of the items that have no choice.
  Knapsack(const std::vector<Points>& items, const Point& others, double limit,
           Between between)
      : items_(items),
        others_(others),
        limit_(limit),
        between_(std::move(between)) {
    std::vector<std::size_t> corners;
    for (std::size_t i = 0; i < items.size(); ++i) {
      const Points& points = items[i];
      find_corners(points, corners);
      first_.push_back(points[corners[0]]);
      for (std::size_t k = 1; k < corners.size(); ++k) {
        const Point& to = points[corners[k]];
        steps_.push_back({gain_per_cost(points[corners[k - 1]], to), i, &to});
      }
    }
    std::stable_sort(
        steps_.begin(), steps_.end(),
        [](const Rise& a, const Rise& b) { return a.ratio > b.ratio; });
  }

  // If not even the first points fit, it returns those.
  Points solve() const {
    Fill best = fill({}, 0.0);
    const double tolerance = best.tolerance;
    std::multimap<double, Held, std::greater<>> open;  // by their bounds
    branch({}, best, open);
    const std::size_t most = std::clamp<std::size_t>(
        kMostWork / (steps_.size() + 1), kFewestTries, kMostTries);
    for (std::size_t tries = 0; tries < most && !open.empty() &&
                                open.begin()->first > best.gain + tolerance;
         ++tries) {
      const Held held = std::move(open.extract(open.begin()).mapped());
      Fill next = fill(held, tolerance);
      branch(held, next, open);
      if (next.fits && next.gain > best.gain + tolerance) {
        best = std::move(next);
      }
    }
    return best.chosen;
  }

  // The gain per cost of the best step that does not fit, or 0 if all do.
  double margin() const {
    const Rise* const stopped = fill({}, 0.0).stopped;
    return stopped != nullptr ? stopped->ratio : 0.0;
  }

 private:
  // The search ends when the bound is within this relative tolerance of the
  // best solution, in both cost and gain, or when it reaches its limit of
  // tries.
  static constexpr double kClose = 1e-4;
  static constexpr std::size_t kMostWork = 4000000;
  static constexpr std::size_t kFewestTries = 4;
  static constexpr std::size_t kMostTries = 1000;

  struct Rise {
    double ratio;
    std::size_t item;
    const Point* to;
  };

  using Held = std::vector<std::pair<std::size_t, Point>>;

  struct Fill {
    Points chosen;
    bool fits = true;
    double gain = 0.0;
    // The first step that did not fit, if any, and the bound that it gives.
    const Rise* stopped = nullptr;
    double bound = 0.0;
    double tolerance = 0.0;
  };

  // The greedy solution, with the `held` items fixed. After the first step that
  // does not fit, the rest of the limit is spent on any later steps that do.
  Fill fill(const Held& held, double tolerance) const {
    Fill f{first_};
    std::vector<bool> closed(items_.size(), false);
    for (const auto& [item, point] : held) {
      f.chosen[item] = point;
      closed[item] = true;
    }
    double room = limit_ - others_.cost;
    f.gain = others_.gain;
    for (const Point& point : f.chosen) {
      room -= point.cost;
      f.gain += point.gain;
    }
    const double rounding = 1e-12 * std::abs(limit_);
    f.fits = room >= -rounding;
    for (const Rise& step : steps_) {
      if (!f.fits ||
          (f.stopped != nullptr && room * step.ratio <= f.tolerance)) {
        break;
      }
      if (closed[step.item]) {
        continue;
      }
      Point& now = f.chosen[step.item];
      Point next = *step.to;
      if (next.cost - now.cost > room + rounding) {
        closed[step.item] = true;
        if (f.stopped != nullptr) {
          continue;
        }
        f.stopped = &step;
        f.bound = f.gain + room * step.ratio;
        f.tolerance = tolerance > 0.0
                          ? tolerance
                          : kClose * std::min(std::abs(f.bound),
                                              std::abs(limit_) * step.ratio);
        next = between_(step.item, now, next, now.cost + room);
      }
      if (next.gain > now.gain) {
        room -= next.cost - now.cost;
        f.gain += next.gain - now.gain;
        now = next;
      }
    }
    return f;
  }

  // Adds a subproblem for each point of the item whose step did not fit. Fixing
  // the item at a point lowers the bound by at least that point's reduced cost,
  // with the step's gain per cost as the Lagrange multiplier.
  template <class Open>
  void branch(const Held& held, const Fill& f, Open& open) const {
    if (f.stopped == nullptr) {
      return;
    }
    const Rise& step = *f.stopped;
    for (const Point& point : items_[step.item]) {
      const double loss = step.to->gain - point.gain -
                          step.ratio * (step.to->cost - point.cost);
      if (f.bound - loss > f.gain + f.tolerance) {
        open.emplace(f.bound - loss, held)
            ->second.emplace_back(step.item, point);
      }
    }
  }

  const std::vector<Points>& items_;
  Point others_;
  double limit_;
  Between between_;
  Points first_;
  std::vector<Rise> steps_;
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_KNAPSACK_H_
