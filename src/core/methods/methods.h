// The recursion of every smoothing method, written once.
//
// A method is a type with three steps: on_demand() runs in periods with a
// demand, on_period() runs in every period, and forecast() gives the demand
// expected in each later period. The two updates must touch different parts
// of the state, so that a driver can run them in separate loops.
//
// Real is double, or Lanes when many pairs of factors run side by side.
#ifndef LUMPY_CORE_METHODS_METHODS_H_
#define LUMPY_CORE_METHODS_METHODS_H_

#include <cmath>
#include <tuple>

namespace lumpy {

template <class Real>
struct State {
  Real alpha;
  Real beta;
  Real size;         // z
  Real interval;     // x
  Real probability;  // p
  Real level;
  double idle;     // k, the zero periods since the last demand
  double periods;  // periods averaged so far, for the mean
};

// The parts of the state that a method uses.
enum Part : unsigned {
  kAlpha = 1U,
  kBeta = 2U,
  kSize = 4U,
  kInterval = 8U,
  kProbability = 16U,
  kLevel = 32U
};

template <class Real, class Target>
inline void smooth(Real& estimate, const Target& seen, const Real& factor) {
  estimate = estimate + factor * (seen - estimate);
}

struct Recursion {
  // Whether, from the textbook start, there is no forecast before a demand.
  static constexpr bool kWaitsForDemand = true;
  // For a method in which a zero period only multiplies one part of the state
  // by 1 - factor, these point to that part and that factor. A run of zeros can
  // then be applied in one step.
  using Member = double State<double>::*;
  static constexpr Member kDecaying = nullptr;
  static constexpr Member kDecayFactor = nullptr;
  template <class Real>
  static void on_demand(State<Real>& /*s*/, double /*y*/) {}
  template <class Real>
  static void on_period(State<Real>& /*s*/, double /*y*/) {}
};

struct Croston : Recursion {
  static constexpr auto kName = "croston";
  static constexpr auto kLabel = "Croston's method";
  static constexpr unsigned kParts = kAlpha | kBeta | kSize | kInterval;
  template <class Real>
  static void on_demand(State<Real>& s, double y) {
    smooth(s.size, y, s.alpha);
    smooth(s.interval, s.idle + 1.0, s.beta);
  }
  template <class Real>
  static Real forecast(const State<Real>& s) {
    return s.size / s.interval;
  }
};

// The paper writes beta (tau - 1) / 2, with tau = 1 straight after a demand,
// so tau - 1 is the count of zeros. Taking idle - 1 here would be biased.
struct Hes : Croston {
  static constexpr auto kName = "hes";
  static constexpr auto kLabel = "Hyperbolic-Exponential Smoothing";
  template <class Real>
  static Real forecast(const State<Real>& s) {
    return s.size / (s.interval + s.beta * (0.5 * s.idle));
  }
};

struct Sba : Croston {
  static constexpr auto kName = "sba";
  static constexpr auto kLabel = "Syntetos-Boylan approximation";
  template <class Real>
  static Real forecast(const State<Real>& s) {
    return (1.0 - 0.5 * s.beta) * s.size / s.interval;
  }
};

struct Sy : Croston {
  static constexpr auto kName = "sy";
  static constexpr auto kLabel = "Syntetos's method";
  template <class Real>
  static Real forecast(const State<Real>& s) {
    return (1.0 - 0.5 * s.beta) * s.size / (s.interval - 0.5 * s.beta);
  }
};

struct Sbj : Croston {
  static constexpr auto kName = "sbj";
  static constexpr auto kLabel = "Shale-Boylan-Johnston method";
  template <class Real>
  static Real forecast(const State<Real>& s) {
    return (1.0 - s.beta / (2.0 - s.beta)) * s.size / s.interval;
  }
};

struct Esld : Croston {
  static constexpr auto kName = "esld";
  static constexpr auto kLabel = "Exponential smoothing with linear decay";
  template <class Real>
  static Real forecast(const State<Real>& s) {
    using std::abs;
    const Real left = 1.0 - s.beta * (0.5 * s.idle) / s.interval;
    return s.size / s.interval * (0.5 * (left + abs(left)));  // max(0, left)
  }
};

struct Tsb : Recursion {
  static constexpr auto kName = "tsb";
  static constexpr auto kLabel = "Teunter-Syntetos-Babai method";
  static constexpr unsigned kParts = kAlpha | kBeta | kSize | kProbability;
  static constexpr Member kDecaying = &State<double>::probability;
  static constexpr Member kDecayFactor = &State<double>::beta;
  template <class Real>
  static void on_demand(State<Real>& s, double y) {
    smooth(s.size, y, s.alpha);
  }
  template <class Real>
  static void on_period(State<Real>& s, double y) {
    smooth(s.probability, static_cast<double>(y > 0.0), s.beta);
  }
  template <class Real>
  static Real forecast(const State<Real>& s) {
    return s.probability * s.size;
  }
};

// Methods whose forecast is one level.
struct Level : Recursion {
  static constexpr bool kWaitsForDemand = false;
  static constexpr unsigned kParts = kLevel;
  template <class Real>
  static Real forecast(const State<Real>& s) {
    return s.level;
  }
};

struct Ses : Level {
  static constexpr auto kName = "ses";
  static constexpr auto kLabel = "Simple exponential smoothing";
  static constexpr unsigned kParts = kAlpha | kLevel;
  static constexpr Member kDecaying = &State<double>::level;
  static constexpr Member kDecayFactor = &State<double>::alpha;
  template <class Real>
  static void on_period(State<Real>& s, double y) {
    smooth(s.level, y, s.alpha);
  }
};

struct LevenSegerstedt : Level {
  static constexpr auto kName = "ls";
  static constexpr auto kLabel = "Leven-Segerstedt method";
  static constexpr bool kWaitsForDemand = true;
  static constexpr unsigned kParts = kAlpha | kLevel;
  template <class Real>
  static void on_demand(State<Real>& s, double y) {
    smooth(s.level, y / (s.idle + 1.0), s.alpha);
  }
};

struct Naive : Level {
  static constexpr auto kName = "naive";
  static constexpr auto kLabel = "Last period's demand";
  template <class Real>
  static void on_period(State<Real>& s, double y) {
    s.level = Real(y);
  }
};

struct Mean : Level {
  static constexpr auto kName = "mean";
  static constexpr auto kLabel = "Mean of the history";
  template <class Real>
  static void on_period(State<Real>& s, double y) {
    s.periods += 1.0;
    smooth(s.level, y, Real(1.0 / s.periods));
  }
};

struct Zero : Level {
  static constexpr auto kName = "zero";
  static constexpr auto kLabel = "Always zero";
  static constexpr unsigned kParts = 0U;
  template <class Real>
  static Real forecast(const State<Real>& /*s*/) {
    return Real(0.0);
  }
};

// The table of methods. R reads its names, labels and parts.
using Methods = std::tuple<Hes, Croston, Sba, Sy, Sbj, Esld, Tsb, Ses,
                           LevenSegerstedt, Naive, Mean, Zero>;

}  // namespace lumpy

#endif  // LUMPY_CORE_METHODS_METHODS_H_
