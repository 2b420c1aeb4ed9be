// Fits the smoothing methods to every column of a matrix.
#include "core/methods/smoothing.h"

#include "core/methods/dispatch.h"
#include "glue.h"

namespace {

using lumpy::History;

// Each item's factors and start. An average start sees `window` periods.
struct Settings {
  lumpy::Recycled alpha;
  lumpy::Recycled beta;
  lumpy::Init init;
  std::size_t window;
  History opening;

  Settings(const lumpy::Columns& y, const Rcpp::List& spec, int seen)
      : alpha(lumpy::as_recycled(spec["alpha"], y.items)),
        beta(lumpy::as_recycled(spec["beta"], y.items)),
        init(lumpy::as_init(spec["init"])),
        window(static_cast<std::size_t>(seen)) {}

  template <class Method>
  __attribute__((always_inline)) lumpy::Start start(const History& history) {
    if (window >= history.source().size) {
      return lumpy::find_start<Method>(init, history, history);
    }
    opening.load(history.source().head(window));
    return lumpy::find_start<Method>(init, history, opening);
  }
};

// Calls keep(item, history, final state, forecast) for every item.
template <class Keep>
void smooth_all(const lumpy::Catalogue& x, const Rcpp::List& spec, int window,
                int threads, Keep keep) {
  Settings settings(x.y, spec, window);
  lumpy::with_method(spec["method"], [&](auto method) {
    using Method = decltype(method);
    lumpy::for_each_history(
        x, 1, threads,
        [=, powers = lumpy::Powers()](std::size_t i,
                                      const History& history) mutable {
          auto s = settings.start<Method>(history).state(settings.alpha[i],
                                                         settings.beta[i]);
          lumpy::run<Method>(s, history, powers);
          keep(i, history, s,
               history.periods() == 0 ? NA_REAL : Method::forecast(s));
        });
  });
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_methods() {
  std::vector<std::string> names;
  std::vector<std::string> labels;
  std::vector<int> parts;
  lumpy::for_each_method([&](auto method) {
    using Method = decltype(method);
    names.emplace_back(Method::kName);
    labels.emplace_back(Method::kLabel);
    parts.push_back(static_cast<int>(Method::kParts));
  });
  return Rcpp::List::create(Rcpp::Named("name") = names,
                            Rcpp::Named("label") = labels,
                            Rcpp::Named("parts") = parts);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_smooth_rate(SEXP y, const Rcpp::List& spec,
                                    int threads) {
  const lumpy::Columns columns = lumpy::as_columns(y);
  Rcpp::NumericMatrix rates = lumpy::new_matrix(1, columns.items);
  smooth_all(columns, spec, Rf_nrows(y), threads,
             [out = rates.begin()](std::size_t i, const History& /*history*/,
                                   const lumpy::State<double>& /*s*/,
                                   double rate) { out[i] = rate; });
  return rates;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_smooth_state(SEXP y, int periods, int window,
                            const Rcpp::List& spec, int threads) {
  const lumpy::Catalogue x = lumpy::as_catalogue(y, periods);
  const lumpy::Table table(
      x.y.items, {"size", "interval", "probability", "level", "idle", "rate",
                  "demands", "periods"});
  smooth_all(x, spec, window, threads,
             [&table](std::size_t i, const History& history,
                      const lumpy::State<double>& s, double rate) {
               const bool started = s.size > 0.0;
               const bool seen = history.periods() > 0;
               table.set(
                   i,
                   {started ? s.size : NA_REAL, started ? s.interval : NA_REAL,
                    seen ? s.probability : NA_REAL, seen ? s.level : NA_REAL,
                    s.idle, rate, static_cast<double>(history.demands()),
                    static_cast<double>(history.periods())});
             });
  return table.list();
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_smooth_fitted(SEXP y, int window,
                                      const Rcpp::List& spec, int threads) {
  const lumpy::Catalogue x = lumpy::as_catalogue(y);
  Settings settings(x.y, spec, window);
  Rcpp::NumericMatrix fitted;
  lumpy::with_method(spec["method"], [&](auto method) {
    using Method = decltype(method);
    fitted = lumpy::map_histories(
        x, 4, threads,
        [=](std::size_t i, const History& history, double* out) mutable {
          lumpy::Start start = settings.start<Method>(history);
          if (history.periods() == 0) {
            start.burn_in = 1;
            start.burn_in_value = lumpy::kMissing;
          }
          lumpy::fitted_values<Method>(start, settings.alpha[i],
                                       settings.beta[i], history.source(), out);
        });
  });
  return fitted;
}
