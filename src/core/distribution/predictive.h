// The predictive distribution of an item's demand over some coming periods, as
// the distribution of the number of demands and that of their sizes.
#ifndef LUMPY_CORE_DISTRIBUTION_PREDICTIVE_H_
#define LUMPY_CORE_DISTRIBUTION_PREDICTIVE_H_

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

namespace lumpy {

// One component of the mixture for sizes, which vary around a mean that is
// itself uncertain. `own` is the variance that is independent between demands,
// and `shared` that of their common mean. Both are relative to size squared, so
// the total of n demands has variance (n own + n^2 shared) size^2.
struct SizeClass {
  double weight = 0.0;
  double size = 0.0;
  double own = 0.0;
  double shared = 0.0;
  double outlier = 0.0;  // the probability that a demand is an outlier
};

// The distribution of sizes: a mixture in which all of an item's demands come
// from the same class. Rarely a demand is an outlier, whose size is multiplied
// by a random factor. Totals that include an outlier form one more class, so
// that they lengthen the tail without widening the rest.
struct SizeLaw {
  std::array<SizeClass, 3> classes;
  double whole = 1.0;  // 1 if sizes are whole numbers, so at least 1; else 0
  double outlier_mean = 1.0;  // the mean of an outlier's factor
  double outlier_variance = 0.0;

  double mean() const {
    double sum = 0.0;
    for (const SizeClass& c : classes) {
      sum += c.weight * c.size * with_outliers(c);
    }
    return sum;
  }

  double spread() const {
    double sum = 0.0;
    for (const SizeClass& c : classes) {
      sum += c.weight * c.own;
    }
    return sum;
  }

  // The mean if every size were the least that it can be.
  double least_mean() const {
    double sum = 0.0;
    for (const SizeClass& c : classes) {
      sum += c.size > 0.0 ? c.weight * whole * with_outliers(c) : 0.0;
    }
    return sum;
  }

  // The distribution with its mean multiplied by `factor`, and each size's own
  // variance by `noisier`. A factor below 1 shrinks only the part of a size
  // that is above the minimum.
  SizeLaw scaled(double factor, double noisier) const {
    const double excess = mean() - least_mean();
    const double kept =
        std::max(0.0, factor * mean() - least_mean()) / (excess + 1e-300);
    SizeLaw law = *this;
    for (SizeClass& c : law.classes) {
      c.size = factor < 1.0 && c.size > 0.0 ? whole + (c.size - whole) * kept
                                            : c.size * factor;
      c.own *= noisier;
    }
    return law.feasible();
  }

  SizeLaw feasible() const {
    SizeLaw law = *this;
    for (SizeClass& c : law.classes) {
      c = feasible(c);
    }
    return law;
  }

  // Calls visit(class) for the classes that n demands may be of.
  template <class Visitor>
  void for_each_class(double n, Visitor visit) const {
    constexpr double kRare = 0.01;
    const double unit =
        std::max({classes[0].size, classes[1].size, classes[2].size, 1e-300});
    const double outlier_square =
        outlier_variance + std::pow(outlier_mean - 1.0, 2);
    SizeClass rare;
    for (const SizeClass& c : classes) {
      if (c.weight == 0.0) {
        continue;
      }
      const double common =
          c.weight > kRare ? c.weight * std::pow(1.0 - c.outlier, n) : 0.0;
      if (common > 0.0) {
        visit(SizeClass{common, c.size, c.own, c.shared});
      }
      // The outlier class gets the moments of the whole class, less those of
      // its part without outliers.
      const double size = c.size / unit;
      const double factor = with_outliers(c);
      rare.weight += c.weight - common;
      rare.size += (c.weight * factor - common) * size;
      rare.own += ((c.weight - common) * c.own +
                   c.weight * c.outlier * outlier_square * (1.0 + c.shared)) *
                  size * size;
      rare.shared += (c.weight * factor * factor - common) * (1.0 + c.shared) *
                     size * size;
    }
    if (rare.weight > 1e-9) {
      const double size = rare.size / rare.weight;
      const double square = rare.weight * size * size;
      visit(feasible({rare.weight, size * unit, rare.own / square,
                      std::max(0.0, rare.shared / square - 1.0)}));
    }
  }

 private:
  double with_outliers(const SizeClass& c) const {
    return 1.0 + c.outlier * (outlier_mean - 1.0);
  }

  // Limits the variances to what whole numbers allow. Sizes with a mean of 4.75
  // cannot all be the same, and those with a mean of 1.01 must nearly all be 1.
  SizeClass feasible(SizeClass c) const {
    if (whole > 0.0 && c.size > 0.0) {
      const double excess = std::max(0.0, c.size - 1.0);
      const double square = c.size * c.size;
      const double part = c.size - std::floor(c.size);
      const double least = part * (1.0 - part) > 1e-9 ? part * (1.0 - part) : 0;
      const double most = excess * (1.0 + 3.0 * c.own * c.size);
      c.own = std::max(least, std::min(c.own * square, most)) / square;
      c.shared = std::min(c.shared, c.shared * 9.0 * excess * excess / square);
    }
    return c;
  }
};

// The total and the number of demands of one sample path over those periods.
struct Draw {
  double total;
  double demands;
  double weight;
};

struct Predictive {
  // If there are draws, they define the distribution, and of `counts`, `sizes`
  // and the excesses only `sizes.whole` is used.
  std::vector<Draw> draws;
  std::vector<double> counts;  // the chances of 0, 1, 2, ... demands
  SizeLaw sizes;
  // If mean sizes differ between periods, n demands have the expected total of
  // n + e average ones, where e depends on the periods in which they fall.
  // These hold counts[n] times the means of e and of its square, and are
  // otherwise empty.
  std::vector<double> excess;
  std::vector<double> excess_squared;

  double weight = 1.0;  // in a mixture
  // The squared coefficient of variation of the length of the time covered.
  double time_variance = 0.0;

  double demands() const {
    double sum = 0.0;
    for (const Draw& draw : draws) {
      sum += draw.weight * draw.demands;
    }
    for (std::size_t n = 1; n < counts.size(); ++n) {
      sum += static_cast<double>(n) * counts[n];
    }
    return sum;
  }

  double mean() const { return demands() * sizes.mean(); }
};

// A mixture of predictive distributions, such as one for each possible lead
// time. Clearing it keeps its memory for reuse.
class Mixture {
 public:
  void clear() { size_ = 0; }

  Predictive& add() {
    all_.resize(std::max(all_.size(), ++size_));
    Predictive& predictive = all_[size_ - 1];
    predictive.weight = 1.0;
    predictive.time_variance = 0.0;
    predictive.draws.clear();
    return predictive;
  }

  const Predictive* begin() const { return all_.data(); }
  const Predictive* end() const { return all_.data() + size_; }

  double demands() const {
    double sum = 0.0;
    for (const Predictive& predictive : *this) {
      sum += predictive.weight * predictive.demands();
    }
    return sum;
  }

  // Makes each distribution size-biased: the probability of n demands is
  // weighted in proportion to n.
  void weigh_by_demands() {
    for (std::size_t k = 0; k < size_; ++k) {
      Predictive& o = all_[k];
      const double mean = o.demands();
      for (Draw& draw : o.draws) {
        draw.weight *= mean > 0.0 ? draw.demands / mean : 1.0;
      }
      for (std::size_t n = 0; n < o.counts.size() && mean > 0.0; ++n) {
        const double factor = static_cast<double>(n) / mean;
        o.counts[n] *= factor;
        if (!o.excess.empty()) {
          o.excess[n] *= factor;
          o.excess_squared[n] *= factor;
        }
      }
    }
  }

 private:
  std::vector<Predictive> all_;
  std::size_t size_ = 0;
};

}  // namespace lumpy

#endif  // LUMPY_CORE_DISTRIBUTION_PREDICTIVE_H_
