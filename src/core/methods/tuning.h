// The loss of a method's factors on one item's history.
#ifndef LUMPY_CORE_METHODS_TUNING_H_
#define LUMPY_CORE_METHODS_TUNING_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "../history.h"
#include "../lanes.h"
#include "../metrics.h"
#include "search.h"
#include "smoothing.h"

namespace lumpy {

// Every loss is the distance of each one-step forecast from a target.
struct Loss {
  enum class Target : std::uint8_t { kComingDemand, kRunningMean };
  Target target;
  bool squared;
  std::size_t lead_time;  // the periods averaged for kComingDemand
  // The history is cut into this many equal parts, and the last is scored.
  std::size_t parts;

  // One-step squared error is smooth in the factors, so a coarse search is
  // enough. The other losses have kinks or narrow valleys.
  Effort effort() const {
    const bool is_smooth =
        squared && target == Target::kComingDemand && lead_time == 1;
    return is_smooth ? Effort{1.2e-2, 0.5, 1.05} : Effort{3e-4, 0.85, 3.0};
  }
};

// A history, scaled to a mean size of 1, whose later periods are scored.
struct Trial {
  std::vector<double> y;
  Start start{};
  std::size_t from = 0;
  // The demands before `from`, each with the number of zeros before it, and
  // then the number of zeros after the last of them.
  std::vector<std::array<double, 2>> opening_demands;
  double opening_idle = 0.0;
  std::vector<double> targets;  // of periods from, from + 1, ...
  bool squared = true;

  // The method is initialised on the first parts of the history, extended to
  // the first demand if need be, and the rest is scored. Initialising on the
  // scored periods would make a factor of 0 look best. Returns false if nothing
  // is left to score.
  template <class Method>
  bool prepare(const History& history, Init init, const Loss& loss,
               History& opening) {
    const std::size_t n = history.periods();
    if (history.demands() == 0 || n <= loss.lead_time) {
      return false;
    }
    const std::size_t last = n - loss.lead_time;
    from = std::max(std::min(n * (loss.parts - 1) / loss.parts, last),
                    history.first_demand() + 1);
    if (from > last) {
      return false;
    }
    const double size =
        history.total() / static_cast<double>(history.demands());
    y.resize(n);
    std::transform(history.values().begin(), history.values().end(), y.begin(),
                   [size](double value) { return value / size; });
    init.size /= size;
    opening.load({y.data(), from});
    start = find_start<Method>(init, opening, opening);
    opening_demands.clear();
    opening_idle = static_cast<double>(
        opening.for_each_demand([this](double demand, double zeros) {
          opening_demands.push_back({demand, zeros});
        }));
    squared = loss.squared;
    set_targets(loss, last);
    return true;
  }

  // The weight that turns the summed loss into a mean scaled by the naive
  // method's error, as in MASE, so that erratic items do not dominate a
  // catalogue's loss. It is 0 if demand never changes.
  double weight() const {
    const Scale scale({y.data(), y.size()});
    const double total = (squared ? scale.squared : scale.absolute) *
                         static_cast<double>(targets.size());
    return total > 0.0 ? 1.0 / total : 0.0;
  }

 private:
  void set_targets(const Loss& loss, std::size_t last) {
    targets.resize(last + 1 - from);
    const bool running = loss.target == Loss::Target::kRunningMean;
    if (!running && loss.lead_time == 1) {
      std::copy_n(&y[from], targets.size(), targets.begin());
      return;
    }
    double sum = 0.0;
    const std::size_t ahead = loss.lead_time - 1;
    for (std::size_t t = running ? 0 : from; t < from + ahead; ++t) {
      sum += y[t];
    }
    for (std::size_t t = from; t <= last; ++t) {
      sum += y[t + ahead];
      targets[t - from] =
          sum / static_cast<double>(running ? t + 1 : loss.lead_time);
      sum -= running ? 0.0 : y[t];
    }
  }
};

template <class Method, class Width>
inline LaneValues trial_losses(const Trial& trial, const LaneValues& alpha,
                               const LaneValues& beta) {
  using Real = Lanes<Width>;
  State<Real> s = trial.start.state(Real(alpha), Real(beta));
  const double* y = trial.y.data();
  for (const double* end = y + trial.from; y != end; ++y) {
    Method::on_period(s, *y);
  }
  for (const auto& [demand, zeros] : trial.opening_demands) {
    s.idle = zeros;
    Method::on_demand(s, demand);
  }
  s.idle = trial.opening_idle;
  const auto total = [&](auto distance) {
    Real sum;
    for (const double target : trial.targets) {
      sum = sum + distance(Method::forecast(s) - target);
      step<Method>(s, *y++);
    }
    return sum.values();
  };
  return trial.squared ? total([](const Real& e) { return e * e; })
                       : total([](const Real& e) { return abs(e); });
}

// Runs trial_losses() with vector registers that are at most `bits` wide.
template <class Method>
LaneValues losses_of(const Trial& trial, const LaneValues& alpha,
                     const LaneValues& beta, int bits) {
  LaneValues losses;
  with_widest_lanes(bits, [&](auto width) {
    losses = trial_losses<Method, decltype(width)>(trial, alpha, beta);
  });
  return losses;
}

}  // namespace lumpy

#endif  // LUMPY_CORE_METHODS_TUNING_H_
