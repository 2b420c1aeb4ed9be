// What a review's orders cost and gain, so that the optimiser can ration cash
// among them. A point's level is the size of an order.
#ifndef LUMPY_CORE_STOCK_CASH_H_
#define LUMPY_CORE_STOCK_CASH_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "curve.h"
#include "order_line.h"

namespace lumpy::stock {

class OrderFrontier : public ItemCurve<OrderFrontier> {
 public:
  OrderFrontier(const Problem& problem, const OrderLines& lines)
      : ItemCurve(problem), lines_(&lines) {}

  // False for an item that has no order to ration. Filling a backorder counts
  // as meeting a demand.
  bool reset(std::size_t item) {
    line_ = &(*lines_)[item];
    if (!line_->weighed || line_->most == 0.0) {
      return false;
    }
    owed_ = line_->owed();
    open(item, owed_);
    view_stock(problem(), item, policy().terms(), stock_);
    stock_.on_hand += line_->moved - line_->requested + line_->behind;
    policy().decide(stock_);
    in_full_ = policy().has_gap() && line_->most == line_->order();
    return true;
  }

  Point at(double need) {
    const Claim claim{policy().orders(), policy().lots().rounded(need, 0.0)};
    const double filled =
        owed_ > 0.0 ? std::min(1.0, claim.added / owed_) : 0.0;
    return {need, line_->price * claim.added, gain(claim, filled)};
  }

  // An economic order is bought in full or put off, unless all the cash would
  // not pay for it.
  const Points& trace(double least_ratio) {
    if (!in_full_) {
      return trace_from(line_->least, 0.0, line_->most, least_ratio);
    }
    const double units = problem().cash.value_or(0.0) / line_->price;
    const double afforded =
        policy().lots().within(line_->whole ? std::floor(units) : units);
    const double most = std::min(line_->most, afforded);
    return trace_from(line_->least, most, most, least_ratio);
  }

  template <class Fits>
  Point last_between(Point near, double far, Fits fits) {
    return in_full_ ? near : ItemCurve::last_between(near, far, fits);
  }

  static std::optional<Point> previous() { return std::nullopt; }

 private:
  const OrderLines* lines_;
  const OrderLine* line_ = nullptr;
  double owed_ = 0.0;  // backorders that nothing is on order for
  bool in_full_ = false;
  Stock stock_;
};

// The orders that a supplier with a minimum would accept: nothing, or its
// items' best steps until the minimum is reached, or more of those steps. It
// stands for the supplier's first row. Any other item stands for itself. A
// point's level is 1 if anything is ordered, and else 0.
class SupplierFrontier {
 public:
  SupplierFrontier(const Problem& problem, const OrderLines& lines)
      : problem_(&problem), lines_(&lines), item_(problem, lines) {}

  bool reset(std::size_t row) {
    const Terms terms = problem_->terms(row);
    minimum_ = terms.supplier_id > 0.0 ? terms.supplier_minimum : 0.0;
    const Rows* const rows =
        minimum_ > 0.0
            ? &problem_->ties
                   ->suppliers[static_cast<std::size_t>(terms.supplier_id) - 1]
            : nullptr;
    if (rows != nullptr && rows->front() != row) {
      return false;
    }
    rows_ = rows != nullptr ? *rows : Rows{row};
    return true;
  }

  static double worth() { return 0.0; }
  static double reach() { return 0.0; }
  static std::optional<Point> previous() { return std::nullopt; }

  const Points& trace(double least_ratio) {
    Point sum = start(minimum_ > 0.0 ? 0.0 : least_ratio);
    points_.clear();
    if (sum.cost + fixed_ == 0.0 || is_accepted(sum)) {
      points_.push_back(sum);
    }
    for (const Step& step : steps_) {
      sum = after(step, sum);
      if (is_accepted(sum)) {
        points_.push_back(sum);
      }
    }
    if (points_.empty()) {
      points_.push_back(sum);
    }
    return points_;
  }

  template <class Fits>
  Point last_between(Point near, double /*far*/, Fits /*fits*/) {
    return near;
  }

  // Narrows the ranges of the supplier's lines: to nothing, or if it is
  // `funded`, to orders that reach its minimum.
  void narrow(bool funded, OrderLines& lines) {
    if (!funded) {
      for (const std::size_t row : rows_) {
        lines[row].most = 0.0;
      }
      return;
    }
    Point sum = start(0.0);
    for (std::size_t k = 0; k < steps_.size() && !is_accepted(sum); ++k) {
      sum = after(steps_[k], sum);
      lines[steps_[k].item].least = steps_[k].to.level;
    }
  }

 private:
  bool is_accepted(const Point& sum) const {
    return sum.cost + fixed_ >= minimum_ * (1.0 - 1e-12);
  }

  static Point after(const Step& step, const Point& sum) {
    return {1.0, sum.cost + step.to.cost - step.from.cost,
            sum.gain + step.to.gain - step.from.gain};
  }

  // Returns the sum of the least orders, and lists the steps from there. Units
  // that add no service come last, since they may be needed for the minimum.
  Point start(double least_ratio) {
    Point sum;
    fixed_ = 0.0;
    steps_.clear();
    for (const std::size_t row : rows_) {
      const OrderLine& line = (*lines_)[row];
      if (!item_.reset(row)) {
        fixed_ += line.weighed ? 0.0 : line.value();
        continue;
      }
      const Points& points = item_.trace(least_ratio);
      find_corners(points, corners_);
      sum.cost += points[corners_[0]].cost;
      sum.gain += points[corners_[0]].gain;
      add_steps(row, points, corners_, steps_);
      const Point& last = points[corners_.back()];
      if (minimum_ > 0.0 && line.order() > last.level) {
        steps_.push_back({0.0, row, last, item_.at(line.order())});
      }
    }
    sort_steps(steps_);
    sum.level = static_cast<double>(sum.cost + fixed_ > 0.0);
    return sum;
  }

  const Problem* problem_;
  const OrderLines* lines_;
  OrderFrontier item_;
  Rows rows_;
  double minimum_ = 0.0;
  double fixed_ = 0.0;  // the value of the orders that are not rationed
  std::vector<Step> steps_;
  std::vector<std::size_t> corners_;
  Points points_;
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_CASH_H_
