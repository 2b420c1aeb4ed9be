// The factors of one cycle, such as the year or the week, for one group.
//
// The noise variance is estimated from how much the same slot differs between
// cycles, so that only a pattern that recurs is significant. A slot's demand
// divided by that dispersion is treated as Poisson, and its factor has a gamma
// prior of mean 1.
#ifndef LUMPY_CORE_PATTERN_SEASONS_H_
#define LUMPY_CORE_PATTERN_SEASONS_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "../special.h"
#include "groups.h"
#include "shrinkage.h"
#include "trend.h"

namespace lumpy::pattern {

// Each slot's actual and expected demand, divided by the dispersion. They are
// empty if too few slots were observed in more than one cycle.
struct SlotCounts {
  std::vector<double> sold;
  std::vector<double> expected;
  // A factor on the dispersion that allows for the error in its estimate.
  double noise_margin = 1.0;
  // A cap on the log Bayes factor, which matters when there are few demands. It
  // is the value if every demand had fallen in the same slot as the first.
  double most_evidence = 0.0;

  Strengths evidence(double inflation) const {
    Strengths sums{};
    const double scale = 1.0 / (inflation * noise_margin);
    for (std::size_t j = 1; j < kStrengths && !sold.empty(); ++j) {
      const double k = 1.0 / (kStrength[j] * kStrength[j]);
      const double constant = k * std::log(k) - log_gamma(k);
      for (std::size_t s = 0; s < sold.size(); ++s) {
        const double a = k + scale * sold[s];
        const double e = scale * expected[s];
        sums[j] += constant + log_gamma(a) - a * std::log(k + e) + e;
      }
    }
    const double most = *std::max_element(sums.begin(), sums.end());
    for (double& sum : sums) {
      sum -= std::max(0.0, most - most_evidence);
    }
    sums[0] = 0.0;
    return sums;
  }

  // Whether Pearson's statistic is no more than noise alone would give. If the
  // prior also favours no pattern, the posterior need not be computed.
  bool is_within_noise(double inflation) const {
    double sum = 0.0;
    for (std::size_t s = 0; s < sold.size(); ++s) {
      sum += (sold[s] - expected[s]) * (sold[s] - expected[s]) /
             (expected[s] + 1e-9);
    }
    return sum <= inflation * noise_margin * static_cast<double>(sold.size());
  }

  // The posterior mean factors, scaled to a weighted mean of 1. The result is
  // empty if their root mean square distance from 1 is under 1%.
  std::vector<double> effects(const Strengths& posterior) const {
    std::vector<double> factors(sold.size(), posterior[0]);
    double before = 0.0;
    double after = 0.0;
    for (std::size_t s = 0; s < sold.size(); ++s) {
      for (std::size_t j = 1; j < kStrengths; ++j) {
        const double k = 1.0 / (kStrength[j] * kStrength[j]);
        factors[s] += posterior[j] * (k + sold[s]) / (k + expected[s]);
      }
      before += expected[s];
      after += expected[s] * factors[s];
    }
    double squares = 0.0;
    for (double& factor : factors) {
      factor *= before / after;
      squares += (factor - 1.0) * (factor - 1.0);
    }
    if (!(squares > 1e-4 * static_cast<double>(factors.size()))) {
      factors.clear();
    }
    return factors;
  }
};

class SeasonEstimator {
 public:
  using Found = SlotCounts;

  SeasonEstimator(const Trend& trend, Series position, std::size_t slots)
      : trend_(trend), slots_(slots) {
    std::vector<std::size_t> cycles(slots);
    for (std::size_t t = 0; t < position.size; ++t) {
      const auto slot =
          static_cast<std::size_t>(std::round(position[t])) % slots;
      if (blocks_.empty() || blocks_.back().slot != slot) {
        blocks_.push_back({slot, cycles[slot]++, 1.0});
      }
      block_of_.push_back(blocks_.size() - 1);
    }
    // Seasonal patterns change, so older cycles are discounted with this
    // half-life, in cycles.
    constexpr double kHalfLife = 26.0;
    for (Block& block : blocks_) {
      const auto later =
          static_cast<double>(cycles[block.slot] - 1 - block.cycle);
      block.weight = std::exp2(-later / kHalfLife);
    }
    for (std::size_t step = slots / 4; step <= 3 * slots / 4; ++step) {
      if (std::gcd(step, slots) == 1 && rotations_.size() < 2) {
        rotations_.push_back(step);
      }
    }
  }

  // If `surrogates` is not null, it receives the counts for the same demand
  // with each cycle rotated relative to the one before. That destroys the
  // season but keeps the other features of the data.
  Found examine(const Group& group, std::vector<Found>* surrogates) const {
    const Totals periods = trend_.of(group);
    Totals blocks(blocks_.size());
    for (std::size_t t = 0; t < block_of_.size(); ++t) {
      const std::size_t b = block_of_[t];
      blocks.first[b] += blocks_[b].weight * periods.first[t];
      blocks.second[b] += blocks_[b].weight * periods.second[t];
    }
    for (std::size_t k = 0; surrogates != nullptr && k < rotations_.size();
         ++k) {
      surrogates->push_back(in_slots(blocks, rotations_[k]));
    }
    return in_slots(blocks, 0);
  }

 private:
  // A run of periods in one slot.
  struct Block {
    std::size_t slot;
    std::size_t cycle;
    double weight;
  };

  Found in_slots(const Totals& blocks, std::size_t rotation) const {
    const auto each = [&](auto visit) {
      for (std::size_t b = 0; b < blocks_.size(); ++b) {
        if (blocks.second[b] > 0.0) {
          const Block& block = blocks_[b];
          visit(rotation == 0 ? block.slot
                              : (block.slot + rotation * block.cycle) % slots_,
                blocks.first[b], blocks.second[b]);
        }
      }
    };
    Found found{std::vector<double>(slots_), std::vector<double>(slots_)};
    double repeats = 0.0;
    double demands = 0.0;
    each([&](std::size_t s, double sold, double expected) {
      repeats += static_cast<double>(found.expected[s] > 0.0);
      demands += static_cast<double>(sold > 0.0);
      found.sold[s] += sold;
      found.expected[s] += expected;
    });
    if (repeats < std::max(4.0, 0.4 * static_cast<double>(slots_))) {
      return {};
    }
    double within = 0.0;  // squared errors, given the slots' own factors
    double within_scale = 0.0;
    double overall = 0.0;  // squared errors with no season
    double overall_scale = 0.0;
    double squared_scale = 0.0;
    each([&](std::size_t s, double sold, double expected) {
      const double share = expected / found.expected[s];
      within += std::pow(sold - share * found.sold[s], 2);
      within_scale += expected * (1.0 - share);
      overall += std::pow(sold - expected, 2);
      overall_scale += expected;
      squared_scale += expected * expected;
    });
    // The effective number of replicates weights each by its expected demand,
    // so that years with little demand do not seem to confirm the shape of a
    // single busy year.
    repeats = within_scale * overall_scale / squared_scale + 1e-9;
    // The dispersion is shrunk towards its estimate with no season, which has
    // the weight of one replicate.
    const double noise =
        (repeats * within / (within_scale + 1e-100) + overall / overall_scale) /
            (repeats + 1.0) +
        1e-3;
    for (std::size_t s = 0; s < slots_; ++s) {
      found.sold[s] /= noise;
      found.expected[s] /= noise;
    }
    found.most_evidence =
        std::max(0.0, demands - 1.0) * std::log(static_cast<double>(slots_));
    found.noise_margin = 1.0 + 6.0 / repeats;
    return found;
  }

  Trend trend_;
  std::size_t slots_;
  std::vector<Block> blocks_;
  std::vector<std::size_t> block_of_;
  std::vector<std::size_t> rotations_;
};

}  // namespace lumpy::pattern

#endif  // LUMPY_CORE_PATTERN_SEASONS_H_
