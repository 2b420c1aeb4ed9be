// What some orders did on real demand, from an empty shelf. Times are whole.
#ifndef LUMPY_CORE_STOCK_REPLAY_H_
#define LUMPY_CORE_STOCK_REPLAY_H_

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "../series.h"
#include "timing.h"

namespace lumpy {

// Periods count once an order could have arrived, and only if they were
// observed and their review had a plan.
struct Replay {
  double cycles = 0.0;
  double cycles_met = 0.0;
  double demand = 0.0;
  double unmet = 0.0;
  double demands = 0.0;
  double demands_met = 0.0;
  double periods = 0.0;
  double stock = 0.0;
  double on_hand = 0.0;  // at the end, less any backorders

  // orders[r] is placed before period r * cycle. It is NaN without a plan.
  Replay(Series y, Series orders, const Timing& timing, bool lost_sales)
      : orders_(orders),
        cycle_(static_cast<std::size_t>(std::max(1.0, timing.cycle))),
        delay_(static_cast<std::size_t>(timing.delay())) {
    for (std::size_t t = 0; t < y.size; ++t) {
      on_hand += arriving(t) - (std::isnan(y[t]) ? 0.0 : y[t]);
      if (timing.cycle > 0.0 && !std::isnan(y[t] + serving(t))) {
        count(y[t], (t - delay_ + 1) % cycle_ == 0);
      }
      on_hand = lost_sales ? std::max(0.0, on_hand) : on_hand;
    }
  }

  // What comes in before period t.
  double arriving(std::size_t t) const {
    return serving(t) > 0.0 && (t - delay_) % cycle_ == 0 ? serving(t) : 0.0;
  }

 private:
  // The order of the cycle that period t is in.
  double serving(std::size_t t) const {
    return t >= delay_ && (t - delay_) / cycle_ < orders_.size
               ? orders_[(t - delay_) / cycle_]
               : kMissing;
  }

  void count(double y, bool ends_cycle) {
    periods += 1.0;
    demand += y;
    const bool met = on_hand >= -1e-9 * demand;
    unmet += std::clamp(-on_hand, 0.0, y);
    demands += static_cast<double>(y > 0.0);
    demands_met += static_cast<double>(y > 0.0 && met);
    stock += std::max(0.0, on_hand);
    cycles += static_cast<double>(ends_cycle);
    cycles_met += static_cast<double>(ends_cycle && met);
  }

  Series orders_;
  std::size_t cycle_;
  std::size_t delay_;
};

}  // namespace lumpy

#endif  // LUMPY_CORE_STOCK_REPLAY_H_
