// One product's part in marginal analysis, when a warehouse supplies its
// branches. The optimiser uses it in place of a Frontier for the warehouse's
// row.
//
// A few levels are tried for the warehouse, and each determines the backorders
// that it owes the branches. The branches' steps are then taken in order of
// gain per cost. The product's points are the Pareto-efficient ones among all
// of these. The supplier's packs apply to the product as a whole, so a point
// costs what one item would, with the sum of the levels as its own.
#ifndef LUMPY_CORE_STOCK_NETWORK_H_
#define LUMPY_CORE_STOCK_NETWORK_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "frontier.h"
#include "pipeline.h"

namespace lumpy::stock {

class NetworkFrontier {
 public:
  explicit NetworkFrontier(const Problem& problem)
      : problem_(&problem), warehouse_(problem) {}

  // False for a branch's row, and for a product that cannot take part.
  bool reset(std::size_t row) {
    const Terms terms = problem_->terms(row);
    if (terms.branch > 0.0 || !warehouse_.reset(row)) {
      return false;
    }
    const Rows& rows =
        problem_->ties->products[static_cast<std::size_t>(terms.product) - 1];
    row_ = row;
    pipeline_.reset(warehouse_.policy());
    worth_ = terms.share * warehouse_.worth();
    all_.resize(std::max(all_.size(), rows.size()),
                Branch{Frontier(*problem_)});
    size_ = 0;
    for (const std::size_t branch : rows) {
      Branch& b = all_[size_];
      if (branch != row && b.frontier.reset(branch)) {
        b.row = branch;
        b.lot = pipeline_.lot(b.frontier.policy());
        worth_ += b.frontier.worth();
        ++size_;
      }
    }
    choose_levels();
    return true;
  }

  double worth() const { return worth_; }

  // The gain with every row at the highest level that it may have.
  double reach() {
    double gain = at_warehouse(levels_.back()).gain;
    for (std::size_t j = 0; j < size_; ++j) {
      gain += all_[j].frontier.reach();
    }
    return gain;
  }

  // Lists the product's points. A point's `level` is a code: the index of the
  // warehouse's level, plus kLevels times the number of branch steps taken.
  const Points& trace(double least_ratio) {
    points_.clear();
    for (std::size_t k = 0; k < levels_.size(); ++k) {
      Point sum = start(levels_[k], least_ratio);
      auto code = static_cast<double>(k);
      points_.push_back(priced(sum, code));
      for (const Step& step : steps_) {
        add(step.to, 1.0, sum);
        add(step.from, -1.0, sum);
        points_.push_back(priced(sum, code += kLevels));
      }
    }
    if (const std::optional<Point> before = previous()) {
      points_.push_back(*before);
    }
    std::stable_sort(
        points_.begin(), points_.end(),
        [](const Point& a, const Point& b) { return a.cost < b.cost; });
    double most = -1.0;
    const auto beaten = [&most](const Point& point) {
      const bool is_beaten = point.gain <= most;
      most = std::max(most, point.gain);
      return is_beaten;
    };
    points_.erase(std::remove_if(points_.begin(), points_.end(), beaten),
                  points_.end());
    return points_;
  }

  // The point with every row at its previous level, if those are all allowed.
  std::optional<Point> previous() {
    const std::optional<Point> own = warehouse_.previous();
    if (!own) {
      return std::nullopt;
    }
    Point sum = at_warehouse(own->level);
    for (std::size_t j = 0; j < size_; ++j) {
      const std::optional<Point> before = all_[j].frontier.previous();
      if (!before) {
        return std::nullopt;
      }
      all_[j].level = before->level;
      add(*before, 1.0, sum);
    }
    return priced(sum, kPrevious);
  }

  // Levels are codes here, so there are no points between two of them to
  // search.
  template <class Fits>
  Point last_between(Point near, double /*far*/, Fits /*fits*/) {
    return near;
  }

  // Writes the level of each of the product's rows at a point that was traced.
  void decode(double code, double least_ratio, std::vector<double>& levels) {
    if (code == kPrevious) {
      levels[row_] = warehouse_.policy().terms().previous_level;
      previous();
    } else {
      levels[row_] =
          levels_[static_cast<std::size_t>(std::fmod(code, kLevels))];
      start(levels[row_], least_ratio);
      for (std::size_t k = 0; k < static_cast<std::size_t>(code / kLevels);
           ++k) {
        all_[steps_[k].item].level = steps_[k].to.level;
      }
    }
    for (std::size_t j = 0; j < size_; ++j) {
      levels[all_[j].row] = all_[j].level;
    }
  }

 private:
  // An upper bound on the number of levels that are tried for the warehouse.
  static constexpr double kLevels = 64.0;
  static constexpr double kPrevious = -1.0;

  struct Branch {
    Frontier frontier;
    std::size_t row = 0;
    double lot = 1.0;
    double level = 0.0;
  };

  // Every level while they are few, and otherwise some quantiles of the demand
  // over the lead time, within the warehouse's bounds. With a gap, those are
  // tried both as levels and as reorder points.
  void choose_levels() {
    constexpr double kFew = 16.0;
    Policy& policy = warehouse_.policy();
    const double top = policy.demand().from_now().closing.quantile(0.999);
    levels_ = {0.0, top};
    if (pipeline_.demand().whole() && top <= kFew) {
      for (int level = 1; level < static_cast<int>(top); ++level) {
        levels_.push_back(level);
      }
    } else {
      for (const double chance : {0.01, 0.12, 0.3, 0.5, 0.7, 0.88, 0.98}) {
        levels_.push_back(pipeline_.demand().quantile(chance));
      }
    }
    if (policy.has_gap()) {
      for (std::size_t k = 0, n = levels_.size(); k < n; ++k) {
        levels_.push_back(levels_[k] + policy.lowest());
        levels_[k] = k > 0 ? std::max(levels_[k], policy.lowest()) : 0.0;
      }
    }
    if (const std::optional<Point> before = warehouse_.previous()) {
      levels_.push_back(before->level);
    }
    for (double& level : levels_) {
      level = std::max(policy.floor(), std::min(level, policy.ceiling()));
    }
    std::sort(levels_.begin(), levels_.end());
    levels_.erase(std::unique(levels_.begin(), levels_.end()), levels_.end());
  }

  // Adds a branch's point to a sum of levels, gains and bonuses. The sum's gain
  // leaves out any bonus.
  void add(const Point& point, double sign, Point& sum) const {
    sum.level += sign * point.level;
    sum.gain += sign * point.gain;
    sum.gain -= problem_->gain_per_cost > 0.0 ? sign * point.bonus : 0.0;
    sum.bonus += sign * point.bonus;
  }

  Point priced(const Point& sum, double code) {
    return warehouse_.with_bonus({code, warehouse_.cost(sum.level), sum.gain},
                                 sum.bonus);
  }

  // Starts a sum with the warehouse at `level`, and has the branches wait for
  // it. The warehouse itself gains only from its own customers.
  Point at_warehouse(double level) {
    Policy& policy = warehouse_.policy();
    Point sum = warehouse_.at(level);
    sum.gain *= policy.terms().share;
    if (level == policy.terms().previous_level) {
      sum.bonus = warehouse_.bonus_for(sum.cost);
    }
    const Backlog all = pipeline_.backorders(policy, level);
    for (std::size_t j = 0; j < size_; ++j) {
      Branch& b = all_[j];
      b.frontier.wait_for(all.part(b.frontier.policy().terms().share, b.lot));
    }
    return sum;
  }

  // Returns the sum with the warehouse at `level` and each branch at its lowest
  // level, and lists in `steps_` the branches' steps from there. A warehouse at
  // 0 would pay its order cost for every request, so if it has a gap, that
  // level is only for a product that is not stocked.
  Point start(double level, double least_ratio) {
    Point sum = at_warehouse(level);
    const bool stocked =
        level > 0.0 || !warehouse_.policy().has_gap() || levels_.size() == 1;
    steps_.clear();
    for (std::size_t j = 0; j < size_; ++j) {
      const Points& points = all_[j].frontier.trace(least_ratio);
      find_corners(points, corners_);
      all_[j].level = points[corners_[0]].level;
      add(points[corners_[0]], 1.0, sum);
      if (stocked) {
        add_steps(j, points, corners_, steps_);
      }
    }
    sort_steps(steps_);
    return sum;
  }

  const Problem* problem_;
  std::size_t row_ = 0;
  Frontier warehouse_;
  Pipeline pipeline_;
  std::vector<Branch> all_;
  std::size_t size_ = 0;  // the branches that take part
  double worth_ = 0.0;
  std::vector<double> levels_;
  std::vector<Step> steps_;
  std::vector<std::size_t> corners_;
  Points points_;
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_NETWORK_H_
