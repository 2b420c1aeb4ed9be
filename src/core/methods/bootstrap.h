// Two baselines that draw sample paths from an item's own past. Each writes
// `paths` paths of h periods, one after another. The draws go period by period,
// so a longer horizon leaves the first periods as they were.
#ifndef LUMPY_CORE_METHODS_BOOTSTRAP_H_
#define LUMPY_CORE_METHODS_BOOTSTRAP_H_

#include <array>
#include <boost/random/normal_distribution.hpp>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "../random.h"
#include "../series.h"

namespace lumpy {

inline constexpr std::size_t kBootstrapPaths = 1000;

// Each coming period is one of the observed periods, independently. Every one
// of those is used equally often, so that a period's distribution is exact.
class EmpiricalBootstrap {
 public:
  explicit EmpiricalBootstrap(Series y) {
    while (pool_.size() < kBootstrapPaths) {
      for (const double value : y) {
        if (!std::isnan(value)) {
          pool_.push_back(value);
        }
      }
      pool_.resize(pool_.empty() ? kBootstrapPaths : pool_.size(), kMissing);
    }
  }

  std::size_t paths() const { return pool_.size(); }

  void draw(std::size_t h, Random& random, double* out) {
    for (std::size_t t = 0; t < h; ++t) {
      for (std::size_t k = 0; k < paths(); ++k) {
        std::swap(pool_[k], pool_[k + random() % (paths() - k)]);
        out[k * h + t] = pool_[k];
      }
    }
  }

 private:
  std::vector<double> pool_;
};

// Willemain, Smart and Schwarz (2004). A two-state Markov chain says which
// periods have a demand. Its size is a past size x, jittered to
// 1 + floor(x + z sqrt(x)) with z standard normal, unless that is not positive.
class WssBootstrap {
 public:
  explicit WssBootstrap(Series y) {
    std::array<double, 2> visits{};
    double periods = 0.0;
    for (std::size_t t = 0; t < y.size; ++t) {
      if (std::isnan(y[t])) {
        continue;
      }
      if (t > 0 && !std::isnan(y[t - 1])) {
        visits[last_] += 1.0;
        chance_[last_] += static_cast<double>(y[t] > 0.0);
      }
      last_ = static_cast<std::size_t>(y[t] > 0.0);
      periods += 1.0;
      if (y[t] > 0.0) {
        sizes_.push_back(y[t]);
      }
    }
    // A state that was never left has the history's share of demands.
    for (std::size_t s = 0; s < 2; ++s) {
      chance_[s] = visits[s] > 0.0
                       ? chance_[s] / visits[s]
                       : static_cast<double>(sizes_.size()) / periods;
    }
  }

  static std::size_t paths() { return kBootstrapPaths; }

  void draw(std::size_t h, Random& random, double* out) const {
    for (std::size_t t = 0; t < h; ++t) {
      for (std::size_t k = 0; k < paths(); ++k) {
        double* const now = out + k * h + t;
        const std::size_t state =
            t > 0 ? static_cast<std::size_t>(now[-1] > 0.0) : last_;
        *now = random.uniform() < chance_[state] ? size(random) : 0.0;
      }
    }
  }

 private:
  double size(Random& random) const {
    const double x = sizes_[random() % sizes_.size()];
    const double z = boost::random::normal_distribution<double>()(random);
    const double jittered = 1.0 + std::floor(x + z * std::sqrt(x));
    return jittered > 0.0 ? jittered : x;
  }

  // The chance of a demand after a period without one, and after one with.
  std::array<double, 2> chance_{};
  std::size_t last_ = 0;
  std::vector<double> sizes_;
};

}  // namespace lumpy

#endif  // LUMPY_CORE_METHODS_BOOTSTRAP_H_
