// Applies a pooled model to every column of a matrix.
#include "core/pooled/filter.h"
#include "outlooks.h"

namespace {

using lumpy::pooled::Filter;
using lumpy::pooled::Model;
using lumpy::pooled::Posterior;

constexpr std::size_t kPasses = 64;  // a filter's work, as reads of a history

Posterior posterior_after(const Model& model, lumpy::Series y, bool avx2) {
  Posterior posterior{};
  lumpy::with_widest_lanes(avx2, [&](auto width) {
    Filter<decltype(width)> filter(model);
    filter.observe(y);
    posterior = filter.posterior();
  });
  return posterior;
}

// Calls keep(position, posterior) for each of h periods of each item, which
// start after its `delay`. Periods vary fastest.
template <class Keep>
void for_each_period(const lumpy::Columns& y, const Model& model,
                     lumpy::Recycled delay, std::size_t h, bool avx2,
                     int threads, Keep keep) {
  const auto skipped = [delay](std::size_t i) {
    return static_cast<std::size_t>(delay[i]);
  };
  lumpy::for_each_index(y.items, kPasses * (y.periods + skipped(0) + h),
                        threads, [&](std::size_t i) {
                          Posterior item = posterior_after(model, y[i], avx2);
                          for (std::size_t t = 0; t < skipped(i) + h; ++t) {
                            if (t > 0) {
                              item.wait(model);
                            }
                            if (t >= skipped(i)) {
                              keep(i * h + t - skipped(i), item);
                            }
                          }
                        });
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_pooled_state(SEXP y, int periods, SEXP model, bool avx2,
                            int threads) {
  const lumpy::Columns columns = lumpy::as_columns(y, periods);
  const Model pool = lumpy::as_pooled_model(model);
  const lumpy::Table table(columns.items, {"size", "probability", "idle",
                                           "rate", "demands", "periods"});
  lumpy::for_each_history(
      columns, kPasses, threads,
      [&](std::size_t i, const lumpy::History& history) {
        const Posterior item = posterior_after(pool, columns[i], avx2);
        const double size = item.size(pool);
        const double chance = item.chance(pool);
        table.set(i, {size, chance, static_cast<double>(history.idle()),
                      chance * size, static_cast<double>(history.demands()),
                      static_cast<double>(history.periods())});
      });
  return table.list();
}

// An h x items matrix.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_pooled_forecasts(SEXP y, int periods, SEXP model, int h,
                                         bool avx2, int threads) {
  const lumpy::Columns columns = lumpy::as_columns(y, periods);
  const Model pool = lumpy::as_pooled_model(model);
  const auto ahead = static_cast<std::size_t>(h);
  Rcpp::NumericMatrix rates = lumpy::new_matrix(ahead, columns.items);
  const double no_delay = 0.0;
  for_each_period(columns, pool, {&no_delay, 0}, ahead, avx2, threads,
                  [&, out = rates.begin()](std::size_t at, const Posterior& p) {
                    out[at] = p.rate(pool);
                  });
  return rates;
}

// A column for each item and each of h periods, after its `delay`.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_pooled_posteriors(SEXP y, int periods, SEXP model,
                                          SEXP delay, int h, bool avx2,
                                          int threads) {
  const lumpy::Columns columns = lumpy::as_columns(y, periods);
  const auto ahead = static_cast<std::size_t>(h);
  Rcpp::NumericMatrix all =
      lumpy::new_matrix(lumpy::kPosteriorSize, ahead * columns.items);
  for_each_period(columns, lumpy::as_pooled_model(model),
                  lumpy::as_recycled(delay, columns.items), ahead, avx2,
                  threads,
                  [out = all.begin()](std::size_t at, const Posterior& p) {
                    std::memcpy(out + at * lumpy::kPosteriorSize, &p, sizeof p);
                  });
  return all;
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_pooled_fitted(SEXP y, SEXP model, int threads) {
  const lumpy::Columns columns = lumpy::as_columns(y);
  const Model pool = lumpy::as_pooled_model(model);
  return lumpy::map_histories(
      columns, 8 * kPasses, threads,
      [&](std::size_t i, const lumpy::History& /*history*/, double* out) {
        lumpy::pooled::fitted_values(pool, {nullptr, 0}, columns[i], out);
      });
}

// The log likelihood of the `sizes`, or else of when demands came: a row for
// each `block` of periods of each item, and a column for each of the `models`.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_pooled_likelihood(SEXP y, const Rcpp::List& models,
                                          bool sizes, int block, bool avx2,
                                          int threads) {
  const lumpy::Columns columns = lumpy::as_columns(y);
  std::vector<Model> pools;
  for (const SEXP model : models) {
    pools.push_back(lumpy::as_pooled_model(model));
  }
  const auto length = static_cast<std::size_t>(block);
  const std::size_t blocks = (columns.periods + length - 1) / length;
  Rcpp::NumericMatrix result =
      lumpy::new_matrix(blocks * columns.items, pools.size());
  lumpy::for_each_index(
      columns.items * pools.size(), kPasses * columns.periods, threads,
      [&, out = result.begin()](std::size_t k) {
        const lumpy::Series all = columns[k % columns.items];
        lumpy::with_widest_lanes(avx2, [&](auto width) {
          Filter<decltype(width)> filter(pools[k / columns.items]);
          for (std::size_t b = 0; b < blocks; ++b) {
            const lumpy::Series part =
                all.slice(b * length, all.size - b * length).head(length);
            out[k * blocks + b] = sizes ? filter.observe_sizes(part)
                                        : filter.observe_chance(part);
          }
        });
      });
  return result;
}
