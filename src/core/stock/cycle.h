// The demand in the cycle that an order serves: from the order's arrival until
// that of the next.
#ifndef LUMPY_CORE_STOCK_CYCLE_H_
#define LUMPY_CORE_STOCK_CYCLE_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "../distribution/forecasts.h"
#include "../distribution/total_demand.h"
#include "timing.h"

namespace lumpy::stock {

// The expected demand that goes unmet between two times: the shortfall at the
// end, less that at the start. The two distributions are approximated
// separately, so the difference is bounded below, using the fact that no
// demand is met if stock has already run out at the start.
inline double unmet_between(TotalDemand& start, TotalDemand& end,
                            double stock) {
  return std::max(end.shortfall(stock) - start.shortfall(stock),
                  (end.mean() - start.mean()) * (1.0 - start.cdf(stock)));
}

// Cumulative demand up to the start of the cycle, and up to its end.
struct Cycle {
  TotalDemand opening;
  TotalDemand closing;
  // Up to and including a randomly chosen demand of the cycle. It is set only
  // if service counts demands.
  TotalDemand at_demand;

  // What unmet() has found for each whole stock, or NaN. A branch's levels ask
  // for the same ones many times.
  std::vector<double> known;

  double units() const { return closing.mean() - opening.mean(); }

  // The expected units of the cycle's demand that a stock does not meet.
  double unmet(double stock) {
    constexpr double kOwed = 200.0;
    constexpr double kMost = 1000.0;
    const double place = std::clamp(stock + kOwed, 0.0, kMost);
    const auto k = static_cast<std::size_t>(place);
    if (static_cast<double>(k) != stock + kOwed) {
      return unmet_between(opening, closing, stock);
    }
    if (k >= known.size()) {
      known.resize(k + 1, kMissing);
    }
    if (std::isnan(known[k])) {
      known[k] = unmet_between(opening, closing, stock);
    }
    return known[k];
  }
};

// The distributions of one item's total demand over the times that a policy
// needs. Those that few plans use are computed when first asked for.
class ItemDemand {
 public:
  void reset(const Future& future, const Timing& timing, bool by_demands) {
    by_demands_ = by_demands;
    future_ = future;
    timing_ = timing;
    has_alone_ = has_long_run_ = false;
    from_now_.known.clear();
    alone_.known.clear();
    demands_ = until(0.0, timing.cover, from_now_.closing) -
               until(0.0, timing.delay(), from_now_.opening);
    until_a_demand(0.0, from_now_.at_demand);
  }

  const Timing& timing() const { return timing_; }

  // The cycle with demand accumulated from now, as backorders require.
  Cycle& from_now() { return from_now_; }

  // The cycle with demand accumulated from its own start, as lost sales
  // require.
  Cycle& alone() {
    if (!has_alone_) {
      between(0.0, 0.0, alone_.opening);
      until(timing_.delay(), timing_.cover, alone_.closing);
      until_a_demand(timing_.delay(), alone_.at_demand);
      has_alone_ = true;
    }
    return alone_;
  }

  // The cycle's expected number of demands, and its forecast per period.
  double demands() const { return demands_; }
  double rate() const {
    return (from_now_.closing.forecast() - from_now_.opening.forecast()) /
           (timing_.cycle + 1e-300);
  }

  // Sets `total` to the demand from `from` to `to`, where `to` varies with the
  // random lead time. Returns the expected number of demands.
  double until(double from, double to, TotalDemand& total) {
    mixture_.clear();
    timing_.add_predictive(future_, from, to, 1.0, mixture_);
    total.reset(mixture_);
    return mixture_.demands();
  }

  // Sets `total` to the demand between two fixed times.
  void between(double from, double to, TotalDemand& total) {
    mixture_.clear();
    future_.fill(from, to, mixture_.add());
    total.reset(mixture_);
  }

  // The long-run demand, up to `horizon` periods after the end of the cycle.
  const LongRun& long_run(std::size_t horizon) {
    if (!has_long_run_) {
      const auto cover = static_cast<std::size_t>(std::ceil(timing_.cover));
      future_.long_run(cover + horizon, long_run_);
      has_long_run_ = true;
    }
    return long_run_;
  }

 private:
  // As seen by a demand, the number of demands has its size-biased
  // distribution.
  void until_a_demand(double from, TotalDemand& total) {
    if (!by_demands_) {
      return;
    }
    constexpr double kMostEnds = 4.0;
    const double ends = std::clamp(std::ceil(timing_.cycle), 1.0, kMostEnds);
    const double gap = timing_.cycle / ends;
    mixture_.clear();
    for (int k = 0; k < static_cast<int>(ends); ++k) {
      const double end = timing_.cover - k * gap - std::max(0.0, gap - 1.0) / 2;
      timing_.add_predictive(future_, from, end, 1.0 / ends, mixture_);
    }
    mixture_.weigh_by_demands();
    total.reset(mixture_);
  }

  Future future_;
  Timing timing_;
  Mixture mixture_;
  Cycle from_now_;
  Cycle alone_;
  LongRun long_run_;
  double demands_ = 0.0;
  bool by_demands_ = false;
  bool has_alone_ = false;
  bool has_long_run_ = false;
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_CYCLE_H_
