// The backorders that a warehouse owes to one of its branches.
//
// The warehouse's backorders are its demand over the supplier's lead time,
// beyond its level. A branch has its share of them, in lots of its own size.
// That gives a mean and a variance, to which a distribution is fitted, as in
// Graves (1985) and Sherbrooke's VARI-METRIC.
#ifndef LUMPY_CORE_STOCK_BACKLOG_H_
#define LUMPY_CORE_STOCK_BACKLOG_H_

#include <algorithm>
#include <cmath>

#include "../distribution/counts.h"
#include "../distribution/total_demand.h"
#include "../special.h"
#include "shelf.h"

namespace lumpy::stock {

struct Backlog {
  double mean = 0.0;
  double variance = 0.0;

  double square() const { return variance + mean * mean; }

  // The backorders of a branch with this `share` of demand, by binomial
  // thinning in lots. `lot` is the variance-to-mean ratio of the branch's
  // demand, capped so that a lot is no larger than the backlog that contains
  // it.
  Backlog part(double share, double lot) const {
    lot = std::min(lot, square() / (mean + 1e-300));
    return {share * mean,
            share * share * variance + share * (1.0 - share) * mean * lot};
  }

  // Writes the distribution of the backlog as negative stock.
  void as_supply(bool whole, Supply& supply) const {
    constexpr int kCells = 24;
    supply.clear();
    if (!(mean >= 1e-9 && variance >= 0.0)) {
      supply.push_back({0.0, 1.0});
    } else if (whole && mean + 6.0 * std::sqrt(variance) < 2.0 * kCells) {
      const Count law(mean, variance);
      double chance = std::exp(law.log_zero);
      double left = 1.0;
      for (int k = 0; left > 1e-4 && k < 8 * kCells; ++k) {
        supply.push_back({-1.0 * k, chance});
        left -= chance;
        chance *= law.next_ratio(k);
      }
      supply.back().chance += left;
    } else {
      // Discretises a gamma distribution, with each cell at its conditional
      // mean.
      const double scale = std::max(variance / mean, 1e-6 * mean);
      const double shape = mean / scale;
      const double low = std::max(0.0, shape - 4.0 * std::sqrt(shape));
      const double span = shape + 4.0 * std::sqrt(shape) + 4.0 - low;
      Outcome below{0.0, 0.0};
      for (int k = 1; k <= kCells; ++k) {
        const double edge = low + span * std::pow(1.0 * k / kCells, 1.5);
        const Outcome up_to = k < kCells
                                  ? Outcome{mean * gamma_cdf(edge, shape + 1.0),
                                            gamma_cdf(edge, shape)}
                                  : Outcome{mean, 1.0};
        const double chance = up_to.chance - below.chance;
        if (chance > 1e-9) {
          supply.push_back({(below.units - up_to.units) / chance, chance});
        }
        below = up_to;
      }
    }
  }
};

// The mean and variance of the demand in excess of a level. The second moment
// is twice the integral of the expected shortfall from that level up. It uses
// the trapezoid rule, which is exact for whole demand in steps of one unit.
inline Backlog beyond(TotalDemand& demand, double level) {
  const double mean = demand.shortfall(level);
  double square = 0.0;
  double here = mean;
  for (int k = 0; k < 200 && here > 1e-4 * mean; ++k) {
    const double reach = here / std::max(1.0 - demand.cdf(level), 1e-12);
    const double step =
        demand.whole() ? std::max(1.0, std::floor(reach / 6.0)) : reach / 6.0;
    level += step;
    const double next = demand.shortfall(level);
    square += step * (here + next);
    here = next;
  }
  return {mean, std::max(0.0, square - mean * mean)};
}

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_BACKLOG_H_
