// One run of an experiment: warm the methods up on simulated demand, then
// score their one-step forecasts.
#ifndef LUMPY_CORE_EXPERIMENT_H_
#define LUMPY_CORE_EXPERIMENT_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "history.h"
#include "lanes.h"
#include "methods/smoothing.h"
#include "metrics.h"
#include "pooled/filter.h"
#include "scenario.h"

namespace lumpy {

// Writes the forecasts of the scored periods for some rows of the grid, at
// out[row * periods + t].
using Forecaster =
    std::function<void(const History& warmup, Series scored, double* out)>;

// Up to kLanes rows of the grid that share a method.
template <class Method>
struct SmoothingForecaster {
  Init init;
  std::vector<std::size_t> rows;
  LaneValues alpha;
  LaneValues beta;

  __attribute__((flatten)) void operator()(const History& warmup, Series scored,
                                           double* out) const {
    using Real = Lanes<Narrow>;
    State<Real> s =
        find_start<Method>(init, warmup, warmup).state(Real(alpha), Real(beta));
    run<Method>(s, warmup);
    for (std::size_t t = 0; t < scored.size; ++t) {
      const LaneValues forecasts = Method::forecast(s).values();
      for (std::size_t lane = 0; lane < rows.size(); ++lane) {
        out[rows[lane] * scored.size + t] = forecasts[lane];
      }
      step<Method>(s, scored[t]);
    }
  }
};

struct PooledForecaster {
  pooled::Model model;
  std::size_t row;

  void operator()(const History& warmup, Series scored, double* out) const {
    pooled::fitted_values(model, {}, warmup.values(), scored, nullptr,
                          out + row * scored.size);
  }
};

struct Experiment {
  // The measures are bias, MASE, MMR, squared U2, log RGRMSE and the share of
  // periods with a smaller error than the baseline's. Each is a ratio of sums
  // over the runs.
  static constexpr std::size_t kMeasures = 6;

  Scenario scenario;
  std::vector<Forecaster> forecasters;
  // For each row of the grid, the row that it is compared with.
  std::vector<std::optional<std::size_t>> against;
  bool issue_points;

  // Writes kMeasures values for each row of the grid to both outputs. `given`
  // is empty, or has the forecasts of the rows that no forecaster writes.
  void run(Random random, Series given, double* numerators,
           double* denominators) const {
    const std::size_t n = scenario.periods;
    std::vector<double> demand(scenario.warmup + n);
    scenario.draw(random, demand.data());
    const Series all{demand.data(), demand.size()};
    const Series scored = all.slice(scenario.warmup, n);
    const Series previous = all.slice(scenario.warmup - 1, n);
    History warmup;
    warmup.load(all.head(scenario.warmup));
    const double change = Scale(warmup.values()).absolute;
    const double scale = std::isnan(change) ? 0.0 : change;

    std::vector<double> forecasts(given.begin(), given.end());
    forecasts.resize(against.size() * n);
    for (const Forecaster& forecaster : forecasters) {
      forecaster(warmup, scored, forecasts.data());
    }
    for (std::size_t row = 0; row < against.size(); ++row) {
      Errors own;
      Errors naive;
      Comparison pair;
      for (std::size_t t = 0; t < n; ++t) {
        const double forecast = forecasts[row * n + t];
        if (std::isnan(forecast) || (issue_points && previous[t] == 0.0)) {
          continue;
        }
        own.add(scored[t], forecast);
        naive.add(scored[t], previous[t]);
        if (against[row]) {
          pair.add(scored[t], forecast, forecasts[*against[row] * n + t]);
        }
      }
      const auto above = {own.error,   own.absolute,   own.absolute,
                          own.squared, pair.log_ratio, pair.better};
      const auto below = {own.count * scale, own.count * scale, own.actual,
                          naive.squared,     pair.ratios,       pair.count};
      std::copy(above.begin(), above.end(), numerators + row * kMeasures);
      std::copy(below.begin(), below.end(), denominators + row * kMeasures);
    }
  }
};

}  // namespace lumpy

#endif  // LUMPY_CORE_EXPERIMENT_H_
