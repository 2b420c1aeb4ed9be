// Sums over the items of a group. Each item is weighted by the inverse of its
// dispersion, and counts only in the periods when it is on sale.
#ifndef LUMPY_CORE_PATTERN_GROUPS_H_
#define LUMPY_CORE_PATTERN_GROUPS_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "../parallel.h"
#include "../series.h"

namespace lumpy::pattern {

// The periods in which an item is on sale, from `begin` up to `end`. A run of
// zeros at either end that is longer than any between demands is taken to be
// before the launch or after obsolescence. It is left out, and so is the demand
// next to it, since that period was selected for having a demand.
struct Life {
  std::size_t begin = 0;
  std::size_t end = 0;

  explicit Life(Series y) {
    std::size_t first = 0;
    while (first < y.size && !(y[first] > 0.0)) {
      ++first;
    }
    std::size_t zeros = 0;
    std::size_t longest = 0;
    for (std::size_t t = first; t < y.size; ++t) {
      const auto sold = static_cast<std::size_t>(y[t] > 0.0);
      longest = std::max(longest, zeros * sold);
      zeros = (zeros + 1) * (1 - sold);
    }
    if (first < y.size) {
      begin = first > longest ? first + 1 : 0;
      end = std::max(begin, zeros > longest ? y.size - zeros - 1 : y.size);
    }
  }
};

// What an item sold in some periods, and the sum of their multipliers.
struct Sales {
  double periods = 0.0;
  double demands = 0.0;
  double total = 0.0;
  double exposure = 0.0;

  void add(double y, double m) {
    periods += 1.0;
    demands += static_cast<double>(y > 0.0);
    total += y;
    exposure += m;
  }
};

// Scales residuals to those of an average period. A multiplier acts on the
// sizes of an item that always sells, but on the probability of a demand for
// one that seldom does. Without scaling, an item with high demand at a peak
// would seem overdispersed and get less weight, which would bias the peak
// downwards.
struct ErrorScale {
  double base = 1.0;
  double slope = 0.0;

  double squared(double error, double m) const {
    const double scaled = error / (base + slope * m);
    return scaled * scaled;
  }
};

// An item's dispersion, and the weight that follows from it.
struct Steadiness {
  double dispersion;  // variance over mean
  double weight;      // the weight of one of its units in the group's sums
};

// Two numbers for each period, or block of periods, and two for all. They are
// rounded to a grid on which sums are exact, so that the order of the items
// does not matter.
struct Totals {
  std::vector<double> first;
  std::vector<double> second;
  double variance = 0.0;  // of the sum of `first`
  double gain = 0.0;
  std::vector<double> scratch;

  explicit Totals(std::size_t n) : first(n), second(n) {}

  void add(std::size_t t, double a, double b) {
    first[t] += on_grid(a);
    second[t] += on_grid(b);
  }
  void add_variance(double more) { variance += on_grid(more); }
  void add_gain(double more) { gain += on_grid(more); }

  friend Totals operator+(Totals a, const Totals& b) {
    for (std::size_t t = 0; t < a.first.size(); ++t) {
      a.add(t, b.first[t], b.second[t]);
    }
    a.add_variance(b.variance);
    a.add_gain(b.gain);
    return a;
  }

 private:
  static double on_grid(double x) {
    constexpr double kRounder = 0x1.8p28;
    return (x + kRounder) - kRounder;
  }
};

// The items of one group. If `workers` is not null, sums over the items run in
// parallel.
struct Group {
  const std::size_t* items;
  std::size_t size;
  const Workers* workers;

  // A group of one item needs no scaling, since there are no weights to
  // compare. A tenth of the scale is always constant, so that the residual of a
  // period with a tiny multiplier cannot dominate.
  ErrorScale error_scale(const Sales& item) const {
    const double busy = size > 1 ? 0.9 * item.demands / item.periods : 0.0;
    return {1.0 - busy, busy * item.periods / item.exposure};
  }

  // An item's coefficient of variation is taken to be at least 5%. For its
  // weight among other items it is at least 50%, because items differ in their
  // patterns, and one standing order would otherwise outweigh thousands of
  // sparse items.
  Steadiness steadiness(double squared_errors, const Sales& item) const {
    const double dispersion = std::max(squared_errors / item.total,
                                       0.0025 * item.total / item.periods);
    const double least = size > 1 ? 0.25 * (item.total / item.periods) : 0.0;
    return {dispersion, 1.0 / std::max(dispersion, least)};
  }

  // Calls add(item, totals) for each item.
  template <class Add>
  Totals sum(std::size_t length, const Add& add) const {
    constexpr std::size_t kParts = 32;
    if (workers != nullptr) {
      return workers->sum(
          size, std::max(chunk_size(16 * length), size / kParts),
          Totals(length),
          [&](std::size_t k, Totals& totals) { add(items[k], totals); });
    }
    Totals totals(length);
    for (std::size_t k = 0; k < size; ++k) {
      add(items[k], totals);
    }
    return totals;
  }
};

class Groups {
 public:
  // `group` has each item's number from 1, or 0 for none.
  explicit Groups(const std::vector<int>& group)
      : starts_(static_cast<std::size_t>(
                    *std::max_element(group.begin(), group.end())) +
                2),
        items_(group.size()) {
    for (const int g : group) {
      ++starts_[static_cast<std::size_t>(g) + 1];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    std::vector<std::size_t> next = starts_;
    for (std::size_t i = 0; i < group.size(); ++i) {
      items_[next[static_cast<std::size_t>(group[i])]++] = i;
    }
  }

  std::size_t size() const { return starts_.size() - 2; }

  // Calls visit(k, group) for the groups at(0), ..., at(n - 1). Workers share
  // the groups if there are many, and otherwise each group's items.
  template <class At, class Visitor>
  void for_each(std::size_t n, At at, std::size_t periods,
                const Workers& workers, Visitor visit) const {
    constexpr std::size_t kFew = 16;
    const auto some = [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < end; ++k) {
        const std::size_t g = at(k) + 1;
        visit(k, Group{items_.data() + starts_[g], starts_[g + 1] - starts_[g],
                       size() < kFew ? &workers : nullptr});
      }
    };
    if (size() < kFew) {
      some(0, n);
    } else {
      workers.run(n, chunk_size(32 * periods * items_.size() / size()), some);
    }
  }

 private:
  std::vector<std::size_t> starts_;
  std::vector<std::size_t> items_;
};

}  // namespace lumpy::pattern

#endif  // LUMPY_CORE_PATTERN_GROUPS_H_
