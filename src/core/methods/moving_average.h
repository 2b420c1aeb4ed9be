// Croston's method with moving averages of the last few sizes and intervals. An
// item with fewer demands has the average of those that it has.
#ifndef LUMPY_CORE_METHODS_MOVING_AVERAGE_H_
#define LUMPY_CORE_METHODS_MOVING_AVERAGE_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "../history.h"

namespace lumpy {

class MovingCroston {
 public:
  MovingCroston(std::size_t size_order, std::size_t interval_order)
      : size_order_(size_order), interval_order_(interval_order) {}

  void load(const History& history) {
    sizes_.clear();
    intervals_.clear();
    history.for_each_demand([this](double y, double zeros) {
      sizes_.push_back(y);
      intervals_.push_back(zeros + 1.0);
    });
  }

  // The estimates after the first `demands` demands of the history.
  double size(std::size_t demands) const {
    return last_mean(sizes_, demands, size_order_);
  }
  double interval(std::size_t demands) const {
    return last_mean(intervals_, demands, interval_order_);
  }

  // Writes the forecast made before each period of y, observed or not.
  void fitted_values(Series y, double* out) const {
    std::size_t demands = 0;
    double rate = kMissing;
    for (const double value : y) {
      *out++ = rate;
      if (value > 0.0) {
        ++demands;
        rate = size(demands) / interval(demands);
      }
    }
  }

 private:
  static double last_mean(const std::vector<double>& all, std::size_t end,
                          std::size_t order) {
    const std::size_t n = std::min(end, order);
    const double* const last = all.data() + end;
    return n > 0 ? std::accumulate(last - n, last, 0.0) / static_cast<double>(n)
                 : kMissing;
  }

  std::size_t size_order_;
  std::size_t interval_order_;
  std::vector<double> sizes_;
  std::vector<double> intervals_;
};

}  // namespace lumpy

#endif  // LUMPY_CORE_METHODS_MOVING_AVERAGE_H_
