// The levels that depend on other items: those that share a budget, a service
// target or the cash, and those of branches that wait for a warehouse. It adds
// them to a problem as terms, which the policy then follows.
#ifndef LUMPY_CORE_STOCK_LEVELS_H_
#define LUMPY_CORE_STOCK_LEVELS_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <utility>
#include <vector>

#include "network.h"
#include "review.h"

namespace lumpy::stock {

class JointLevels {
 public:
  JointLevels(Problem problem, const Workers& workers)
      : problem_(std::move(problem)), workers_(workers) {
    if (problem_.aim && problem_.has(&Terms::branch)) {
      optimise(NetworkFrontier(problem_), *problem_.aim);
    } else if (problem_.aim) {
      optimise(Frontier(problem_), *problem_.aim);
    } else if (problem_.spend_all && !problem_.has(&Terms::optimum)) {
      spend_cash();
    }
    if (problem_.has(&Terms::branch)) {
      find_backlogs();
    }
  }

  // The problem holds pointers to this object's columns, so it cannot be
  // copied.
  JointLevels(const JointLevels&) = delete;
  JointLevels& operator=(const JointLevels&) = delete;

  const Problem& problem() const { return problem_; }
  const Optimum& optimum() const { return best_; }

  // The fill rate for items without a price, if the optimiser has set it.
  const std::vector<double>& target() const { return target_; }

  // The weights by which classes share cash, if there are classes.
  const std::vector<double>& weights() const { return weights_; }

  // What a fill rate's last unit of service costs, for a weight of 1.
  double service_value() const { return value_; }

  // The mean and variance of the backorders owed to each row of a network.
  const std::vector<double>& backlogs() const { return backlogs_; }
  const std::vector<double>& backlog_variances() const { return variances_; }

  // Works out every level and gap once, for a problem that many reviews share.
  void settle() {
    std::vector<double> levels(problem_.items);
    gaps_.resize(problem_.items);
    workers_.run(problem_.items, chunk_size(problem_.cost()),
                 [&](std::size_t begin, std::size_t end) {
                   Policy policy(problem_);
                   for (std::size_t i = begin; i < end; ++i) {
                     policy.reset(i);
                     levels[i] = policy.level().units;
                     gaps_[i] = policy.reordering(levels[i]).gap;
                   }
                 });
    best_.levels = std::move(levels);
    problem_.set(&Terms::optimum, best_.levels);
    problem_.set(&Terms::gap, gaps_);
  }

 private:
  static constexpr double kHighest = 0.9995;  // the fill rate that is aimed at

  template <class Curve>
  void optimise(const Curve& curve, const Aim& aim) {
    best_.levels.assign(problem_.items, kMissing);
    if (std::isnan(aim.share)) {
      optimise_classes(curve);
    } else {
      const Rows rows = all_rows(problem_.items);
      Optimiser optimiser(problem_, rows, curve, aim, workers_);
      if (aim.budget && problem_.has(&Terms::previous_level)) {
        problem_.gain_per_cost = least_gain_per_cost(
            std::min(kBins - 2, optimiser.margin_bin(problem_.sampled)));
      }
      take(curve, rows, optimiser.solve(problem_.sampled));
      value_ = optimiser.cost_per_gain();
      set_target(aim.wanted);
    }
    problem_.set(&Terms::optimum, best_.levels);
  }

  // Items with the same target meet it together. For sharing the cash, a
  // class's service is worth what its goal pays for the last of it, and no less
  // than that of a class with a lower target.
  template <class Curve>
  void optimise_classes(const Curve& curve) {
    std::map<double, Rows> classes;
    for (std::size_t row = 0; row < problem_.items; ++row) {
      const double target = problem_.terms(row).target;
      if (!std::isnan(target)) {
        classes[target].push_back(row);
      }
    }
    weights_.assign(problem_.items, 0.0);
    for (const auto& [target, rows] : classes) {
      Optimiser optimiser(problem_, rows, curve, {false, 0.0, target},
                          workers_);
      take(curve, rows, optimiser.solve(problem_.sampled));
      const double paid = optimiser.cost_per_gain();
      value_ = std::isfinite(paid) ? std::max(value_, paid) : value_;
      for (const std::size_t row : rows) {
        weights_[row] = value_;
      }
    }
    for (std::size_t row = 0; row < problem_.items; ++row) {
      const double share = weights_[row] > 0.0 ? weights_[row] / value_ : 1.0;
      weights_[row] = share * problem_.terms(row).weight;
    }
    problem_.set(&Terms::weight, weights_);
  }

  // Adds what was `found` for these rows.
  template <class Curve>
  void take(const Curve& curve, const Rows& rows, const Optimum& found) {
    best_.sum.cost += found.sum.cost;
    best_.sum.gain += found.sum.gain;
    best_.worth += found.worth;
    best_.reach += found.reach;
    take_levels(curve, rows, found);
  }

  void take_levels(const Frontier& /*curve*/, const Rows& rows,
                   const Optimum& found) {
    for (std::size_t k = 0; k < rows.size(); ++k) {
      best_.levels[rows[k]] = found.levels[k];
    }
  }

  void take_levels(const NetworkFrontier& curve, const Rows& rows,
                   const Optimum& found) {
    workers_.run(rows.size(), chunk_size(problem_.cost()),
                 [&](std::size_t begin, std::size_t end) {
                   NetworkFrontier product = curve;
                   for (std::size_t k = begin; k < end; ++k) {
                     const double code = found.levels[k];
                     if (!std::isnan(code) && product.reset(rows[k])) {
                       product.decode(code, found.least_ratio, best_.levels);
                     }
                   }
                 });
  }

  void set_target(double wanted) {
    const double reached =
        best_.reach > 0.0 ? best_.sum.gain / best_.reach : 1.0;
    target_ = {std::min(kHighest, std::isnan(wanted) ? reached : wanted)};
    problem_.set(&Terms::target, target_);
  }

  // With cash and no aim, levels are raised down to the marginal gain per cost
  // at which this review's orders spend all the cash.
  void spend_cash() {
    const Aim cash{true, problem_.cash.value_or(0.0)};
    OrderLines lines;
    Review(problem_, workers_, lines).ask_policies();
    const std::size_t bin =
        Optimiser(problem_, OrderFrontier(problem_, lines), cash, workers_)
            .margin_bin(problem_.sampled);
    best_ =
        Optimiser(problem_, Frontier(problem_), cash, workers_).through(bin);
    set_target(kMissing);
    problem_.set(&Terms::optimum, best_.levels);
  }

  void find_backlogs() {
    backlogs_.assign(problem_.items, 0.0);
    variances_.assign(problem_.items, 0.0);
    workers_.run(problem_.items, chunk_size(problem_.cost()),
                 [&](std::size_t begin, std::size_t end) {
                   Policy policy(problem_);
                   Pipeline pipeline;
                   for (std::size_t i = begin; i < end; ++i) {
                     if (problem_.terms(i).branch == 0.0 && policy.reset(i)) {
                       find_backlogs(i, policy, pipeline);
                     }
                   }
                 });
    problem_.set(&Terms::backlog, backlogs_);
    problem_.set(&Terms::backlog_variance, variances_);
  }

  // The `policy` is the warehouse's, and is then reset for each branch.
  void find_backlogs(std::size_t warehouse, Policy& policy,
                     Pipeline& pipeline) {
    const auto product = static_cast<std::size_t>(policy.terms().product);
    pipeline.reset(policy);
    const Backlog all = pipeline.backorders(policy, policy.level().units);
    for (const std::size_t row : problem_.ties->products[product - 1]) {
      if (row != warehouse && policy.reset(row)) {
        const Backlog own =
            all.part(policy.terms().share, pipeline.lot(policy));
        backlogs_[row] = own.mean;
        variances_[row] = own.variance;
      }
    }
  }

  Problem problem_;
  const Workers& workers_;
  Optimum best_;
  std::vector<double> target_;
  std::vector<double> weights_;
  double value_ = 0.0;
  std::vector<double> gaps_;
  std::vector<double> backlogs_;
  std::vector<double> variances_;
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_LEVELS_H_
