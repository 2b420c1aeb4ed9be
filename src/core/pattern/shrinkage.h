// Shrinks each group's pattern by empirical Bayes. The prior is a mixture over
// a grid of strengths of the pattern, the first of which is no pattern.
#ifndef LUMPY_CORE_PATTERN_SHRINKAGE_H_
#define LUMPY_CORE_PATTERN_SHRINKAGE_H_

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

namespace lumpy::pattern {

// Standard deviations of a factor, or of an event's log factor.
inline constexpr std::size_t kStrengths = 9;
using Strengths = std::array<double, kStrengths>;
inline constexpr Strengths kStrength{0.0,  0.02, 0.04, 0.08, 0.16,
                                     0.32, 0.64, 1.28, 2.56};

struct Prior {
  Strengths weights{};
  // The factor on the noise variance in the likelihood of each strength.
  double inflation = 1.0;

  // The weights before any group is seen.
  Prior() {
    weights.fill(0.1 / (kStrengths - 1));
    weights[0] = 0.9;
  }

  // The posterior probability of each strength. `evidence` has their log
  // likelihoods, less that of no pattern.
  Strengths posterior(const Strengths& evidence) const {
    Strengths chances = likelihoods(evidence);
    normalise(chances);
    return chances;
  }

  // Fits the weights to the evidence of many groups by EM, with the initial
  // weights counting as ten groups. Returns the log likelihood ratio against no
  // pattern.
  double fit(std::vector<Strengths> groups) {
    constexpr double kPriorGroups = 10.0;
    constexpr int kRounds = 60;
    std::transform(groups.begin(), groups.end(), groups.begin(), likelihoods);
    const Strengths first = Prior().weights;
    const double all = static_cast<double>(groups.size()) + kPriorGroups;
    for (int round = 0; round < kRounds; ++round) {
      Strengths sums{};
      for (Strengths chances : groups) {
        normalise(chances);
        for (std::size_t k = 0; k < kStrengths; ++k) {
          sums[k] += chances[k];
        }
      }
      for (std::size_t k = 0; k < kStrengths; ++k) {
        weights[k] = (sums[k] + kPriorGroups * first[k]) / all;
      }
    }
    double gain = 0.0;
    for (Strengths chances : groups) {
      const double none = chances[0];
      gain += std::log(normalise(chances) / (none + 1e-300));
    }
    return gain;
  }

 private:
  static Strengths likelihoods(Strengths evidence) {
    const double most = *std::max_element(evidence.begin(), evidence.end());
    for (double& value : evidence) {
      value = std::exp(value - most);
    }
    return evidence;
  }

  // Turns likelihoods into posterior probabilities in place, and returns the
  // marginal likelihood.
  double normalise(Strengths& chances) const {
    double total = 0.0;
    for (std::size_t k = 0; k < kStrengths; ++k) {
      chances[k] *= weights[k];
      total += chances[k];
    }
    for (double& chance : chances) {
      chance /= total;
    }
    return total;
  }
};

}  // namespace lumpy::pattern

#endif  // LUMPY_CORE_PATTERN_SHRINKAGE_H_
