// Checks, describes and samples the periods x items matrix.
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

// Whether every number lies within the limits. NA is allowed.
// [[Rcpp::export(rng = false)]]
bool cpp_is_within(const Rcpp::NumericVector& x, double least, double most) {
  return std::none_of(x.begin(), x.end(), [=](double value) {
    return value < least || value > most;
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_profiles(SEXP y, int threads, int periods = -1) {
  const lumpy::Catalogue x = lumpy::as_catalogue(y, periods);
  const lumpy::Table table(x.y.items, {"periods", "demands", "leading", "idle",
                                       "size", "cv2", "whole"});
  lumpy::for_each_history(
      x, 2, threads, [&](std::size_t i, const lumpy::History& history) {
        const lumpy::Profile p(history);
        table.set(i, {p.periods, p.demands, p.leading, p.idle, p.size, p.cv2,
                      static_cast<double>(p.whole.holds())});
      });
  return table.list();
}

// Finds each item's largest demand relative to its multiplier, which is taken
// to be at least a half. Gives its `period`, its `multiplier` and its size as
// `first`. `second` is the next largest, rescaled to that same multiplier.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_largest_demands(SEXP y, int threads) {
  const lumpy::Catalogue x = lumpy::as_catalogue(y);
  const lumpy::Table table(x.y.items,
                           {"period", "multiplier", "first", "second"});
  lumpy::for_each_index(
      x.y.items, 2 * x.y.periods, threads,
      [&, scratch = std::vector<double>()](std::size_t i) mutable {
        const lumpy::Series m = x.multipliers_of(i, scratch);
        const auto multiplier = [&](std::size_t t) {
          return m.size == 0 ? 1.0
                 : m[t] > 0.0
                     ? std::max(m[t], lumpy::pattern::kLeastInformative)
                     : lumpy::kMissing;
        };
        std::size_t at = 0;
        double first = 0.0;
        double second = 0.0;
        for (std::size_t t = 0; t < x.y.periods; ++t) {
          const double own = x.y[i][t] / multiplier(t);
          if (own > second) {
            second = std::min(first, own);
            at = own > first ? t : at;
            first = std::max(first, own);
          }
        }
        const double sold = x.y[i][at];
        second *= sold / first;
        table.set(i, {static_cast<double>(at + 1), multiplier(at), sold,
                      sold == std::floor(sold) ? std::round(second) : second});
      });
  return table.list();
}

// The positions of those of the first `periods` in which no item was observed.
// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_unobserved_periods(SEXP y, int periods) {
  const lumpy::Columns columns = lumpy::as_columns(y, periods);
  std::vector<int> positions;
  for (std::size_t t = 0; t < columns.periods; ++t) {
    std::size_t i = 0;
    while (i < columns.items && std::isnan(columns[i][t])) {
      ++i;
    }
    if (i == columns.items) {
      positions.push_back(static_cast<int>(t + 1));
    }
  }
  return positions;
}

// The positions of a sample of at most `most` items, ordered so that the first
// k of them are the sample of size k. `names` may be empty.
// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_sample_items(SEXP y, int periods,
                                  const Rcpp::CharacterVector& names, int most,
                                  int threads) {
  const lumpy::Columns columns = lumpy::as_columns(y, periods);
  const std::vector<std::uint64_t> keys = lumpy::as_keys(names);
  std::vector<lumpy::Keyed> items(columns.items);
  lumpy::for_each_index(
      columns.items, columns.periods, threads, [&](std::size_t i) {
        items[i] = keys.empty() ? lumpy::key_of_history(columns[i], i + 1)
                                : lumpy::Keyed{keys.at(i), 0, 0.0, i + 1};
      });
  const std::vector<std::size_t> sample =
      lumpy::least_keys(std::move(items), static_cast<std::size_t>(most));
  return {sample.begin(), sample.end()};
}

// A whole number below 2^52 for each name.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_hash_names(const Rcpp::CharacterVector& names) {
  const R_xlen_t n = names.size();
  Rcpp::NumericVector hashes = Rcpp::no_init(n);
  for (R_xlen_t i = 0; i < n; ++i) {
    hashes[i] = static_cast<double>(
        lumpy::hash_text(CHAR(STRING_ELT(names, i))) >> 12U);
  }
  return hashes;
}
