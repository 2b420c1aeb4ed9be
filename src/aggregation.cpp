// Fits ADIDA or IMAPA to every column of a matrix.
#include "core/methods/aggregation.h"

#include "glue.h"

using lumpy::Aggregator;
using lumpy::History;

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_aggregate_state(SEXP y, int periods, bool all_lengths, int bits,
                               int threads) {
  const lumpy::Catalogue x = lumpy::as_catalogue(y, periods);
  const lumpy::Table table(x.y.items,
                           {"block", "idle", "rate", "demands", "periods"});
  lumpy::for_each_history(
      x, 64, threads,
      [&table, aggregator = Aggregator(all_lengths, bits)](
          std::size_t i, const History& history) mutable {
        table.set(i, {static_cast<double>(Aggregator::block_length(history)),
                      static_cast<double>(history.idle()),
                      aggregator.forecast(history, [](auto... /*block*/) {}),
                      static_cast<double>(history.demands()),
                      static_cast<double>(history.periods())});
      });
  return table.list();
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_aggregate_fitted(SEXP y, bool all_lengths, int bits,
                                         int threads) {
  return lumpy::map_histories(
      lumpy::as_catalogue(y), 64, threads,
      [aggregator = Aggregator(all_lengths, bits)](
          std::size_t /*item*/, const History& history, double* out) mutable {
        aggregator.fitted_values(history, history.source(), out);
      });
}
