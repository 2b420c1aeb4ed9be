// The factors of one cycle, such as the year or the week, for one group.
//
// Noise is how much the same slot differs from one cycle to the next, so that
// only what recurs counts. In units of that noise a slot's demand is Poisson,
// and its factor has a gamma prior of mean 1.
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

// What each slot sold, and was expected to, in units of the noise. It is empty
// if too few slots came twice.
struct SlotCounts {
  std::vector<double> sold;
  std::vector<double> expected;
  double noise_margin = 1.0;  // the noise may be this many times what it seems
  // A few demands can only be so telling: as much as if all had come in the
  // slot of the first.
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

  // Pearson's statistic is so low that it cannot sway a sceptic.
  bool is_faint(double inflation) const {
    double sum = 0.0;
    for (std::size_t s = 0; s < sold.size(); ++s) {
      sum += (sold[s] - expected[s]) * (sold[s] - expected[s]) /
             (expected[s] + 1e-9);
    }
    return sum <= inflation * noise_margin * static_cast<double>(sold.size());
  }

  // Their mean is 1. There are none if they differ by under 1%.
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
    // Patterns change, so a cycle's weight halves with every so many after it.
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

  // `decoys`, if given, gets what the same demand shows when each cycle is
  // rotated against the last. That keeps all its quirks but the season.
  Found examine(const Group& group, std::vector<Found>* decoys) const {
    const Totals periods = trend_.of(group);
    Totals blocks(blocks_.size());
    for (std::size_t t = 0; t < block_of_.size(); ++t) {
      const std::size_t b = block_of_[t];
      blocks.first[b] += blocks_[b].weight * periods.first[t];
      blocks.second[b] += blocks_[b].weight * periods.second[t];
    }
    for (std::size_t k = 0; decoys != nullptr && k < rotations_.size(); ++k) {
      decoys->push_back(in_slots(blocks, rotations_[k]));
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
    double overall = 0.0;  // and given none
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
    // A repeat counts by what was expected of it, so that quiet years cannot
    // vouch for the shape of the one year with a burst.
    repeats = within_scale * overall_scale / squared_scale + 1e-9;
    // The noise without a season counts as one more repeat.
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
