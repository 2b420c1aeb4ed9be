// Draws sample paths of an item's demand from its predictive distribution.
// Given the number of demands, a path's total has the distribution in
// TotalDemand. That total is then split at random among the demands, so that a
// single size also has the right variance.
#ifndef LUMPY_CORE_DISTRIBUTION_PATHS_H_
#define LUMPY_CORE_DISTRIBUTION_PATHS_H_

#include <algorithm>
#include <boost/random/binomial_distribution.hpp>
#include <boost/random/gamma_distribution.hpp>
#include <boost/random/poisson_distribution.hpp>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "../random.h"
#include "counts.h"
#include "predictive.h"

namespace lumpy {

// The samplers are Boost's. The standard library's differ between platforms,
// and are not safe on several threads.
class PathSampler {
 public:
  // `means` has each period's mean size relative to that of the `law`, or is
  // empty if they are all equal.
  PathSampler(const SizeLaw& law, std::vector<double> means,
              std::size_t periods, Random& random)
      : law_(law),
        means_(std::move(means)),
        periods_(periods),
        random_(random) {}

  // On entry, `out` has 0 for a period without demand, and otherwise the
  // period's mean size relative to the average. This replaces those with sizes
  // in units.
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
    follow_means(drawn, out);
    share(drawn, std::accumulate(out, out + periods_, 0.0), out);
  }

 private:
  // Above this a count is drawn as a rounded gamma variable.
  static constexpr double kLargestCount = 1e6;

  // A change in the mean size scales the part of a size that is above the least
  // possible.
  void follow_means(const SizeClass& c, double* out) const {
    const double least = law_.least_mean() / law_.mean();
    if (means_.empty() || least > 1.0 - 1e-9 || c.size <= 0.0) {
      return;
    }
    for (std::size_t t = 0; t < periods_; ++t) {
      const double scale = std::max(1e-12, (means_[t] - least) / (1.0 - least));
      out[t] *= (law_.whole + (c.size - law_.whole) * scale) / c.size;
    }
  }

  double gamma(double shape) {
    return boost::random::gamma_distribution<double>(std::max(shape, 1e-300))(
        random_);
  }
  // A gamma variable with mean 1.
  double unit_gamma(double variance) {
    return variance > 1e-20 ? gamma(1.0 / variance) * variance : 1.0;
  }
  double binomial(double trials, double p) {
    return static_cast<double>(
        boost::random::binomial_distribution<std::int64_t>(
            static_cast<std::int64_t>(trials), p)(random_));
  }

  // Draws the total of the sizes, less the minimum of 1 each if they are whole
  // numbers.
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
        boost::random::poisson_distribution<std::int64_t>(rate)(random_));
  }

  // Draws one component of a Dirichlet distribution, whose parameter is
  // weight / unevenness while the others sum to rest / unevenness.
  double draw_share(double weight, double rest, double unevenness) {
    if (unevenness < 1e-20) {
      return weight / (weight + rest);
    }
    const double own = gamma(weight / unevenness);
    const double sum = own + gamma(rest / unevenness);
    return sum > 0.0 ? own / sum
                     : static_cast<double>(random_.uniform() * (weight + rest) <
                                           weight);
  }

  // Draws a total and splits it among the demands. Small overdispersed counts
  // are split by a Dirichlet-multinomial, whose multinomial step supplies part
  // of the variance. Other whole sizes are rounded at random, which keeps the
  // mean.
  void share(const SizeClass& c, double amount, double* out) {
    const auto excess = [&](double relative) {
      return std::max(c.size * relative - law_.whole, 1e-12 * c.size);
    };
    double n = 0.0;
    double rest = 0.0;
    for (std::size_t t = 0; t < periods_; ++t) {
      n += static_cast<double>(out[t] > 0.0);
      rest += out[t] > 0.0 ? excess(out[t]) : 0.0;
    }
    const double size = c.size * amount / n;
    const double mean = excess(amount / n);
    const double own = c.own * (c.size / mean) * (size / mean);
    const double shared = c.shared * std::pow(size / mean, 2);
    double left =
        size > law_.whole ? draw_total(n * mean, own / n + shared) : 0.0;
    const bool multinomial =
        law_.whole > 0.0 && own * mean >= 1.0 && left < kLargestCount;
    const double unevenness =
        (multinomial ? own - 1.0 / mean : own) / (1.0 + shared);
    for (std::size_t t = 0; t < periods_; ++t) {
      if (out[t] > 0.0) {
        double part = left;
        const double weight = excess(out[t]);
        rest = std::max(rest - weight, 1e-12 * c.size);
        if (n > 1.0 && left > 0.0) {
          const double fraction =
              draw_share(weight / mean, rest / mean, unevenness);
          part = multinomial ? binomial(left, fraction) : left * fraction;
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
  std::vector<double> means_;
  std::size_t periods_;
  Random& random_;
};

}  // namespace lumpy

#endif  // LUMPY_CORE_DISTRIBUTION_PATHS_H_
