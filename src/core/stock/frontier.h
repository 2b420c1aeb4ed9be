// What each of an item's levels costs and gains.
#ifndef LUMPY_CORE_STOCK_FRONTIER_H_
#define LUMPY_CORE_STOCK_FRONTIER_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>

#include "curve.h"

namespace lumpy::stock {

class Frontier : public ItemCurve<Frontier> {
 public:
  using ItemCurve::ItemCurve;

  // False for an item that cannot take part.
  bool reset(std::size_t item) {
    if (!open(item)) {
      return false;
    }
    least_ = policy().floor();
    most_ = policy().ceiling();
    const Shelf shelf = policy().long_run(policy().lowest()).shelf;
    excess_ = shelf.expect(0.0, [](double e) { return e; });
    return true;
  }

  void wait_for(const Backlog& backlog) {
    policy().wait_for(backlog);
    least_ = policy().floor();
  }

  // A level's cost is the value of the stock that it leads to: the first order
  // from empty, or the long-run mean inventory position if that is more.
  // Without packs or minimums, both equal the level.
  double cost(double level) {
    const double brought =
        std::max(policy().lots().rounded(level, 0.0), level + excess_);
    return level > 0.0 ? policy().terms().price * brought : 0.0;
  }

  Point at(double level) {
    return {level, cost(level), gain(policy().claim(level))};
  }

  // The gain at the highest level that the item may have.
  double reach() {
    return std::isfinite(most_) ? at(std::max(least_, most_)).gain : worth();
  }

  // The points from the lowest level upwards, with the previous one among them.
  const Points& trace(double least_ratio) {
    const double next = policy().has_gap() ? policy().lowest() : 0.0;
    Points& points = trace_from(least_, next, most_, least_ratio);
    if (const std::optional<Point> before = previous()) {
      const auto is_lower = [&](const Point& p) {
        return p.level <= before->level;
      };
      points.insert(
          std::partition_point(points.begin(), points.end(), is_lower),
          *before);
    }
    return points;
  }

  template <class Fits>
  Point last_between(Point near, double far, Fits fits) {
    return ItemCurve::last_between(near, far, [&](const Point& point) {
      return is_allowed(point.level) && fits(point);
    });
  }

  // The previous level, if it is still allowed. Its bonus means that another is
  // chosen only if it is better by the share kWorthChanging of its cost.
  std::optional<Point> previous() {
    double before = policy().terms().previous_level;
    // A workbook does not keep the last digit of a level that is at a bound.
    for (const double bound : {least_, most_}) {
      before = std::abs(before - bound) <= 1e-12 * before ? bound : before;
    }
    if (!is_allowed(before)) {
      return std::nullopt;
    }
    const Point point = at(before);
    return with_bonus(point, bonus_for(point.cost));
  }

  double bonus_for(double value) const {
    const double price = problem().gain_per_cost;
    return kWorthChanging * value * (price > 0.0 ? price : 1.0);
  }

  Point with_bonus(Point point, double bonus) const {
    if (problem().gain_per_cost > 0.0) {
      point.gain += bonus;
    } else {
      point.cost -= bonus;
    }
    point.bonus += bonus;
    return point;
  }

 private:
  // A level that is too low for the item's gap would be ordered up to at every
  // review, whatever that costs.
  bool is_allowed(double level) {
    const bool roomy = !policy().has_gap() || level >= policy().lowest();
    return level == least_ || (level > least_ && level <= most_ && roomy);
  }

  double excess_ = 0.0;  // the mean position, less the level
  double least_ = 0.0;
  double most_ = 0.0;
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_FRONTIER_H_
