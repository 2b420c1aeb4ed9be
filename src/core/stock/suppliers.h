// An order to a supplier that is below its minimum is filled with what will be
// needed soonest, or is put off.
//
// Placing the filled order now, and not at the next review, means holding all
// of it for one more cycle. Putting it off means the shortages of that cycle.
#ifndef LUMPY_CORE_STOCK_SUPPLIERS_H_
#define LUMPY_CORE_STOCK_SUPPLIERS_H_

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "costs.h"
#include "order_line.h"

namespace lumpy::stock {

class SupplierOrder {
 public:
  SupplierOrder(const Problem& problem, const Rows& rows, OrderLines& lines)
      : rows_(rows),
        lines_(lines),
        minimum_(problem.terms(rows[0]).supplier_minimum) {}

  void meet_minimum(Clerk& clerk) {
    const double value = value_by(0.0);
    if (value >= minimum_) {
      return;
    }
    const auto horizon = static_cast<double>(clerk.problem().horizon);
    const bool last =
        std::any_of(rows_.begin(), rows_.end(), [this](std::size_t row) {
          return lines_[row].last && lines_[row].order() > 0.0;
        });
    const bool filled = value > 0.0 && fill(horizon);
    const bool placed = last || (filled && saving(clerk) > 0.0);
    for (const std::size_t row : rows_) {
      OrderLine& line = lines_[row];
      if (placed) {
        line.most = std::max(line.most, line.order());
      } else {
        line.decision.change(0.0, OrderRule::kSupplier);
        line.least = line.most = 0.0;
      }
    }
  }

 private:
  // The order that an item would need by that time, at its mean rate of demand.
  // It is not added to if its smallest increase costs more than the whole
  // minimum.
  double order_by(double time, const OrderLine& line) const {
    const Lots& lots = line.rule.lots;
    const double order = line.order();
    const double step = order > 0.0 ? lots.pack() : lots.smallest();
    const double least = std::max(step, static_cast<double>(line.whole));
    if (!line.stocked || line.price == 0.0 || least * line.price > minimum_) {
      return order;
    }
    const double sold = line.rate * time;
    return std::fmax(
        order,
        line.rule.order(line.position, line.whole ? std::floor(sold) : sold));
  }

  double value_by(double time) const {
    double sum = 0.0;
    for (const std::size_t row : rows_) {
      sum += lines_[row].price * order_by(time, lines_[row]);
    }
    return sum;
  }

  // Raises the order to the minimum by buying up to `horizon` periods ahead,
  // and returns false if that is not enough.
  bool fill(double horizon) {
    double early = 0.0;
    double late = horizon;
    if (value_by(late) < minimum_) {
      return false;
    }
    for (int round = 0; round < 32; ++round) {
      const double middle = 0.5 * (early + late);
      (value_by(middle) < minimum_ ? early : late) = middle;
    }
    // Of the items that are needed at the same time, only enough are taken.
    double sum = value_by(0.0);
    for (const double time : {early, late}) {
      for (const std::size_t row : rows_) {
        OrderLine& line = lines_[row];
        const double order =
            sum < minimum_ ? order_by(time, line) : line.order();
        sum += line.price * (order - line.order());
        line.decision.change(order, OrderRule::kSupplier);
      }
    }
    return true;
  }

  // The expected cost that is saved by ordering now and not at the next review.
  // It is infinite if an item is below its `min_level`, so that the order is
  // not put off.
  double saving(Clerk& clerk) const {
    double sum = 0.0;
    for (const std::size_t row : rows_) {
      const OrderLine& line = lines_[row];
      if (line.order() == 0.0) {
        continue;
      }
      if (line.rule.floor > std::max(0.0, line.position)) {
        return HUGE_VAL;
      }
      clerk.recall(row, line, line.behind);
      if (!clerk.modelled()) {
        continue;
      }
      Policy& policy = clerk.policy();
      const double ratio = policy.shortage_ratio(line.behind);
      const auto cost = [&](double order) {
        return cycle_cost(policy.orders(), order, policy.terms().timing().cycle,
                          ratio) +
               ratio * std::max(0.0, line.owed() - order);
      };
      const bool by_cost = clerk.problem().goal == Rule::kCost;
      sum += (by_cost ? policy.terms().holding_cost : line.price) *
             (cost(0.0) - cost(line.order()));
    }
    return sum;
  }

  const Rows& rows_;
  OrderLines& lines_;
  double minimum_;
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_SUPPLIERS_H_
