// Estimates one season or event for every group of one grouping, given the
// multipliers that have been estimated already.
#ifndef LUMPY_CORE_PATTERN_LAYER_H_
#define LUMPY_CORE_PATTERN_LAYER_H_

#include <cstddef>
#include <optional>
#include <vector>

#include "../parallel.h"
#include "groups.h"
#include "shrinkage.h"

namespace lumpy::pattern {

struct LearnedLayer {
  Prior prior;
  std::vector<std::vector<double>> effects;  // of each group; empty for none
};

template <class Found>
std::vector<Strengths> evidence_of(const std::vector<Found>& found,
                                   double inflation) {
  std::vector<Strengths> evidence;
  evidence.reserve(found.size());
  for (const Found& one : found) {
    evidence.push_back(one.evidence(inflation));
  }
  return evidence;
}

// Fits the prior to the groups. The noise variance is first inflated until the
// surrogate data, which have no true pattern, show no significant one.
template <class Found>
Prior fit_prior(const std::vector<Found>& found,
                const std::vector<Found>& surrogates) {
  constexpr double kCriticalLogRatio = 3.0;
  Prior prior;
  while (prior.inflation < 8.0 &&
         Prior().fit(evidence_of(surrogates, prior.inflation)) >
             kCriticalLogRatio) {
    prior.inflation *= 1.25;
  }
  prior.fit(evidence_of(found, prior.inflation));
  return prior;
}

// The posterior mean of a group's effects. It is empty unless the posterior
// probability of a pattern is above a half.
template <class Found>
std::vector<double> posterior_effects(const Found& found, const Prior& prior) {
  if (prior.weights[0] > 0.5 && found.is_within_noise(prior.inflation)) {
    return {};
  }
  const Strengths posterior = prior.posterior(found.evidence(prior.inflation));
  return posterior[0] < 0.5 ? found.effects(posterior) : std::vector<double>{};
}

// Unless it is `given`, the prior is fitted to the groups in `sample`.
template <class Estimator>
LearnedLayer learn_layer(const Estimator& estimator, const Groups& groups,
                         const std::vector<std::size_t>& sample,
                         const std::optional<Prior>& given, std::size_t periods,
                         const Workers& workers) {
  using Found = typename Estimator::Found;
  std::vector<Found> found(given ? 0 : sample.size());
  std::vector<std::vector<Found>> own_surrogates(found.size());
  groups.for_each(
      found.size(), [&](std::size_t k) { return sample[k]; }, periods, workers,
      [&](std::size_t k, const Group& group) {
        found[k] = estimator.examine(group, &own_surrogates[k]);
      });
  std::vector<Found> surrogates;
  for (const std::vector<Found>& some : own_surrogates) {
    surrogates.insert(surrogates.end(), some.begin(), some.end());
  }
  LearnedLayer layer{given ? *given : fit_prior(found, surrogates),
                     std::vector<std::vector<double>>(groups.size())};
  if (found.size() == groups.size()) {
    for (std::size_t k = 0; k < found.size(); ++k) {
      layer.effects[sample[k]] = posterior_effects(found[k], layer.prior);
    }
    return layer;
  }
  groups.for_each(
      groups.size(), [](std::size_t g) { return g; }, periods, workers,
      [&](std::size_t g, const Group& group) {
        layer.effects[g] =
            posterior_effects(estimator.examine(group, nullptr), layer.prior);
      });
  return layer;
}

}  // namespace lumpy::pattern

#endif  // LUMPY_CORE_PATTERN_LAYER_H_
