// The pooled model's chain, and the filter that finds an item's state in it.
//
// Level 0 is obsolescence, which a step between neighbouring levels never
// enters or leaves. The top level is a standing order, which steps seldom enter
// or leave, so that it does not decline with the rest of a catalogue.
#ifndef LUMPY_CORE_POOLED_CHANCE_H_
#define LUMPY_CORE_POOLED_CHANCE_H_

#include <array>
#include <cmath>
#include <cstddef>

#include "../distribution/chain.h"
#include "../series.h"
#include "parameters.h"

namespace lumpy::pooled {

inline constexpr double kLeastChance = 1e-4;
inline constexpr double kTopStep = 1e-3;
// The probability of a jump to any level. Jumps are too rare to estimate, but
// allowing them lets the filter follow any change in the frequency of demand
// within a few periods.
inline constexpr double kJump = 5e-5;
// A pause, such as a stock-out that was not marked, lasts about seven periods.
inline constexpr double kResume = 0.15;
// The probability that a newly drawn level is level 0, obsolescence.
inline constexpr double kObsolete = 0.1;

// Builds the chain. Levels are evenly spaced in arcsin(sqrt(chance)), the
// variance-stabilising scale, so that neighbours are equally hard to tell
// apart.
inline Chain chain_of(const Parameters& p) {
  Chain chain(
      Moves{kJump * (1.0 - p.death), p.pause, kResume, p.launch, p.death});
  constexpr double kQuarterTurn = 1.5707963267948966;
  const double goes_on = (1.0 - p.death) * (1.0 - kJump);
  chain.stay.fill(goes_on);
  std::array<double, kLevels - 1> first{};
  for (std::size_t k = 1; k < kLevels; ++k) {
    const double x = static_cast<double>(k) / (kLevels - 1);
    chain.chance[k] =
        Chain::kMostChance * std::pow(std::sin(x * kQuarterTurn), 2);
    first[k - 1] = (x - p.centre) / p.width;
    const double odds = std::exp(p.bias - p.pull * (x - p.centre));
    const auto between = [&](std::size_t upper) {
      return goes_on * (upper + 1 < kLevels ? p.step : kTopStep);
    };
    chain.up[k] = k + 1 < kLevels ? between(k + 1) * odds / (1.0 + odds) : 0.0;
    chain.down[k] = k > 1 ? between(k) / (1.0 + odds) : 0.0;
    chain.stay[k] -= chain.up[k] + chain.down[k];
  }
  first = normal_weights(first);
  chain.chance[0] = chain.chance[kDormant] = kLeastChance;
  chain.prior[0] = kObsolete;
  for (std::size_t k = 1; k < kLevels; ++k) {
    chain.prior[k] = (1.0 - kObsolete) * first[k - 1];
    chain.start[k] = (1.0 - p.dormant) * first[k - 1];
  }
  chain.start[kDormant] = p.dormant;
  chain.count_orders();
  return chain;
}

// The forward algorithm.
template <class Width>
class ChanceFilter {
 public:
  ChanceFilter(const Chain& chain, const States& state)
      : steps_(chain),
        likelihood_{State::all(1.0), steps_.chance(),
                    State::all(1.0) - steps_.chance()},
        state_(state) {}

  // Updates the state with one period's demand, which may be NaN, and moves on
  // to the next period. It avoids branches, which the processor would
  // mispredict.
  void observe(double y) {
    const std::size_t outcome = static_cast<std::size_t>(y > 0.0) +
                                2 * static_cast<std::size_t>(y == 0.0);
    state_ = steps_.move(state_ * likelihood_[outcome]);
  }

  // The same update for a period with multiplier m. Returns the factor by which
  // m scales the size of a demand, or 0 if the period is treated as unobserved.
  double observe(double y, double m) {
    constexpr double kLeastMultiplier = 1e-3;
    if (std::isnan(y) || m < kLeastMultiplier) {
      observe(kMissing);
      return 0.0;
    }
    const State sold = state_ * steps_.chance(m);
    const double factor =
        m * (state_ * steps_.chance()).total() / (sold.total() + 1e-300);
    const auto sells = static_cast<double>(y > 0.0);
    state_ = steps_.move(state_ * (1.0 - sells) + sold * (2.0 * sells - 1.0));
    return factor;
  }

  // Rescales the state to sum to 1, and returns the likelihood of the
  // observations since the last call. To avoid underflow, call it at least
  // every 64 periods, or every 32 under multipliers.
  double normalise() {
    const double total = state_.total();
    state_ = state_ * (1.0 / total);
    return total;
  }

  States state() const { return state_.states(); }

 private:
  using State = Mass<Width>;

  Steps<Width> steps_;
  std::array<State, 3> likelihood_;  // of no observation, a demand and a zero
  State state_;
};

}  // namespace lumpy::pooled

#endif  // LUMPY_CORE_POOLED_CHANCE_H_
