// A hidden Markov chain for whether an item has a demand in each period.
//
// An item is selling at one of 16 levels, each with its own probability of a
// demand, or is paused at one of them, or is dormant. Its level may step to a
// neighbouring one or jump to any other. Launches, deaths, revivals and
// stock-outs are the transitions between selling, paused and dormant.
#ifndef LUMPY_CORE_DISTRIBUTION_CHAIN_H_
#define LUMPY_CORE_DISTRIBUTION_CHAIN_H_

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>

#include "../lane_math.h"

namespace lumpy {

inline constexpr std::size_t kLevels = 2 * kLanes;
inline constexpr std::size_t kDormant = 2 * kLevels;
inline constexpr std::size_t kStates = kDormant + 1;

// A number for each state: selling at each level, paused at each, dormant.
using States = std::array<double, kStates>;
using Levels = std::array<double, kLevels>;

// Transition probabilities per period.
struct Moves {
  double jump = 0.0;    // a selling item moves to a uniformly random level
  double pause = 0.0;   // selling stops, with the level kept
  double resume = 0.0;  // a pause ends
  double launch = 0.0;  // a dormant item starts to sell
  double death = 0.0;   // a selling item falls dormant
};

struct Chain {
  static constexpr double kMostChance = 0.999;
  static constexpr double kMostOrders = 50.0;

  Moves p;
  States chance{};  // the probability of a demand in each state
  Levels orders{};  // the mean of a Poisson count that gives that chance
  States start{};
  Levels prior{};  // the distribution of a newly launched item's level
  // The probabilities of moving up a level, moving down and staying. They sum
  // to the probability of neither a death nor a jump.
  Levels up{};
  Levels down{};
  Levels stay{};

  explicit Chain(const Moves& moves) : p(moves) {}

  // A chain with these probabilities of a demand, whose level never changes.
  explicit Chain(const Levels& chances) {
    std::copy(chances.begin(), chances.end(), chance.begin());
    stay.fill(1.0);
    count_orders();
  }

  // For each state, the mean of `next` over the states that follow it. This is
  // the transpose of Steps::move().
  States expect(const States& next) const {
    double afresh = 0.0;
    double anywhere = 0.0;
    std::array<double, kLevels + 2> stepped{};  // with a margin at each end
    for (std::size_t k = 0; k < kLevels; ++k) {
      afresh += prior[k] * next[k];
      anywhere += next[k] / kLevels;
      stepped[k + 1] = next[k] + p.pause * (next[kLevels + k] - next[k]);
    }
    const double away = p.death * next[kDormant] + p.jump * anywhere;
    States mean;
    for (std::size_t k = 0; k < kLevels; ++k) {
      mean[k] = away + down[k] * stepped[k] + stay[k] * stepped[k + 1] +
                up[k] * stepped[k + 2];
      mean[kLevels + k] =
          next[kLevels + k] + p.resume * (next[k] - next[kLevels + k]);
    }
    mean[kDormant] = next[kDormant] + p.launch * (afresh - next[kDormant]);
    return mean;
  }

  // Sets `orders` from `chance`, so it must be called after that is filled in.
  void count_orders() {
    for (std::size_t k = 0; k < kLevels; ++k) {
      const double share = std::clamp(chance[k] / kMostChance, 1e-9, 1.0);
      orders[k] = std::min(kMostOrders, -std::log1p(-share));
    }
  }
};

inline double dot(const States& a, const States& b) {
  double sum = 0.0;
  for (std::size_t s = 0; s < kStates; ++s) {
    sum += a[s] * b[s];
  }
  return sum;
}

// A number for each state. Even levels share one set of lanes and odd levels
// the other, so that most neighbours are in the same lane.
template <class Width>
struct Mass {
  using Real = Lanes<Width>;
  using Halves = std::array<Real, 2>;

  Halves selling{0.0, 0.0};
  Halves paused{0.0, 0.0};
  double dormant = 0.0;

  Mass() = default;
  Mass(const Halves& of_selling, const Halves& of_paused, double of_dormant)
      : selling(of_selling), paused(of_paused), dormant(of_dormant) {}
  explicit Mass(const States& state)
      : Mass(split(state.data()), split(state.data() + kLevels),
             state[kDormant]) {}

  static Halves split(const double* levels) {
    std::array<LaneValues, 2> halves;
    for (std::size_t k = 0; k < kLevels; ++k) {
      halves[k % 2][k / 2] = levels[k];
    }
    return {Real(halves[0]), Real(halves[1])};
  }

  States states() const {
    States state;
    for (std::size_t half = 0; half < 2; ++half) {
      const LaneValues of_selling = selling[half].values();
      const LaneValues of_paused = paused[half].values();
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        state[2 * lane + half] = of_selling[lane];
        state[kLevels + 2 * lane + half] = of_paused[lane];
      }
    }
    state[kDormant] = dormant;
    return state;
  }

  double total() const {
    return sum((selling[0] + selling[1]) + (paused[0] + paused[1])) + dormant;
  }

  Mass operator+(const Mass& b) const { return with(b, std::plus<>()); }
  Mass operator-(const Mass& b) const { return with(b, std::minus<>()); }
  Mass operator*(const Mass& b) const { return with(b, std::multiplies<>()); }
  Mass operator*(double x) const { return *this * all(x); }

  static Mass all(double x) { return {{x, x}, {x, x}, x}; }

 private:
  template <class Operation>
  Mass with(const Mass& b, Operation f) const {
    return {{f(selling[0], b.selling[0]), f(selling[1], b.selling[1])},
            {f(paused[0], b.paused[0]), f(paused[1], b.paused[1])},
            f(dormant, b.dormant)};
  }
};

// The chain's demand and transition probabilities, held in lanes for speed.
template <class Width>
class Steps {
 public:
  using State = Mass<Width>;

  explicit Steps(const Chain& chain)
      : chance_(chain.chance),
        orders_(State::split(chain.orders.data())),
        most_{chance_.selling[0] / any_order(orders_[0]),
              chance_.selling[1] / any_order(orders_[1])},
        prior_(State::split(chain.prior.data())),
        up_(State::split(chain.up.data())),
        down_(State::split(chain.down.data())),
        stay_(State::split(chain.stay.data())),
        p_(chain.p) {}

  const State& chance() const { return chance_; }

  // The probability of a demand in each state when customers' orders arrive at
  // m times the usual rate.
  State chance(double m) const {
    return {{most_[0] * any_order(orders_[0] * m),
             most_[1] * any_order(orders_[1] * m)},
            {},
            std::min(chance_.dormant * m, Chain::kMostChance)};
  }

  State move(const State& now) const {
    const double selling = sum(now.selling[0] + now.selling[1]);
    const double afresh = now.dormant * p_.launch;
    const double anywhere = selling * (p_.jump / kLevels);
    const Halves arriving{
        shift_up(now.selling[1] * up_[1]) + now.selling[1] * down_[1],
        now.selling[0] * up_[0] + shift_down(now.selling[0] * down_[0])};
    State next;
    next.dormant = now.dormant * (1.0 - p_.launch) + selling * p_.death;
    const auto finish = [&](std::size_t half) {
      const Real stepped = now.selling[half] * stay_[half] + arriving[half];
      const Real change = now.paused[half] * p_.resume - stepped * p_.pause;
      next.selling[half] =
          (stepped + change) + (prior_[half] * afresh + anywhere);
      next.paused[half] = now.paused[half] - change;
    };
    finish(0);
    finish(1);
    return next;
  }

 private:
  using Real = typename State::Real;
  using Halves = typename State::Halves;

  static Real any_order(const Real& orders) {
    return 1.0 - exp(0.0 - min(orders, 100.0));
  }

  State chance_;
  Halves orders_;
  // The limit of the probability of a demand as the rate of orders grows.
  Halves most_;
  Halves prior_;
  Halves up_;
  Halves down_;
  Halves stay_;
  Moves p_;
};

}  // namespace lumpy

#endif  // LUMPY_CORE_DISTRIBUTION_CHAIN_H_
