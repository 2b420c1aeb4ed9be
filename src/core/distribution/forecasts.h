// All that the stock engine asks of a model. It never knows which one answers.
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

// An item as it is known today, in the season of so many periods `later`.
struct Subject {
  std::size_t item = 0;
  std::size_t later = 0;
};

class Forecasts {
 public:
  virtual ~Forecasts() = default;

  // False if the model can say nothing of the item.
  virtual bool known(std::size_t item) const = 0;

  // The item's demand from one time to another, in periods from now.
  // TotalDemand turns it into a mean, a cdf and an expected shortfall.
  virtual void fill(Subject subject, double from, double to,
                    Predictive& predictive) const = 0;

  // Only costs need this.
  virtual void long_run(Subject subject, std::size_t periods,
                        LongRun& out) const = 0;

  // A function that writes one path of the item's next periods at each call.
  virtual std::function<void(double*)> sampler(std::size_t item,
                                               std::size_t periods,
                                               Random& random) const = 0;

  // The work that an item takes, as cells read.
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
    out.silence.resize(periods + 1, out.silence.back());
    out.demands.resize(periods + 1, out.demands.back());
  }
};

}  // namespace lumpy

#endif  // LUMPY_CORE_DISTRIBUTION_FORECASTS_H_
