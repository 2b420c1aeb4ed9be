// Orders that balance the cost of holding a unit against that of being short of
// one. vignette("policies") derives the rules.
#ifndef LUMPY_CORE_STOCK_COSTS_H_
#define LUMPY_CORE_STOCK_COSTS_H_

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "../distribution/long_run.h"
#include "../special.h"
#include "problem.h"
#include "shelf.h"

namespace lumpy::stock {

// The expected cost of a cycle, in units of the cost of holding one unit for
// one period. A unit short costs `ratio` of those. Stock is counted at the end
// of each period.
inline double cycle_cost(const Shelf& shelf, double added, double cycle,
                         double ratio) {
  const double early = std::max(0.0, cycle - 1.0) / 2;
  return (cycle - early) * shelf.left(added) +
         (early > 0.0 ? early * shelf.opening(added) : 0.0) +
         (ratio > 0.0 ? ratio * shelf.unmet(added) : 0.0);
}

class Costs {
 public:
  Costs(const Terms& terms, const LongRun& long_run)
      : ratio_(terms.shortage_cost / terms.holding_cost),
        most_(highest_service(terms)),
        timing_(terms.timing()),
        long_run_(long_run) {}

  // The critical ratio of the newsvendor problem. It is an upper bound on the
  // best service level, since it assumes that a leftover unit is held for only
  // one cycle.
  static double highest_service(const Terms& terms) {
    const double held = terms.holding_cost * terms.timing().cycle;
    return std::min(1.0 - 1e-6,
                    terms.shortage_cost / (terms.shortage_cost + held));
  }

  // The order-up-to level of least cost when unmet demand is backordered.
  double level(const Shelf& shelf) const {
    return worth_keeping(
        shelf, cheapest(shelf, 0.0, shelf.least(most_, Measure::kCycles)));
  }

  // A cycle's cost may have several local minima, so the levels between these
  // two are scanned, and then more finely around the best.
  double cheapest(const Shelf& shelf, double lowest, double highest) const {
    constexpr int kScanned = 32;
    const double step = shelf.cycle().closing.step();
    double low = std::ceil(lowest / step);
    double high = std::round(highest / step);
    double best = low;
    for (int round = 0; round < 3 && high > low; ++round) {
      const double gap = std::ceil((high - low) / kScanned);
      double least = HUGE_VAL;
      for (int k = 0; low + (k - 1) * gap < high; ++k) {
        const double level = std::min(high, low + k * gap) * step;
        const double cost = cycle_cost(shelf, level, timing_.cycle, ratio_);
        best = cost < least ? std::round(level / step) : best;
        least = std::min(least, cost);
      }
      low = std::max(low, best - gap + 1.0);
      high = std::min(high, best + gap - 1.0);
    }
    return best * step;
  }

  // The order of least cost when unmet demand is lost. An extra unit stays in
  // stock until the first shortage. That takes a^2 / ((1 - a) b) cycles, if a
  // cycle has no shortage with probability a, or with probability b just after
  // a shortage. The service level a is that at which holding the unit for so
  // long costs as much as one unit short.
  double order(const Shelf& shelf) const {
    TotalDemand& demand = shelf.cycle().closing;
    // Just after a shortage, the only stock is the next delivery, which on
    // average equals one cycle's sales.
    const double sales =
        demand.mean() - demand.shortfall(demand.quantile(most_));
    const double below = std::floor(sales / demand.step());
    const double part = sales / demand.step() - below;
    const double alone = (1.0 - part) * demand.cdf(below * demand.step()) +
                         part * demand.cdf((below + 1.0) * demand.step());
    const double delay_share = std::min(1.0, timing_.delay() / timing_.cycle);
    const double b = most_ - delay_share * std::max(0.0, most_ - alone);
    const double c = b * most_ / (1.0 - most_);
    const double service = 2.0 / (1.0 + std::sqrt(1.0 + 4.0 / c));
    return worth_keeping(shelf, shelf.least(service, Measure::kCycles));
  }

 private:
  // The largest quantity, up to `most`, whose last unit saves more in shortages
  // than it costs to hold until it sells.
  double worth_keeping(const Shelf& shelf, double most) const {
    const double step = shelf.cycle().closing.step();
    const auto pays = [&](double steps) {
      const double unsold = shelf.service((steps - 1.0) * step);
      return unsold < 1e-9 ||
             periods_per_sale(unsold, shelf.left(steps * step) / unsold) <=
                 ratio_;
    };
    double low = 0.0;
    double high = std::round(most / step);
    if (high == 0.0 || pays(high)) {
      return most;
    }
    while (high - low > 1.0) {
      const double middle = std::floor(0.5 * (low + high));
      (pays(middle) ? low : high) = middle;
    }
    return low * step;
  }

  // The expected periods that a unit is held, divided by the probability that
  // it has sold, maximised over the horizon. The unit is left at the end of its
  // cycle with probability `unsold`, and then needs about `deep` more units of
  // demand to sell.
  double periods_per_sale(double unsold, double deep) const {
    const auto& [no_demand, demands, size] = long_run_;
    const auto from = static_cast<std::size_t>(std::ceil(timing_.cover));
    const double alive = std::max(0.0, unsold - no_demand[from]);
    double held = unsold * timing_.cycle;
    double before = unsold;
    double worst = 0.0;
    for (std::size_t t = from; t + 1 < no_demand.size();) {
      const std::size_t step =
          std::min(1 + (t - from) / 3, no_demand.size() - 1 - t);
      t += step;
      const double stays =
          1.0 - gamma_cdf(demands[t] - demands[from], deep / size);
      const double now = std::min(unsold, no_demand[t] + alive * stays);
      held += now + static_cast<double>(step - 1) * 0.5 * (before + now);
      worst = std::max(worst, held / (1.0 - now + 1e-300));
      before = now;
    }
    return worst;
  }

  double ratio_;  // the cost of a unit short, over that of holding one a period
  double most_;   // the result of highest_service()
  Timing timing_;
  const LongRun& long_run_;
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_COSTS_H_
