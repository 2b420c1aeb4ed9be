// The distribution of an item's total demand over a number of periods.
//
// It is a mixture over the number of demands n and the class of their sizes,
// which give the total a mean and a variance. For whole sizes it is n plus a
// Count, summed exactly where that takes few steps. Otherwise the Count is
// replaced by a gamma variable with the same two moments. For sample paths it
// is the distribution of their totals.
#ifndef LUMPY_CORE_DISTRIBUTION_TOTAL_DEMAND_H_
#define LUMPY_CORE_DISTRIBUTION_TOTAL_DEMAND_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <vector>

#include "../series.h"
#include "../special.h"
#include "counts.h"
#include "predictive.h"

namespace lumpy {

class TotalDemand {
 public:
  void reset(const Mixture& mixture) {
    whole_ = mixture.begin()->sizes.whole > 0.0;
    sampled_ = !mixture.begin()->draws.empty();
    if (sampled_) {
      tabulate_draws(mixture);
      return;
    }
    forecast_ = 0.0;
    double size = 0.0;
    for (const Predictive& predictive : mixture) {
      const double own = predictive.sizes.mean();
      forecast_ += predictive.weight * predictive.demands() * own;
      size = std::max(size, own);
    }
    set_scale(size);
    find_parts(mixture, 1);
    tabled_ = 0;
    exact_ = whole_ && start_exact();
    if (!exact_ && parts_.size() > kMostParts) {
      find_parts(mixture, (parts_.size() + kMostParts - 1) / kMostParts);
    }
  }

  // The mean of the predictive distributions. mean() is slightly higher if they
  // allow a whole size to fall below 1, as an outlier of an item that is sold
  // singly may, because such sizes are raised to 1 here.
  double forecast() const { return forecast_; }
  double mean() const { return mean_; }
  bool whole() const { return whole_; }
  // The spacing of the grid of levels that least_level() searches.
  double step() const { return step_; }
  double typical() const { return typical_; }

  // P(total <= level).
  double cdf(double level) {
    if (level < 0.0) {
      return 0.0;
    }
    if (exact_) {
      return row_of(level).cdf;
    }
    const double x = whole_ ? std::floor(level + kRounding) : level / unit_;
    double sum = none_;
    for (const Part& part : parts_) {
      sum += part.weight * part.cdf(x + (whole_ ? 0.5 : 0.0));
    }
    return std::min(1.0, sum);
  }

  // The expected demand beyond a level.
  double shortfall(double level) {
    if (level < 0.0) {
      return mean_ - level;
    }
    if (exact_) {
      const Row& row = row_of(level);
      return std::max(0.0,
                      row.shortfall - (level - row.total) * (1.0 - row.cdf));
    }
    const double x = level / unit_;
    double sum = 0.0;
    for (const Part& part : parts_) {
      const double gap = x - part.least;
      const double z = gap / part.scale();
      sum += part.weight * (part.mean * (1.0 - gamma_cdf(z, part.shape() + 1)) -
                            gap * (1.0 - gamma_cdf(z, part.shape())));
    }
    return std::max(0.0, sum) * unit_;
  }

  // The expected stock that is left over from a level.
  double surplus(double level) {
    return std::max(0.0, level - mean_ + shortfall(level));
  }

  // The least possible total above `level`, or NaN if totals are not tabled. It
  // is one unit more if there is none.
  double next_value(double level) {
    if (!exact_) {
      return kMissing;
    }
    const Row* const row = &row_of(level);
    return sampled_ && row != &table_.back() ? row[1].total : level + unit_;
  }

  double quantile(double prob) {
    return least_level(prob, [this](double level) { return cdf(level); });
  }

  // The least level at which a rising function reaches the target. Levels lie
  // on a grid, so the result never falls as the target rises.
  template <class Rising>
  double least_level(double target, Rising rising) {
    const auto gap = [&](double steps) {
      return rising(steps * step_) - (target - kSlack);
    };
    double low = 0.0;
    double below = gap(low);
    if (below >= 0.0 || (sampled_ ? mean_ == 0.0 : parts_.empty())) {
      return 0.0;
    }
    double high = std::ceil(typical_ / step_);
    double above = gap(high);
    for (int i = 0; i < kMostDoublings && above < 0.0; ++i) {
      low = high;
      below = above;
      high *= 2.0;
      above = gap(high);
    }
    // The method of false position, with the Illinois rule of halving the value
    // at an end that is kept twice. Every sixth step is a bisection, which
    // bounds the number of steps.
    int moved = 0;
    for (int i = 1; high - low > 1.0 && above >= 0.0; ++i) {
      const double share = i % 6 == 0 ? 0.5 : below / (below - above);
      const double guess =
          std::clamp(std::round(low + share * (high - low)), low + 1, high - 1);
      const double here = gap(guess);
      const int side = here >= 0.0 ? 1 : -1;
      (side > 0 ? high : low) = guess;
      (side > 0 ? above : below) = here;
      (side > 0 ? below : above) *= side == moved ? 0.5 : 1.0;
      moved = side;
    }
    return high * step_;
  }

 private:
  static constexpr double kSlack = 1e-11;  // for rounding in sums of chances
  // The tolerance for rounding error in a level that should be whole.
  static constexpr double kRounding = 1e-9;
  static constexpr double kMostExactSteps = 1e5;
  static constexpr std::size_t kMostParts = 64;
  static constexpr int kMostDoublings = 22;  // keeps the grid under 2^53 steps

  // One component of the mixture: `least` plus a random variable with this mean
  // and variance, all in multiples of `unit_`.
  struct Part {
    double weight;
    double least;
    double mean;
    double variance;

    double scale() const {
      return mean > 0.0 ? std::max(variance / mean, 1e-14 * mean) : 1e-14;
    }
    double shape() const { return std::max(mean / scale(), 1e-300); }

    double cdf(double x) const {
      return variance > 0.0
                 ? gamma_cdf((x - least) / scale(), shape())
                 : static_cast<double>(x - least >= mean * (1.0 - 1e-12));
    }
  };

  // Sets the unit and the grid of levels from the mean `size` of a demand.
  void set_scale(double size) {
    unit_ = whole_ || size == 0.0 ? 1.0 : size;
    typical_ = size > 0.0 ? std::max(size, forecast_) : 1.0;
    const double fine = typical_ * 0x1p-30;
    step_ = whole_ ? std::ceil(fine) : fine;
  }

  // For sample paths, the table has a row for 0 and one for each positive
  // total.
  void tabulate_draws(const Mixture& mixture) {
    table_.assign(1, Row{});
    mean_ = 0.0;
    // Each row's cdf first holds its own mass.
    for (const Predictive& predictive : mixture) {
      for (const Draw& draw : predictive.draws) {
        if (draw.total > 0.0) {
          table_.push_back({draw.total, predictive.weight * draw.weight, 0.0});
          mean_ += draw.total * table_.back().cdf;
        }
      }
    }
    std::sort(table_.begin(), table_.end(),
              [](const Row& a, const Row& b) { return a.total < b.total; });
    Row above{table_.back().total, 1.0, 0.0};
    for (auto row = table_.rbegin(); row != table_.rend(); ++row) {
      const double mass = row->cdf;
      *row = {row->total, std::max(0.0, above.cdf),
              above.shortfall + (above.total - row->total) * (1.0 - above.cdf)};
      above = {row->total, row->cdf - mass, row->shortfall};
    }
    forecast_ = mean_;
    exact_ = true;
    set_scale(mean_ / (mixture.demands() + 1e-300));
  }

  void find_parts(const Mixture& mixture, std::size_t group) {
    none_ = 0.0;
    mean_ = forecast_;
    parts_.clear();
    for (const Predictive& predictive : mixture) {
      find_parts(predictive, group);
    }
  }

  // Each `group` of neighbouring counts is taken as one, which keeps their mean
  // and variance.
  void find_parts(const Predictive& o, std::size_t group) {
    const double size = o.sizes.mean();
    none_ += o.weight * (size > 0.0 ? o.counts[0] : 1.0);
    for (std::size_t from = 1; from < o.counts.size() && size > 0.0;
         from += group) {
      double weight = 0.0;
      double sum = 0.0;
      double squares = 0.0;
      for (std::size_t i = 0; i < group && from + i < o.counts.size(); ++i) {
        const double chance = o.counts[from + i];
        weight += chance;
        sum += chance * static_cast<double>(i);
        squares += chance * static_cast<double>(i * i);
        if (!o.excess.empty()) {
          sum += o.excess[from + i];
          squares += 2.0 * static_cast<double>(i) * o.excess[from + i] +
                     o.excess_squared[from + i];
        }
      }
      if (weight > 1e-16) {
        const double beyond = sum / weight;
        const auto fewest = static_cast<double>(from);
        add_parts(o.sizes, o.weight * weight, fewest, beyond,
                  std::max(0.0, squares / weight - beyond * beyond) +
                      o.time_variance * (fewest + beyond) * (fewest + beyond));
      }
    }
  }

  // Adds a component for each class of sizes. The number of demands is at least
  // `fewest`, with mean fewest + beyond and the given `variance`.
  void add_parts(const SizeLaw& law, double weight, double fewest,
                 double beyond, double variance) {
    const double n = std::max(0.0, fewest + beyond);
    const double least = whole_ ? fewest : 0.0;
    law.for_each_class(n, [&](const SizeClass& c) {
      const double size = c.size / unit_;
      mean_ += weight * c.weight * std::max(0.0, least - n * size);
      parts_.push_back({weight * c.weight, least,
                        std::max(0.0, n * size - least),
                        (n * (c.own + n * c.shared) + variance) * size * size});
    });
  }

  // False if the exact sum would be slow, or would start from an underflow.
  bool start_exact() {
    terms_.clear();
    top_ = 0.0;
    if (parts_.empty()) {
      return true;
    }
    // The estimate of the work discounts components of low weight, since their
    // far tails are seldom evaluated.
    double reach = 0.0;
    for (const Part& part : parts_) {
      const double end =
          part.least + part.mean + 8.0 * std::sqrt(part.variance) +
          (part.mean > 0.0 ? 30.0 * std::max(1.0, part.variance / part.mean)
                           : 0.0);
      top_ = std::max(top_, std::ceil(end));
      reach = std::max(reach, end * std::min(1.0, 0.02 + part.weight));
    }
    if (reach * static_cast<double>(parts_.size()) > kMostExactSteps) {
      return false;
    }
    for (const Part& part : parts_) {
      const Count law(part.mean, part.variance);
      if (law.log_zero < -600.0) {
        return false;
      }
      terms_.push_back({law, static_cast<std::ptrdiff_t>(part.least),
                        part.weight * std::exp(law.log_zero)});
    }
    return true;
  }

  struct Row {
    double total;
    double cdf;
    double shortfall;
  };

  const Row& row_of(double level) {
    if (sampled_) {
      const double most = level + kRounding * unit_;
      return *std::prev(std::partition_point(
          table_.begin(), table_.end(),
          [most](const Row& row) { return row.total <= most; }));
    }
    const auto wanted =
        static_cast<std::ptrdiff_t>(std::min(level + kRounding, top_));
    if (wanted >= tabled_) {
      extend_table(wanted);
    }
    return table_.begin()[wanted];
  }

  // The table is computed only as far as the highest level asked for.
  void extend_table(std::ptrdiff_t last) {
    table_.resize(std::max(table_.size(), static_cast<std::size_t>(last + 1)));
    Row* const rows = table_.data();
    std::fill(rows + tabled_, rows + last + 1, Row{});
    // Each row's cdf first gathers its own mass.
    for (Term& term : terms_) {
      double mass = term.mass;
      std::ptrdiff_t total = std::max(tabled_, term.least);
      for (auto k = static_cast<double>(total - term.least);
           total <= last && mass > 0.0; ++total, k += 1.0) {
        rows[total].cdf += mass;
        mass *= term.law.next_ratio(k);
      }
      term.mass = mass;
    }
    Row row =
        tabled_ > 0 ? rows[tabled_ - 1] : Row{-1.0, none_, mean_ + 1.0 - none_};
    for (; tabled_ <= last; ++tabled_) {
      row = {row.total + 1.0, std::min(1.0, row.cdf + rows[tabled_].cdf),
             row.shortfall - (1.0 - row.cdf)};
      row.cdf = row.total >= top_ ? 1.0 : row.cdf;
      rows[tabled_] = row;
    }
  }

  struct Term {
    Count law;
    std::ptrdiff_t least;
    double mass;  // of the next total in the table
  };

  double forecast_ = 0.0;
  double mean_ = 0.0;
  double unit_ = 1.0;
  double step_ = 1.0;
  double typical_ = 1.0;
  double none_ = 1.0;  // the chance of no demand
  double top_ = 0.0;   // the table's last total
  bool whole_ = true;
  bool exact_ = true;
  bool sampled_ = false;
  std::ptrdiff_t tabled_ = 0;
  std::vector<Row> table_;
  std::vector<Part> parts_;
  std::vector<Term> terms_;
};

}  // namespace lumpy

#endif  // LUMPY_CORE_DISTRIBUTION_TOTAL_DEMAND_H_
