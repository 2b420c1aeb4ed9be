// The entry points that run the stock policy through real demand, and through
// sample paths.
#include <memory>
#include <utility>

#include "core/stock/projection.h"
#include "problem.h"

namespace {

namespace stock = lumpy::stock;
using stock::Fleet;

// The usual size of each item's customer orders: see usual_order().
std::vector<double> usual_orders(const lumpy::Columns& history, int threads) {
  std::vector<double> usual(history.items);
  lumpy::for_each_history(history, 1, threads,
                          [&](std::size_t i, const lumpy::History& past) {
                            usual[i] = lumpy::usual_order(lumpy::Profile(past));
                          });
  return usual;
}

Fleet* start_fleet(const stock::OpenProblem& problem,
                   const lumpy::Columns& history) {
  const std::vector<std::uint64_t> keys = problem.keys();
  const std::vector<double> usual = usual_orders(history, problem.threads());
  auto fleet = std::make_unique<Fleet>();
  for (std::size_t i = 0; i < problem->items; ++i) {
    fleet->add(*problem, usual.at(i), keys[i]);
  }
  return fleet.release();
}

Rcpp::List record_table(Fleet& fleet, std::size_t items) {
  const lumpy::Table table(
      items, {"cycles",        "cycles_met",  "demand",      "unmet",
              "demands",       "demands_met", "periods",     "stock",
              "reviews",       "levels",      "purchases",   "order_lines",
              "level_changes", "level",       "gap",         "held_cycles",
              "short_cycles",  "held_units",  "short_units", "held_demands",
              "short_demands"});
  for (std::size_t i = 0; i < items; ++i) {
    const stock::Record& r = fleet[i].record();
    table.set(i, {r.cycles,
                  r.cycles_met,
                  r.demand,
                  r.unmet,
                  r.demands,
                  r.demands_met,
                  r.periods,
                  r.stock,
                  r.reviews,
                  r.levels,
                  r.purchases,
                  r.order_lines,
                  r.level_changes,
                  r.level,
                  r.gap,
                  r.at_cycles.held,
                  r.at_cycles.wanting,
                  r.at_units.held,
                  r.at_units.wanting,
                  r.at_demands.held,
                  r.at_demands.wanting});
  }
  return table.list();
}

// An item without `paths` has no plan.
void set_projected(const lumpy::Table& table, std::size_t item,
                   std::size_t periods, stock::Paths* paths) {
  std::size_t row = item * periods;
  if (paths == nullptr) {
    for (std::size_t t = 0; t < periods; ++t) {
      table.set_missing(row++);
    }
    return;
  }
  for (const stock::Projected& r : paths->finish()) {
    table.set(row++,
              {r.demand, r.arrivals, r.on_hand, r.shortage, r.ordered, r.out,
               r.backorders, r.low, r.high, r.transferred, r.promised});
  }
}

// Runs a stock through h periods of demand_at(t), with no further orders, and
// writes a row for each. Only the first cycle's service counts.
template <class Demand>
void set_served(const lumpy::Table& table, std::size_t row, std::size_t h,
                stock::Simulator simulator, Demand demand_at) {
  stock::Decision decision;
  decision.order = 0.0;
  for (std::size_t t = 0; t < h; ++t) {
    const stock::Record& record = simulator.record();
    const double asked = record.demand;
    const double unmet = record.unmet;
    simulator.run_period(demand_at(t), [&](const stock::Stock& /*held*/) {
      return std::exchange(decision, {});
    });
    const double units = record.demand - asked;
    const double lack = record.unmet - unmet;
    table.set(row + t, {demand_at(t), units, units - lack,
                        static_cast<double>(units > 0.0),
                        static_cast<double>(units > 0.0 && lack == 0.0)});
  }
}

}  // namespace

// Runs the periods of `demand` after the first `from`, and up to `to`. It goes
// on from `state`, which it changes, or starts from the problem's stock if that
// is NULL. The result has the `state`, each item's `record` so far, and the
// optimiser's `cost`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_simulate(const Rcpp::List& list, SEXP demand, int from, int to,
                        SEXP state) {
  const stock::OpenProblem open(list);
  const lumpy::Workers workers = lumpy::workers(open.threads());
  const lumpy::Columns y = lumpy::as_columns(demand, to);
  const auto first = static_cast<std::size_t>(from);
  if (y.items != open->items || first > y.periods) {
    Rcpp::stop("expected demand for each item and period");
  }
  const Rcpp::XPtr<Fleet> kept =
      Rf_isNull(state) == TRUE ? Rcpp::XPtr<Fleet>(start_fleet(
                                     open, lumpy::as_columns(demand, from)))
                               : Rcpp::XPtr<Fleet>(state);
  Fleet& fleet = *kept;
  stock::Problem now = *open;
  now.stocks = now.spend_all ? &fleet.stocks() : nullptr;
  stock::JointLevels joint(now, workers);
  const stock::Problem& problem = joint.problem();
  if (problem.is_tied()) {
    for (std::size_t t = first; t < y.periods; ++t) {
      fleet.run_period(problem, problem, workers,
                       [&](std::size_t i) { return y[i][t]; });
    }
  } else {
    lumpy::for_each_index(
        y.items, problem.cost() * (y.periods - first), open.threads(),
        [&, policy = stock::Policy(problem)](std::size_t i) mutable {
          policy.reset(i);
          for (std::size_t t = first; t < y.periods; ++t) {
            fleet[i].run_period(y[i][t], [&](const stock::Stock& held) {
              stock::Decision d = policy.decide(held);
              d.pin(policy.terms().order_quantity);
              return d;
            });
          }
        });
  }
  return Rcpp::List::create(
      Rcpp::Named("state") = kept,
      Rcpp::Named("record") = record_table(fleet, y.items),
      Rcpp::Named("cost") = joint.optimum().sum.cost);
}

// A row for each of h periods of each item: see Projected. The usual size of a
// customer's order is estimated from `history`. Only the items that are
// `planned` and have a forecast are projected.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_project(const Rcpp::List& list, SEXP history,
                       const std::vector<bool>& planned, int h, int paths,
                       bool changing, double seed) {
  const stock::OpenProblem problem(list, static_cast<double>(h));
  const std::vector<double> usual =
      usual_orders(lumpy::as_columns(history), problem.threads());
  const std::vector<std::uint64_t> keys = problem.keys();
  const stock::Horizon horizon{static_cast<std::size_t>(h),
                               static_cast<std::size_t>(paths), changing};
  const std::size_t n = problem->items;
  const lumpy::Table table(
      n * horizon.periods,
      {"demand", "arrivals", "on_hand", "shortage", "order_quantity",
       "chance_out", "backorders", "on_hand_low", "on_hand_high", "transferred",
       "promised"});
  const auto start = [&](std::size_t i, stock::Paths& own) {
    const bool known = planned.at(i) && problem->forecasts->known(i);
    if (known) {
      own.reset(*problem, i, usual.at(i), {lumpy::as_seed(seed), keys[i]});
    }
    return known ? &own : nullptr;
  };
  if (problem->is_tied()) {
    std::vector<stock::Paths> all(n, stock::Paths(horizon));
    std::vector<stock::Paths*> known(n);
    for (std::size_t i = 0; i < n; ++i) {
      known[i] = start(i, all[i]);
    }
    stock::project_together(*problem, horizon,
                            lumpy::workers(problem.threads()), usual, known);
    for (std::size_t i = 0; i < n; ++i) {
      set_projected(table, i, horizon.periods, known[i]);
    }
    return table.list();
  }
  lumpy::for_each_index(n, 30 * horizon.paths * horizon.periods,
                        problem.threads(),
                        [&, projection = stock::Projection(*problem, horizon),
                         own = stock::Paths(horizon)](std::size_t i) mutable {
                          stock::Paths* const known = start(i, own);
                          if (known != nullptr) {
                            projection.run(i, usual[i], own);
                          }
                          set_projected(table, i, horizon.periods, known);
                        });
  return table.list();
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_usual_orders(SEXP history, int threads) {
  return usual_orders(lumpy::as_columns(history), threads);
}

// What the problem's stock and deliveries give, until each item's time `until`,
// for `count` items after the first `skip`. There is a row for each of h
// periods of each path of each item. The one path is the `actual` demand,
// unless that is NULL.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_serve(const Rcpp::List& list, SEXP actual, SEXP until,
                     SEXP usual, int skip, int count, int h, int paths,
                     double seed) {
  const stock::OpenProblem problem(list, static_cast<double>(h));
  const bool drawn = Rf_isNull(actual) == TRUE;
  const lumpy::Columns y = drawn ? lumpy::Columns{} : lumpy::as_columns(actual);
  const lumpy::Recycled ends = lumpy::as_recycled(until, problem->items);
  const lumpy::Recycled sizes = lumpy::as_recycled(usual, problem->items);
  const std::vector<std::uint64_t> keys = problem.keys();
  const stock::Horizon horizon{static_cast<std::size_t>(h),
                               static_cast<std::size_t>(paths), false};
  const std::size_t rows = horizon.periods * horizon.paths;
  const auto n = static_cast<std::size_t>(count);
  const lumpy::Table table(
      n * rows, {"demand", "units", "units_met", "demands", "demands_met"});
  lumpy::for_each_index(
      n, 30 * rows, problem.threads(),
      [&, own = stock::Paths(horizon),
       held = stock::Stock()](std::size_t k) mutable {
        const std::size_t i = k + static_cast<std::size_t>(skip);
        const bool known = !drawn || problem->forecasts->known(i);
        problem->read_stock(i, problem->terms(i), held);
        if (drawn && known) {
          own.reset(*problem, i, sizes[i], {lumpy::as_seed(seed), keys.at(i)});
        }
        for (std::size_t path = 0; path < horizon.paths; ++path) {
          const std::uint64_t stream = drawn && known ? own.draw() : keys[i];
          set_served(table, k * rows + path * horizon.periods, horizon.periods,
                     {stock::Timing(0.0, ends[i]), problem->lost_sales, held,
                      sizes[i], stream},
                     [&](std::size_t t) {
                       return !known ? 0.0 : drawn ? own.demand(t) : y[i][t];
                     });
        }
      });
  return table.list();
}
