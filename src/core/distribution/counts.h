// Discrete distributions for the number of demands and for their sizes.
#ifndef LUMPY_CORE_DISTRIBUTION_COUNTS_H_
#define LUMPY_CORE_DISTRIBUTION_COUNTS_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

namespace lumpy {

// The two parameters (pseudocounts) of a Beta distribution with mean `chance`.
// The argument `variance` is one over their sum, not the Beta's own variance.
struct Beta {
  double demands;
  double zeros;

  Beta(double chance, double variance)
      : demands(chance / std::clamp(variance, 1e-7, 1e3)),
        zeros((1.0 - chance) / std::clamp(variance, 1e-7, 1e3)) {}

  // The beta-binomial chances of 0, 1, ..., periods demands.
  void counts(std::size_t periods, std::vector<double>& pmf) const {
    pmf.assign(periods + 1, 0.0);
    if (zeros <= 0.0) {
      pmf.back() = 1.0;
      return;
    }
    const auto all = static_cast<double>(periods);
    pmf[0] = 1.0;
    for (std::size_t i = 0; i < periods; ++i) {
      const auto n = static_cast<double>(i);
      pmf[i + 1] = pmf[i] * (all - n) * (demands + n) /
                   ((n + 1.0) * (zeros + (all - n - 1.0)));
      if (pmf[i + 1] > 1e250) {
        scale(pmf, 1e-250);
      }
    }
    scale(pmf, 1.0 / std::accumulate(pmf.begin(), pmf.end(), 0.0));
  }

 private:
  static void scale(std::vector<double>& values, double by) {
    for (double& value : values) {
      value *= by;
    }
  }
};

// A count with the given mean and about the given variance: negative binomial
// if that exceeds the mean, else binomial with the nearest number of trials.
// Both have P(k + 1) = P(k) (a + b k) / (k + 1).
struct Count {
  double a = 0.0;
  double b = 0.0;
  double log_zero = 0.0;  // log P(0)
  double trials = 0.0;    // 0 for the negative binomial

  Count(double mean, double variance) {
    if (mean <= 0.0) {
      return;
    }
    const double extra = variance / mean - 1.0;
    if (extra > -1e-6) {
      const double odds = std::max(extra, 1e-9);
      a = mean / (1.0 + odds);
      b = odds / (1.0 + odds);
      log_zero = -mean / odds * std::log1p(odds);
    } else {
      trials = std::max(std::round(mean / -extra), std::ceil(mean));
      const double p = std::min(mean / trials, 1.0 - 1e-15);
      b = -p / (1.0 - p);
      a = -b * trials;
      log_zero = trials * std::log1p(-p);
    }
  }

  double next_ratio(double k) const {
    return std::max(0.0, a + b * k) / (k + 1.0);
  }
};

// The mean size of one customer's order, as a share of the mean nonzero demand
// of a period. `chance` is the probability of a demand, and `spread` the
// squared coefficient of variation of its size. With a Poisson count of orders
// the share is chance / -log(1 - chance). It is moved towards 1 if sizes vary
// less than that count alone would make them. The share is 0 for an item that
// nearly always sells, or nearly never.
inline double order_share(double chance, double spread) {
  if (chance > 0.95 || chance < 1e-6) {
    return 0.0;
  }
  const double orders = -std::log1p(-chance);
  const double of_count = chance / orders * (1.0 + orders) - 1.0;
  return std::pow(chance / orders, std::min(1.0, spread / of_count));
}

}  // namespace lumpy

#endif  // LUMPY_CORE_DISTRIBUTION_COUNTS_H_
