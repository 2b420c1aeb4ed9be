// An item's posterior under the pooled model, as plain numbers that R can hold.
#ifndef LUMPY_CORE_POOLED_POSTERIOR_H_
#define LUMPY_CORE_POOLED_POSTERIOR_H_

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "../series.h"
#include "chance.h"
#include "size_filter.h"

namespace lumpy::pooled {

struct Model {
  Chain chain;
  SizeModel sizes;

  explicit Model(const Parameters& p) : chain(chain_of(p)), sizes(p) {}
};

// Several components of the size filter, merged into their weighted means.
struct SizeGroup {
  double weight;
  double size;
  double spread;
  double variance;
  double exposure;
};

// Components with the usual mean are split into the noisiest fifth by weight
// (the tail) and the rest (the body). Those after a change point form the third
// group.
enum Group : std::uint8_t { kBody, kTail, kChanged, kGroups };
using SizeGroups = std::array<SizeGroup, kGroups>;

template <class Real>
SizeGroups summarise(const SizeModel& model, const SizeState<Real>& s) {
  constexpr double kTailShare = 0.2;
  const auto group = [&](const Real& weights, const Estimate<Real>& mean) {
    const double weight = sum(weights);
    const Real share = (weights + 1e-200) * (1.0 / (weight + kLanes * 1e-200));
    return SizeGroup{
        weight, sum(share * mean.size), sum(share * Real(model.spread)),
        sum(share * mean.variance), sum(share * Real(model.exposure))};
  };
  LaneValues tail = s.usual_weight.values();
  double left = kTailShare * sum(s.usual_weight);
  for (auto weight = tail.rbegin(); weight != tail.rend(); ++weight) {
    *weight = std::min(*weight, left);
    left -= *weight;
  }
  return {group(s.usual_weight - Real(tail), s.usual),
          group(Real(tail), s.usual), group(s.changed_weight, s.changed)};
}

struct Posterior {
  States states;  // in the coming period
  SizeGroups groups;
  double base;  // the long-run mean size
  double idle;  // periods since the last demand
  double whole;
  // The multiplier that the posterior refers to: see busy_multiplier().
  double busy;

  // A group's mean size without outliers in a future period, where the coming
  // period is 1.
  Estimate<double> size_at(const Model& model, const SizeGroup& group,
                           double period) const {
    const auto [size, variance] =
        model.sizes.ageing(group.exposure, idle + period)
            .apply({group.size, group.variance}, base);
    return {size > 0.0 ? std::clamp(size, whole, kLargestDemand) : 0.0,
            variance};
  }

  double chance(const Model& model) const {
    return dot(states, model.chain.chance);
  }

  // The probability that the item is dormant or obsolete.
  double dormant() const { return states[kDormant] + states[0]; }

  double size(const Model& model, double period = 1.0) const {
    double sum = 0.0;
    for (const SizeGroup& group : groups) {
      const double outliers = model.sizes.p.outlier * group.exposure;
      sum += group.weight * size_at(model, group, period).size *
             (1.0 + outliers * (kOutlierMean - 1.0));
    }
    return sum;
  }

  // The expected demand in the coming period, for a multiplier of 1.
  double rate(const Model& model) const {
    return chance(model) * size(model) / busy;
  }

  // Lets a period pass unobserved.
  void wait(const Model& model) {
    ChanceFilter<Narrow> filter(model.chain, states);
    filter.observe(kMissing);
    states = filter.state();
    idle += 1.0;
  }
};

}  // namespace lumpy::pooled

#endif  // LUMPY_CORE_POOLED_POSTERIOR_H_
