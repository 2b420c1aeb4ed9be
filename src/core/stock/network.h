// One product's part in marginal analysis, when a warehouse supplies its
// branches. The optimiser uses it in place of a Frontier for the warehouse's
// row.
//
// A few levels are tried for the warehouse, and each determines the backorders
// that it owes the branches. The branches' steps are then taken in order of
// gain per cost. The product's points are the Pareto-efficient ones among all
// of these.
#ifndef LUMPY_CORE_STOCK_NETWORK_H_
#define LUMPY_CORE_STOCK_NETWORK_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "backlog.h"
#include "envelope.h"
#include "frontier.h"

namespace lumpy::stock {

class NetworkFrontier {
 public:
  explicit NetworkFrontier(const Problem& problem)
      : problem_(&problem), warehouse_(problem) {}

  // False for a branch's row, and for a product that cannot take part.
  bool reset(std::size_t row) {
    const std::vector<std::size_t>& rows = problem_->branches[row];
    if (problem_->terms(row).warehouse != static_cast<double>(row + 1) ||
        !warehouse_.reset(row)) {
      return false;
    }
    row_ = row;
    const double lead_time = warehouse_.policy().terms().lead_time;
    warehouse_.policy().demand().between(0.0, lead_time, pipeline_);
    worth_ = own_share() * warehouse_.worth();
    all_.resize(std::max(all_.size(), rows.size()),
                Branch{Frontier(*problem_)});
    size_ = 0;
    for (const std::size_t branch : rows) {
      Branch& b = all_[size_];
      if (b.frontier.reset(branch)) {
        ItemDemand& demand = b.frontier.policy().demand();
        demand.between(0.0, lead_time, stretch_);
        const Backlog total = beyond(stretch_, 0.0);
        b.row = branch;
        b.lot = total.variance / (total.mean + 1e-300);
        worth_ += b.frontier.worth();
        ++size_;
      }
    }
    choose_levels();
    return true;
  }

  double worth() const { return worth_; }

  // Lists the product's points. A point's `level` is a code: the index of the
  // warehouse's level, plus kLevels times the number of branch steps taken.
  const Points& trace(double least_ratio) {
    points_.clear();
    for (std::size_t k = 0; k < levels_.size(); ++k) {
      Point point = start(levels_[k], least_ratio);
      point.level = static_cast<double>(k);
      points_.push_back(point);
      for (const Step& step : steps_) {
        point = {point.level + kLevels, point.cost + step.cost,
                 point.gain + step.gain};
        points_.push_back(point);
      }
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

  // Levels are codes here, so there are no points between two of them to
  // search.
  template <class Fits>
  Point last_between(Point near, double /*far*/, Fits /*fits*/) {
    return near;
  }

  // Calls visit(row, level, backlog) for each row at a point that was traced.
  template <class Visitor>
  void decode(double code, double least_ratio, Visitor visit) {
    const double level =
        levels_[static_cast<std::size_t>(std::fmod(code, kLevels))];
    start(level, least_ratio);
    for (std::size_t k = 0; k < static_cast<std::size_t>(code / kLevels); ++k) {
      all_[steps_[k].branch].level = steps_[k].level;
    }
    visit(row_, level, Backlog{});
    for (std::size_t j = 0; j < size_; ++j) {
      visit(all_[j].row, all_[j].level, all_[j].backlog);
    }
  }

 private:
  // An upper bound on the number of levels that are tried for the warehouse.
  static constexpr double kLevels = 64.0;

  struct Branch {
    Frontier frontier;
    std::size_t row = 0;
    double lot = 1.0;  // its demand's variance over its mean
    double level = 0.0;
    Backlog backlog{};
  };

  struct Step {
    double ratio;
    std::size_t branch;
    double level;
    double cost;
    double gain;
  };

  // The share of the product's demand that the warehouse sells directly, and
  // meets from its own stock.
  double own_share() { return warehouse_.policy().terms().share; }

  // Every level while they are few, and otherwise some quantiles of the demand
  // over the lead time, within the warehouse's bounds.
  void choose_levels() {
    constexpr double kFew = 16.0;
    Policy& policy = warehouse_.policy();
    const double top = policy.demand().from_now().closing.quantile(0.999);
    levels_ = {0.0, top};
    if (pipeline_.whole() && top <= kFew) {
      for (int level = 1; level < static_cast<int>(top); ++level) {
        levels_.push_back(level);
      }
    } else {
      for (const double chance : {0.01, 0.05, 0.12, 0.2, 0.3, 0.4, 0.5, 0.6,
                                  0.7, 0.8, 0.88, 0.94, 0.98, 0.995}) {
        levels_.push_back(pipeline_.quantile(chance));
      }
    }
    for (double& level : levels_) {
      level = std::max(policy.floor(), std::min(level, policy.ceiling()));
    }
    std::sort(levels_.begin(), levels_.end());
    levels_.erase(std::unique(levels_.begin(), levels_.end()), levels_.end());
  }

  // The warehouse's backorders at a level, averaged over the inventory
  // positions that the supplier's packs and minimum lead to.
  Backlog backorders(double level) {
    if (level == 0.0 || !warehouse_.policy().lots().any()) {
      return beyond(pipeline_, level);
    }
    const Shelf shelf = warehouse_.policy().long_run(level).shelf;
    const double mean = shelf.expect(
        level, [this](double stock) { return pipeline_.shortfall(stock); });
    const double square = shelf.expect(level, [this](double stock) {
      return beyond(pipeline_, stock).square();
    });
    return {mean, square - mean * mean};
  }

  // Returns the point with the warehouse at `level` and each branch at its
  // lowest level, and lists in `steps_` the branches' steps from there.
  Point start(double level, double least_ratio) {
    Point sum = warehouse_.at(level);
    sum.gain *= own_share();
    const Backlog all = backorders(level);
    steps_.clear();
    for (std::size_t j = 0; j < size_; ++j) {
      Branch& b = all_[j];
      b.backlog = all.part(b.frontier.policy().terms().share, b.lot);
      b.frontier.wait_for(b.backlog);
      const Points& points = b.frontier.trace(least_ratio);
      find_corners(points, corners_);
      const Point* from = &points[corners_[0]];
      b.level = from->level;
      sum.cost += from->cost;
      sum.gain += from->gain;
      // Levels between two corners of the envelope all take that segment's gain
      // per cost, so that sorting keeps them in order.
      for (std::size_t k = 1; k < corners_.size(); ++k) {
        const Point& corner = points[corners_[k]];
        const double ratio = gain_per_cost(*from, corner);
        for (; from != &corner; ++from) {
          const Point& to = from[1];
          steps_.push_back(
              {ratio, j, to.level, to.cost - from->cost, to.gain - from->gain});
        }
      }
    }
    std::stable_sort(
        steps_.begin(), steps_.end(),
        [](const Step& a, const Step& b) { return a.ratio > b.ratio; });
    return sum;
  }

  const Problem* problem_;
  std::size_t row_ = 0;
  Frontier warehouse_;
  TotalDemand pipeline_;
  TotalDemand stretch_;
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
