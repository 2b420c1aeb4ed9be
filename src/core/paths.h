// Draws an item's future, period by period, from its outlook.
#ifndef LUMPY_CORE_PATHS_H_
#define LUMPY_CORE_PATHS_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <random>

#include "counts.h"
#include "outlook.h"
#include "random.h"

namespace lumpy {

// Given its demands, a path's total has the law of TotalDemand. It is then
// shared among them, so unevenly that one size has its own variance too.
//
// The standard library's Poisson and binomial samplers call std::lgamma, so
// this must stay on one thread.
class PathSampler {
 public:
  PathSampler(const SizeLaw& law, std::size_t periods, Random& random)
      : law_(law), periods_(periods), random_(random) {}

  // Turns each 1 in the path into a size.
  void draw_sizes(double* out) {
    const double n = std::accumulate(out, out + periods_, 0.0);
    if (n == 0.0 || law_.mean() <= 0.0) {
      std::fill(out, out + periods_, 0.0);
      return;
    }
    SizeClass drawn;
    double left = random_.uniform();
    law_.for_each_class(n, [&](const SizeClass& c) {
      drawn = left > 0.0 ? c : drawn;
      left -= c.weight;
    });
    if (drawn.size > law_.whole) {
      share(drawn, n, out);
    }
  }

 private:
  // Above this a count is drawn as a rounded gamma variable.
  static constexpr double kLargestCount = 1e6;

  double gamma(double shape) {
    return std::gamma_distribution<double>(shape)(random_);
  }
  // With mean 1.
  double unit_gamma(double variance) {
    return variance > 1e-20 ? gamma(1.0 / variance) * variance : 1.0;
  }
  double binomial(double trials, double p) {
    return static_cast<double>(std::binomial_distribution<std::int64_t>(
        static_cast<std::int64_t>(trials), p)(random_));
  }

  // The part of the total that lies above the least sizes.
  double draw_total(double mean, double cv2) {
    if (law_.whole == 0.0) {
      return mean * unit_gamma(cv2);
    }
    if (mean > kLargestCount) {
      return std::round(mean * unit_gamma(cv2));
    }
    const Count law(mean, cv2 * mean * mean);
    if (law.trials > 0.0) {
      return binomial(law.trials, mean / law.trials);
    }
    const double rate = mean * unit_gamma(cv2 - 1.0 / mean);
    if (rate > kLargestCount || rate < 1e-300) {
      return std::round(rate);
    }
    return static_cast<double>(
        std::poisson_distribution<std::int64_t>(rate)(random_));
  }

  // The first of `parts` Dirichlet shares, each of concentration 1 /
  // unevenness.
  double draw_share(double parts, double unevenness) {
    if (unevenness < 1e-20) {
      return 1.0 / parts;
    }
    const double own = gamma(1.0 / unevenness);
    const double sum = own + gamma((parts - 1.0) / unevenness);
    return sum > 0.0 ? own / sum
                     : static_cast<double>(random_.uniform() * parts < 1.0);
  }

  // Small counts are dealt out unit by unit, which is itself uneven. Other
  // whole totals are rounded at random, which keeps the mean.
  void share(const SizeClass& c, double n, double* out) {
    const double mean = c.size - law_.whole;
    const double own = c.own * std::pow(c.size / mean, 2);
    const double shared = c.shared * std::pow(c.size / mean, 2);
    double left = draw_total(n * mean, own / n + shared);
    const bool dealt =
        law_.whole > 0.0 && own * mean >= 1.0 && left < kLargestCount;
    const double unevenness = (dealt ? own - 1.0 / mean : own) / (1.0 + shared);
    for (std::size_t t = 0; t < periods_; ++t) {
      if (out[t] > 0.0) {
        double part = left;
        if (n > 1.0) {
          const double fraction = draw_share(n, unevenness);
          part = dealt ? binomial(left, fraction) : left * fraction;
        }
        if (law_.whole > 0.0) {
          const double below = std::floor(part);
          part = below + static_cast<double>(random_.uniform() < part - below);
        }
        out[t] = law_.whole + part;
        left -= part;
        n -= 1.0;
      }
    }
  }

  SizeLaw law_;
  std::size_t periods_;
  Random& random_;
};

}  // namespace lumpy

#endif  // LUMPY_CORE_PATHS_H_
