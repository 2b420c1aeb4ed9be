// Applies a learned pooled model to every column of a matrix.
#include "outlooks.h"

using lumpy::History;

// [[Rcpp::export(rng = false)]]
std::vector<std::string> cpp_pooled_names() {
  std::vector<std::string> names;
  names.reserve(lumpy::pooled::kParameters);
  for (const auto& parameter : lumpy::pooled::kDescriptions) {
    names.emplace_back(parameter.name);
  }
  return names;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_pooled_state(SEXP y, int periods, SEXP model, int threads) {
  const lumpy::Columns columns = lumpy::as_columns(y, periods);
  const lumpy::pooled::Model pool = lumpy::as_pooled_model(model);
  const lumpy::Table table(columns.items, {"size", "probability", "idle",
                                           "rate", "demands", "periods"});
  lumpy::for_each_history(
      columns, 8, threads, [&](std::size_t i, const History& history) {
        const lumpy::Outlook o = pool.outlook(pool.evidence(history.values()));
        table.set(i, {o.size, o.chance, static_cast<double>(history.idle()),
                      o.rate(), static_cast<double>(history.demands()),
                      static_cast<double>(history.periods())});
      });
  return table.list();
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_pooled_outlook(SEXP y, int periods, SEXP model, int threads) {
  const lumpy::Columns columns = lumpy::as_columns(y, periods);
  const lumpy::pooled::Model pool = lumpy::as_pooled_model(model);
  const lumpy::OutlookTable table(columns.items);
  lumpy::for_each_history(
      columns, 8, threads, [&](std::size_t i, const History& history) {
        table.set(i, pool.outlook(pool.evidence(history.values())));
      });
  return table.list();
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_pooled_fitted(SEXP y, SEXP model, int threads) {
  const lumpy::Columns columns = lumpy::as_columns(y);
  const lumpy::pooled::Model pool = lumpy::as_pooled_model(model);
  return lumpy::map_histories(
      columns, 64, threads,
      [&](std::size_t i, const History& /*history*/, double* out) {
        pool.fitted_values({}, columns[i], out);
      });
}
