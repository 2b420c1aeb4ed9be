// The pooled model for demand sizes. The mean size is a mean-reverting random
// walk, observed with one of eight noise variances, each of which has a lane.
#ifndef LUMPY_CORE_POOLED_SIZES_H_
#define LUMPY_CORE_POOLED_SIZES_H_

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "../lanes.h"
#include "parameters.h"

namespace lumpy::pooled {

inline constexpr double kRootTwoPi = 2.5066282746310002;

// An outlier multiplies a size by a factor whose log is standard normal. These
// are the mean and the variance of that factor.
inline constexpr double kOutlierMean = 1.6487212707001282;
inline constexpr double kOutlierVariance = 4.6707742704716050;

// What is known of a mean size: its expectation, and the variance of its log.
template <class Real>
struct Estimate {
  Real size;
  Real variance;
};

// The prediction step for a mean size, over the periods between two demands.
template <class Real>
struct Ageing {
  Real growth;  // the factor by which the mean grows
  Real kept;    // the share of its distance from the long-run mean that remains
  Real drift;   // the variance that its log gains

  Estimate<Real> apply(const Estimate<Real>& mean, double base) const {
    return {(mean.size * kept + base * (1.0 - kept)) * growth,
            mean.variance * kept * kept + drift};
  }
};

// An item's prior: the median of its mean size, the variance of the log of
// that, and the weights of the noise variances.
struct SizePrior {
  double size;
  double variance;
  LaneValues noise;
};

class SizeModel {
 public:
  Parameters p;
  LaneValues prior{};
  LaneValues variance{};  // the variance of the noise in log size
  // The mean of that noise, which is shifted so that its exponential has mean
  // 1.
  LaneValues mean{};
  LaneValues over_mode{};  // exp(-mode) of that noise
  // Its density at the mode, relative to that of a normal distribution.
  LaneValues height{};
  LaneValues spread{};  // variance of a size, over its mean squared
  // A factor from 0 to 1 on the rates of drift, growth, reversion, outliers and
  // change points, so that items with little noise also change less.
  LaneValues exposure{};

  explicit SizeModel(const Parameters& parameters) : p(parameters) {
    for (std::size_t j = 0; j < kLanes; ++j) {
      const double sd = 0.05 * std::pow(1.6, static_cast<double>(j));
      noise_scores_[j] = std::log(sd / p.noise) / p.noise_width;
      variance[j] = sd * sd;
      integrate(j, sd);
      exposure[j] = variance[j] / (variance[j] + 0.1);
    }
    prior = normal_weights(noise_scores_);
    for (std::size_t j = 0; j < kLanes; ++j) {
      mean_exposure_ += prior[j] * exposure[j];
    }
    for (std::size_t periods = 0; periods < gaps_.size(); ++periods) {
      gaps_[periods] = make_gap(periods);
    }
  }

  SizePrior prior_of(Shift shift) const {
    SizePrior own{p.size, p.size_variance, prior};
    if (shift.mean != 0.0) {
      LaneValues scores = noise_scores_;
      for (double& score : scores) {
        score -= p.noise_slope * shift.mean / p.noise_width;
      }
      own = {p.size * std::exp(shift.mean),
             p.size_variance * std::exp(p.variance_slope * shift.mean),
             normal_weights(scores)};
    }
    own.variance = std::clamp(own.variance + shift.variance, kLeastVariance,
                              kMostVariance);
    return own;
  }

  // The mean size of an item that has yet to sell. Its prior is truncated at
  // the catalogue's largest, since a wide lognormal gets most of its mean from
  // beyond that.
  Estimate<double> unsold(const SizePrior& own) const {
    const double sd = std::sqrt(own.variance);
    const double cut = std::max(0.0, std::log(p.largest / own.size)) / sd;
    // Proportional to the k-th moment of the truncated mean size over own.size.
    const auto moment = [&](double k) {
      return std::exp(0.5 * k * k * own.variance) *
             std::erfc((k * sd - cut) / std::sqrt(2.0));
    };
    const double none = moment(0);
    const double first = moment(1);
    return {p.largest > 0.0 ? own.size * first / none : 0.0,
            std::log(moment(2) / first * none / first)};
  }

  // Drift and growth are extrapolated for no longer than the history that they
  // were estimated from.
  Ageing<double> ageing(double of_exposure, double periods) const {
    const double carried = of_exposure * std::min(periods, p.span);
    const double pulled = of_exposure * p.settle * periods;
    return {std::exp(p.growth * carried / mean_exposure_), std::exp(-pulled),
            p.drift * carried / (1.0 + 2.0 * pulled)};
  }

  // The result of ageing() for each lane's exposure.
  Ageing<LaneValues> gap(std::size_t periods) const {
    return periods < gaps_.size() ? gaps_[periods] : make_gap(periods);
  }

 private:
  // The bounds that `size_variance` has in R hold for each item's variance too.
  static constexpr double kLeastVariance = 0.03;
  static constexpr double kMostVariance = 100.03;

  // The noise u in log size has a density in proportion to
  // exp(-((1 - shape) u^2 + 2 shape (e^u - 1 - u)) / (2 sd^2)), which makes
  // sizes lognormal for a shape of 0, and gamma for 1. The trapezoid rule is
  // all but exact for so smooth an integrand.
  void integrate(std::size_t j, double sd) {
    constexpr double kStep = 0.4;
    std::array<double, 4> sums{};
    for (int i = -40; i <= 25; ++i) {
      const double u = kStep * i * sd;
      const double size = std::exp(u);
      const double deviance =
          (1.0 - p.shape) * u * u + 2.0 * p.shape * (size - 1.0 - u);
      const double density = std::exp(-0.5 * deviance / (sd * sd));
      sums = {sums[0] + density, sums[1] + density * u,
              sums[2] + density * size, sums[3] + density * size * size};
    }
    height[j] = kRootTwoPi / (kStep * sums[0]);
    over_mode[j] = sums[2] / sums[0];
    mean[j] = sums[1] / sums[0] - std::log(over_mode[j]);
    spread[j] = sums[3] * sums[0] / (sums[2] * sums[2]) - 1.0;
  }

  Ageing<LaneValues> make_gap(std::size_t periods) const {
    Ageing<LaneValues> gap{};
    for (std::size_t j = 0; j < kLanes; ++j) {
      const Ageing<double> own =
          ageing(exposure[j], static_cast<double>(periods));
      gap.growth[j] = own.growth;
      gap.kept[j] = own.kept;
      gap.drift[j] = own.drift;
    }
    return gap;
  }

  LaneValues noise_scores_{};  // each noise's distance from the prior's centre
  double mean_exposure_ = 0.0;
  std::array<Ageing<LaneValues>, 32> gaps_{};
};

}  // namespace lumpy::pooled

#endif  // LUMPY_CORE_POOLED_SIZES_H_
