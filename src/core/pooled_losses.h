// Minus the log-likelihood of what followed an origin, as a function of one
// prediction, up to a constant.
#ifndef LUMPY_CORE_POOLED_LOSSES_H_
#define LUMPY_CORE_POOLED_LOSSES_H_

#include <algorithm>
#include <cmath>

#include "counts.h"
#include "gauss_newton.h"
#include "pooled_cases.h"
#include "special.h"

namespace lumpy::pooled {

// Sizes count for at most this many times their forecast.
inline constexpr double kWildest = 30.0;

// The binomial likelihood, which gives an unbiased chance whatever the true
// dispersion.
inline LossTerm chance_loss(const Window& w, double logit_chance) {
  const double p = std::clamp(logistic(logit_chance), 1e-300, 1.0 - 1e-16);
  return {-w.demands * logit_chance - w.periods * std::log1p(-p),
          w.periods * p - w.demands, w.periods * p * (1.0 - p)};
}

// The exponential likelihood, which does the same for the mean size. The pull
// of a wild outcome is capped, and one that is wilder still has none: that is a
// slip or a change of units, and says nothing about the other items.
inline LossTerm size_loss(const Window& w, double log_size) {
  const double cap = std::log(kWildest);
  const double raw = std::log(w.total / w.demands) - log_size;
  const double error = std::clamp(raw, -2.0 * cap, 2.0 * cap);
  const double capped = std::min(error, cap);
  const double ratio = std::exp(capped);
  const double pull = error == raw ? w.demands : 0.0;
  return {w.demands * (ratio * (1.0 + error - capped) - error),
          pull * (1.0 - ratio), pull * 0.5 * (1.0 + ratio)};
}

template <class Function>
LossTerm differentiate(double x, Function f) {
  constexpr double kNudge = 0.02;
  const double here = f(x);
  const double up = f(x + kNudge);
  const double down = f(x - kNudge);
  const double slope = (up - down) / (2.0 * kNudge);
  const double curvature = (up + down - 2.0 * here) / (kNudge * kNudge);
  return {here, slope, std::max(curvature, 0.2 * std::abs(slope))};
}

inline LossTerm count_loss(const Window& w, double chance, double log_doubt) {
  return differentiate(log_doubt, [&](double x) {
    const Beta beta(std::clamp(chance, 1e-9, 1.0 - 1e-9), std::exp(x));
    return log_rising(beta.demands + beta.zeros, w.periods) -
           log_rising(beta.demands, w.demands) -
           log_rising(beta.zeros, w.periods - w.demands);
  });
}

// Of the total given the number of demands, whose variance over the squared
// size is exp(log_variance). Small whole totals are negative binomial; below
// the Poisson variance, where that ends, a normal likelihood continues it.
inline LossTerm total_loss(const Window& w, const Means& m,
                           double log_variance) {
  const double mean = w.demands * (m.size - m.whole);
  const double seen = w.total - w.demands * m.whole;
  if (m.whole == 0.0 || mean > 200.0) {
    const double ratio = std::clamp(seen / mean, 1e-3, kWildest);
    const double relative = mean / m.size;
    return differentiate(log_variance, [&](double x) {
      const double shape = relative * relative / (std::exp(x) + 1e-6);
      return log_gamma(shape) - shape * (std::log(shape * ratio) - ratio);
    });
  }
  const double k =
      std::round(std::clamp(seen, 0.0, kWildest * (mean + w.demands)));
  return differentiate(log_variance, [&](double x) {
    const double variance = std::exp(x) * m.size * m.size;
    const double wide = std::max(variance, 1.01 * mean);
    const double odds = wide / mean - 1.0;
    const double shape = mean / odds;
    const auto normal = [&](double v) {
      v += 1.0 / 12;
      return 0.5 * (std::log(v) + (k - mean) * (k - mean) / v);
    };
    return (shape + k) * std::log1p(odds) - k * std::log(odds) -
           log_rising(shape, k) +
           (variance < wide ? normal(variance) - normal(wide) : 0.0);
  });
}

}  // namespace lumpy::pooled

#endif  // LUMPY_CORE_POOLED_LOSSES_H_
