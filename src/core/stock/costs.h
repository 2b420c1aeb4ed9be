// Orders that balance the cost of holding a unit against that of being short of
// one. vignette("stock") derives the rules.
#ifndef LUMPY_CORE_STOCK_COSTS_H_
#define LUMPY_CORE_STOCK_COSTS_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "../distribution/chain.h"
#include "../series.h"
#include "../special.h"
#include "lost_sales.h"
#include "policy.h"

namespace lumpy {

// How fast a leftover would sell, over the coming years.
class LongRun {
 public:
  void reset(const Chain& chain, const States& state, double size,
             Series multipliers) {
    using Mass = lumpy::Mass<Narrow>;
    const Steps<Narrow> steps(chain);
    Mass any(state);
    Mass silent = any;
    size_ = size;
    silence_.assign(1, 1.0);
    demands_.assign(1, 0.0);
    for (const double m : multipliers) {
      demands_.push_back(demands_.back() + m * (any * steps.chance()).total());
      any = steps.move(any);
      if (silence_.back() > 1e-12) {
        silent = steps.move(
            silent - silent * (m == 1.0 ? steps.chance() : steps.chance(m)));
      }
      silence_.push_back(silent.total());
    }
  }

  // A unit is `unsold` at the end of its cycle with that chance, and then about
  // so many units `deep` in the stock. This is the most, over all horizons, of
  // the periods that it is held for each time that it sells by then.
  double periods_per_sale(double unsold, double deep,
                          const Timing& timing) const {
    const auto from = static_cast<std::size_t>(std::ceil(timing.cover));
    const double alive = std::max(0.0, unsold - silence_[from]);
    double held = unsold * timing.cycle;
    double before = unsold;
    double worst = 0.0;
    for (std::size_t t = from; t + 1 < silence_.size();) {
      const std::size_t step =
          std::min(1 + (t - from) / 3, silence_.size() - 1 - t);
      t += step;
      const double stays =
          1.0 - gamma_cdf(demands_[t] - demands_[from], deep / size_);
      const double now = std::min(unsold, silence_[t] + alive * stays);
      held += now + static_cast<double>(step - 1) * 0.5 * (before + now);
      worst = std::max(worst, held / (1.0 - now + 1e-300));
      before = now;
    }
    return worst;
  }

 private:
  std::vector<double> silence_;  // the chance of no demand in t periods
  std::vector<double> demands_;  // the demand expected in them, in sizes
  double size_ = 1.0;
};

class Costs {
 public:
  // `ratio` is the cost of a unit short, over that of holding one for a period.
  Costs(double ratio, const Timing& timing, const LongRun& long_run)
      : ratio_(ratio), timing_(timing), long_run_(long_run) {}

  // The service beyond which even a leftover that is used at once does not pay.
  double highest_service() const {
    return std::min(1.0 - 1e-6, ratio_ / (ratio_ + timing_.cycle));
  }

  // With backorders. A cycle's cost may have several local minima, so levels
  // are scanned, and then more finely around the best.
  double level(Policy& policy) const {
    constexpr int kScanned = 32;
    const double step = policy.cover().step();
    const double early = std::max(0.0, timing_.cycle - 1.0) / 2;
    double low = 0.0;
    double high = std::round(policy.level(highest_service(), false) / step);
    double best = 0.0;
    for (int round = 0; round < 3 && high > low; ++round) {
      const double gap = std::ceil((high - low) / kScanned);
      double least = HUGE_VAL;
      for (int k = 0; low + (k - 1) * gap < high; ++k) {
        const double level = std::min(high, low + k * gap) * step;
        const double cost = (timing_.cycle - early) * policy.left(level) +
                            early * policy.opening(level) +
                            ratio_ * policy.unmet(level);
        best = cost < least ? std::round(level / step) : best;
        least = std::min(least, cost);
      }
      low = std::max(low, best - gap + 1.0);
      high = std::min(high, best + gap - 1.0);
    }
    return worth_keeping(policy, best * step, step);
  }

  // With lost sales. An extra unit stays until the first shortage, which takes
  // a^2 / ((1 - a) b) cycles if a cycle has no shortage with chance a, or with
  // chance b just after one. That time must be worth one shortage.
  double order(LostSales& shelf) const {
    TotalDemand& demand = shelf.cycle();
    const double most = highest_service();
    // Then there is only the next delivery, which on average replaces sales.
    const double sales =
        demand.mean() - demand.shortfall(demand.quantile(most));
    const double below = std::floor(sales / demand.step());
    const double part = sales / demand.step() - below;
    const double alone = (1.0 - part) * demand.cdf(below * demand.step()) +
                         part * demand.cdf((below + 1.0) * demand.step());
    const double blind = std::min(1.0, timing_.delay() / timing_.cycle);
    const double b = most - blind * std::max(0.0, most - alone);
    const double c = b * most / (1.0 - most);
    const double service = 2.0 / (1.0 + std::sqrt(1.0 + 4.0 / c));
    return worth_keeping(shelf, shelf.order(service, false), demand.step());
  }

 private:
  // The greatest quantity up to `most` whose last unit pays in the long run.
  template <class Shelf>
  double worth_keeping(Shelf& shelf, double most, double step) const {
    const auto pays = [&](double steps) {
      const double unsold = shelf.service((steps - 1.0) * step);
      return unsold < 1e-9 ||
             long_run_.periods_per_sale(
                 unsold, shelf.left(steps * step) / unsold, timing_) <= ratio_;
    };
    double low = 0.0;
    double high = std::round(most / step);
    if (high == 0.0 || pays(high)) {
      return most;
    }
    while (high - low > 1.0) {
      const double middle = std::floor(0.5 * (low + high));
      (pays(middle) ? low : high) = middle;
    }
    return low * step;
  }

  double ratio_;
  Timing timing_;
  const LongRun& long_run_;
};

}  // namespace lumpy

#endif  // LUMPY_CORE_STOCK_COSTS_H_
