// How large an item's demands are: a mean size that drifts and shifts, under
// noise of one of eight strengths.
//
// Each strength of noise has a lane. A lane weighs two cases, that the mean is
// the usual one or that it has shifted, and follows each with a Kalman filter.
// A freak moves neither.
#ifndef LUMPY_CORE_POOLED_SIZES_H_
#define LUMPY_CORE_POOLED_SIZES_H_

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "../lane_math.h"
#include "parameters.h"

namespace lumpy::pooled {

// Freaks and shifts multiply sizes by a lognormal factor, whose log has this
// variance. A freak's factor has median 1.
inline constexpr double kFreakVariance = 1.3;
inline constexpr double kShiftVariance = 1.0;

inline double freak_mean() { return std::exp(0.5 * kFreakVariance); }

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

class SizeModel {
 public:
  // What may happen between one demand and the next.
  struct Gap {
    LaneValues growth;  // a factor
    LaneValues drift;
    LaneValues shifts;
    double stays_shifted;
  };

  Parameters p;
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
      : p(parameters), unsold(cut_prior()) {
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
  double surge_after(double periods) const {
    const double turnover = p.shift + p.settle - p.shift * p.settle;
    return std::expm1(p.surge) * (1.0 - p.lasting) * p.shift / turnover *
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
    constexpr double kRootTwoPi = 2.5066282746310002;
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
    const double sd = std::sqrt(p.size_variance);
    const double cut = std::max(0.0, std::log(p.largest / p.size)) / sd;
    const auto log_below = [cut](double z) {
      return std::log(0.5 * std::erfc((z - cut) / std::sqrt(2.0)));
    };
    const auto log_moment = [&](double k) {
      return 0.5 * k * k * p.size_variance + log_below(k * sd) - log_below(0.0);
    };
    return {p.sold * p.size * std::exp(log_moment(1.0)),
            log_moment(2.0) - 2.0 * log_moment(1.0)};
  }

  Gap make_gap(std::size_t periods) const {
    const auto all = static_cast<double>(periods);
    const double carried = std::min(all, p.span);
    Gap gap{{}, {}, {}, std::pow(1.0 - p.settle, all)};
    const double shifts = 1.0 - std::pow(1.0 - p.shift, carried);
    for (std::size_t j = 0; j < kLanes; ++j) {
      gap.growth[j] = std::exp(p.growth * strength[j] * carried);
      gap.shifts[j] = shifts * exposure[j];
      gap.drift[j] = p.drift * strength[j] * carried;
    }
    return gap;
  }

  std::array<Gap, 32> gaps_{};
};

template <class Real>
struct SizeState {
  Real usual_weight;
  Real shifted_weight;
  Estimate<Real> usual;
  Estimate<Real> shifted;
  Estimate<Real> before;  // the usual mean, given that there has been a shift
};

template <class Width>
class SizeFilter {
 public:
  using Real = Lanes<Width>;

  explicit SizeFilter(const SizeModel& model) : m_(model) {
    const Known start{m_.unsold.size, m_.unsold.variance};
    s_ = {Real(m_.prior), 0.0, start, start, start};
  }

  const SizeState<Real>& state() const { return s_; }
  bool started() const { return started_; }

  // Takes in a demand, `periods` after the last, whose mean is `factor` times
  // the usual. Returns the density of its log, up to a constant.
  double observe(double y, double factor, std::size_t periods) {
    y_ = std::max(y / factor, 1e-300);
    log_y_ = std::log(y_);
    // A sum of fewer orders is noisier, and a whole size is a rounded one.
    noise_ = Real(m_.variance) * (1.0 / std::min(factor, 1.0)) +
             (y == std::floor(y) ? 1.0 / (12 * y * y) : 0.0);
    if (started_) {
      update(m_.gap(periods));
    } else {
      start();
    }
    started_ = true;
    const double total = sum(s_.usual_weight + s_.shifted_weight);
    s_.usual_weight = s_.usual_weight * (1.0 / total) + kLeastWeight;
    s_.shifted_weight = s_.shifted_weight * (1.0 / total);
    return total;
  }

 private:
  using Known = Estimate<Real>;
  // These keep every product of weights within the range of a double.
  static constexpr double kLeastWeight = 1e-100;
  static constexpr double kMostSquaredError = 400.0;
  // Of a log size that may be anything, on the scale of bell().
  static constexpr double kFlatDensity = 0.1;

  // One account of a demand: its density, and the mean that it leaves.
  struct Case {
    Real weight;
    Known mean;

    Case times(const Real& prior) const { return {weight * prior, mean}; }
  };

  // Cases are merged by their weighted means.
  template <class... Cases>
  static Case merge(const Cases&... cases) {
    const Real weight = (cases.weight + ...) + 1e-290;
    const Real share = 1.0 / weight;
    return {weight,
            {((cases.weight * share * cases.mean.size) + ...) + 1e-300,
             ((cases.weight * share * cases.mean.variance) + ...)}};
  }

  static Real bell(const Real& squared_error) {
    return exp(-0.5 * min(squared_error, kMostSquaredError));
  }

  // The gain is the Kalman filter's for log sizes. It is applied to the sizes
  // themselves, so that the mean is right whatever their shape.
  Case ordinary(const Known& mean) const {
    const Real precision = inverse_root(mean.variance + noise_);
    const Real ratio = min(y_ * Real(m_.over_mode) / mean.size + 1e-100, 1e100);
    const Real u = log(ratio);
    const Real centred = u + 0.5 * mean.variance;
    const Real deviance = (1.0 - m_.p.shape) * (centred * centred) +
                          2.0 * m_.p.shape * (ratio - 1.0 - u);
    const Real gain = mean.variance * precision * precision;
    return {
        Real(m_.height) * precision * bell(deviance * precision * precision),
        {mean.size * (1.0 - gain) + gain * y_, noise_ * gain}};
  }

  // One density serves all lanes. A freak that is unlike any other, such as a
  // typing error, may be of any size.
  double freak_density(double log_size) const {
    const double error = log_y_ - log_size;
    return (1.0 - kUnlike) * std::exp(-0.5 * error * error / kFreakVariance) /
               std::sqrt(kFreakVariance) +
           kUnlike * kFlatDensity;
  }

  // The first demand of a mean whose log is normal.
  Case first(double log_median, double variance) const {
    const Real precision = inverse_root(variance + noise_);
    const Real error = log_y_ - log_median - Real(m_.mean);
    const Real gain = variance * precision * precision;
    const Real left = noise_ * gain;
    return {precision * bell(error * error * precision * precision),
            {exp(log_median + gain * error + 0.5 * left), left}};
  }

  void start() {
    const Case unlike{kFlatDensity,
                      {y_ * exp(0.5 * noise_ - Real(m_.mean)), noise_}};
    const Case usual = merge(
        first(std::log(m_.p.size), m_.p.size_variance).times(1.0 - kUnlike),
        unlike.times(kUnlike));
    s_ = {usual.weight * s_.usual_weight, 0.0, usual.mean, usual.mean,
          usual.mean};
  }

  void update(const SizeModel::Gap& gap) {
    const auto aged = [&gap](const Known& mean) {
      return Known{mean.size * Real(gap.growth),
                   mean.variance + Real(gap.drift)};
    };
    const Known usual = aged(s_.usual);
    const Known shifted = aged(s_.shifted);
    const Known before = aged(s_.before);
    const Real w0 = s_.usual_weight;
    const Real w1 = s_.shifted_weight;
    const Real common = 1.0 - m_.p.freak * Real(m_.exposure);
    const Real shifts(gap.shifts);

    // Shifts and freaks start from the usual mean, averaged over the lanes. A
    // shift draws its noise afresh.
    const double total = sum(w0);
    const Real share = w0 * (1.0 / total);
    const double size = sum(share * usual.size);
    const double variance = sum(share * usual.variance);
    const double log_size = std::log(size);
    const double wider = variance + kShiftVariance;
    const Case starts = first(log_size + m_.p.surge - 0.5 * wider, wider)
                            .times(Real(m_.prior) * sum(w0 * common * shifts));
    const Real freak =
        Real(m_.exposure) * (m_.p.freak * freak_density(log_size));

    const Case at_shifted = ordinary(shifted).times(w1 * common);
    const Case goes_on = at_shifted.times(gap.stays_shifted);
    const Case waits{w1 * freak, shifted};
    const double ends = 1.0 - gap.stays_shifted;
    const Real returns = return_chance(
        m_.p.lasting, min(shifted.size / before.size + 1e-20, 1.0));
    const Case is_usual =
        merge(ordinary(usual).times(w0 * common * (1.0 - shifts)),
              Case{w0 * freak, usual}, at_shifted.times(ends * (1.0 - returns)),
              ordinary(before).times(w1 * common * (ends * returns)));
    const Case is_shifted = merge(starts, goes_on, waits);
    const Case was = merge(Case{starts.weight, {size, variance}},
                           Case{goes_on.weight + waits.weight, before});
    s_ = {is_usual.weight, is_shifted.weight, is_usual.mean, is_shifted.mean,
          was.mean};
  }

  SizeState<Real> s_;
  Real noise_;
  const SizeModel& m_;
  double y_ = 0.0;
  double log_y_ = 0.0;
  bool started_ = false;
};

}  // namespace lumpy::pooled

#endif  // LUMPY_CORE_POOLED_SIZES_H_
