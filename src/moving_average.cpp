// Fits Croston's method with moving averages to every column of a matrix.
#include "core/methods/moving_average.h"

#include "glue.h"

namespace {

lumpy::MovingCroston as_method(SEXP order) {
  const lumpy::Recycled both = lumpy::as_recycled(order, 2);
  return {static_cast<std::size_t>(both[0]), static_cast<std::size_t>(both[1])};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_moving_state(SEXP y, int periods, SEXP order, int threads) {
  const lumpy::Catalogue x = lumpy::as_catalogue(y, periods);
  const lumpy::Table table(
      x.y.items, {"size", "interval", "idle", "rate", "demands", "periods"});
  lumpy::for_each_history(
      x, 2, threads,
      [&table, method = as_method(order)](
          std::size_t i, const lumpy::History& history) mutable {
        method.load(history);
        const std::size_t n = history.demands();
        const double unsold = history.periods() > 0 ? 0.0 : NA_REAL;
        table.set(i, {method.size(n), method.interval(n),
                      static_cast<double>(history.idle()),
                      n > 0 ? method.size(n) / method.interval(n) : unsold,
                      static_cast<double>(n),
                      static_cast<double>(history.periods())});
      });
  return table.list();
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_moving_fitted(SEXP y, SEXP order, int threads) {
  return lumpy::map_histories(
      lumpy::as_catalogue(y), 8, threads,
      [method = as_method(order)](std::size_t /*item*/,
                                  const lumpy::History& history,
                                  double* out) mutable {
        method.load(history);
        method.fitted_values(history.source(), out);
      });
}
