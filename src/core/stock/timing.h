// When an order arrives, and how long it must last. Times are in periods from
// now, and may be fractions.
#ifndef LUMPY_CORE_STOCK_TIMING_H_
#define LUMPY_CORE_STOCK_TIMING_H_

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "../distribution/forecasts.h"

namespace lumpy::stock {

// An order placed at a review must last until the time `cover`, the lead time
// plus the review period. It serves the last `cycle` periods of that.
// Continuous review is treated as reordering after every period.
struct Timing {
  double lead_time;
  double lead_time_sd;
  double cover;
  double cycle;
  double first_review = 0.0;  // nothing is ordered before it

  explicit Timing(double lead = 0.0, double review_period = 0.0,
                  double sd = 0.0)
      : lead_time(lead),
        lead_time_sd(lead > 0.0 ? sd : 0.0),
        cover(lead + review_period),
        cycle(review_period > 0.0 ? review_period : std::min(cover, 1.0)) {}

  double delay() const { return cover - cycle; }
  bool known() const {
    return !std::isnan(cover + lead_time_sd + first_review);
  }

  // An order is for the customers' orders that are due before this time. It
  // allows for a late delivery.
  double serves_until() const { return cover + 2.0 * lead_time_sd - 1e-9; }

  // The variance of the lead time's logarithm.
  double log_variance() const {
    return lead_time_sd > 0.0
               ? std::log1p(std::pow(lead_time_sd / lead_time, 2))
               : 0.0;
  }

  // Calls visit(chance, lateness, variance) for each component of a mixture
  // that approximates the lognormal lead time. The components' means are
  // Gauss-Hermite nodes that carry three quarters of its log variance. The
  // remaining quarter is the `variance` of each component around its node.
  template <class Visitor>
  void for_each_lead_time(Visitor visit) const {
    constexpr std::array<double, 7> kNodes{-3.750440, -2.366759, -1.154405, 0.0,
                                           1.154405,  2.366759,  3.750440};
    constexpr std::array<double, 7> kChances{
        0.000548269, 0.030757124, 0.240123179, 0.457142856,
        0.240123179, 0.030757124, 0.000548269};
    if (lead_time_sd == 0.0) {
      visit(1.0, 0.0, 0.0);
      return;
    }
    const double variance = log_variance();
    for (std::size_t k = 0; k < kNodes.size(); ++k) {
      const double lead =
          lead_time *
          std::exp(kNodes[k] * std::sqrt(0.75 * variance) - 0.375 * variance);
      visit(kChances[k], lead - lead_time,
            lead * lead * std::expm1(0.25 * variance));
    }
  }

  // The end of the cycle under the longest of those lead times.
  double reach() const {
    double latest = 0.0;
    for_each_lead_time([&](double /*chance*/, double lateness,
                           double /*variance*/) { latest = lateness; });
    return cover + latest;
  }

  // Adds to the mixture, for each lead time, the predictive distribution of
  // demand from `from` until `to` plus that lead time's lateness.
  void add_predictive(const Future& future, double from, double to,
                      double weight, Mixture& mixture) const {
    for_each_lead_time([&](double chance, double lateness, double variance) {
      const double length = std::max(0.0, to + lateness - from);
      Predictive& predictive = mixture.add();
      future.fill(from, from + length, predictive);
      predictive.weight = weight * chance;
      predictive.time_variance =
          variance / std::max({length * length, variance, 1e-300});
    });
  }
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_TIMING_H_
