// An item's part in marginal analysis (Sherbrooke's system approach): the steps
// by which more stock buys more service, the best buy first.
//
// A lumpy item gains little until it can meet a whole order, so its steps are
// those of the concave envelope of gain against level.
#ifndef LUMPY_CORE_STOCK_FRONTIER_H_
#define LUMPY_CORE_STOCK_FRONTIER_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

namespace lumpy {

// Steps are tallied by their gain per unit of money, in bins about 1% wide, so
// that no list of all of them is needed. Bin 0 has the best buys.
inline constexpr std::size_t kBins = 8192;

inline std::size_t bin_of(double gain_per_cost) {
  const double bin = 0.5 * kBins - 64.0 * std::log2(gain_per_cost);
  return static_cast<std::size_t>(std::clamp(bin, 0.0, kBins - 1.0));
}

// No step in this bin or before it gains less.
inline double least_gain_per_cost(double bin) {
  return bin < kBins - 1.0 ? std::exp2((0.5 * kBins - bin - 1.0) / 64.0) : 0.0;
}

class Frontier {
 public:
  struct Point {
    double level;
    double share;  // of the item's demand that is met
  };

  // Follows share(level) from the `least` level to the `most`, or until next to
  // nothing, or no more than `ignored`, is unmet. `typical` is a level to start
  // from, and levels are multiples of `step`.
  template <class Share>
  void trace(Share share, double least, double most, double ignored,
             double typical, double step) {
    ignored_ = std::max(kUnmet, ignored);
    points_.assign(1, {least, share(least)});
    most = std::floor(most / step + 1e-9) * step;
    double next = std::max(least + step, std::ceil(typical / step) * step);
    for (int i = 0; i < kMostDoublings && points_.back().level < most &&
                    1.0 - points_.back().share > ignored_;
         ++i, next *= 2.0) {
      const double level = std::min(next, most);
      fill_in(share, {level, share(level)}, step);
    }
  }

  const std::vector<Point>& points() const { return points_; }

  // Calls visit(from, to) for each step of the envelope. No share counts for
  // more than `enough`.
  template <class Visitor>
  void for_each_step(double enough, Visitor visit) {
    hull_.clear();
    for (Point p : points_) {
      p.share = std::min(p.share, enough);
      if (!hull_.empty() && p.share <= hull_.back().share) {
        continue;
      }
      while (hull_.size() > 1 && slope(hull_[hull_.size() - 2], hull_.back()) <
                                     slope(hull_.back(), p)) {
        hull_.pop_back();
      }
      hull_.push_back(p);
    }
    for (std::size_t k = 1; k < hull_.size(); ++k) {
      visit(hull_[k - 1], hull_[k]);
    }
  }

 private:
  static constexpr double kUnmet = 5e-4;
  static constexpr int kMostDoublings = 22;

  static double slope(const Point& a, const Point& b) {
    return (b.share - a.share) / (b.level - a.level);
  }

  // Adds the points up to `last`: every level while they are few, and otherwise
  // enough that no gap hides 3% of the demand, or a third of what is unmet.
  template <class Share>
  void fill_in(Share share, Point last, double step) {
    constexpr double kFewLevels = 32.0;
    pending_.assign(1, last);
    while (!pending_.empty() && 1.0 - points_.back().share > ignored_) {
      const Point& a = points_.back();
      const Point b = pending_.back();
      const double half = std::floor(0.5 * (b.level - a.level) / step + 1e-6);
      const bool coarse =
          b.level <= kFewLevels * step ||
          b.share - a.share > std::min(0.03, (1.0 - a.share) / 3.0);
      if (half >= 1.0 && coarse && half * step > 1e-4 * b.level) {
        const double level = a.level + half * step;
        pending_.push_back({level, share(level)});
      } else {
        points_.push_back(b);
        pending_.pop_back();
      }
    }
  }

  double ignored_ = kUnmet;
  std::vector<Point> points_;
  std::vector<Point> pending_;
  std::vector<Point> hull_;
};

}  // namespace lumpy

#endif  // LUMPY_CORE_STOCK_FRONTIER_H_
