// What goes into a method that returns its own means or sample paths, and what
// comes out of it.
#include "core/methods/bootstrap.h"
#include "glue.h"

namespace {

bool has_shape(SEXP result, R_xlen_t periods) {
  const bool numbers = Rf_isNumeric(result) == TRUE;
  if (Rf_isMatrix(result) == TRUE) {
    return numbers && Rf_nrows(result) == periods && Rf_ncols(result) > 0;
  }
  return numbers && Rf_xlength(result) == periods;
}

bool is_bare_na(SEXP result) {
  return Rf_isNumeric(result) == TRUE && Rf_xlength(result) == 1 &&
         std::isnan(Rf_asReal(result));
}

template <class Bootstrap>
Rcpp::NumericMatrix bootstrap_paths(lumpy::Series y, int h,
                                    lumpy::Random random) {
  Bootstrap bootstrap(y);
  const auto periods = static_cast<std::size_t>(h);
  Rcpp::NumericMatrix paths = lumpy::new_matrix(periods, bootstrap.paths());
  bootstrap.draw(periods, random, paths.begin());
  return paths;
}

// An item's own stream, for a forecast after so many periods.
lumpy::Random item_stream(double seed, std::uint64_t key, std::size_t periods) {
  return {lumpy::as_seed(seed), key + periods};
}

}  // namespace

// A matrix of sample paths for each column of `history`, with its `h` rows.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_bootstrap(SEXP history, const Rcpp::CharacterVector& names,
                         const std::vector<int>& h, double seed, bool wss) {
  const lumpy::Columns y = lumpy::as_columns(history);
  const std::vector<std::uint64_t> keys = lumpy::as_keys(names);
  Rcpp::List all(y.items);
  const auto paths = wss ? bootstrap_paths<lumpy::WssBootstrap>
                         : bootstrap_paths<lumpy::EmpiricalBootstrap>;
  for (std::size_t i = 0; i < y.items; ++i) {
    all[static_cast<R_xlen_t>(i)] =
        paths(y[i], h.at(i), item_stream(seed, keys.at(i), y.periods));
  }
  return all;
}

// From an array of periods x items x draws, a matrix for each of these `items`
// with its first `h` periods.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_split_paths(SEXP array, const std::vector<int>& items,
                           const std::vector<int>& h) {
  const lumpy::Series all = lumpy::as_series(array);
  const auto shape =
      Rcpp::as<std::vector<std::size_t>>(Rf_getAttrib(array, R_DimSymbol));
  Rcpp::List split(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) {
    const auto item = static_cast<std::size_t>(items[i] - 1);
    const auto rows = static_cast<std::size_t>(h.at(i));
    if (item >= shape.at(1) || rows > shape[0]) {
      Rcpp::stop("expected paths for each item");
    }
    Rcpp::NumericMatrix own = lumpy::new_matrix(rows, shape.at(2));
    for (std::size_t k = 0; k < shape[2]; ++k) {
      std::copy_n(all.data + (k * shape[1] + item) * shape[0], rows,
                  own.begin() + k * rows);
    }
    split[static_cast<R_xlen_t>(i)] = own;
  }
  return split;
}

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
    lumpy::Random random =
        item_stream(seed, key, static_cast<std::size_t>(periods));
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
    if (is_bare_na(given[i])) {
      continue;
    }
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
