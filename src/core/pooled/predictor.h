// The pooled model's predictive distribution over the coming periods.
#ifndef LUMPY_CORE_POOLED_PREDICTOR_H_
#define LUMPY_CORE_POOLED_PREDICTOR_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <set>
#include <vector>

#include "../distribution/predictive.h"
#include "../parallel.h"
#include "../random.h"
#include "posterior.h"

namespace lumpy::pooled {

// The distribution of the number of demands given each starting state is the
// same for all items, so it is computed once, by a backward recursion. An
// item's distribution is then the average of those over its posterior.
class Predictor {
 public:
  explicit Predictor(const Model& model) : model_(model) {}

  const Chain& chain() const { return model_.chain; }

  // Gets ready for sizes() over up to this many periods.
  void prepare_sizes(std::size_t periods) {
    chances_.assign(1, model_.chain.chance);
    while (chances_.size() < periods) {
      chances_.push_back(model_.chain.expect(chances_.back()));
    }
  }

  // Gets ready for counts() over each of these numbers of periods.
  void prepare_counts(const std::set<std::size_t>& lengths,
                      const Workers& alone) {
    std::vector<States> table(1);
    table[0].fill(1.0);
    counts_[0] = table;
    alone.run(lengths.empty() ? 0 : *lengths.rbegin(), 1,
              [&](std::size_t /*begin*/, std::size_t periods) {
                add_period(table);
                if (lengths.count(periods) > 0) {
                  counts_[periods] = table;
                }
              });
  }

  // The chances of 0, 1, ..., periods demands.
  void counts(const Posterior& item, std::size_t periods,
              std::vector<double>& pmf) const {
    pmf.clear();
    for (const States& given_state : counts_.at(periods)) {
      pmf.push_back(dot(item.states, given_state));
    }
  }

  // The distribution of sizes. Each group's mean size is averaged over the
  // periods, weighted by their probabilities of a demand and their multipliers
  // `m`, which may be empty.
  SizeLaw sizes(const Posterior& item, std::size_t periods, Series m) const {
    periods = std::max<std::size_t>(periods, 1);
    const auto n = static_cast<double>(periods);
    double demands = 0.0;
    SizeLaw law;
    law.whole = item.whole;
    for (std::size_t t = 0; t < periods; ++t) {
      const double chance =
          dot(item.states, chances_[t]) * (m.size > 0 ? m[t] + 1e-100 : 1.0);
      demands += chance;
      for (std::size_t g = 0; g < kGroups; ++g) {
        law.classes[g].size += chance * item.size_at(model_, item.groups[g],
                                                     static_cast<double>(t + 1))
                                            .size;
      }
    }
    // The average of a random walk over n periods has the same variance as its
    // value after (n + 1) (2n + 1) / (6n) periods, or about n / 3.
    const double third = (n + 1) * (2 * n + 1) / (6 * n);
    for (std::size_t g = 0; g < kGroups; ++g) {
      const SizeGroup& group = item.groups[g];
      SizeClass& c = law.classes[g];
      c.weight = group.weight;
      c.size /= demands;
      const double variance =
          std::min(item.size_at(model_, group, third).variance, kMostVariance);
      // Variation in the mean size that reverts within these periods counts as
      // each demand's own variance, and not as shared between them.
      const double reversion = model_.sizes.p.settle * group.exposure * n;
      c.shared = std::expm1(variance / (1.0 + 0.5 * reversion));
      c.own = (1.0 + group.spread) * std::exp(variance) - 1.0 - c.shared;
      c.outlier = model_.sizes.p.outlier * group.exposure;
    }
    law.outlier_mean = kOutlierMean;
    law.outlier_variance = kOutlierVariance;
    return law.feasible();
  }

  // Each period's mean size, relative to the `average`.
  std::vector<double> mean_sizes(const Posterior& item, std::size_t periods,
                                 double average) const {
    std::vector<double> means(periods);
    for (std::size_t t = 0; t < periods; ++t) {
      means[t] = item.size(model_, static_cast<double>(t + 1)) / average;
    }
    return means;
  }

  // Writes 1 for each period with a demand. The hidden state is marginalised:
  // each period is drawn given those before it.
  void draw_periods(const Posterior& item, std::size_t periods, Random& random,
                    double* out) const {
    ChanceFilter<Narrow> filter(model_.chain, item.states);
    for (std::size_t t = 0; t < periods; ++t) {
      const double chance = dot(filter.state(), model_.chain.chance);
      out[t] = static_cast<double>(random.uniform() < chance);
      filter.observe(out[t]);
      filter.normalise();
    }
  }

 private:
  // A cap on the variance of log mean size. Beyond it, nearly all of a
  // lognormal's probability is close to zero.
  static constexpr double kMostVariance = 4.0;

  // One step of the backward recursion. Given the probability of each number of
  // demands from each state, it adds one period at the start.
  void add_period(std::vector<States>& table) const {
    const States& chance = model_.chain.chance;
    table.emplace_back();
    States fewer{};
    for (States& row : table) {
      const States same = model_.chain.expect(row);
      for (std::size_t s = 0; s < kStates; ++s) {
        const double value = same[s] + chance[s] * (fewer[s] - same[s]);
        row[s] = value > 1e-200 ? value : 0.0;  // subnormal numbers are slow
      }
      fewer = same;
    }
  }

  Model model_;
  std::vector<States> chances_;  // of a demand in each coming period
  std::map<std::size_t, std::vector<States>> counts_;
};

}  // namespace lumpy::pooled

#endif  // LUMPY_CORE_POOLED_PREDICTOR_H_
