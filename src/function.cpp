// What goes into a method that is an R function, and what comes out of it.
#include "glue.h"

namespace {

bool has_shape(SEXP result, R_xlen_t periods) {
  const bool numbers = Rf_isNumeric(result) == TRUE;
  if (Rf_isMatrix(result) == TRUE) {
    return numbers && Rf_nrows(result) == periods && Rf_ncols(result) > 0;
  }
  return numbers && Rf_xlength(result) == periods;
}

}  // namespace

// A column for each name: a state of L'Ecuyer's generator, as .Random.seed
// holds it.
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerMatrix cpp_random_states(const Rcpp::CharacterVector& names,
                                      double seed, int periods) {
  constexpr int kKind = 10407;
  constexpr int kLength = 7;
  Rcpp::IntegerMatrix states(kLength, static_cast<int>(names.size()));
  int* out = states.begin();
  for (const std::uint64_t key : lumpy::as_keys(names)) {
    lumpy::Random random(lumpy::as_seed(seed),
                         key + static_cast<std::uint64_t>(periods));
    *out++ = kKind;
    for (int k = 1; k < kLength; ++k) {
      *out++ = 1 + static_cast<int>(random() >> 34U);
    }
  }
  return states;
}

// Reads the results of a user's function, which should have `h` rows each. If
// one has the wrong shape, it gives that position as `misshapen`. Otherwise it
// gives each item's `means`, the greatest of them as its `rate`, and its
// `results` in the form that ModelForecasts takes. An item whose result is not
// finite has none of these. A negative value counts as 0.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_read_results(const Rcpp::List& given,
                            const Rcpp::IntegerVector& h, int longest) {
  Rcpp::List results(given.size());
  Rcpp::NumericVector rate(given.size(), NA_REAL);
  Rcpp::NumericMatrix means(longest, static_cast<int>(given.size()));
  means.fill(NA_REAL);
  for (R_xlen_t i = 0; i < given.size(); ++i) {
    if (!has_shape(given[i], h[i])) {
      return Rcpp::List::create(Rcpp::Named("misshapen") = i + 1);
    }
    const Rcpp::Shield<SEXP> numbers(Rf_coerceVector(given[i], REALSXP));
    const lumpy::Series values = lumpy::as_series(numbers);
    if (!std::all_of(values.begin(), values.end(), [](double x) {
          return std::abs(x) <= lumpy::kLargestDemand;
        })) {
      continue;
    }
    const auto rows = static_cast<std::size_t>(h[i]);
    const std::size_t draws = values.size / rows;
    double* const mean = means.begin() + i * longest;
    std::fill_n(mean, rows, 0.0);
    for (std::size_t k = 0; k < values.size; ++k) {
      mean[k % rows] += std::max(0.0, values[k]);
    }
    std::for_each(mean, mean + rows,
                  [draws](double& sum) { sum /= static_cast<double>(draws); });
    rate[i] = *std::max_element(mean, mean + rows);
    if (draws == 1 && *std::min_element(mean, mean + rows) == rate[i]) {
      continue;
    }
    Rcpp::NumericMatrix own = lumpy::new_matrix(rows, draws);
    const double unit = draws == 1 ? rate[i] : 1.0;
    std::transform(values.begin(), values.end(), own.begin(),
                   [unit](double x) { return std::max(0.0, x) / unit; });
    results[i] = own;
  }
  return Rcpp::List::create(Rcpp::Named("means") = means,
                            Rcpp::Named("rate") = rate,
                            Rcpp::Named("results") = results);
}
