// What the pooled model knows of an item, as plain numbers that R can hold.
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

// Several lanes of the size filter, by their weighted means.
struct SizeGroup {
  double weight;
  double size;
  double spread;
  double variance;
  double strength;
  double exposure;
};

// The noisiest lanes of the usual mean are kept apart, as the tail.
enum Group : std::uint8_t { kBody, kTail, kShifted, kBefore, kGroups };
using SizeGroups = std::array<SizeGroup, kGroups>;
using Surges = std::array<double, kGroups>;

template <class Real>
SizeGroups summarise(const SizeModel& model, const SizeState<Real>& s) {
  constexpr double kTailShare = 0.2;
  const auto group = [&](const Real& weights, const Estimate<Real>& mean) {
    const double weight = sum(weights);
    const Real share = (weights + 1e-200) * (1.0 / (weight + kLanes * 1e-200));
    return SizeGroup{weight,
                     sum(share * mean.size),
                     sum(share * Real(model.spread)),
                     sum(share * mean.variance),
                     sum(share * Real(model.strength)),
                     sum(share * Real(model.exposure))};
  };
  LaneValues tail = s.usual_weight.values();
  double left = kTailShare * sum(s.usual_weight);
  for (auto weight = tail.rbegin(); weight != tail.rend(); ++weight) {
    *weight = std::min(*weight, left);
    left -= *weight;
  }
  return {group(s.usual_weight - Real(tail), s.usual),
          group(Real(tail), s.usual), group(s.shifted_weight, s.shifted),
          group(s.shifted_weight, s.before)};
}

struct Posterior {
  States states;  // in the coming period
  SizeGroups groups;
  Event shift;
  Event freak;
  double idle;  // periods since the last demand
  double whole;
  double busy;  // the multiplier of the periods that all this describes

  // The groups as they will be in a period, counting the coming one as 1. A
  // shift is still in force, or has given way to the mean before it.
  SizeGroups groups_at(const Model& model, double period) const {
    const Parameters& p = model.sizes.p;
    const double carried = std::min(idle + period, p.span);
    const double kept =
        std::min(1.0, groups[kShifted].size / (groups[kBefore].size + 1e-300));
    const double in_force =
        1.0 - return_chance(p.lasting, kept) *
                  (1.0 - std::pow(1.0 - p.settle, idle + period));
    SizeGroups later = groups;
    later[kShifted].weight *= in_force;
    later[kBefore].weight *= 1.0 - in_force;
    for (SizeGroup& g : later) {
      const double size = g.size * std::exp(p.growth * g.strength * carried);
      g.size = size > 0.0 ? std::clamp(size, whole, kLargestDemand) : 0.0;
    }
    return later;
  }

  // What new shifts add to each group then. None starts while one is in force.
  Surges surges_at(const Model& model, double period) const {
    const double surge = model.sizes.surge_after(idle + period, shift);
    return {surge, surge, model.sizes.rules.shifts_overlap ? surge : 0.0,
            surge};
  }

  double chance(const Model& model) const {
    return dot(states, model.chain.chance);
  }

  double size(const Model& model) const {
    const SizeGroups coming = groups_at(model, 1.0);
    const Surges surges = surges_at(model, 1.0);
    double sum = 0.0;
    for (std::size_t g = 0; g < kGroups; ++g) {
      const SizeGroup& group = coming[g];
      sum += group.weight * group.size * (1.0 + surges[g] * group.exposure) *
             (1.0 + freak.chance * group.exposure * (freak.mean - 1.0));
    }
    return sum;
  }

  // For a multiplier of 1.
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
