// Sums of errors for every column of a matrix.
#include "core/metrics.h"

#include "glue.h"

namespace {

// A value per cell of `actual`, a value per item, or one value for all.
class Forecasts {
 public:
  Forecasts(SEXP x, const lumpy::Columns& actual) {
    const lumpy::Series all = lumpy::as_series(x);
    data_ = all.data;
    if (all.size == actual.periods * actual.items) {
      period_step_ = 1;
      item_step_ = actual.periods;
    } else {
      item_step_ = lumpy::as_recycled(x, actual.items).step;
    }
  }

  lumpy::Recycled operator[](std::size_t item) const {
    return {data_ + item * item_step_, period_step_};
  }

 private:
  const double* data_;
  std::size_t period_step_ = 0;
  std::size_t item_step_ = 0;
};

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_errors(SEXP actual, SEXP forecast, int threads) {
  const lumpy::Columns y = lumpy::as_columns(actual);
  const Forecasts f(forecast, y);
  const lumpy::Table table(
      y.items, {"count", "actual", "error", "absolute", "squared", "in_stock"});
  lumpy::for_each_index(y.items, y.periods, threads, [&](std::size_t i) {
    lumpy::Errors e;
    for (std::size_t t = 0; t < y.periods; ++t) {
      e.add(y[i][t], f[i][t]);
    }
    table.set(i,
              {e.count, e.actual, e.error, e.absolute, e.squared, e.in_stock});
  });
  return table.list();
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_comparison(SEXP actual, SEXP forecast, SEXP baseline,
                          int threads) {
  const lumpy::Columns y = lumpy::as_columns(actual);
  const Forecasts f(forecast, y);
  const Forecasts b(baseline, y);
  const lumpy::Table table(y.items, {"count", "squared", "baseline_squared",
                                     "better", "ratios", "log_ratio"});
  lumpy::for_each_index(y.items, 8 * y.periods, threads, [&](std::size_t i) {
    lumpy::Comparison c;
    for (std::size_t t = 0; t < y.periods; ++t) {
      c.add(y[i][t], f[i][t], b[i][t]);
    }
    table.set(i, {c.count, c.squared, c.baseline_squared, c.better, c.ratios,
                  c.log_ratio});
  });
  return table.list();
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_pinball(SEXP actual, SEXP forecast, double prob, int threads) {
  const lumpy::Columns y = lumpy::as_columns(actual);
  const Forecasts f(forecast, y);
  const lumpy::Table table(y.items, {"count", "loss"});
  lumpy::for_each_index(y.items, y.periods, threads, [&](std::size_t i) {
    lumpy::Errors losses;
    for (std::size_t t = 0; t < y.periods; ++t) {
      losses.add(0.0, lumpy::pinball(y[i][t], f[i][t], prob));
    }
    table.set(i, {losses.count, losses.error});
  });
  return table.list();
}

// `draws` has a row for each value of `actual`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_crps(SEXP actual, SEXP draws, int threads) {
  const lumpy::Columns y = lumpy::as_columns(actual);
  const lumpy::Columns all = lumpy::as_columns(draws);
  if (all.periods != y.periods * y.items) {
    Rcpp::stop("expected draws for each period");
  }
  const lumpy::Table table(y.items, {"count", "loss"});
  lumpy::for_each_index(
      y.items, 8 * y.periods * all.items, threads,
      [&, own = std::vector<double>(all.items)](std::size_t i) mutable {
        lumpy::Errors losses;
        for (std::size_t t = 0; t < y.periods; ++t) {
          for (std::size_t k = 0; k < all.items; ++k) {
            own[k] = all[k][i * y.periods + t];
          }
          losses.add(0.0, lumpy::crps(y[i][t], own));
        }
        table.set(i, {losses.count, losses.error});
      });
  return table.list();
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_scales(SEXP history, int periods, int threads) {
  const lumpy::Columns y = lumpy::as_columns(history, periods);
  const lumpy::Table table(y.items, {"absolute", "squared", "since_first"});
  lumpy::for_each_index(y.items, y.periods, threads, [&](std::size_t i) {
    const lumpy::Scale scale(y[i]);
    table.set(i, {scale.absolute, scale.squared, scale.since_first});
  });
  return table.list();
}
