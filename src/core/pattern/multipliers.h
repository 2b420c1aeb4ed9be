// The multiplier of each item and period: how much is expected of that period,
// relative to an ordinary one. It is a product of seasons, events, closed days
// and stock-outs, and is worked out when asked for.
#ifndef LUMPY_CORE_PATTERN_MULTIPLIERS_H_
#define LUMPY_CORE_PATTERN_MULTIPLIERS_H_

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <stdexcept>
#include <utility>
#include <vector>

#include "../series.h"

namespace lumpy::pattern {

inline constexpr std::size_t kMostSlots = 400;

// The values of some cells, sorted by item and period, which count from 1. Item
// 0 means that the values apply to every item.
struct Marks {
  const int* item = nullptr;
  const int* period = nullptr;
  Series value{nullptr, 0};

  // Calls visit(t - from, value) for n periods, from period `from`.
  template <class Visitor>
  void for_each(std::size_t i, std::size_t from, std::size_t n,
                Visitor visit) const {
    if (value.size == 0) {
      return;
    }
    const auto [begin, end] = std::equal_range(
        item, item + value.size, item[0] == 0 ? 0 : static_cast<int>(i + 1));
    const int* const last = period + (end - item);
    const auto before = static_cast<int>(from);
    for (const int* at =
             std::upper_bound(period + (begin - item), last, before);
         at != last && static_cast<std::size_t>(*at - before) <= n; ++at) {
      visit(static_cast<std::size_t>(*at - before - 1),
            value.data[at - period]);
    }
  }
};

// A column of factors for each group that has a pattern.
struct Layer {
  Columns factors;
  // Each item's column of `factors`, counted from 1, or 0 if it has none.
  Recycled column;
};

// A seasonal cycle such as the week, divided into slots such as its days. The
// factor at a position between two slots is interpolated linearly.
struct Season {
  Series position;  // of each period
  std::size_t slots;
  std::vector<Layer> layers;

  void apply(std::size_t item, std::size_t from, std::size_t n,
             double* m) const {
    std::array<double, kMostSlots + 1> table;
    std::fill_n(table.begin(), slots, 1.0);
    for (const Layer& layer : layers) {
      if (layer.column[item] > 0.0) {
        const Series own =
            layer.factors[static_cast<std::size_t>(layer.column[item]) - 1];
        for (std::size_t s = 0; s < slots; ++s) {
          table[s] *= own[s];
        }
      }
    }
    table[slots] = table[0];
    for (std::size_t t = 0; t < n; ++t) {
      const auto slot = static_cast<int>(position[from + t]);
      const double* const pair = table.data() + slot;
      m[t] *= pair[0] + (position[from + t] - slot) * (pair[1] - pair[0]);
    }
  }
};

// An event with value x multiplies demand by exp(effect x). The value is
// clamped to the range that the effect was estimated from.
struct Event {
  Marks marks;
  Recycled effect;
  double least;
  double most;

  void apply(std::size_t item, std::size_t from, std::size_t n,
             double* m) const {
    double last = 0.0;
    double factor = 1.0;
    marks.for_each(item, from, n, [&](std::size_t t, double x) {
      if (x != last) {
        last = x;
        factor = std::exp(effect[item] * std::clamp(x, least, most));
      }
      m[t] *= factor;
    });
  }
};

struct Multipliers {
  static constexpr double kLargest = 1e6;

  Series open{nullptr, 0};  // 0 for a closed period, else 1
  std::vector<Season> seasons;
  std::vector<Event> events;
  Marks stockouts;  // the share of each period that was out of stock

  // The item's multipliers in n periods from period `from`, kept in `m`.
  Series of(std::size_t item, std::size_t from, std::size_t n,
            std::vector<double>& m) const {
    if (from + n > open.size) {
      throw std::out_of_range("no multiplier for that period");
    }
    m.assign(open.begin() + from, open.begin() + from + n);
    for (const Season& season : seasons) {
      season.apply(item, from, n, m.data());
    }
    for (const Event& event : events) {
      event.apply(item, from, n, m.data());
    }
    stockouts.for_each(item, from, n,
                       [&m](std::size_t t, double out) { m[t] *= 1.0 - out; });
    for (double& value : m) {
      value = value < kLargest ? value : kLargest;
    }
    return {m.data(), n};
  }
};

// Demand divided by a multiplier below this would be mostly noise.
inline constexpr double kLeastInformative = 0.5;

// Overwrites the multipliers `m` with demand divided by them. A period whose
// multiplier is under half the usual one is marked as missing, and its demand
// and multiplier are added to the next period's. The usual multiplier is 1, or
// the mean if that is less.
//
// If an item has sold only in periods with over half the mean multiplier, the
// usual multiplier is the mean however large that is, and the quieter periods
// are dropped.
inline Series relative_demand(Series y, std::vector<double>& m) {
  double total = 0.0;
  double quietest_sale = HUGE_VAL;
  for (std::size_t t = 0; t < y.size; ++t) {
    total += m[t];
    quietest_sale = std::min(quietest_sale, y[t] > 0.0 ? m[t] : HUGE_VAL);
  }
  const double mean = total / static_cast<double>(m.size());
  const bool peaks_only = quietest_sale > kLeastInformative * mean;
  const double least =
      kLeastInformative * (peaks_only ? mean : std::min(1.0, mean));
  const double skipped = peaks_only ? least : 0.0;
  double sold = 0.0;
  double exposure = 0.0;
  std::size_t last_sale = 0;
  for (std::size_t t = 0; t < y.size; ++t) {
    const double own = std::exchange(m[t], kMissing);
    if (own > skipped && !std::isnan(y[t])) {
      sold += y[t];
      exposure += own;
      last_sale = y[t] > 0.0 ? t : last_sale;
      if (exposure > least - 1e-12) {
        m[t] = std::min(sold / exposure, kLargestDemand);
        sold = exposure = 0.0;
      }
    }
  }
  if (sold > 0.0) {
    m[last_sale] = std::min(sold / least, kLargestDemand);
  }
  return {m.data(), y.size};
}

}  // namespace lumpy::pattern

#endif  // LUMPY_CORE_PATTERN_MULTIPLIERS_H_
