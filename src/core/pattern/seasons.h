// The factors of one cycle, such as the year or the week, for one group.
//
// Demand is compared with its moving average, so that a trend is no season.
// Noise is how much the same slot differs from one cycle to the next, so that
// only what recurs counts. In units of that noise a slot's demand is Poisson,
// and its factor has a gamma prior of mean 1.
#ifndef LUMPY_CORE_PATTERN_SEASONS_H_
#define LUMPY_CORE_PATTERN_SEASONS_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

#include "../special.h"
#include "groups.h"
#include "multipliers.h"
#include "shrinkage.h"

namespace lumpy::pattern {

// What each slot sold, and was expected to, in units of the noise. It is empty
// if too few slots came twice.
struct SlotCounts {
  std::vector<double> sold;
  std::vector<double> expected;
  double doubt = 1.0;  // the noise may be this many times what it seems

  Strengths evidence(double inflation) const {
    Strengths sums{};
    const double scale = 1.0 / (inflation * doubt);
    for (std::size_t j = 1; j < kStrengths && !sold.empty(); ++j) {
      const double k = 1.0 / (kStrength[j] * kStrength[j]);
      const double constant = k * std::log(k) - log_gamma(k);
      for (std::size_t s = 0; s < sold.size(); ++s) {
        const double a = k + scale * sold[s];
        const double e = scale * expected[s];
        sums[j] += constant + log_gamma(a) - a * std::log(k + e) + e;
      }
    }
    return sums;
  }

  // Pearson's statistic is so low that it cannot sway a sceptic.
  bool is_faint(double inflation) const {
    double sum = 0.0;
    for (std::size_t s = 0; s < sold.size(); ++s) {
      sum += (sold[s] - expected[s]) * (sold[s] - expected[s]) /
             (expected[s] + 1e-9);
    }
    return sum <= inflation * doubt * static_cast<double>(sold.size());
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

  // The moving average is over `window` periods.
  SeasonEstimator(const Columns& y, const Multipliers& known, Series position,
                  std::size_t slots, std::size_t window)
      : y_(y), known_(known), slots_(slots), window_(window) {
    std::vector<std::size_t> cycles(slots);
    for (std::size_t t = 0; t < y.periods; ++t) {
      const auto slot =
          static_cast<std::size_t>(std::round(position[t])) % slots;
      if (blocks_.empty() || blocks_.back().slot != slot) {
        blocks_.push_back({slot, cycles[slot]++});
      }
      block_of_.push_back(blocks_.size() - 1);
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
    const Totals blocks = in_blocks(group.sum(
        y_.periods, [this](std::size_t i, Totals& t) { add_item(i, t); }));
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
  };

  // Adds the item's demand, and what its mean level and multipliers expect.
  void add_item(std::size_t item, Totals& totals) const {
    const Series y = y_[item];
    const Life life(y);
    const Series m = known_.of(item, 0, life.end, totals.scratch);
    const auto each = [&](auto visit) {
      for (std::size_t t = life.begin; t < life.end; ++t) {
        if (!std::isnan(y[t]) && m[t] > 0.0) {
          visit(t);
        }
      }
    };
    double n = 0.0;
    double total = 0.0;
    double exposure = 0.0;
    each([&](std::size_t t) {
      n += 1.0;
      total += y[t];
      exposure += m[t];
    });
    if (!(total > 1e-100)) {
      return;
    }
    const double level = total / exposure;
    double squares = 0.0;
    each([&](std::size_t t) {
      squares += (y[t] - level * m[t]) * (y[t] - level * m[t]);
    });
    const double weight = 1.0 / dispersion(squares, total, n);
    each([&](std::size_t t) {
      totals.add(t, weight * y[t], weight * level * m[t]);
    });
  }

  // Each block's demand, and what the moving average expects of it. Within half
  // a window of either end, the average goes on as it was going.
  Totals in_blocks(Totals periods) const {
    Totals blocks(blocks_.size());
    std::vector<double>& sold = periods.first;
    std::vector<double>& exposure = periods.second;
    std::size_t begin = 0;
    std::size_t end = y_.periods;
    while (begin < end && exposure[begin] == 0.0) {
      ++begin;
    }
    while (begin < end && exposure[end - 1] == 0.0) {
      --end;
    }
    if (end - begin < 3) {
      return blocks;
    }
    for (std::size_t t = begin; t < end; ++t) {
      blocks.first[block_of_[t]] += sold[t];
    }
    std::partial_sum(sold.begin(), sold.end(), sold.begin());
    std::partial_sum(exposure.begin(), exposure.end(), exposure.begin());
    const auto before = [](const std::vector<double>& sums, std::size_t t) {
      return t > 0 ? sums[t - 1] : 0.0;
    };
    const std::size_t half = std::min(window_, end - begin - 1) / 2;
    const std::size_t even = 1 - window_ % 2;  // then both ends count half
    const auto average = [&](std::size_t t, double pseudocount) {
      const auto around = [&](const std::vector<double>& sums) {
        return sums[t + half] + sums[t + half - even] - before(sums, t - half) -
               before(sums, t - half + even) + pseudocount;
      };
      return around(sold) / (around(exposure) + 1e-100);
    };
    const std::size_t first = begin + half;
    const std::size_t last = end - 1 - half;
    const auto expect = [&](std::size_t t, double level) {
      blocks.second[block_of_[t]] +=
          level * (exposure[t] - before(exposure, t));
    };
    for (std::size_t t = first; t <= last; ++t) {
      expect(t, average(t, 0.0));
    }
    const std::size_t reach = std::min(window_, last - first);
    const auto growth = [&](std::size_t from, std::size_t to) {
      constexpr double kDamping = 10.0;
      return std::pow(average(to, kDamping) / average(from, kDamping),
                      1.0 / static_cast<double>(std::max(reach, half)));
    };
    const double backwards = growth(first + reach, first);
    const double forwards = growth(last - reach, last);
    double early = average(first, 0.0);
    double late = average(last, 0.0);
    for (std::size_t k = 1; k <= half; ++k) {
      expect(first - k, early *= backwards);
      expect(last + k, late *= forwards);
    }
    return blocks;
  }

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
    each([&](std::size_t s, double sold, double expected) {
      repeats += static_cast<double>(found.expected[s] > 0.0);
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
    each([&](std::size_t s, double sold, double expected) {
      const double share = expected / found.expected[s];
      within += std::pow(sold - share * found.sold[s], 2);
      within_scale += expected * (1.0 - share);
      overall += std::pow(sold - expected, 2);
      overall_scale += expected;
    });
    // The noise without a season counts as one more repeat.
    const double noise =
        (repeats * within / (within_scale + 1e-100) + overall / overall_scale) /
            (repeats + 1.0) +
        1e-3;
    for (std::size_t s = 0; s < slots_; ++s) {
      found.sold[s] /= noise;
      found.expected[s] /= noise;
    }
    found.doubt = 1.0 + 6.0 / repeats;
    return found;
  }

  Columns y_;
  const Multipliers& known_;
  std::size_t slots_;
  std::size_t window_;
  std::vector<Block> blocks_;
  std::vector<std::size_t> block_of_;
  std::vector<std::size_t> rotations_;
};

}  // namespace lumpy::pattern

#endif  // LUMPY_CORE_PATTERN_SEASONS_H_
