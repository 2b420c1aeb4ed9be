// Whether an item has a demand: a hidden Markov chain.
//
// An item is selling at one of 16 levels of chance, paused at one, or dormant.
// Its level steps to a neighbour, or jumps anywhere. Launch, death, revival and
// stock-outs are the moves between the three. Level 0 is obsolescence, which no
// step enters or leaves.
#ifndef LUMPY_CORE_POOLED_CHANCE_H_
#define LUMPY_CORE_POOLED_CHANCE_H_

#include <array>
#include <cmath>
#include <cstddef>

#include "../lanes.h"
#include "parameters.h"

namespace lumpy::pooled {

inline constexpr std::size_t kLevels = 2 * kLanes;
inline constexpr std::size_t kDormant = 2 * kLevels;
inline constexpr std::size_t kStates = kDormant + 1;

// A number for each state: selling at each level, paused at each, dormant.
using States = std::array<double, kStates>;
using Levels = std::array<double, kLevels>;

struct Chain {
  static constexpr double kLeastChance = 1e-4;
  static constexpr double kObsolete = 0.1;  // share of the levels drawn afresh

  Parameters p;
  States chance{};  // of a demand
  States start{};
  Levels prior{};  // of a level drawn afresh
  // The chances of each step, with neither death nor a jump.
  Levels up{};
  Levels down{};
  Levels stay{};

  // Levels are even in arcsin(sqrt(chance)), so that neighbours are equally
  // hard to tell apart.
  explicit Chain(const Parameters& parameters) : p(parameters) {
    constexpr double kQuarterTurn = 1.5707963267948966;
    const double goes_on = (1.0 - p.death) * (1.0 - p.jump);
    stay.fill(goes_on);
    std::array<double, kLevels - 1> first{};
    for (std::size_t k = 1; k < kLevels; ++k) {
      const double x = static_cast<double>(k) / (kLevels - 1);
      chance[k] = 0.999 * std::pow(std::sin(x * kQuarterTurn), 2);
      first[k - 1] = (x - p.centre) / p.width;
      const double odds = std::exp(p.bias - p.pull * (x - p.centre));
      const double falls = goes_on * p.step / (1.0 + odds);
      up[k] = k + 1 < kLevels ? goes_on * p.step - falls : 0.0;
      down[k] = k > 1 ? falls : 0.0;
      stay[k] -= up[k] + down[k];
    }
    first = normal_weights(first);
    chance[0] = chance[kDormant] = kLeastChance;
    prior[0] = kObsolete;
    const double paused = p.pause / (p.pause + p.resume);
    for (std::size_t k = 1; k < kLevels; ++k) {
      prior[k] = (1.0 - kObsolete) * first[k - 1];
      start[k] = (1.0 - p.dormant) * (1.0 - paused) * first[k - 1];
      start[kLevels + k] = (1.0 - p.dormant) * paused * first[k - 1];
    }
    start[kDormant] = p.dormant;
  }

  // For each state, the mean of `next` over the states that follow it. This is
  // the transpose of ChanceFilter::move().
  States expect(const States& next) const {
    double afresh = 0.0;
    std::array<double, kLevels + 2> stepped{};  // with a margin at each end
    for (std::size_t k = 0; k < kLevels; ++k) {
      afresh += prior[k] * next[k];
      stepped[k + 1] = next[k] + p.pause * (next[kLevels + k] - next[k]);
    }
    const double away =
        p.death * next[kDormant] + (1.0 - p.death) * p.jump * afresh;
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
};

inline double dot(const States& a, const States& b) {
  double sum = 0.0;
  for (std::size_t s = 0; s < kStates; ++s) {
    sum += a[s] * b[s];
  }
  return sum;
}

// The forward algorithm. Even levels share one set of lanes and odd levels the
// other, so that most neighbours are in the same lane.
template <class Width>
class ChanceFilter {
 public:
  ChanceFilter(const Chain& chain, const States& state)
      : likelihood_(likelihoods(split(chain.chance.data()))),
        prior_(split(chain.prior.data())),
        up_(split(chain.up.data())),
        down_(split(chain.down.data())),
        stay_(split(chain.stay.data())),
        selling_(split(state.data())),
        paused_(split(state.data() + kLevels)),
        dormant_(state[kDormant]),
        p_(chain.p),
        jump_((1.0 - p_.death) * p_.jump) {}

  // Takes in a period, which may be NaN, and moves on to the next. It has no
  // branch, since demands cannot be predicted. A multiplier for the period
  // would change only the likelihoods.
  void observe(double y) {
    const std::size_t outcome = static_cast<std::size_t>(y > 0.0) +
                                2 * static_cast<std::size_t>(y == 0.0);
    const Halves& likelihood = likelihood_[outcome];
    selling_ = {selling_[0] * likelihood[0], selling_[1] * likelihood[1]};
    const double unsold = kPausedLikelihood[outcome];
    paused_ = {paused_[0] * unsold, paused_[1] * unsold};
    dormant_ *= kDormantLikelihood[outcome];
    move();
  }

  // The chance of what was observed since the last call. Call it every 64
  // periods or sooner, before that underflows.
  double normalise() {
    const double total =
        sum((selling_[0] + selling_[1]) + (paused_[0] + paused_[1])) + dormant_;
    const double scale = 1.0 / total;
    selling_ = {selling_[0] * scale, selling_[1] * scale};
    paused_ = {paused_[0] * scale, paused_[1] * scale};
    dormant_ *= scale;
    return total;
  }

  States state() const {
    States state;
    for (std::size_t half = 0; half < 2; ++half) {
      const LaneValues selling = selling_[half].values();
      const LaneValues paused = paused_[half].values();
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        state[2 * lane + half] = selling[lane];
        state[kLevels + 2 * lane + half] = paused[lane];
      }
    }
    state[kDormant] = dormant_;
    return state;
  }

 private:
  using Real = Lanes<Width>;
  using Halves = std::array<Real, 2>;

  // Of no observation, a demand and a zero.
  static constexpr std::array<double, 3> kPausedLikelihood{1.0, 0.0, 1.0};
  static constexpr std::array<double, 3> kDormantLikelihood{
      1.0, Chain::kLeastChance, 1.0 - Chain::kLeastChance};
  static std::array<Halves, 3> likelihoods(const Halves& chance) {
    return {Halves{1.0, 1.0}, chance, Halves{1.0 - chance[0], 1.0 - chance[1]}};
  }

  static Halves split(const double* levels) {
    std::array<LaneValues, 2> halves;
    for (std::size_t k = 0; k < kLevels; ++k) {
      halves[k % 2][k / 2] = levels[k];
    }
    return {Real(halves[0]), Real(halves[1])};
  }

  void move() {
    const double selling = sum(selling_[0] + selling_[1]);
    const double afresh = selling * jump_ + dormant_ * p_.launch;
    dormant_ = dormant_ * (1.0 - p_.launch) + selling * p_.death;

    const Halves arriving{
        shift_up(selling_[1] * up_[1]) + selling_[1] * down_[1],
        selling_[0] * up_[0] + shift_down(selling_[0] * down_[0])};
    const auto finish = [&](std::size_t half) {
      const Real stepped = selling_[half] * stay_[half] + arriving[half];
      const Real change = paused_[half] * p_.resume - stepped * p_.pause;
      selling_[half] = (stepped + change) + prior_[half] * afresh;
      paused_[half] = paused_[half] - change;
    };
    finish(0);
    finish(1);
  }

  std::array<Halves, 3> likelihood_;
  Halves prior_;
  Halves up_;
  Halves down_;
  Halves stay_;
  Halves selling_;
  Halves paused_;
  double dormant_;
  Parameters p_;
  double jump_;
};

}  // namespace lumpy::pooled

#endif  // LUMPY_CORE_POOLED_CHANCE_H_
