// Gamma functions that threads may call. R's can raise an R warning, and
// std::lgamma writes a global.
#ifndef LUMPY_CORE_SPECIAL_H_
#define LUMPY_CORE_SPECIAL_H_

#include <algorithm>
#include <cmath>

namespace lumpy {

// For x > 0: Stirling's series, after raising x to at least 7.
inline double log_gamma(double x) {
  constexpr double kHalfLogTwoPi = 0.9189385332046727;
  double product = 1.0;
  while (x < 7.0) {
    product *= x;
    x += 1.0;
  }
  const double r = 1.0 / (x * x);
  const double series =
      (1.0 / 12 - r * (1.0 / 360 - r * (1.0 / 1260 - r / 1680))) / x;
  return (x - 0.5) * std::log(x) - x + kHalfLogTwoPi + series -
         (product == 1.0 ? 0.0 : std::log(product));
}

// P(X <= x) for a gamma variable of scale 1: the power series below shape + 1,
// and Legendre's continued fraction above it. Both converge slowly for a large
// shape, so there the Wilson-Hilferty approximation is used, which is within
// 1e-5.
inline double gamma_cdf(double x, double shape) {
  constexpr int kMostTerms = 1000;
  constexpr double kPrecision = 1e-13;
  if (x <= 0.0) {
    return 0.0;
  }
  if (shape > 600.0) {
    const double variance = 1.0 / (9.0 * shape);
    const double z = std::cbrt(x / shape) - 1.0 + variance;
    return 0.5 * std::erfc(-z / std::sqrt(2.0 * variance));
  }
  const double front = std::exp(shape * std::log(x) - x - log_gamma(shape));
  if (x < shape + 1.0) {
    double term = 1.0 / shape;
    double sum = term;
    for (int k = 1; k < kMostTerms && term > kPrecision * sum; ++k) {
      term *= x / (shape + k);
      sum += term;
    }
    return std::min(1.0, front * sum);
  }
  // The fraction as a sum of the differences between its convergents.
  double b = x + 1.0 - shape;
  double d = 1.0 / b;
  double change = d;
  double sum = d;
  for (int k = 1; k < kMostTerms && std::abs(change) > kPrecision * sum; ++k) {
    b += 2.0;
    d = 1.0 / (b + k * (shape - k) * d);
    change *= b * d - 1.0;
    sum += change;
  }
  return std::max(0.0, 1.0 - front * sum);
}

}  // namespace lumpy

#endif  // LUMPY_CORE_SPECIAL_H_
