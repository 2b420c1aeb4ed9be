// The timing of demand within a period, which a history does not record.
//
// A period's demand is split into equal customer orders of about the item's
// usual size, each at a uniformly random time. So a lumpy item's demand comes
// all at once, and that of a steady item is spread through the period.
#ifndef LUMPY_CORE_DISTRIBUTION_ORDERS_IN_PERIOD_H_
#define LUMPY_CORE_DISTRIBUTION_ORDERS_IN_PERIOD_H_

#include <algorithm>
#include <cmath>

#include "../profile.h"
#include "../random.h"
#include "counts.h"

namespace lumpy {

// The usual size of a customer's order: that for which a Poisson count of
// orders has the variance of the item's demand sizes. It is at least the order
// size that planning assumes, which comes from order_share().
inline double usual_order(const Profile& past) {
  if (past.demands < 2.0) {
    return HUGE_VAL;
  }
  const double share = order_share(past.demands / past.periods, past.cv2);
  return past.size * std::max(past.cv2, share);
}

// The part of a period's demand that comes in its first `share`. The same
// `random` gives the same moments.
inline double demand_by(double share, double demand, double usual,
                        Random random) {
  constexpr double kMostOrders = 1000.0;
  const bool whole = demand == std::floor(demand);
  const double rounding = random.uniform();
  const double orders =
      std::max(1.0, std::round(demand / std::max(usual, whole ? 1.0 : 1e-300)));
  if (orders <= kMostOrders) {
    double come = 0.0;
    for (int k = 0; k < static_cast<int>(orders); ++k) {
      come += static_cast<double>(random.uniform() < share);
    }
    share = come / orders;
  }
  return whole ? std::min(demand, std::floor(share * demand + rounding))
               : share * demand;
}

}  // namespace lumpy

#endif  // LUMPY_CORE_DISTRIBUTION_ORDERS_IN_PERIOD_H_
