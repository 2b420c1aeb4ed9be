// Applies a pooled model to every column of a matrix.
#include "core/pooled/filter.h"
#include "model_forecasts.h"

namespace {

using lumpy::pooled::Filter;
using lumpy::pooled::Model;
using lumpy::pooled::Posterior;
using lumpy::pooled::Shift;

// A filter costs about as much as reading a history this many times.
constexpr std::size_t kPasses = 64;

// The items' shifts, from a list of their `mean` and `variance`.
class Shifts {
 public:
  Shifts(const Rcpp::List& list, std::size_t items)
      : mean_(lumpy::as_recycled(list["mean"], items)),
        variance_(lumpy::as_recycled(list["variance"], items)) {}

  Shift operator[](std::size_t item) const {
    return {mean_[item], variance_[item]};
  }

 private:
  lumpy::Recycled mean_;
  lumpy::Recycled variance_;
};

// An item's multipliers, for a filter to overwrite, or null.
double* multipliers_of(const lumpy::Catalogue& x, std::size_t item,
                       std::vector<double>& scratch) {
  return x.multipliers_of(item, scratch).size > 0 ? scratch.data() : nullptr;
}

Posterior posterior_after(const Model& model, Shift shift,
                          const lumpy::Catalogue& x, std::size_t item,
                          int bits) {
  std::vector<double> scratch;
  double* const m = multipliers_of(x, item, scratch);
  Posterior posterior{};
  lumpy::with_widest_lanes(bits, [&](auto width) {
    Filter<decltype(width)> filter(model, shift, {m, scratch.size()});
    filter.observe(x.y[item], m);
    posterior = filter.posterior();
  });
  return posterior;
}

// Calls keep(position, posterior) for each of h periods of each item, which
// start after its `delay`. Periods vary fastest.
template <class Keep>
void for_each_period(const lumpy::Catalogue& x, const Model& model,
                     Shifts shifts, lumpy::Recycled delay, std::size_t h,
                     int bits, int threads, Keep keep) {
  const auto skipped = [delay](std::size_t i) {
    return static_cast<std::size_t>(delay[i]);
  };
  lumpy::for_each_index(x.y.items, kPasses * (x.y.periods + skipped(0) + h),
                        threads, [&](std::size_t i) {
                          Posterior item =
                              posterior_after(model, shifts[i], x, i, bits);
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
Rcpp::List cpp_pooled_state(SEXP y, int periods, SEXP model, SEXP shifts,
                            int bits, int threads) {
  const lumpy::Catalogue x = lumpy::as_catalogue(y, periods);
  const Model pool = lumpy::as_pooled_model(model);
  const Shifts own(shifts, x.y.items);
  const lumpy::Table table(x.y.items, {"size", "probability", "idle", "rate",
                                       "demands", "periods", "dormant"});
  lumpy::for_each_history(
      x, kPasses, threads, [&](std::size_t i, const lumpy::History& history) {
        const Posterior item = posterior_after(pool, own[i], x, i, bits);
        const double size = item.size(pool);
        const double chance = item.chance(pool);
        table.set(i, {size, chance, static_cast<double>(history.idle()),
                      chance * size / item.busy,
                      static_cast<double>(history.demands()),
                      static_cast<double>(history.periods()), item.dormant()});
      });
  return table.list();
}

// An h x items matrix of forecasts, for a multiplier of 1.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_pooled_forecasts(SEXP y, int periods, SEXP model,
                                         SEXP shifts, int h, int bits,
                                         int threads) {
  const lumpy::Catalogue x = lumpy::as_catalogue(y, periods);
  const Model pool = lumpy::as_pooled_model(model);
  const auto ahead = static_cast<std::size_t>(h);
  Rcpp::NumericMatrix rates = lumpy::new_matrix(ahead, x.y.items);
  const double no_delay = 0.0;
  for_each_period(x, pool, {shifts, x.y.items}, {&no_delay, 0}, ahead, bits,
                  threads,
                  [&, out = rates.begin()](std::size_t at, const Posterior& p) {
                    out[at] = p.rate(pool);
                  });
  return rates;
}

// A column for each item and each of h periods, after its `delay`.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_pooled_posteriors(SEXP y, int periods, SEXP model,
                                          SEXP shifts, SEXP delay, int h,
                                          int bits, int threads) {
  const lumpy::Catalogue x = lumpy::as_catalogue(y, periods);
  const auto ahead = static_cast<std::size_t>(h);
  Rcpp::NumericMatrix all =
      lumpy::new_matrix(lumpy::kPosteriorSize, ahead * x.y.items);
  for_each_period(x, lumpy::as_pooled_model(model), {shifts, x.y.items},
                  lumpy::as_recycled(delay, x.y.items), ahead, bits, threads,
                  [out = all.begin()](std::size_t at, const Posterior& p) {
                    std::memcpy(out + at * lumpy::kPosteriorSize, &p, sizeof p);
                  });
  return all;
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_pooled_fitted(SEXP y, SEXP model, SEXP shifts,
                                      int threads) {
  const lumpy::Catalogue x = lumpy::as_catalogue(y);
  const Model pool = lumpy::as_pooled_model(model);
  const Shifts own(shifts, x.y.items);
  return lumpy::map_histories(
      x, 8 * kPasses, threads,
      [&, scratch = std::vector<double>()](std::size_t i,
                                           const lumpy::History& /*history*/,
                                           double* out) mutable {
        lumpy::pooled::fitted_values(pool, own[i], {nullptr, 0}, x.y[i],
                                     multipliers_of(x, i, scratch), out);
      });
}

// The factor by which each of the multipliers `m` scales the size of a demand.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_pooled_factors(SEXP y, SEXP m, SEXP model, int bits,
                                       int threads) {
  const lumpy::Columns columns = lumpy::as_columns(y);
  const lumpy::Columns multipliers = lumpy::as_columns(m);
  const Model pool = lumpy::as_pooled_model(model);
  Rcpp::NumericMatrix factors =
      lumpy::new_matrix(columns.periods, columns.items);
  lumpy::for_each_index(
      columns.items, kPasses * columns.periods, threads,
      [&, out = factors.begin()](std::size_t i) {
        double* const own = out + i * columns.periods;
        lumpy::with_widest_lanes(bits, [&](auto width) {
          Filter<decltype(width)>(pool, {}, multipliers[i])
              .observe_chance(
                  columns[i], multipliers[i],
                  [own](std::size_t t, double part) { own[t] = part; });
        });
      });
  return factors;
}

// The log likelihood of the `sizes`, or else of when demands came: a row for
// each `block` of periods of each item, and a column for each of the `models`.
// `m` is NULL, or a matrix of multipliers. For sizes it has the factors from
// cpp_pooled_factors() instead.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_pooled_likelihood(SEXP y, SEXP m, SEXP shifts,
                                          const Rcpp::List& models, bool sizes,
                                          int block, int bits, int threads) {
  const lumpy::Columns columns = lumpy::as_columns(y);
  const bool even = Rf_isNull(m) == TRUE;
  const lumpy::Columns multipliers = even ? columns : lumpy::as_columns(m);
  std::vector<Model> pools;
  for (const SEXP model : models) {
    pools.push_back(lumpy::as_pooled_model(model));
  }
  const Shifts shift(shifts, columns.items);
  const auto length = static_cast<std::size_t>(block);
  const std::size_t blocks = (columns.periods + length - 1) / length;
  Rcpp::NumericMatrix result =
      lumpy::new_matrix(blocks * columns.items, pools.size());
  lumpy::for_each_index(
      columns.items * pools.size(), kPasses * columns.periods, threads,
      [&, out = result.begin()](std::size_t k) {
        const std::size_t item = k % columns.items;
        lumpy::with_widest_lanes(bits, [&](auto width) {
          Filter<decltype(width)> filter(
              pools[k / columns.items], shift[item],
              multipliers[item].head(even ? 0 : columns.periods));
          for (std::size_t b = 0; b < blocks; ++b) {
            const auto part = [&](lumpy::Series all) {
              return all.slice(b * length, all.size - b * length).head(length);
            };
            const lumpy::Series sold = part(columns[item]);
            const lumpy::Series own = part(multipliers[item]);
            double& value = out[k * blocks + b];
            if (sizes) {
              value = filter.observe_sizes(sold,
                                           even ? lumpy::pooled::kOrdinary
                                                : lumpy::Recycled{own.data, 1});
            } else {
              value = even ? filter.observe_chance(sold)
                           : filter.observe_chance(sold, own,
                                                   [](std::size_t, double) {});
            }
          }
        });
      });
  return result;
}
