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
#include "lots.h"
#include "policy.h"

namespace lumpy::stock {

struct OrderLine {
  std::size_t item = 0;
  Reordering rule;
  double position = 0.0;
  double rate = 0.0;  // 0 for an item that is not to be bought ahead
  bool whole = true;
  double price = 0.0;
  double order = 0.0;

  // The order that the item would need by that time, at its mean rate of
  // demand. A negative time gives part of an order that was cut for lack of
  // cash.
  double order_by(double time) const {
    const double sold = rate * time;
    return std::max(order,
                    rule.order(position, whole ? std::floor(sold) : sold));
  }
};

class SupplierOrder {
 public:
  SupplierOrder(OrderLine* first, OrderLine* last, double minimum)
      : first_(first), last_(last), minimum_(minimum) {}

  OrderLine* begin() const { return first_; }
  OrderLine* end() const { return last_; }

  double value() const {
    return value_of([](const OrderLine& line) { return line.order; });
  }

  // Raises the order to the minimum by buying up to `horizon` periods ahead,
  // and returns false if that is not enough. An item is not added to if its
  // smallest increase costs more than the whole minimum.
  bool fill(double horizon) {
    const auto by = [&](double time) {
      return [this, time](const OrderLine& line) {
        const Lots& lots = line.rule.lots;
        const double step = line.order > 0.0 ? lots.pack() : lots.smallest();
        const double least = std::max(step, static_cast<double>(line.whole));
        return least * line.price > minimum_ ? line.order : line.order_by(time);
      };
    };
    double early = -horizon;
    double late = horizon;
    if (value_of(by(late)) < minimum_) {
      return false;
    }
    for (int round = 0; round < 32; ++round) {
      const double middle = 0.5 * (early + late);
      (value_of(by(middle)) < minimum_ ? early : late) = middle;
    }
    // Of the items that are needed at the same time, only enough are taken.
    double sum = value();
    for (const double time : {early, late}) {
      for (OrderLine& line : *this) {
        const double order = sum < minimum_ ? by(time)(line) : line.order;
        sum += line.price * (order - line.order);
        line.order = order;
      }
    }
    return true;
  }

  // The expected cost that is saved by ordering now and not at the next review.
  // It is infinite if an item is below its `min_level`, so that the order is
  // not put off.
  double saving(const Problem& problem, Policy& policy, Stock& stock) const {
    double sum = 0.0;
    for (const OrderLine& line : *this) {
      if (line.order > 0.0 && line.rule.floor > std::max(0.0, line.position)) {
        return HUGE_VAL;
      }
      if (line.order == 0.0 || !policy.reset(line.item)) {
        continue;
      }
      problem.read_stock(line.item, policy.terms(), stock);
      policy.decide(stock);
      const double ratio = policy.shortage_ratio();
      const auto cost = [&](double order) {
        return cycle_cost(policy.orders(), order, policy.terms().timing().cycle,
                          ratio) +
               ratio * std::max(0.0, -line.position - order);
      };
      const bool by_cost = problem.goal == Rule::kCost;
      sum += (by_cost ? policy.terms().holding_cost : line.price) *
             (cost(0.0) - cost(line.order));
    }
    return sum;
  }

  void put_off() {
    for (OrderLine& line : *this) {
      line.order = 0.0;
    }
  }

 private:
  template <class Order>
  double value_of(Order order) const {
    double sum = 0.0;
    for (const OrderLine& line : *this) {
      sum += line.price * order(line);
    }
    return sum;
  }

  OrderLine* first_;
  OrderLine* last_;
  double minimum_;
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_SUPPLIERS_H_
