// Projects a plan into the future, by simulating its policy on sample paths
// drawn from the predictive distribution. The first review takes the problem's
// typed orders, and later ones do not.
#ifndef LUMPY_CORE_STOCK_PROJECTION_H_
#define LUMPY_CORE_STOCK_PROJECTION_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <vector>

#include "../random.h"
#include "fleet.h"
#include "levels.h"

namespace lumpy::stock {

// Means over the paths, but for the `low` and `high` deciles of stock on hand.
struct Projected {
  double demand = 0.0;
  double arrivals = 0.0;
  double on_hand = 0.0;
  double shortage = 0.0;
  double ordered = 0.0;
  double out = 0.0;
  double backorders = 0.0;
  double transferred = 0.0;
  double promised = 0.0;
  double low = 0.0;
  double high = 0.0;
};

struct Horizon {
  std::size_t periods;
  std::size_t paths;
  bool changing;  // each period has levels of its own
};

// One item's paths: their demand, and the sums of what happens on them.
class Paths {
 public:
  explicit Paths(const Horizon& horizon)
      : paths_(horizon.paths),
        kept_(std::min<std::size_t>(horizon.paths, 1000)),
        demand_(horizon.periods) {}

  // `usual` is as in usual_order(). The object must stay where it is from now.
  void reset(const Problem& problem, std::size_t item, double usual,
             const Random& random) {
    terms_ = problem.terms(item);
    usual_ = usual;
    random_ = random;
    rows_.assign(demand_.size(), {});
    stocks_.resize(kept_ * demand_.size());
    draw_ = problem.forecasts->sampler(item, demand_.size(), random_);
  }

  // Draws the next path, and returns the stream for its Simulator. A warehouse
  // has only its own customers' share of the product's demands.
  std::uint64_t draw() {
    draw_(demand_.data());
    const double own = terms_.branch > 0.0 ? 1.0 : terms_.share;
    for (std::size_t t = 0; t < demand_.size(); ++t) {
      const double share =
          own * std::min(1.0, terms_.end_time - static_cast<double>(t));
      if (share < 1.0 && demand_[t] > 0.0) {
        demand_[t] = share > 0.0
                         ? demand_by(share, demand_[t], usual_, {random_(), 0})
                         : 0.0;
      }
    }
    return random_();
  }

  double demand(std::size_t t) const { return demand_[t]; }

  void add(std::size_t path, std::size_t t, const Simulator& simulator) {
    const Period& period = simulator.latest();
    const double on_hand = std::max(0.0, simulator.on_hand());
    Projected& row = rows_[t];
    row.demand += demand_[t] + period.promised;
    row.promised += period.promised;
    row.arrivals += period.arrivals;
    row.on_hand += on_hand;
    row.shortage += period.unmet;
    row.ordered += period.ordered;
    row.out += static_cast<double>(period.unmet > 0.0 || simulator.is_short());
    row.backorders += on_hand - simulator.on_hand();
    row.transferred += period.transferred;
    if (path < kept_) {
      stocks_[t * kept_ + path] = on_hand;
    }
  }

  const std::vector<Projected>& finish() {
    for (std::size_t t = 0; t < rows_.size(); ++t) {
      Projected& row = rows_[t];
      for (double* sum : {&row.demand, &row.arrivals, &row.on_hand,
                          &row.shortage, &row.ordered, &row.out,
                          &row.backorders, &row.transferred, &row.promised}) {
        *sum /= static_cast<double>(paths_);
      }
      auto* const stocks = stocks_.data() + t * kept_;
      const auto in_order = [&](std::size_t k) {
        std::nth_element(stocks, stocks + k, stocks + kept_);
        return stocks[k];
      };
      row.low = in_order(kept_ / 10);
      row.high = in_order(kept_ - 1 - kept_ / 10);
    }
    return rows_;
  }

 private:
  std::size_t paths_;
  std::size_t kept_;  // the paths that the deciles are taken from
  Terms terms_;
  double usual_ = 0.0;
  Random random_{0, 0};
  std::function<void(double*)> draw_;
  std::vector<double> demand_;
  std::vector<double> stocks_;
  std::vector<Projected> rows_;
};

// Projects an item that nothing ties to others.
class Projection {
 public:
  Projection(const Problem& problem, const Horizon& horizon)
      : problem_(&problem),
        horizon_(horizon),
        policies_(horizon.changing ? horizon.periods : 1, Policy(problem)) {}

  void run(std::size_t item, double usual, Paths& paths) {
    for (std::size_t t = 0; t < policies_.size(); ++t) {
      policies_[t].reset(item, t);
    }
    const Terms terms = problem_->terms(item);
    problem_->read_stock(item, terms, stock_);
    for (std::size_t path = 0; path < horizon_.paths; ++path) {
      Simulator simulator(terms.timing(), problem_->lost_sales, stock_, usual,
                          paths.draw());
      double typed = terms.order_quantity;
      for (std::size_t t = 0; t < horizon_.periods; ++t) {
        Policy& policy = policies_[std::min(t, policies_.size() - 1)];
        simulator.run_period(paths.demand(t), [&](const Stock& stock) {
          Decision d;
          d.order = std::isnan(typed) ? policy.order(stock) : typed;
          typed = kMissing;
          return d;
        });
        paths.add(path, t, simulator);
      }
    }
  }

 private:
  const Problem* problem_;
  Horizon horizon_;
  std::vector<Policy> policies_;
  Stock stock_;
};

// Projects items that are tied together. An item that has no plan has no
// `paths`, and no demand.
inline void project_together(const Problem& problem, const Horizon& horizon,
                             const Workers& workers,
                             const std::vector<double>& usual,
                             const std::vector<Paths*>& paths) {
  std::deque<JointLevels> periods;
  for (std::size_t t = 0; t < (horizon.changing ? horizon.periods : 1); ++t) {
    Problem then = problem;
    then.later = t;
    then.drop(&Terms::order_quantity);
    periods.emplace_back(then, workers).settle();
  }
  const JointLevels opening(problem, workers);
  for (std::size_t path = 0; path < horizon.paths; ++path) {
    Fleet fleet;
    for (std::size_t i = 0; i < problem.items; ++i) {
      fleet.add(problem, usual[i], paths[i] != nullptr ? paths[i]->draw() : 0);
    }
    for (std::size_t t = 0; t < horizon.periods; ++t) {
      const JointLevels& levels = periods[std::min(t, periods.size() - 1)];
      fleet.run_period(opening.problem(), levels.problem(), workers,
                       [&](std::size_t i) {
                         return paths[i] != nullptr ? paths[i]->demand(t) : 0.0;
                       });
      for (std::size_t i = 0; i < problem.items; ++i) {
        if (paths[i] != nullptr) {
          paths[i]->add(path, t, fleet[i]);
        }
      }
    }
  }
}

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_PROJECTION_H_
