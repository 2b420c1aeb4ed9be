// The interface between the forecasting models and the stock engine, which does
// not know which model is behind it.
#ifndef LUMPY_CORE_DISTRIBUTION_FORECASTS_H_
#define LUMPY_CORE_DISTRIBUTION_FORECASTS_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>

#include "../random.h"
#include "long_run.h"
#include "predictive.h"

namespace lumpy {

// The item to forecast. It has today's state, but the multipliers of the time
// that is `later` periods ahead.
struct Subject {
  std::size_t item = 0;
  std::size_t later = 0;
};

class Forecasts {
 public:
  virtual ~Forecasts() = default;

  // False if the model has no forecast for the item.
  virtual bool known(std::size_t item) const = 0;

  // The item's demand from one time to another, in periods from now.
  // TotalDemand turns it into a mean, a cdf and an expected shortfall.
  virtual void fill(Subject subject, double from, double to,
                    Predictive& predictive) const = 0;

  // The item's demand over a long horizon, which is needed only when levels or
  // order sizes depend on costs.
  virtual void long_run(Subject subject, std::size_t periods,
                        LongRun& out) const = 0;

  // A function that writes one path of the item's next periods at each call.
  virtual std::function<void(double*)> sampler(std::size_t item,
                                               std::size_t periods,
                                               Random& random) const = 0;

  // The work that one item takes, in the units of chunk_size().
  virtual std::size_t cost() const = 0;
};

// One item's forecasts. It has no demand after the time `end`.
struct Future {
  const Forecasts* items = nullptr;
  Subject subject;
  double end = HUGE_VAL;

  void fill(double from, double to, Predictive& predictive) const {
    items->fill(subject, std::min(from, end), std::min(to, end), predictive);
  }
  void long_run(std::size_t periods, LongRun& out) const {
    const double open = std::min(static_cast<double>(periods), std::ceil(end));
    items->long_run(subject, static_cast<std::size_t>(open), out);
    out.no_demand.resize(periods + 1, out.no_demand.back());
    out.demands.resize(periods + 1, out.demands.back());
  }
};

}  // namespace lumpy

#endif  // LUMPY_CORE_DISTRIBUTION_FORECASTS_H_
