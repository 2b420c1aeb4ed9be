// The levels that depend on other items: those that share a budget, a service
// target or the cash, and those of branches that wait for a warehouse. It adds
// them to a problem as terms, which the policy then follows.
#ifndef LUMPY_CORE_STOCK_LEVELS_H_
#define LUMPY_CORE_STOCK_LEVELS_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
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
      optimise_network(*problem_.aim);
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

  // The fill rate for items without a price, if the optimiser was run.
  const std::vector<double>& target() const { return target_; }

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
  template <class Curve>
  void optimise(const Curve& curve, const Aim& aim) {
    Optimiser optimiser(problem_, curve, aim, workers_);
    if (aim.budget && problem_.has(&Terms::previous_level)) {
      problem_.gain_per_cost = least_gain_per_cost(
          std::min(kBins - 2, optimiser.margin_bin(problem_.sampled)));
    }
    take(optimiser.solve(problem_.sampled), aim.wanted);
  }

  void take(Optimum best, double wanted) {
    constexpr double kHighest = 0.9995;
    best_ = std::move(best);
    const double reached =
        best_.worth > 0.0 ? best_.sum.gain / best_.worth : 1.0;
    target_ = {std::min(kHighest, std::isnan(wanted) ? reached : wanted)};
    problem_.set(&Terms::target, target_);
    problem_.set(&Terms::optimum, best_.levels);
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
    take(Optimiser(problem_, Frontier(problem_), cash, workers_).through(bin),
         kMissing);
  }

  void optimise_network(const Aim& aim) {
    const NetworkFrontier curve(problem_);
    optimise(curve, aim);
    problem_.drop(&Terms::optimum);
    const std::vector<double> codes = best_.levels;
    workers_.run(problem_.items, chunk_size(problem_.cost()),
                 [&](std::size_t begin, std::size_t end) {
                   NetworkFrontier product = curve;
                   for (std::size_t i = begin; i < end; ++i) {
                     if (!std::isnan(codes[i]) && product.reset(i)) {
                       product.decode(codes[i], best_.least_ratio,
                                      best_.levels);
                     }
                   }
                 });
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
  std::vector<double> gaps_;
  std::vector<double> backlogs_;
  std::vector<double> variances_;
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_LEVELS_H_
