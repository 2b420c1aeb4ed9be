// Simulated demand, and batches of an experiment's runs.
#include "core/experiment.h"

#include <map>

#include "core/methods/dispatch.h"
#include "model_forecasts.h"

namespace {

using lumpy::Scenario;

// R passes `sizes` and `pattern` as positions in the enumerations, from 0.
Scenario as_scenario(const Rcpp::List& x) {
  const auto whole = [&](const char* name) { return Rcpp::as<int>(x[name]); };
  return {lumpy::as_series(x["probability"])[0],
          static_cast<Scenario::Sizes>(whole("sizes")),
          lumpy::as_series(x["size_parameter"])[0],
          static_cast<Scenario::Pattern>(whole("pattern")),
          static_cast<std::size_t>(whole("warmup")),
          static_cast<std::size_t>(whole("periods"))};
}

std::vector<lumpy::Forecaster> as_forecasters(const Rcpp::List& grid,
                                              const lumpy::Init& init,
                                              SEXP model) {
  const auto methods = Rcpp::as<std::vector<std::string>>(grid["method"]);
  const lumpy::Series alpha = lumpy::as_series(grid["alpha"]);
  const lumpy::Series beta = lumpy::as_series(grid["beta"]);
  std::map<std::string, std::vector<std::size_t>> rows_of;
  for (std::size_t row = 0; row < methods.size(); ++row) {
    if (methods[row] != "function") {
      rows_of[methods[row]].push_back(row);
    }
  }
  std::vector<lumpy::Forecaster> forecasters;
  for (const auto& entry : rows_of) {
    const std::vector<std::size_t>& rows = entry.second;
    if (entry.first == "pooled") {
      forecasters.emplace_back(
          lumpy::PooledForecaster{lumpy::as_pooled_model(model), rows[0]});
      continue;
    }
    lumpy::with_method(entry.first, [&](auto method) {
      for (std::size_t from = 0; from < rows.size(); from += lumpy::kLanes) {
        lumpy::SmoothingForecaster<decltype(method)> group{init, {}, {}, {}};
        const std::size_t count = std::min(lumpy::kLanes, rows.size() - from);
        for (std::size_t lane = 0; lane < count; ++lane) {
          group.rows.push_back(rows[from + lane]);
          group.alpha[lane] = alpha[rows[from + lane]];
          group.beta[lane] = beta[rows[from + lane]];
        }
        forecasters.emplace_back(group);
      }
    });
  }
  return forecasters;
}

}  // namespace

// The demand of the runs after those that are `skipped`.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_simulate_demand(const Rcpp::List& scenario, int items,
                                        double seed, int threads,
                                        int skipped = 0) {
  const Scenario shared = as_scenario(scenario);
  const auto n = static_cast<std::size_t>(items);
  const auto probability = lumpy::as_recycled(scenario["probability"], n);
  const auto parameter = lumpy::as_recycled(scenario["size_parameter"], n);
  const std::size_t rows = shared.warmup + shared.periods;
  Rcpp::NumericMatrix y = lumpy::new_matrix(rows, n);
  double* const out = y.begin();
  lumpy::for_each_index(n, 8 * rows, threads, [&](std::size_t i) {
    Scenario own = shared;
    own.probability = probability[i];
    own.size_parameter = parameter[i];
    const std::size_t run = i + static_cast<std::size_t>(skipped);
    own.draw(lumpy::Random(lumpy::as_seed(seed), run), out + i * rows);
  });
  return y;
}

// The numerators and denominators of the measures, with a column per run.
// `given` has a column of forecasts for each: see Experiment::run().
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_experiment(const Rcpp::List& scenario, const Rcpp::List& grid,
                          const Rcpp::List& start, bool issue_points,
                          int skipped, SEXP given, double seed, int threads) {
  const lumpy::Columns forecasts = lumpy::as_columns(given);
  lumpy::Experiment experiment{
      as_scenario(scenario),
      as_forecasters(grid, lumpy::as_init(start["init"]), start["model"]),
      {},
      issue_points};
  for (const int row : Rcpp::IntegerVector(grid["against"])) {
    experiment.against.emplace_back();
    if (row != NA_INTEGER) {
      experiment.against.back() = static_cast<std::size_t>(row - 1);
    }
  }
  const std::size_t rows =
      lumpy::Experiment::kMeasures * experiment.against.size();
  const std::size_t n = forecasts.items;
  Rcpp::NumericMatrix above = lumpy::new_matrix(rows, n);
  Rcpp::NumericMatrix below = lumpy::new_matrix(rows, n);
  const std::size_t cost =
      rows * (experiment.scenario.warmup + experiment.scenario.periods);
  lumpy::for_each_index(
      n, cost, threads,
      [&, a = above.begin(), b = below.begin()](std::size_t run) {
        const lumpy::Random random(lumpy::as_seed(seed),
                                   run + static_cast<std::size_t>(skipped));
        experiment.run(random, forecasts[run], a + run * rows, b + run * rows);
      });
  return Rcpp::List::create(Rcpp::Named("above") = above,
                            Rcpp::Named("below") = below);
}
