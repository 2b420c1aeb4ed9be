// What an order achieves when unmet demand is lost. The stock at its arrival is
// projected from what is on hand and when each delivery is due, with the
// stretches between deliveries taken as independent.
#ifndef LUMPY_CORE_STOCK_LOST_SALES_H_
#define LUMPY_CORE_STOCK_LOST_SALES_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "../distribution/total_demand.h"
#include "timing.h"

namespace lumpy {

class LostSales {
 public:
  // due[t] arrives before period t, and due[0] includes what is on hand.
  template <class Future>
  void reset(const Future& future, const Timing& timing,
             const std::vector<double>& due) {
    mixture_.clear();
    timing.add_outlooks(future, timing.delay(), timing.cover, 1.0, mixture_);
    cycle_.reset(mixture_);
    const double supply = std::accumulate(due.begin(), due.end(), 0.0);
    unit_ = supply / kMostSteps;
    unit_ = cycle_.whole() ? std::max(1.0, std::ceil(unit_)) : unit_ + 1e-300;
    chances_.assign(1, 1.0);
    supplied_ = 0.0;
    double now = 0.0;
    for (std::size_t t = 0; t < due.size(); ++t) {
      if (due[t] > 0.0) {
        const double next = std::min(static_cast<double>(t), timing.delay());
        sell(future, now, next);
        receive(due[t]);
        now = next;
      }
    }
    sell(future, now, timing.delay());
  }

  // The demand that the order serves.
  TotalDemand& cycle() { return cycle_; }

  // As in Policy, for an order of this quantity.
  double service(double order) {
    return expect(order, [this](double stock) { return cycle_.cdf(stock); });
  }
  double left(double order) {
    return expect(order, [this](double s) { return cycle_.surplus(s); });
  }
  double fill_rate(double order) {
    const double unmet =
        expect(order, [this](double s) { return cycle_.shortfall(s); });
    return cycle_.mean() > 0.0 ? std::max(0.0, 1.0 - unmet / cycle_.mean())
                               : 1.0;
  }

  double order(double target, bool by_fill_rate) {
    return cycle_.least_level(target, [&](double order) {
      return by_fill_rate ? fill_rate(order) : service(order);
    });
  }

 private:
  static constexpr double kMostSteps = 48.0;

  template <class Function>
  double expect(double order, Function of_stock) const {
    double sum = 0.0;
    for (std::size_t k = 0; k < chances_.size(); ++k) {
      if (chances_[k] > 1e-12) {
        sum += chances_[k] * of_stock(static_cast<double>(k) * unit_ + order);
      }
    }
    return sum;
  }

  // Rounding to the grid does not add up over deliveries.
  void receive(double quantity) {
    const double before = std::round(supplied_ / unit_);
    supplied_ += quantity;
    const double steps = std::round(supplied_ / unit_) - before;
    chances_.insert(chances_.begin(), static_cast<std::size_t>(steps), 0.0);
  }

  template <class Future>
  void sell(const Future& future, double from, double to) {
    if (to <= from || chances_.size() == 1) {
      return;
    }
    mixture_.clear();
    future.fill(from, to, mixture_.add());
    stretch_.reset(mixture_);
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

  Mixture mixture_;
  TotalDemand cycle_;
  TotalDemand stretch_;
  std::vector<double> chances_;  // of 0, 1, 2, ... times `unit_` in stock
  std::vector<double> after_;
  double unit_ = 1.0;
  double supplied_ = 0.0;
};

}  // namespace lumpy

#endif  // LUMPY_CORE_STOCK_LOST_SALES_H_
