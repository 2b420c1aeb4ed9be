// Customers' orders that are known and dated: which deliveries are for them,
// and when a warehouse must have those of its branches.
#ifndef LUMPY_CORE_STOCK_PROMISES_H_
#define LUMPY_CORE_STOCK_PROMISES_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "problem.h"

namespace lumpy::stock {

inline double units_before(const std::vector<Delivery>& lines, double time) {
  double sum = 0.0;
  for (const Delivery& line : lines) {
    sum += line.time < time ? line.quantity : 0.0;
  }
  return sum;
}

// Meets a promise from the latest deliveries that come in time for it, and
// after the time `from`. It takes the units off both, and returns them.
inline double peg(std::vector<Delivery>& due, Delivery& promise, double from) {
  const double wanted = promise.quantity;
  for (auto line = due.rbegin(); line != due.rend(); ++line) {
    if (line->time > from && line->time <= promise.time &&
        line->quantity > 0.0) {
      const double units = std::min(line->quantity, promise.quantity);
      line->quantity -= units;
      promise.quantity -= units;
    }
  }
  return wanted - promise.quantity;
}

// Adds to a warehouse's `stock` what its branches have promised and will ask
// for at a later review. A branch first uses what it has above its level.
inline void relay_promises(const Problem& problem, const Terms& warehouse,
                           Stock& stock) {
  Stock held;
  const auto product = static_cast<std::size_t>(warehouse.product);
  for (const std::size_t row : problem.ties->products[product - 1]) {
    const Terms terms = problem.terms(row);
    const Timing timing = terms.timing();
    problem.read_stock(row, terms, held);
    const double level =
        std::isnan(terms.stock_level) ? terms.optimum : terms.stock_level;
    double spare = held.on_hand + units_before(held.due, HUGE_VAL) -
                   units_before(held.promised, timing.serves_until()) -
                   std::fmax(0.0, level);
    for (const Delivery& promise : held.promised) {
      const double wait = promise.time - timing.serves_until();
      if (terms.branch > 0.0 && timing.cycle > 0.0 && wait >= 0.0) {
        const double own = std::fmin(std::fmax(0.0, spare), promise.quantity);
        spare -= own;
        stock.promised.push_back(
            {(std::floor(wait / timing.cycle) + 1.0) * timing.cycle,
             promise.quantity - own});
      }
    }
  }
  std::stable_sort(
      stock.promised.begin(), stock.promised.end(),
      [](const Delivery& a, const Delivery& b) { return a.time < b.time; });
}

// Reads the stock that an item's policy decides from.
inline void view_stock(const Problem& problem, std::size_t item,
                       const Terms& terms, Stock& stock) {
  problem.read_stock(item, terms, stock);
  if (!problem.promises.empty() && problem.has(&Terms::branch) &&
      terms.branch == 0.0) {
    relay_promises(problem, terms, stock);
  }
}

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_PROMISES_H_
