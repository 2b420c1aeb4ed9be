// How large an item's demands are: a mean size that drifts and shifts, under
// noise of one of eight strengths, each of which has a lane.
#ifndef LUMPY_CORE_POOLED_SIZES_H_
#define LUMPY_CORE_POOLED_SIZES_H_

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "../lanes.h"
#include "parameters.h"
#include "record.h"

namespace lumpy::pooled {

inline constexpr double kRootTwoPi = 2.5066282746310002;

// A freak multiplies a size by a lognormal factor, whose log has mean 0 and
// this variance.
inline constexpr double kFreakVariance = 1.3;

// What the log mean sizes of bulk items vary by, beyond those of the others.
inline constexpr double kBulkVariance = 1.0;

// The chance that a shift which ends gives way to the mean before it. `kept` is
// the shifted mean over that one, up to 1: a deep fall is seldom undone.
template <class Real>
Real return_chance(double lasting, const Real& kept) {
  const Real weight = (1.0 - lasting) * (kept * kept);
  return weight / (weight + lasting);
}

// What is known of a mean size: its expectation, and the variance of its log.
template <class Real>
struct Estimate {
  Real size;
  Real variance;
};

// Fits saved in format 2 keep the rules of that format, and so their forecasts.
struct Rules {
  double leaps;              // their share of the shifts
  bool freaks_end_shifts;    // those that are in doubt
  bool shifts_overlap;       // a new one may start while one is in force
  bool unlike_is_lognormal;  // so its mean lies above its first demand
};
inline constexpr Rules kRules{kUnlike, true, false, false};
inline constexpr Rules kFormerRules{0.0, false, true, true};

class SizeModel {
 public:
  // What may happen between one demand and the next.
  struct Gap {
    LaneValues growth;  // a factor
    LaneValues drift;
    double shifts;
    double stays_shifted;
  };

  Parameters p;
  Rules rules;
  Estimate<double> unsold;  // the mean size of an item that has yet to sell
  LaneValues prior{};
  LaneValues variance{};  // of the noise in log size
  LaneValues mode{};      // of that noise, whose exponential has mean 1
  LaneValues mean{};
  LaneValues over_mode{};  // exp(-mode)
  LaneValues height{};     // of its density, over the normal's
  LaneValues spread{};     // variance of a size, over its mean squared
  LaneValues exposure{};   // freaks and shifts are rarer under weak noise
  LaneValues strength{};   // drift and growth are in proportion to the noise

  explicit SizeModel(const Parameters& parameters)
      : p(parameters),
        rules(p.former > 0.0 ? kFormerRules : kRules),
        unsold(cut_prior()) {
    for (std::size_t j = 0; j < kLanes; ++j) {
      const double sd = 0.05 * std::pow(1.6, static_cast<double>(j));
      prior[j] = std::log(sd / p.noise) / p.noise_width;
      variance[j] = sd * sd;
      strength[j] = sd / p.noise;
      exposure[j] = std::min(1.0, strength[j] * strength[j]);
      integrate(j, sd);
    }
    prior = normal_weights(prior);
    for (std::size_t periods = 0; periods < gaps_.size(); ++periods) {
      gaps_[periods] = make_gap(periods);
    }
  }

  // What shifts that have yet to start, and will pass, add to the mean size so
  // many periods after a demand, as a share of it. Lasting ones are in growth.
  double surge_after(double periods, const Event& shift) const {
    const double turnover = shift.chance + p.settle - shift.chance * p.settle;
    return (shift.mean - 1.0) * (1.0 - p.lasting) * shift.chance / turnover *
           (1.0 - std::pow(1.0 - turnover, periods));
  }

  Gap gap(std::size_t periods) const {
    return periods < gaps_.size() ? gaps_[periods] : make_gap(periods);
  }

 private:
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
    mode[j] = -std::log(over_mode[j]);
    mean[j] = mode[j] + sums[1] / sums[0];
    spread[j] = sums[3] * sums[0] / (sums[2] * sums[2]) - 1.0;
  }

  // Cut off at the catalogue's largest size, since a wide lognormal has most of
  // its mean beyond that.
  Estimate<double> cut_prior() const {
    std::array<double, 3> moments{};  // of a mean size over `size`
    const auto add = [&](double share, double log_median, double log_variance) {
      const double sd = std::sqrt(log_variance);
      const double cut =
          (std::max(0.0, std::log(p.largest / p.size)) - log_median) / sd;
      for (std::size_t power = 0; power < moments.size(); ++power) {
        const auto k = static_cast<double>(power);
        moments[power] +=
            share * std::exp(k * log_median + 0.5 * k * k * log_variance) *
            std::erfc((k * sd - cut) / std::sqrt(2.0));
      }
    };
    add(1.0 - p.bulk, 0.0, p.size_variance);
    add(p.bulk, std::log(p.bulk_factor), p.size_variance + kBulkVariance);
    return {p.sold * p.size * moments[1] / moments[0],
            std::log(moments[2] / moments[1] * moments[0] / moments[1])};
  }

  Gap make_gap(std::size_t periods) const {
    const auto all = static_cast<double>(periods);
    const double carried = std::min(all, p.span);
    Gap gap{{},
            {},
            1.0 - std::pow(1.0 - p.shift, carried),
            std::pow(1.0 - p.settle, all)};
    for (std::size_t j = 0; j < kLanes; ++j) {
      gap.growth[j] = std::exp(p.growth * strength[j] * carried);
      gap.drift[j] = p.drift * strength[j] * carried;
    }
    return gap;
  }

  std::array<Gap, 32> gaps_{};
};

}  // namespace lumpy::pooled

#endif  // LUMPY_CORE_POOLED_SIZES_H_
