// Fits ADIDA or IMAPA to every column of a matrix.
#include "core/aggregation.h"

#include "glue.h"

using lumpy::Aggregator;
using lumpy::History;

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_aggregate_state(SEXP y, int periods, bool all_lengths, bool avx2,
                               int threads) {
  const lumpy::Columns columns = lumpy::as_columns(y, periods);
  const lumpy::Table table(columns.items,
                           {"block", "idle", "rate", "demands", "periods"});
  lumpy::for_each_history(
      columns, 64, threads,
      [&table, aggregator = Aggregator(all_lengths, avx2)](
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
Rcpp::NumericMatrix cpp_aggregate_fitted(SEXP y, bool all_lengths, bool avx2,
                                         int threads) {
  const lumpy::Columns columns = lumpy::as_columns(y);
  return lumpy::map_histories(
      columns, 64, threads,
      [&columns, aggregator = Aggregator(all_lengths, avx2)](
          std::size_t i, const History& history, double* out) mutable {
        aggregator.fitted_values(history, columns[i], out);
      });
}
