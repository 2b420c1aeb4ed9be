// A group's demand in each period, and the demand expected from its centred
// moving average and the known multipliers. Their ratio is detrended, and holds
// only season and noise.
#ifndef LUMPY_CORE_PATTERN_TREND_H_
#define LUMPY_CORE_PATTERN_TREND_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "groups.h"
#include "multipliers.h"

namespace lumpy::pattern {

class Trend {
 public:
  // The moving average is over `window` periods.
  Trend(const Columns& y, const Multipliers& known, std::size_t window)
      : y_(y), known_(known), window_(window) {}

  // The result has actual demand in `first`, and expected demand in `second`.
  Totals of(const Group& group) const {
    Totals periods = group.sum(
        y_.periods, [&](std::size_t i, Totals& t) { add_item(group, i, t); });
    follow_trend(periods);
    return periods;
  }

 private:
  // Adds the item's demand, and what its mean level and multipliers expect.
  void add_item(const Group& group, std::size_t item, Totals& totals) const {
    const Series y = y_[item];
    const Life life(y);
    const Series m = known_.of(item, 0, life.end, totals.scratch);
    const auto each = [&](auto visit) {
      for (std::size_t t = life.begin; t < life.end; ++t) {
        if (!std::isnan(y[t]) && m[t] > 0.0) {
          visit(t);
        }
      }
    };
    Sales sales;
    each([&](std::size_t t) { sales.add(y[t], m[t]); });
    if (!(sales.total > 1e-100)) {
      return;
    }
    const double level = sales.total / sales.exposure;
    const ErrorScale scale = group.error_scale(sales);
    double squares = 0.0;
    each([&](std::size_t t) {
      squares += scale.squared(y[t] - level * m[t], m[t]);
    });
    const double weight = group.steadiness(squares, sales).weight;
    each([&](std::size_t t) {
      totals.add(t, weight * y[t], weight * level * m[t]);
    });
  }

  // Multiplies the expected demand in `periods.second` by the moving average of
  // actual over expected. Within half a window of either end, the average is
  // extrapolated at its nearby rate of growth.
  void follow_trend(Totals& periods) const {
    std::vector<double> sold = periods.first;
    std::vector<double> exposure = periods.second;
    std::size_t begin = 0;
    std::size_t end = y_.periods;
    while (begin < end && exposure[begin] == 0.0) {
      ++begin;
    }
    while (begin < end && exposure[end - 1] == 0.0) {
      --end;
    }
    if (end - begin < 3) {
      return;
    }
    std::partial_sum(sold.begin(), sold.end(), sold.begin());
    std::partial_sum(exposure.begin(), exposure.end(), exposure.begin());
    const auto before = [](const std::vector<double>& sums, std::size_t t) {
      return t > 0 ? sums[t - 1] : 0.0;
    };
    const std::size_t half = std::min(window_, end - begin - 1) / 2;
    // In a window of even length, the two end periods have half weight.
    const std::size_t even = 1 - window_ % 2;
    const auto average = [&](std::size_t t, double pseudocount) {
      const auto around = [&](const std::vector<double>& sums) {
        return sums[t + half] + sums[t + half - even] - before(sums, t - half) -
               before(sums, t - half + even) + pseudocount;
      };
      return around(sold) / (around(exposure) + 1e-100);
    };
    const std::size_t first = begin + half;
    const std::size_t last = end - 1 - half;
    std::vector<double>& expected = periods.second;
    for (std::size_t t = first; t <= last; ++t) {
      expected[t] *= average(t, 0.0);
    }
    const std::size_t reach = std::min(window_, last - first);
    const auto growth = [&](std::size_t from, std::size_t to) {
      constexpr double kDamping = 10.0;
      return std::pow(average(to, kDamping) / average(from, kDamping),
                      1.0 / static_cast<double>(std::max(reach, half)));
    };
    const double backwards = growth(first + reach, first);
    const double forwards = growth(last - reach, last);
    double early = average(first, 0.0);
    double late = average(last, 0.0);
    for (std::size_t k = 1; k <= half; ++k) {
      early *= backwards;
      late *= forwards;
      expected[first - k] *= early;
      expected[last + k] *= late;
    }
  }

  Columns y_;
  const Multipliers& known_;
  std::size_t window_;
};

}  // namespace lumpy::pattern

#endif  // LUMPY_CORE_PATTERN_TREND_H_
