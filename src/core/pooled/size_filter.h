// The filter that estimates an item's mean size, updated at each demand.
//
// Each of the eight noise variances has a lane. A lane is a mixture of two
// cases, that the mean is the usual one or that there has just been a change
// point, and each case has a Kalman filter. An outlier updates neither mean.
#ifndef LUMPY_CORE_POOLED_SIZE_FILTER_H_
#define LUMPY_CORE_POOLED_SIZE_FILTER_H_

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "../lane_math.h"
#include "sizes.h"

namespace lumpy::pooled {

template <class Real>
struct SizeState {
  Real usual_weight;
  Real changed_weight;
  Estimate<Real> usual;
  Estimate<Real> changed;
};

template <class Width>
class SizeFilter {
 public:
  using Real = Lanes<Width>;

  SizeFilter(const SizeModel& model, Shift shift)
      : m_(model), prior_(model.prior_of(shift)) {
    s_ = {Real(prior_.noise), 0.0, {0.0, 0.0}, {0.0, 0.0}};
  }

  const SizePrior& prior() const { return prior_; }
  const SizeState<Real>& state() const { return s_; }
  double base() const { return base_; }
  bool started() const { return demands_ > 0.0; }

  // Updates the filter with a demand that came `periods` after the last, and
  // whose mean is `factor` times the usual. Returns the predictive density of
  // its log, up to a constant.
  double observe(double y, double factor, std::size_t periods) {
    y_ = std::max(y / factor, 1e-300);
    // A factor below 1 means fewer orders in the period, and so more relative
    // variance. Rounding to a whole size adds 1 / (12 y^2) on the log scale.
    const Real noise = Real(m_.variance) * (1.0 / std::min(factor, 1.0));
    noise_ = noise + (y == std::floor(y) ? m_.p.whole / (12 * y * y) : 0.0);
    // A gain that depended on the size observed would favour large ones, and so
    // bias the mean. It takes the rounding at the long-run mean instead.
    const double usual = std::max(1.0, factor * base_);
    gain_noise_ = noise + m_.p.whole / (12 * usual * usual);
    if (started()) {
      update(m_.gap(periods));
    } else {
      start();
    }
    const double total = sum(s_.usual_weight + s_.changed_weight);
    s_.usual_weight = s_.usual_weight * (1.0 / total) + kLeastWeight;
    s_.changed_weight = s_.changed_weight * (1.0 / total);
    demands_ += 1.0;
    // Sizes seldom recover from a large fall, so the long-run mean is capped at
    // twice the current one.
    const double gain = 1.0 / demands_;
    const double size = mean_size(s_.usual, s_.changed);
    base_ = std::min(base_ * (1.0 - gain) + gain * size, 2.0 * size);
    return total;
  }

 private:
  using Known = Estimate<Real>;
  // These keep every product of weights within the range of a double.
  static constexpr double kLeastWeight = 1e-100;
  static constexpr double kMostSquaredError = 400.0;
  // The density of log size under the flat component, on the scale of
  // normal_kernel().
  static constexpr double kFlatDensity = 0.1;
  // The chance of a change point at a demand, for an exposure of 1.
  static constexpr double kChange = 2e-4;

  // One hypothesis about a demand: its weighted density, and the posterior of
  // the mean size if it is true.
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

  // The standard normal density, times the root of two pi.
  static Real normal_kernel(const Real& squared_error) {
    return exp(-0.5 * min(squared_error, kMostSquaredError));
  }

  // The update for a demand that is neither an outlier nor a change point. The
  // gain is the Kalman filter's for log sizes. It is applied to the sizes
  // themselves, so that the mean is right whatever their distribution.
  Case ordinary(const Known& mean) const {
    const Real precision = inverse_root(mean.variance + noise_);
    const Real ratio = min(y_ * Real(m_.over_mode) / mean.size + 1e-100, 1e100);
    const Real u = log(ratio);
    const Real centred = u + 0.5 * mean.variance;
    const Real deviance = (1.0 - m_.p.shape) * (centred * centred) +
                          2.0 * m_.p.shape * (ratio - 1.0 - u);
    const Real gain = mean.variance / (mean.variance + gain_noise_);
    return {Real(m_.height) * precision *
                normal_kernel(deviance * precision * precision),
            {mean.size * (1.0 - gain) + gain * y_, gain_noise_ * gain}};
  }

  double mean_size(const Known& usual, const Known& changed) const {
    return sum(s_.usual_weight * usual.size + s_.changed_weight * changed.size);
  }

  // This uses the inline log() for lanes, since a call to std::log() would
  // force every vector register to be saved and reloaded.
  static Real log_ratio(double a, double b) {
    return log(Real(std::clamp(a / b, 1e-300, 1e300)));
  }

  // The update for an item's first demand: a Kalman step on the log scale with
  // normal noise, mixed with the flat component for atypical items.
  void start() {
    const Real above = log_ratio(y_, prior_.size);
    const Real precision = inverse_root(prior_.variance + noise_);
    const Real error = above - Real(m_.mean);
    const Real gain = prior_.variance * precision * precision;
    const Real left = noise_ * gain;
    const Case typical{(1.0 - kAtypical) * precision *
                           normal_kernel(error * error * precision * precision),
                       {y_ * exp(gain * error - above + 0.5 * left), left}};
    const Case usual =
        merge(typical, Case{kAtypical * kFlatDensity, {y_, noise_}});
    s_ = {usual.weight * s_.usual_weight, 0.0, usual.mean, usual.mean};
  }

  // An outlier's log factor is standard normal, but a small share of outliers,
  // such as typing errors, come from the flat component.
  Real outlier_density(double size) const {
    const Real above = log_ratio(y_, size);
    return (1.0 - kAtypical) * normal_kernel(above * above) +
           kAtypical * kFlatDensity;
  }

  // The log factor of a change point has a Laplace distribution of rate 2. Its
  // tails are heavy enough for a few demands to establish a change of any size,
  // but not for one demand alone to do so.
  double change_density(double size) const {
    const double ratio = std::min(y_, size) / std::max(y_, size) + 1e-50;
    return kRootTwoPi * ratio * ratio;
  }

  void update(const Ageing<LaneValues>& gap) {
    // A mean that has just changed does not revert to the long-run mean.
    const Real growth(gap.growth);
    const Real drift(gap.drift);
    const Known usual =
        Ageing<Real>{growth, Real(gap.kept), drift}.apply(s_.usual, base_);
    const Known changed =
        Ageing<Real>{growth, 1.0, drift}.apply(s_.changed, base_);
    const Real w0 = s_.usual_weight;
    const Real w1 = s_.changed_weight;
    const double size = mean_size(usual, changed);
    const Real changes = kChange * Real(m_.exposure);
    const Real outliers = m_.p.outlier * Real(m_.exposure);
    const Real common = 1.0 - outliers - changes;
    const Real outlier = outliers * outlier_density(size);

    // The changed case becomes the usual one in proportion to its posterior
    // probability, `p_changed`. The rest of it returns to the usual mean if
    // this demand is an outlier, since it would otherwise be merged with, and
    // bias, the mean of a new change point.
    const double p_changed = std::min(sum(w1), 1.0);
    const Case goes_on = ordinary(changed).times(w1 * common);
    const Case is_usual = merge(
        ordinary(usual).times(w0 * common),
        Case{(w0 + (1.0 - p_changed) * w1) * outlier, usual},
        goes_on.times(p_changed), Case{p_changed * w1 * outlier, changed});
    // After a change point, the noise variance is drawn again from its prior.
    const double starts = sum((w0 + w1) * changes) * change_density(size);
    const Case is_changed = merge(Case{Real(m_.prior) * starts, {y_, noise_}},
                                  goes_on.times(1.0 - p_changed));
    // The long-run mean forgets earlier demands in proportion to the
    // probability that a change point has just been accepted.
    const double taken = p_changed * sum(goes_on.weight + w1 * outlier);
    demands_ *=
        std::max(0.0, 1.0 - taken / sum(is_usual.weight + is_changed.weight));
    s_ = {is_usual.weight, is_changed.weight, is_usual.mean, is_changed.mean};
  }

  SizeState<Real> s_;
  Real noise_;
  Real gain_noise_;
  const SizeModel& m_;
  SizePrior prior_;
  // The long-run mean size: the average of the filtered means over the last
  // `demands_` demands.
  double base_ = 0.0;
  double demands_ = 0.0;
  double y_ = 0.0;
};

}  // namespace lumpy::pooled

#endif  // LUMPY_CORE_POOLED_SIZE_FILTER_H_
