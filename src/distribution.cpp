// Quantiles, probabilities and paths of future demand.
#include "core/distribution/scores.h"
#include "model_forecasts.h"

namespace {

// A matrix with a column for each item, which is written by evaluate(total
// demand over its lead time, item, column).
template <class Evaluate>
Rcpp::NumericMatrix map_totals(const Rcpp::List& predictive, SEXP lead_time,
                               std::size_t rows, int threads,
                               Evaluate evaluate) {
  lumpy::ModelForecasts items(predictive);
  const lumpy::Recycled periods = lumpy::as_recycled(lead_time, items.size());
  std::set<double> lengths;
  for (const double length : lumpy::as_series(lead_time)) {
    lengths.insert(std::isnan(length) ? 0.0 : length);
  }
  items.prepare(lengths, *lengths.rbegin());
  Rcpp::NumericMatrix result = lumpy::new_matrix(rows, items.size());
  lumpy::for_each_index(items.size(), items.cost() * rows, threads,
                        [&, out = result.begin(), own = lumpy::Mixture(),
                         total = lumpy::TotalDemand()](std::size_t i) mutable {
                          std::fill_n(out + i * rows, rows, NA_REAL);
                          if (items.known(i) && !std::isnan(periods[i])) {
                            own.clear();
                            items.fill({i}, 0.0, periods[i], own.add());
                            total.reset(own);
                            evaluate(total, i, out + i * rows);
                          }
                        });
  return result;
}

void write_quantiles(lumpy::TotalDemand& total, lumpy::Series probs,
                     double* out) {
  std::transform(probs.begin(), probs.end(), out, [&](double prob) {
    return std::isnan(prob) ? NA_REAL : total.quantile(prob);
  });
}

// One period's chance of a demand, a demand's mean size, and the mean square of
// the period's demand.
struct Moments {
  double chance = 0.0;
  double size = 0.0;
  double square = 0.0;
};

Moments moments_of_law(const lumpy::Predictive& period) {
  Moments m{period.counts[1], period.sizes.mean()};
  period.sizes.for_each_class(1.0, [&](const lumpy::SizeClass& c) {
    m.square +=
        m.chance * c.weight * c.size * c.size * (1.0 + c.own + c.shared);
  });
  return m;
}

Moments moments_of_draws(const lumpy::Predictive& period) {
  Moments m;
  double mean = 0.0;
  for (const lumpy::Draw& draw : period.draws) {
    m.chance += draw.total > 0.0 ? draw.weight : 0.0;
    mean += draw.weight * draw.total;
    m.square += draw.weight * draw.total * draw.total;
  }
  m.size = m.chance > 0.0 ? mean / m.chance : 0.0;
  return m;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_rate_predictive(SEXP y, int periods, const Rcpp::List& spec,
                               const Rcpp::List& state, int threads) {
  const lumpy::Catalogue x = lumpy::as_catalogue(y, periods);
  const auto column = [&](const Rcpp::List& list, const char* name) {
    return list.containsElementNamed(name)
               ? lumpy::as_recycled(list[name], x.y.items)
               : lumpy::Recycled{&lumpy::kMissing, 0};
  };
  const lumpy::Table table(x.y.items,
                           lumpy::field_names<lumpy::RatePredictive>());
  lumpy::for_each_history(
      x, 2, threads,
      [&table, &x, rate = column(state, "rate"), size = column(state, "size"),
       interval = column(state, "interval"),
       probability = column(state, "probability"),
       alpha = column(spec, "alpha"), beta = column(spec, "beta")](
          std::size_t i, const lumpy::History& history) {
        lumpy::RatePredictive o = lumpy::predictive_of_rate(
            history, x.y[i],
            {rate[i], size[i], interval[i], probability[i], alpha[i], beta[i]});
        std::size_t field = 0;
        for_each_field(o, [&](const char* /*name*/, double value) {
          table.set(i, field++, value);
        });
      });
  return table.list();
}

// Of the first period alone: the `chance` of a demand, its mean `size` and
// whether that is `whole`, and the `variance` of the period's demand.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_period_moments(const Rcpp::List& predictive) {
  lumpy::ModelForecasts items(predictive);
  items.prepare({1.0}, 1.0);
  const lumpy::Table table(items.size(),
                           {"chance", "size", "whole", "variance"});
  lumpy::Predictive o;
  for (std::size_t i = 0; i < items.size(); ++i) {
    items.fill({i}, 0.0, 1.0, o);
    const Moments m = o.draws.empty() ? moments_of_law(o) : moments_of_draws(o);
    const double mean = m.chance * m.size;
    table.set(i, {m.chance, m.size, o.sizes.whole,
                  mean == 0.0 ? 0.0 : m.square - mean * mean});
  }
  return table.list();
}

// A probs x items matrix.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_quantiles(const Rcpp::List& predictive, SEXP lead_time,
                                  SEXP probs, int threads) {
  const lumpy::Series at = lumpy::as_series(probs);
  return map_totals(predictive, lead_time, at.size, threads,
                    [at](lumpy::TotalDemand& total, std::size_t /*item*/,
                         double* out) { write_quantiles(total, at, out); });
}

// A column for each item. Its rows are the CRPS of its `actual` total, the
// chances of a total below that and of one at or below it, and the quantiles.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_score_totals(const Rcpp::List& predictive,
                                     SEXP lead_time, SEXP actual, SEXP probs,
                                     int threads) {
  const lumpy::Series at = lumpy::as_series(probs);
  const lumpy::Series y = lumpy::as_series(actual);
  return map_totals(
      predictive, lead_time, 3 + at.size, threads,
      [at, y](lumpy::TotalDemand& total, std::size_t i, double* out) {
        if (i < y.size && !std::isnan(y[i])) {
          out[0] = lumpy::crps(total, y[i]);
          out[1] = lumpy::chance_below(total, y[i]);
          out[2] = total.cdf(y[i]);
          write_quantiles(total, at, out + 3);
        }
      });
}

// A levels x items matrix.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_cdf(const Rcpp::List& predictive, SEXP lead_time,
                            SEXP levels, int threads) {
  const lumpy::Series at = lumpy::as_series(levels);
  return map_totals(
      predictive, lead_time, at.size, threads,
      [at](lumpy::TotalDemand& total, std::size_t /*item*/, double* out) {
        std::transform(at.begin(), at.end(), out, [&](double level) {
          return std::isnan(level)   ? NA_REAL
                 : std::isinf(level) ? static_cast<double>(level > 0)
                                     : total.cdf(level);
        });
      });
}

// Periods vary fastest, then paths, then items. Each item's stream comes from
// its name, so that its paths do not depend on the other items.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_paths(const Rcpp::List& predictive,
                              const Rcpp::CharacterVector& names, int paths,
                              int periods, double seed) {
  lumpy::ModelForecasts items(predictive);
  const auto h = static_cast<std::size_t>(periods);
  items.prepare_sizes(h);
  const auto n = static_cast<std::size_t>(paths);
  Rcpp::NumericVector result(static_cast<R_xlen_t>(items.size() * n * h),
                             NA_REAL);
  const lumpy::Workers alone = lumpy::workers(1);
  const std::vector<std::uint64_t> streams = lumpy::as_keys(names);
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (!items.known(i)) {
      continue;
    }
    lumpy::Random random(lumpy::as_seed(seed), streams.at(i));
    const auto draw = items.sampler(i, h, random);
    alone.run(n, lumpy::chunk_size(50 * h),
              [&](std::size_t begin, std::size_t end) {
                for (std::size_t path = begin; path < end; ++path) {
                  draw(result.begin() + (i * n + path) * h);
                }
              });
  }
  return result;
}
