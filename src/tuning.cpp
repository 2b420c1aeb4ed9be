// Tunes the factors of each item, or one pair for a catalogue.
#include "core/methods/tuning.h"

#include "core/methods/dispatch.h"
#include "core/methods/search.h"
#include "glue.h"

namespace {

using lumpy::History;
using lumpy::LaneValues;
using lumpy::Trial;

// A factor that is searched within the bounds, or fixed at the given values.
struct Factor {
  lumpy::Recycled given;
  bool free;

  // R has NA for a factor that the method lacks.
  double value(std::size_t item) const {
    return std::isnan(given[item]) ? 0.0 : given[item];
  }
  lumpy::Range range(lumpy::Range bounds, std::size_t item) const {
    return free ? bounds : lumpy::Range{value(item), value(item)};
  }
  LaneValues lanes(LaneValues candidates, std::size_t item) const {
    if (!free) {
      candidates.fill(value(item));
    }
    return candidates;
  }
};

struct Tuner {
  Factor alpha{};
  Factor beta{};
  lumpy::Range bounds{};
  lumpy::Init init;
  lumpy::Loss loss{};
  decltype(&lumpy::losses_of<lumpy::Hes>) kernel = nullptr;
  decltype(&Trial::prepare<lumpy::Hes>) prepare_trial = nullptr;

  Tuner(const Rcpp::List& spec, std::size_t items)
      : init(lumpy::as_init(spec["init"])) {
    const Rcpp::List tuning = spec["tuning"];
    const auto free = Rcpp::as<std::vector<std::string>>(tuning["free"]);
    const auto factor = [&](const char* name) {
      return Factor{lumpy::as_recycled(spec[name], items),
                    std::find(free.begin(), free.end(), name) != free.end()};
    };
    alpha = factor("alpha");
    beta = factor("beta");
    const lumpy::Recycled ends = lumpy::as_recycled(tuning["bounds"], 2);
    bounds = {ends[0], ends[1]};
    const auto name = Rcpp::as<std::string>(tuning["loss"]);
    using Target = lumpy::Loss::Target;
    loss = {name == "mar" || name == "msr" ? Target::kRunningMean
                                           : Target::kComingDemand,
            name != "mae" && name != "mar",
            Rcpp::as<std::size_t>(tuning["lead_time"]),
            Rcpp::as<std::string>(tuning["tune"]) == "item" ? 2U : 3U};
    lumpy::with_method<lumpy::kAlpha>(spec["method"], [&](auto method) {
      kernel = &lumpy::losses_of<decltype(method)>;
      prepare_trial = &Trial::prepare<decltype(method)>;
    });
  }

  bool prepare(Trial& trial, const History& history, History& scratch) const {
    return (trial.*prepare_trial)(history, init, loss, scratch);
  }

  template <class Width, class Losses>
  lumpy::Factors search(Width /*width*/, std::size_t item,
                        const Losses& losses) const {
    return lumpy::Search<Width, Losses>(alpha.range(bounds, item),
                                        beta.range(bounds, item), loss.effort(),
                                        losses)
        .minimise({alpha.value(item), beta.value(item)});
  }
};

}  // namespace

// The factors are NA for an item with too few demands or periods to tune.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_tune_items(SEXP y, int periods, const Rcpp::List& spec, int bits,
                          int threads) {
  const lumpy::Catalogue x = lumpy::as_catalogue(y, periods);
  const Tuner tuner(spec, x.y.items);
  const lumpy::Table table(x.y.items, {"alpha", "beta"});
  lumpy::for_each_history(
      x, 64, threads,
      [&, trial = Trial(), scratch = History()](
          std::size_t i, const History& history) mutable {
        lumpy::Factors best{NA_REAL, NA_REAL};
        if (history.demands() > 1 && tuner.prepare(trial, history, scratch)) {
          const auto losses = [&](const LaneValues& a, const LaneValues& b) {
            return tuner.kernel(trial, a, b, bits);
          };
          lumpy::with_widest_lanes(
              bits, [&](auto width) { best = tuner.search(width, i, losses); });
        }
        table.set(i, {best.alpha, best.beta});
      });
  return table.list();
}

// The factors are NA if no item can be scored.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_tune_catalogue(SEXP y, const Rcpp::List& spec, int bits,
                              int threads) {
  const lumpy::Columns columns = lumpy::as_columns(y);
  const Tuner tuner(spec, columns.items);
  std::vector<Trial> trials(columns.items);
  std::vector<double> weights(columns.items);
  lumpy::for_each_history(
      columns, 4, threads,
      [&, scratch = History()](std::size_t i, const History& history) mutable {
        if (tuner.prepare(trials[i], history, scratch)) {
          weights[i] = trials[i].weight();
        }
      });

  using Lanes = lumpy::Lanes<lumpy::Narrow>;
  const lumpy::Workers workers = lumpy::workers(threads);
  const auto losses = [&](const LaneValues& a, const LaneValues& b) {
    return workers
        .sum(
            columns.items, lumpy::chunk_size(8 * columns.periods), Lanes(),
            [&](std::size_t i, Lanes& total) {
              if (weights[i] > 0.0) {
                const Lanes own(tuner.kernel(trials[i], tuner.alpha.lanes(a, i),
                                             tuner.beta.lanes(b, i), bits));
                total = total + own * weights[i];
              }
            })
        .values();
  };
  lumpy::Factors best{NA_REAL, NA_REAL};
  if (*std::max_element(weights.begin(), weights.end()) > 0.0) {
    best = tuner.search(lumpy::Narrow{}, 0, losses);
  }
  const lumpy::Table table(1, {"alpha", "beta"});
  table.set(0, {best.alpha, best.beta});
  return table.list();
}
