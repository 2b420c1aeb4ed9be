// Plans stock levels, and replays orders on real demand.
#include "core/stock/costs.h"
#include "core/stock/replay.h"
#include "timings.h"

namespace {

using lumpy::Timing;

enum class Goal : std::uint8_t { kService, kFillRate, kCost, kLevel };

Goal as_goal(const std::string& name) {
  if (name == "service_level" || name == "fill_rate") {
    return name == "fill_rate" ? Goal::kFillRate : Goal::kService;
  }
  return name == "cost" ? Goal::kCost : Goal::kLevel;
}

// Plans one item at a time.
struct Planner {
  Goal goal;
  std::size_t horizon;  // of the long run, after the cover
  lumpy::Policy policy;
  lumpy::LostSales shelf;
  lumpy::LongRun long_run;

  lumpy::Costs costs(const lumpy::Future& future, const Timing& timing,
                     double ratio) {
    const auto cover = static_cast<std::size_t>(std::ceil(timing.cover));
    future.long_run(cover + horizon, long_run);
    return {ratio, timing, long_run};
  }

  // The level, with its service and its fill rate.
  std::array<double, 3> with_backorders(const lumpy::Future& future,
                                        const Timing& timing, double target) {
    double level = target;
    if (goal == Goal::kCost && target > 0.0) {
      level = costs(future, timing, target).level(policy);
    } else if (goal != Goal::kLevel) {
      level = policy.level(target, goal == Goal::kFillRate);
    }
    return {level, policy.service(level), policy.fill_rate(level)};
  }

  // The same, where the level is the stock position after the order. Without an
  // order, it is at most what backorders would need.
  std::array<double, 3> with_lost_sales(const lumpy::Future& future,
                                        const Timing& timing, double target,
                                        const std::vector<double>& due) {
    const bool by_cost = goal == Goal::kCost && target > 0.0;
    const bool by_fill_rate = goal == Goal::kFillRate;
    const double position = std::accumulate(due.begin(), due.end(), 0.0);
    const double enough = policy.level(
        by_cost ? lumpy::Costs(target, timing, long_run).highest_service()
                : target,
        by_fill_rate);
    if (position > 0.0 && position >= enough) {
      return {enough, policy.service(enough), policy.fill_rate(enough)};
    }
    shelf.reset(future, timing, due);
    const double order = by_cost ? costs(future, timing, target).order(shelf)
                                 : shelf.order(target, by_fill_rate);
    return {position + order, shelf.service(order), shelf.fill_rate(order)};
  }
};

}  // namespace

// The `target` is a service level, a fill rate, a ratio of costs or a level, as
// the `goal` says. `due` is NULL if unmet demand waits. If it is lost, `due`
// has a row per item: what is there before each period, or comes in by then.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_plan(const Rcpp::List& outlook, const Rcpp::List& terms,
                    const std::string& goal, SEXP target, SEXP due, int horizon,
                    int threads) {
  lumpy::Outlooks items(outlook);
  const lumpy::Timings timings(terms, items.size());
  timings.prepare(items);
  const lumpy::Recycled wanted = lumpy::as_recycled(target, items.size());
  const lumpy::Columns supply =
      Rf_isNull(due) == TRUE ? lumpy::Columns{} : lumpy::as_columns(due);
  if (supply.items > 0 && supply.periods != items.size()) {
    Rcpp::stop("expected a row for each item");
  }
  const lumpy::Table table(items.size(),
                           {"demand", "level", "service", "fill", "rate"});
  lumpy::for_each_index(
      items.size(), items.cost(), threads,
      [&, own = std::vector<double>(),
       planner =
           Planner{
               as_goal(goal), static_cast<std::size_t>(horizon), {}, {}, {}}](
          std::size_t i) mutable {
        const Timing timing = timings[i];
        own.clear();
        for (std::size_t t = 0; t < supply.items; ++t) {
          own.push_back(supply[t][i]);
        }
        if (!items.known(i) || !timing.known() ||
            std::isnan(std::accumulate(own.begin(), own.end(), wanted[i]))) {
          table.set(i, {NA_REAL, NA_REAL, NA_REAL, NA_REAL, NA_REAL});
          return;
        }
        const lumpy::Future future{items, i};
        lumpy::Policy& policy = planner.policy;
        policy.reset(future, timing);
        const double target_or_none = timing.cover > 0.0 ? wanted[i] : 0.0;
        const auto [level, service, fill] =
            own.empty()
                ? planner.with_backorders(future, timing, target_or_none)
                : planner.with_lost_sales(future, timing, target_or_none, own);
        table.set(i, {policy.cover().forecast(), level, service, fill,
                      policy.cycle_forecast() / (timing.cycle + 1e-300)});
      });
  return table.list();
}

// Replays the first `periods` of `actual`. `orders` is a reviews x items
// matrix. The result also has what is `due` in each of so many periods `ahead`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_replay(SEXP actual, int periods, SEXP orders,
                      const Rcpp::List& terms, int ahead, int threads) {
  const lumpy::Columns y = lumpy::as_columns(actual, periods);
  const lumpy::Columns placed = lumpy::as_columns(orders);
  const lumpy::Timings timings(terms, y.items);
  const bool lost_sales = terms["lost_sales"];
  const auto coming = static_cast<std::size_t>(ahead);
  const lumpy::Table table(
      y.items, {"cycles", "cycles_met", "demand", "unmet", "demands",
                "demands_met", "periods", "stock", "on_hand"});
  Rcpp::NumericMatrix due = lumpy::new_matrix(y.items, coming);
  lumpy::for_each_index(
      y.items, 16 * (y.periods + coming), threads,
      [&, out = due.begin()](std::size_t i) {
        const bool known = timings[i].known();
        const lumpy::Replay r(y[i], placed[i].head(known ? placed.periods : 0),
                              known ? timings[i] : Timing(0.0, 0.0),
                              lost_sales);
        table.set(i, {r.cycles, r.cycles_met, r.demand, r.unmet, r.demands,
                      r.demands_met, r.periods, r.stock, r.on_hand});
        for (std::size_t t = 0; t < coming; ++t) {
          out[t * y.items + i] = r.arriving(y.periods + t);
        }
      });
  return Rcpp::List::create(Rcpp::Named("sums") = table.list(),
                            Rcpp::Named("due") = due);
}
