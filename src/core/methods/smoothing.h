// Starts a method and drives it over a history.
#ifndef LUMPY_CORE_METHODS_SMOOTHING_H_
#define LUMPY_CORE_METHODS_SMOOTHING_H_

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "../history.h"
#include "../series.h"
#include "methods.h"

namespace lumpy {

struct Init {
  enum class Kind : std::uint8_t { kAverage, kFirst, kGiven };
  Kind kind;
  double size;
  double interval;
};

// The state before period 1.
struct Start {
  double size;
  double interval;
  double probability;
  double level;
  // The number of opening periods that were used to initialise the method, and
  // so have no forecast of their own, and the fitted value given to them.
  std::size_t burn_in = 0;
  double burn_in_value = kMissing;

  static Start from(double size, double interval) {
    return {size, interval, 1.0 / interval, size / interval};
  }

  template <class Real>
  State<Real> state(const Real& alpha, const Real& beta) const {
    return {alpha,       beta, Real(size), Real(interval), Real(probability),
            Real(level), 0.0,  0.0};
  }
};

// The textbook start. Smoothing a value towards itself changes nothing, so a
// state that already holds the first demand can be run from period 1.
template <class Method>
Start first_start(const History& history) {
  const Series y = history.values();
  const std::size_t first = history.first_demand();
  Start start = Start::from(first < y.size ? y[first] : 0.0,
                            static_cast<double>(first + 1));
  start.probability = first == 0 ? 1.0 : 0.0;
  if (Method::kWaitsForDemand) {
    start.burn_in = first + 1;
  } else {
    start.level = first == 0 ? start.size : 0.0;
    start.burn_in = Method::kParts == 0U ? 0 : 1;
  }
  return start;
}

// Chooses the starting state. An average start uses only `opening`, the first
// periods of the history. If they have no demand, the forecast is 0 until the
// first demand initialises the method.
template <class Method>
inline Start find_start(const Init& init, const History& history,
                        const History& opening) {
  if (init.kind == Init::Kind::kFirst || (Method::kParts & kAlpha) == 0U) {
    return first_start<Method>(history);
  }
  if (init.kind == Init::Kind::kGiven) {
    return Start::from(init.size, init.interval);
  }
  if (opening.demands() == 0) {
    Start start = first_start<Method>(history);
    start.burn_in_value = 0.0;
    return start;
  }
  const auto demands = static_cast<double>(opening.demands());
  return Start::from(opening.total() / demands,
                     static_cast<double>(opening.periods()) / demands);
}

// Carries the state over one observed period.
template <class Method, class Real>
inline void step(State<Real>& s, double y) {
  Method::on_period(s, y);
  if (y > 0.0) {
    Method::on_demand(s, y);
    s.idle = 0.0;
  } else {
    s.idle += 1.0;
  }
}

// The same as step() over a whole history, from a state before period 1, but
// with no branch per period.
template <class Method, class Real>
inline void run(State<Real>& s, const History& history) {
  for (const double y : history.values()) {
    Method::on_period(s, y);
  }
  const std::size_t idle = history.for_each_demand([&](double y, double zeros) {
    s.idle = zeros;
    Method::on_demand(s, y);
  });
  s.idle = static_cast<double>(idle);
}

// A cache of the powers of one base, which is emptied when the base changes.
class Powers {
 public:
  const double* up_to(std::size_t n, double base) {
    if (base != base_) {
      base_ = base;
      powers_.resize(1);
    }
    while (powers_.size() <= n) {
      powers_.push_back(powers_.back() * base);
    }
    return powers_.data();
  }

 private:
  double base_ = 0.0;
  std::vector<double> powers_{1.0};
};

// A faster run() for methods whose state only decays geometrically in zero
// periods: it visits the demands alone.
template <class Method>
inline void run(State<double>& s, const History& history, Powers& powers) {
  if constexpr (Method::kDecaying == nullptr) {
    run<Method>(s, history);
  } else {
    const double* const decay =
        powers.up_to(history.periods(), 1.0 - s.*Method::kDecayFactor);
    const std::size_t idle =
        history.for_each_demand([&](double y, double zeros) {
          s.*Method::kDecaying *= decay[static_cast<std::int64_t>(zeros)];
          Method::on_period(s, y);
          Method::on_demand(s, y);
        });
    s.*Method::kDecaying *= decay[idle];
    s.idle = static_cast<double>(idle);
  }
}

// Writes the forecast made before each period of y, observed or not.
template <class Method>
void fitted_values(const Start& start, double alpha, double beta, Series y,
                   double* out) {
  State<double> s = start.state(alpha, beta);
  std::size_t seen = 0;
  for (std::size_t t = 0; t < y.size; ++t) {
    out[t] = seen < start.burn_in ? start.burn_in_value : Method::forecast(s);
    if (!std::isnan(y[t])) {
      step<Method>(s, y[t]);
      ++seen;
    }
  }
}

}  // namespace lumpy

#endif  // LUMPY_CORE_METHODS_SMOOTHING_H_
