// The distribution of an item's total demand over a number of periods.
//
// It is a mixture over the number of demands n. Given n, the total has mean
// n size and variance (n spread + n^2 size_doubt) size^2. For whole sizes it is
// n plus a Count, summed exactly where that takes few steps. Otherwise the
// Count is replaced by a gamma variable with the same two moments.
#ifndef LUMPY_CORE_TOTAL_DEMAND_H_
#define LUMPY_CORE_TOTAL_DEMAND_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "counts.h"
#include "outlook.h"
#include "special.h"

namespace lumpy {

class TotalDemand {
 public:
  void reset(const Outlook& outlook, std::size_t periods) {
    mean_ = outlook.rate() * static_cast<double>(periods);
    find_parts(outlook, periods);
    cdf_.clear();
    exact_ = whole_ && start_exact();
    if (!exact_) {
      merge_parts();
    }
  }

  double mean() const { return mean_; }

  // P(total <= level).
  double cdf(double level) {
    if (level < 0.0) {
      return 0.0;
    }
    const double x = whole_ ? whole_units(level) : level / unit_;
    if (exact_) {
      return exact_cdf(x);
    }
    double sum = none_;
    for (const Part& part : parts_) {
      sum += part.weight *
             gamma_cdf((x + (whole_ ? 0.5 : 0.0) - part.least) / part.scale(),
                       part.shape());
    }
    return std::min(1.0, sum);
  }

  // The expected demand beyond a level that is not negative.
  double shortfall(double level) {
    const double x = level / unit_;
    double sum = 0.0;
    if (exact_) {
      const double below = whole_units(level);
      sum = mean_ / unit_ - (x - below) * (1.0 - exact_cdf(below));
      for (std::size_t t = 0; t < index(below); ++t) {
        sum -= 1.0 - cdf_[t];
      }
    } else {
      for (const Part& part : parts_) {
        const double gap = x - part.least;
        const double z = gap / part.scale();
        sum +=
            part.weight * (part.mean * (1.0 - gamma_cdf(z, part.shape() + 1)) -
                           gap * (1.0 - gamma_cdf(z, part.shape())));
      }
    }
    return std::max(0.0, sum) * unit_;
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
    if (below >= 0.0 || parts_.empty()) {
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
    // False position, halving the weight of an end that stays (the Illinois
    // rule), with a bisection now and then to bound the steps.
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
  static constexpr double kMostExactSteps = 1e5;
  static constexpr std::size_t kMostParts = 64;
  static constexpr int kMostDoublings = 22;  // keeps the grid under 2^53 steps

  // A total of `least` plus something with this mean and variance, in units.
  struct Part {
    double weight;
    double least;
    double mean;
    double variance;

    double scale() const { return std::max(variance / mean, 1e-14 * mean); }
    double shape() const { return mean / scale(); }
  };

  void find_parts(const Outlook& o, std::size_t periods) {
    const auto span = static_cast<double>(periods);
    const double doubt = periods > 0 ? o.size_doubt.over(span) : 0.0;
    // Sizes that never vary are counted in units of one size.
    const bool constant =
        o.excess() <= 0.0 || (o.spread + doubt < 1e-20 &&
                              (o.whole == 0.0 || o.size == std::floor(o.size)));
    whole_ = constant || o.whole > 0.0;
    unit_ = whole_ && !constant ? 1.0 : o.size;
    const double size = o.size / unit_;
    const double least = whole_ ? 1.0 : 0.0;
    typical_ = std::max(o.size, mean_);
    const double fine = typical_ * 0x1p-30;
    step_ = whole_ ? unit_ * std::ceil(fine / unit_) : fine;

    Beta(o.chance, o.chance_doubt.over(span)).counts(periods, weights_);
    none_ = weights_[0];
    parts_.clear();
    for (std::size_t i = 1; i <= periods; ++i) {
      const auto n = static_cast<double>(i);
      if (weights_[i] > 1e-16) {
        parts_.push_back(
            {weights_[i], n * least, n * (size - least),
             constant ? 0.0 : n * (o.spread + n * doubt) * size * size});
      }
    }
  }

  // False if the exact sum would be slow, or would start from an underflow.
  bool start_exact() {
    terms_.clear();
    top_ = 0.0;
    if (parts_.empty()) {
      return true;
    }
    const Part& last = parts_.back();
    top_ = last.least;
    if (last.mean > 0.0) {
      top_ = std::ceil(top_ + last.mean + 8.0 * std::sqrt(last.variance) +
                       30.0 * std::max(1.0, last.variance / last.mean));
      if (top_ * static_cast<double>(parts_.size()) > kMostExactSteps) {
        return false;
      }
    }
    for (const Part& part : parts_) {
      const Count law(part.mean, part.variance);
      if (law.log_zero < -600.0) {
        return false;
      }
      terms_.push_back({law, part.least, part.weight * std::exp(law.log_zero)});
    }
    spent_ = 0;
    return true;
  }

  // Extends the table of the distribution only as far as it is asked for.
  double exact_cdf(double x) {
    const std::size_t wanted = index(x);
    while (cdf_.size() <= wanted) {
      const auto total = static_cast<double>(cdf_.size());
      double sum = cdf_.empty() ? none_ : cdf_.back();
      for (std::size_t i = spent_;
           i < terms_.size() && terms_[i].least <= total; ++i) {
        Term& term = terms_[i];
        sum += term.mass;
        term.mass *= term.law.next_ratio(total - term.least);
        spent_ += static_cast<std::size_t>(i == spent_ && term.mass == 0.0);
      }
      cdf_.push_back(total >= top_ ? 1.0 : std::min(1.0, sum));
    }
    return cdf_[wanted];
  }

  // Joins neighbouring parts, keeping their mean and variance.
  void merge_parts() {
    const std::size_t group = (parts_.size() + kMostParts - 1) / kMostParts;
    if (group <= 1) {
      return;
    }
    std::size_t kept = 0;
    for (std::size_t from = 0; from < parts_.size(); from += group) {
      Part sum{0.0, parts_[from].least, 0.0, 0.0};
      for (std::size_t i = from; i < std::min(from + group, parts_.size());
           ++i) {
        const Part& part = parts_[i];
        const double mean = part.least - sum.least + part.mean;
        sum.weight += part.weight;
        sum.mean += part.weight * mean;
        sum.variance += part.weight * (part.variance + mean * mean);
      }
      sum.mean /= sum.weight;
      sum.variance = sum.variance / sum.weight - sum.mean * sum.mean;
      parts_[kept++] = sum;
    }
    parts_.resize(kept);
  }

  double whole_units(double level) const {
    return std::floor(level / unit_ + 1e-9);
  }
  std::size_t index(double x) const {
    return static_cast<std::size_t>(std::min(x, top_));
  }

  struct Term {
    Count law;
    double least;
    double mass;  // of the next total in the table
  };

  double mean_ = 0.0;
  double unit_ = 1.0;
  double step_ = 1.0;
  double typical_ = 1.0;
  double none_ = 1.0;  // the chance of no demand
  double top_ = 0.0;   // the table's last total
  bool whole_ = true;
  bool exact_ = true;
  std::size_t spent_ = 0;  // terms before this one have nothing left to add
  std::vector<double> weights_;
  std::vector<double> cdf_;
  std::vector<Part> parts_;
  std::vector<Term> terms_;
};

}  // namespace lumpy

#endif  // LUMPY_CORE_TOTAL_DEMAND_H_
