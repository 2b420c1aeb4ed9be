// Learns seasons and events, and gives the multipliers that follow from them.
#include "core/pattern/all_year.h"
#include "core/pattern/events.h"
#include "core/pattern/layer.h"
#include "core/pattern/seasons.h"
#include "glue.h"

namespace {

using lumpy::pattern::kStrengths;
using lumpy::pattern::Prior;

// In R, a prior is its weights and then its inflation.
std::optional<Prior> as_prior(SEXP x) {
  if (Rf_isNull(x) == TRUE) {
    return std::nullopt;
  }
  const lumpy::Recycled values = lumpy::as_recycled(x, kStrengths + 1);
  Prior prior;
  for (std::size_t k = 0; k < kStrengths; ++k) {
    prior.weights[k] = values[k];
  }
  prior.inflation = values[kStrengths];
  return prior;
}

// The `groups` that have a pattern, their `effects` end to end, and the
// `prior`. A grouping has each item's `group`, and a `sample` of the groups.
template <class Estimator>
Rcpp::List learn(const Estimator& estimator, const Rcpp::List& grouping,
                 SEXP prior, std::size_t periods, int threads) {
  auto sample = Rcpp::as<std::vector<std::size_t>>(grouping["sample"]);
  for (std::size_t& group : sample) {
    --group;
  }
  const lumpy::pattern::LearnedLayer layer = lumpy::pattern::learn_layer(
      estimator,
      lumpy::pattern::Groups(Rcpp::as<std::vector<int>>(grouping["group"])),
      sample, as_prior(prior), periods, lumpy::workers(threads));
  std::vector<int> groups;
  std::vector<double> effects;
  for (std::size_t g = 0; g < layer.effects.size(); ++g) {
    const std::vector<double>& own = layer.effects[g];
    if (!own.empty()) {
      groups.push_back(static_cast<int>(g + 1));
      effects.insert(effects.end(), own.begin(), own.end());
    }
  }
  std::vector<double> fitted(layer.prior.weights.begin(),
                             layer.prior.weights.end());
  fitted.push_back(layer.prior.inflation);
  return Rcpp::List::create(Rcpp::Named("groups") = groups,
                            Rcpp::Named("effects") = effects,
                            Rcpp::Named("prior") = fitted);
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_learn_season(SEXP y, int periods, const Rcpp::List& season,
                            const Rcpp::List& grouping, SEXP prior,
                            int threads) {
  const lumpy::Catalogue x = lumpy::as_catalogue(y, periods);
  const lumpy::pattern::SeasonEstimator estimator(
      {x.y, x.multipliers.value(), season["window"]},
      lumpy::as_series(season["position"]).head(x.y.periods), season["slots"]);
  return learn(estimator, grouping, prior, x.y.periods, threads);
}

// For each item, the posterior probability that it follows the multipliers of
// `without`, which lack a season, and not those of `y`, which have it.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_all_year(SEXP y, SEXP without, int periods,
                                 int threads) {
  const lumpy::Catalogue x = lumpy::as_catalogue(y, periods);
  const lumpy::Catalogue flat = lumpy::as_catalogue(without, periods);
  std::vector<double> chances(x.y.items);
  lumpy::for_each_index(x.y.items, 32 * x.y.periods, threads,
                        [&, a = std::vector<double>(),
                         b = std::vector<double>()](std::size_t i) mutable {
                          chances[i] = lumpy::pattern::all_year_chance(
                              x.y[i], flat.multipliers_of(i, a),
                              x.multipliers_of(i, b));
                        });
  return chances;
}

// The ratio, in each period, of the whole catalogue's demand to what its trend
// and multipliers predict. It is shrunk towards 1 where little was expected.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_common_shocks(SEXP y, int periods, int window,
                                      int threads) {
  constexpr double kPseudocount = 20.0;
  const lumpy::Catalogue x = lumpy::as_catalogue(y, periods);
  std::vector<std::size_t> items(x.y.items);
  std::iota(items.begin(), items.end(), 0);
  const lumpy::Workers workers = lumpy::workers(threads);
  lumpy::pattern::Totals all =
      lumpy::pattern::Trend(x.y, x.multipliers.value(),
                            static_cast<std::size_t>(window))
          .of({items.data(), items.size(), &workers});
  for (std::size_t t = 0; t < x.y.periods; ++t) {
    all.first[t] =
        (all.first[t] + kPseudocount) / (all.second[t] + kPseudocount);
  }
  return all.first;
}

// Each effect is the log factor for a change in the event's value as large as
// the `range`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_learn_event(SEXP y, int periods, SEXP marks, double range,
                           int block, const Rcpp::List& grouping, SEXP prior,
                           int threads) {
  const lumpy::Catalogue x = lumpy::as_catalogue(y, periods);
  const lumpy::pattern::EventEstimator estimator(
      x.y, x.multipliers.value(), lumpy::as_marks(marks), range,
      static_cast<std::size_t>(block));
  return learn(estimator, grouping, prior, x.y.periods, threads);
}

// A matrix of these items' multipliers, in the n periods after the first
// `skip`. If `relative` is set, it has their demand divided by the multipliers
// instead.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_multipliers(SEXP y, const std::vector<int>& items,
                                    int skip, int n, bool relative,
                                    int threads) {
  const lumpy::Catalogue x = lumpy::as_catalogue(y);
  const auto from = static_cast<std::size_t>(skip);
  const auto rows = static_cast<std::size_t>(n);
  if (relative && from + rows > x.y.periods) {
    Rcpp::stop("expected periods of the history");
  }
  Rcpp::NumericMatrix result = lumpy::new_matrix(rows, items.size());
  lumpy::for_each_index(
      items.size(), 8 * rows, threads,
      [&, out = result.begin(),
       m = std::vector<double>()](std::size_t k) mutable {
        const auto item = static_cast<std::size_t>(items[k] - 1);
        x.multipliers.value().of(item, from, rows, m);
        if (relative) {
          lumpy::pattern::relative_demand(x.y[item].slice(from, rows), m);
        }
        std::transform(m.begin(), m.end(), out + k * rows, lumpy::nan_to_na);
      });
  return result;
}
