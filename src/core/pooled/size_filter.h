// Follows an item's mean size from one demand to the next.
//
// Each strength of noise has a lane. A lane weighs two cases, that the mean is
// the usual one or that it has shifted, and follows each with a Kalman filter.
// A freak moves neither mean.
#ifndef LUMPY_CORE_POOLED_SIZE_FILTER_H_
#define LUMPY_CORE_POOLED_SIZE_FILTER_H_

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "../lane_math.h"
#include "record.h"
#include "sizes.h"

namespace lumpy::pooled {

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

  explicit SizeFilter(const SizeModel& model)
      : m_(model),
        shifts_(m_.p,
                {m_.p.surge - 0.5 * m_.p.shift_variance, m_.p.shift_variance}),
        freaks_(m_.p, {0.0, kFreakVariance}) {
    const Known start{m_.unsold.size, m_.unsold.variance};
    s_ = {Real(m_.prior), 0.0, start, start, start};
  }

  const SizeState<Real>& state() const { return s_; }
  bool started() const { return started_; }
  Event shift() const { return shifts_.event(m_.p.shift); }
  Event freak() const { return freaks_.event(m_.p.freak); }

  // Takes in a demand, `periods` after the last, whose mean is `factor` times
  // the usual. Returns the density of its log, up to a constant.
  double observe(double y, double factor, std::size_t periods) {
    y_ = std::max(y / factor, 1e-300);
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

  // The log of the demand over a size. It is in lanes since a call to the
  // library would clear every register.
  Real log_over(double size) const {
    return log(Real(std::clamp(y_ / size, 1e-300, 1e300)));
  }

  // Of a freak, unless it is unlike any other, as a typing error may be.
  Real freak_density(const Real& above) const {
    const auto [mean, variance] = freaks_.log_factor();
    const double precision = 1.0 / variance;
    return std::sqrt(precision) *
           bell((above - mean) * (above - mean) * precision);
  }

  // A shift whose log factor has a Laplace law of rate 2. Its long tails let a
  // few demands prove a step of any height, but never one alone.
  Case leap(double from) const {
    const double ratio = std::min(y_, from) / std::max(y_, from) + 1e-50;
    return {kRootTwoPi * ratio * ratio, {y_, noise_}};
  }

  // The first demand of a mean whose log is normal. The demand's own log is
  // `above` the centre of that.
  Case first(const Real& above, double variance) const {
    const Real precision = inverse_root(variance + noise_);
    const Real error = above - Real(m_.mean);
    const Real gain = variance * precision * precision;
    const Real left = noise_ * gain;
    return {precision * bell(error * error * precision * precision),
            {y_ * exp(gain * error - above + 0.5 * left), left}};
  }

  void start() {
    const Parameters& p = m_.p;
    Case unlike{kFlatDensity, {y_, noise_}};
    if (m_.rules.unlike_is_lognormal) {
      unlike.mean.size = y_ * exp(0.5 * noise_ - Real(m_.mean));
    }
    const Case plain =
        first(log_over(p.size), p.size_variance).times(1.0 - p.bulk);
    const Case bulk =
        first(log_over(p.size * p.bulk_factor), p.size_variance + kBulkVariance)
            .times(p.bulk);
    // Doubt about which of the two it is, is doubt about the mean.
    Case like = merge(plain, bulk);
    const Real apart = (bulk.mean.size - plain.mean.size) / like.mean.size;
    const Real share = bulk.weight / like.weight;
    like.mean.variance =
        like.mean.variance + log(1.0 + share * (1.0 - share) * (apart * apart));
    const Case usual = merge(like.times(1.0 - kUnlike), unlike.times(kUnlike));
    s_ = {usual.weight * s_.usual_weight, 0.0, usual.mean, usual.mean,
          usual.mean};
  }

  struct Freaks {
    Real density;  // of those that are a sign of proneness
    double sure;   // the share of a shift's weight that outlasts one
    Real stray;    // the weight that the others bring to the usual mean
  };

  // A freak that is anything is no sign of proneness, and ends a shift. The
  // rest end a shift in doubt, whose mean would spoil that of a new one.
  Freaks share_freaks(const Real& alike, const Real& anything) const {
    if (!m_.rules.freaks_end_shifts) {
      return {alike + anything, 1.0, 0.0};
    }
    const Real& w1 = s_.shifted_weight;
    const double sure = std::min(sum(w1), 1.0);
    return {alike, sure,
            anything * (s_.usual_weight + w1) + (1.0 - sure) * alike * w1};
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
    const Real exposure(m_.exposure);
    const Real freaks = freaks_.chance(m_.p.freak) * exposure;
    const Real common = 1.0 - freaks;
    const Real shifts = shifts_.chance(gap.shifts) * exposure;

    // Shifts and freaks start from the usual mean, averaged over the lanes. A
    // shift draws its noise afresh.
    const Real share = w0 * (1.0 / sum(w0));
    const double size = sum(share * usual.size);
    const double variance = sum(share * usual.variance);
    const Real above = log_over(size);
    const LogFactor step = shifts_.log_factor();
    const Real afresh = Real(m_.prior) * sum(w0 * common * shifts);
    const double far = m_.rules.leaps;
    const Case starts =
        first(above + (0.5 * variance - step.mean), variance + step.variance)
            .times(afresh * (1.0 - far));
    const Case leaps = leap(size).times(afresh * far);
    const Real begun = starts.weight + leaps.weight;
    const Real alike = (1.0 - kUnlike) * freaks * freak_density(above);
    const Real anything = kUnlike * kFlatDensity * freaks;
    const auto [freak, sure, stray] = share_freaks(alike, anything);

    const Case at_shifted = ordinary(shifted).times(w1 * common);
    const Case goes_on = at_shifted.times(gap.stays_shifted);
    const Case waits{w1 * freak * sure, shifted};
    const double ends = 1.0 - gap.stays_shifted;
    const Real returns = return_chance(
        m_.p.lasting, min(shifted.size / before.size + 1e-20, 1.0));
    const Case is_usual =
        merge(ordinary(usual).times(w0 * common * (1.0 - shifts)),
              Case{w0 * freak + stray, usual},
              at_shifted.times(ends * (1.0 - returns)),
              ordinary(before).times(w1 * common * (ends * returns)));
    const Case is_shifted = merge(starts, leaps, goes_on, waits);
    const Case was =
        merge(Case{begun, {size, variance}}, Case{goes_on.weight, before},
              Case{waits.weight, before});
    s_ = {is_usual.weight, is_shifted.weight, is_usual.mean, is_shifted.mean,
          was.mean};

    const double per_all = 1.0 / sum(is_usual.weight + is_shifted.weight);
    const double log_factor = above.values()[0];
    shifts_.count(sum(begun) * per_all, gap.shifts * sum(w0 * exposure));
    shifts_.measure(sum(starts.weight) * per_all, log_factor);
    freaks_.count(sum((w0 + w1) * freak) * per_all,
                  m_.p.freak * sum((w0 + w1) * exposure));
    freaks_.measure(sum((w0 + w1) * alike) * per_all, log_factor);
  }

  SizeState<Real> s_;
  Real noise_;
  const SizeModel& m_;
  Record shifts_;
  Record freaks_;
  double y_ = 0.0;
  bool started_ = false;
};

}  // namespace lumpy::pooled

#endif  // LUMPY_CORE_POOLED_SIZE_FILTER_H_
