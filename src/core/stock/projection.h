// Projects a plan into the future, by simulating its policy on sample paths
// drawn from the predictive distribution.
#ifndef LUMPY_CORE_STOCK_PROJECTION_H_
#define LUMPY_CORE_STOCK_PROJECTION_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "../random.h"
#include "policy.h"
#include "simulator.h"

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
  double low = 0.0;
  double high = 0.0;
};

class Projection {
 public:
  // If levels are `changing`, each period has a policy of its own.
  Projection(const Problem& problem, std::size_t periods, std::size_t paths,
             bool changing)
      : problem_(&problem),
        paths_(paths),
        kept_(std::min<std::size_t>(paths, 1000)),
        policies_(changing ? periods : 1, Policy(problem)),
        demand_(periods) {}

  // The `first` order is the plan's own. `usual` is as in usual_order(). The
  // result is empty if the item has no plan.
  const std::vector<Projected>& run(std::size_t item, double first,
                                    double usual, Random random) {
    rows_.clear();
    for (std::size_t t = 0; t < policies_.size(); ++t) {
      if (!policies_[t].reset(item, t) || std::isnan(first)) {
        return rows_;
      }
    }
    const Terms& terms = policies_[0].terms();
    problem_->read_stock(item, terms, stock_);
    rows_.resize(demand_.size());
    stocks_.resize(kept_ * demand_.size());
    const auto draw =
        problem_->forecasts->sampler(item, demand_.size(), random);
    for (std::size_t path = 0; path < paths_; ++path) {
      draw(demand_.data());
      end_demand(terms.end_time, usual, random);
      add_path(path, first,
               {terms.timing(), problem_->lost_sales, stock_, usual, random()});
    }
    for (std::size_t t = 0; t < rows_.size(); ++t) {
      finish(rows_[t], stocks_.data() + t * kept_);
    }
    return rows_;
  }

 private:
  void end_demand(double end, double usual, Random& random) {
    for (std::size_t t = 0; t < demand_.size(); ++t) {
      const double share = end - static_cast<double>(t);
      if (share < 1.0 && demand_[t] > 0.0) {
        demand_[t] = share > 0.0
                         ? demand_by(share, demand_[t], usual, {random(), 0})
                         : 0.0;
      }
    }
  }

  void add_path(std::size_t path, double first, Simulator simulator) {
    bool started = false;
    for (std::size_t t = 0; t < rows_.size(); ++t) {
      Policy& policy = policies_[std::min(t, policies_.size() - 1)];
      simulator.run_period(demand_[t], [&](const Stock& stock) {
        Decision d;
        d.order = started ? policy.order(stock) : first;
        started = true;
        return d;
      });
      const Period& period = simulator.latest();
      const double on_hand = std::max(0.0, simulator.on_hand());
      Projected& row = rows_[t];
      row.demand += demand_[t];
      row.arrivals += period.arrivals;
      row.on_hand += on_hand;
      row.shortage += period.unmet;
      row.ordered += period.ordered;
      row.out +=
          static_cast<double>(period.unmet > 0.0 || simulator.is_short());
      row.backorders += on_hand - simulator.on_hand();
      if (path < kept_) {
        stocks_[t * kept_ + path] = on_hand;
      }
    }
  }

  void finish(Projected& row, double* stocks) const {
    for (double* sum : {&row.demand, &row.arrivals, &row.on_hand, &row.shortage,
                        &row.ordered, &row.out, &row.backorders}) {
      *sum /= static_cast<double>(paths_);
    }
    const auto in_order = [&](std::size_t k) {
      std::nth_element(stocks, stocks + k, stocks + kept_);
      return stocks[k];
    };
    row.low = in_order(kept_ / 10);
    row.high = in_order(kept_ - 1 - kept_ / 10);
  }

  const Problem* problem_;
  std::size_t paths_;
  std::size_t kept_;  // the paths that the deciles are taken from
  std::vector<Policy> policies_;
  std::vector<double> demand_;
  std::vector<double> stocks_;
  std::vector<Projected> rows_;
  Stock stock_;
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_PROJECTION_H_
