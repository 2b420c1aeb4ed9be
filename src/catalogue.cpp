// Checks, builds, describes and samples the periods x items matrix.
#include "core/profile.h"
#include "core/sample.h"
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

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_profiles(SEXP y, int threads) {
  const lumpy::Columns columns = lumpy::as_columns(y);
  const lumpy::Table table(columns.items,
                           {"periods", "demands", "leading", "idle", "cv2"});
  lumpy::for_each_history(
      columns, 2, threads, [&](std::size_t i, const lumpy::History& history) {
        const lumpy::Profile p(history);
        table.set(i, {p.periods, p.demands, p.leading, p.idle, p.cv2});
      });
  return table.list();
}

// The positions of at most `most` items, chosen and ordered by their content.
// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_sample_items(SEXP y, int periods, int most, int threads) {
  const lumpy::Columns columns = lumpy::as_columns(y, periods);
  std::vector<lumpy::Fingerprinted> items(columns.items);
  lumpy::for_each_index(columns.items, columns.periods, threads,
                        [&](std::size_t i) {
                          items[i] = {lumpy::fingerprint(columns[i]), i + 1};
                        });
  const std::vector<std::size_t> sample = lumpy::systematic_sample(
      std::move(items), static_cast<std::size_t>(most));
  return {sample.begin(), sample.end()};
}
