// Draws an item's future, period by period, from its outlook.
#ifndef LUMPY_CORE_PATHS_H_
#define LUMPY_CORE_PATHS_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <random>

#include "counts.h"
#include "outlook.h"
#include "random.h"

namespace lumpy {

// The standard library's Poisson and binomial samplers call std::lgamma, so
// this must stay on one thread.
class PathSampler {
 public:
  PathSampler(const Outlook& outlook, std::size_t periods, Random random)
      : outlook_(outlook),
        periods_(periods),
        beta_(outlook.chance,
              outlook.chance_doubt.over(static_cast<double>(periods))),
        size_doubt_(outlook.size_doubt.over(static_cast<double>(periods))),
        random_(random) {}

  // Demands come from Polya's urn, which gives the beta-binomial count. One
  // level is drawn per path, and multiplies the sizes' mean and variance.
  void draw(double* out) {
    const double excess = outlook_.excess();
    const double level =
        excess > 0.0 ? unit_gamma(size_doubt_ / (excess * excess)) : 0.0;
    double demands = beta_.demands;
    double all = beta_.demands + beta_.zeros;
    for (std::size_t t = 0; t < periods_; ++t) {
      const bool sold = random_.uniform() * all < demands;
      out[t] = sold ? draw_size(level) : 0.0;
      demands += static_cast<double>(sold);
      all += 1.0;
    }
  }

 private:
  // Above this a count is drawn as a rounded gamma variable.
  static constexpr double kLargestCount = 1e6;

  // With mean 1.
  double unit_gamma(double variance) {
    if (!(variance > 1e-20)) {
      return 1.0;
    }
    variance = std::min(variance, 1e20);
    return std::gamma_distribution<double>(1.0 / variance, variance)(random_);
  }

  double draw_size(double level) {
    const double size = outlook_.size;
    const double excess = outlook_.excess();
    const double mean = level * excess * size;
    if (!(mean > 0.0)) {
      return outlook_.whole;
    }
    const double cv2 = outlook_.spread / (level * excess * excess);
    if (outlook_.whole == 0.0) {
      return mean * unit_gamma(cv2);
    }
    if (mean > kLargestCount) {
      return 1.0 + std::round(mean * unit_gamma(cv2));
    }
    const Count law(mean, cv2 * mean * mean);
    if (law.trials > 0.0) {
      return 1.0 + static_cast<double>(std::binomial_distribution<std::int64_t>(
                       static_cast<std::int64_t>(law.trials),
                       mean / law.trials)(random_));
    }
    const double rate = mean * unit_gamma(cv2 - 1.0 / mean);
    if (rate > kLargestCount || rate < 1e-300) {
      return 1.0 + std::round(rate);
    }
    return 1.0 + static_cast<double>(
                     std::poisson_distribution<std::int64_t>(rate)(random_));
  }

  Outlook outlook_;
  std::size_t periods_;
  Beta beta_;
  double size_doubt_;
  Random random_;
};

}  // namespace lumpy

#endif  // LUMPY_CORE_PATHS_H_
