// Checks and builds the periods x items matrix.
#include "glue.h"

// Whether every value is missing or a valid demand.
// [[Rcpp::export(rng = false)]]
bool cpp_is_demand(SEXP y, int threads) {
  try {
    lumpy::for_each_history(
        lumpy::as_columns(y), 1, threads,
        [](std::size_t /*item*/, const lumpy::History& /*history*/) {});
  } catch (const lumpy::InvalidDemand&) {
    return false;
  }
  return true;
}

// Sums lines into cells. `period` and `item` count from 1. A cell whose lines
// all lack a quantity was not observed, and a cell with no line is `absent`.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_tabulate(const Rcpp::IntegerVector& period,
                                 const Rcpp::IntegerVector& item, SEXP quantity,
                                 int periods, int items, double absent) {
  const lumpy::Series q = lumpy::as_series(quantity);
  const auto rows = static_cast<std::size_t>(periods);
  Rcpp::NumericMatrix result =
      lumpy::new_matrix(rows, static_cast<std::size_t>(items));
  std::fill(result.begin(), result.end(), absent);
  const auto cell = [rows, all = result.begin(), t = period.begin(),
                     i = item.begin()](std::size_t line) -> double& {
    return all[static_cast<std::size_t>(i[line] - 1) * rows +
               static_cast<std::size_t>(t[line] - 1)];
  };
  for (std::size_t line = 0; line < q.size; ++line) {
    if (std::isnan(q[line])) {
      cell(line) = NA_REAL;
    }
  }
  for (std::size_t line = 0; line < q.size; ++line) {
    if (!std::isnan(q[line])) {
      double& sum = cell(line);
      sum = std::isnan(sum) ? q[line] : sum + q[line];
    }
  }
  // 0.1 + 0.2 - 0.3 leaves a speck, which must not count as a demand.
  for (std::size_t line = 0; line < q.size; ++line) {
    if (q[line] < 0.0 && std::abs(cell(line)) < -1e-12 * q[line]) {
      cell(line) = 0.0;
    }
  }
  return result;
}
