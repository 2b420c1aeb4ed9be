// The stock that is left when an order arrives, if unmet demand is lost. It is
// projected from what is on hand and when each delivery is due, with the
// stretches between deliveries taken as independent.
#ifndef LUMPY_CORE_STOCK_LOST_SALES_H_
#define LUMPY_CORE_STOCK_LOST_SALES_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "problem.h"
#include "shelf.h"

namespace lumpy::stock {

class Leftover {
 public:
  // `timely` has the stock on hand, and then the deliveries that are due within
  // the lead time. Negative stock on hand is owed to customers, and is met from
  // the deliveries first. What comes together with a new order is kept off the
  // grid, so that it counts exactly as that order would.
  void project(ItemDemand& demand, const std::vector<Delivery>& timely,
               Supply& supply) {
    const double until = demand.timing().delay();
    const auto is_early = [&](const Delivery& delivery) {
      return delivery.time <= 0.0 || delivery.time < until - 1e-9;
    };
    double all = 0.0;
    double last = 0.0;
    for (const Delivery& delivery : timely) {
      (is_early(delivery) ? all : last) += delivery.quantity;
    }
    all = std::max(0.0, all);
    unit_ = all / kMostSteps;
    unit_ = demand.alone().closing.whole() ? std::max(1.0, std::ceil(unit_))
                                           : unit_ + 1e-300;
    chances_.assign(1, 1.0);
    supplied_ = 0.0;
    double now = 0.0;
    double owed = 0.0;
    for (const Delivery& delivery : timely) {
      const double spare =
          (is_early(delivery) ? delivery.quantity : 0.0) - owed;
      owed = std::max(0.0, -spare);
      if (spare > 0.0) {
        const double next = std::min(delivery.time, until);
        sell(demand, now, next);
        receive(spare);
        now = next;
      }
    }
    sell(demand, now, until);
    supply.clear();
    for (std::size_t k = 0; k < chances_.size(); ++k) {
      if (chances_[k] > 1e-12) {
        const double left = std::min(all, static_cast<double>(k) * unit_);
        supply.push_back({left + last - owed, chances_[k]});
      }
    }
  }

 private:
  static constexpr double kMostSteps = 48.0;

  // The cumulative supply is rounded to the grid, so that rounding errors do
  // not accumulate over deliveries.
  void receive(double quantity) {
    const double before = std::round(supplied_ / unit_);
    supplied_ += quantity;
    const double steps = std::round(supplied_ / unit_) - before;
    chances_.insert(chances_.begin(), static_cast<std::size_t>(steps), 0.0);
  }

  void sell(ItemDemand& demand, double from, double to) {
    if (to <= from || chances_.size() == 1) {
      return;
    }
    demand.between(from, to, stretch_);
    after_.assign(chances_.size(), 0.0);
    double below = 0.0;
    for (std::size_t sold = 0; sold + 1 < chances_.size(); ++sold) {
      const double up_to =
          stretch_.cdf((static_cast<double>(sold) + 0.499) * unit_);
      for (std::size_t k = sold + 1; k < chances_.size(); ++k) {
        after_[k - sold] += chances_[k] * (up_to - below);
      }
      below = up_to;
    }
    after_[0] = 1.0 - std::accumulate(after_.begin(), after_.end(), 0.0);
    chances_.swap(after_);
  }

  TotalDemand stretch_;
  std::vector<double> chances_;  // of 0, 1, 2, ... times `unit_` in stock
  std::vector<double> after_;
  double unit_ = 1.0;
  double supplied_ = 0.0;
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_LOST_SALES_H_
