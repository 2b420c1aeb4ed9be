// The entry points of the stock engine: plan a problem, tally service against
// cost, and simulate the policy on real demand or on sample paths.
#include <memory>

#include "core/stock/projection.h"
#include "core/stock/simulator.h"
#include "problem.h"

namespace {

namespace stock = lumpy::stock;
using stock::Claim;
using stock::Decision;
using stock::Policy;
using stock::Simulator;

// Writes the expected service of the level, and that of the order. If no stock
// was given, the latter is the long-run average over orders.
void set_claims(const lumpy::Table& table, std::size_t i, Policy& policy,
                const Decision& d, bool has_stock) {
  const Claim level = policy.at_level(d.level.units);
  const double service = level.service();
  const double fill_rate = level.fill_rate();
  const double demand = policy.demand().from_now().closing.forecast();
  const double rate = policy.demand().rate();
  if (std::isnan(d.order)) {
    table.set(i, {demand, rate, service, fill_rate, NA_REAL, NA_REAL, NA_REAL});
  } else if (has_stock || policy.lots().any()) {
    const Claim order = has_stock ? Claim{policy.orders(), d.order}
                                  : policy.long_run(d.level.units);
    table.set(i, {demand, rate, service, fill_rate, order.service(),
                  order.fill_rate(), order.left()});
  } else {
    table.set(i, {demand, rate, service, fill_rate, service, fill_rate,
                  level.left()});
  }
}

template <class Rule, std::size_t kSize>
Rcpp::CharacterVector rule_names(const std::vector<std::optional<Rule>>& rules,
                                 const std::array<const char*, kSize>& known) {
  const Rcpp::CharacterVector all(known.begin(), known.end());
  Rcpp::CharacterVector names(rules.size());
  R_xlen_t i = 0;
  for (const std::optional<Rule>& rule : rules) {
    SET_STRING_ELT(
        names, i++,
        rule ? STRING_ELT(all, static_cast<R_xlen_t>(*rule)) : NA_STRING);
  }
  return names;
}

using Simulators = std::vector<Simulator>;

// The usual size of a customer's order is estimated from the first `seen`
// periods of `demand`.
Simulators* start_simulators(const stock::OpenProblem& problem,
                             const lumpy::Columns& demand, std::size_t seen) {
  const std::vector<std::uint64_t> keys = problem.keys();
  auto all = std::make_unique<Simulators>();
  all->reserve(problem->items);
  lumpy::History history;
  stock::Stock held;
  for (std::size_t i = 0; i < problem->items; ++i) {
    const stock::Terms terms = problem->terms(i);
    problem->read_stock(i, terms, held);
    history.load(demand[i].head(seen));
    all->emplace_back(terms.timing(), problem->lost_sales, held,
                      lumpy::usual_order(lumpy::Profile(history)), keys[i]);
  }
  return all.release();
}

}  // namespace

// Each item's level and order, and what they achieve. The `cost`, `gain` and
// `worth` are the optimiser's sums, and `spent` is its use of cash.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_plan(const Rcpp::List& list) {
  stock::OpenProblem problem(list);
  const stock::Planner& together = problem.plan_together(list);
  const bool has_stock = problem->has(&stock::Terms::on_hand);
  const std::size_t n = problem->items;
  const lumpy::Table levels(n, {"stock_level", "reorder_point"});
  const lumpy::Table claims(
      n, {"expected_demand", "rate", "expected_service", "expected_fill_rate",
          "order_service", "order_fill_rate", "expected_stock"});
  const lumpy::Table orders(
      has_stock ? n : 0, {"order_quantity", "on_order", "due_later", "put_off",
                          "brought_forward", "standing_level"});
  std::vector<std::optional<stock::Rule>> rules(n);
  std::vector<std::optional<stock::OrderRule>> order_rules(has_stock ? n : 0);
  lumpy::for_each_index(
      n, problem->cost(), problem.threads(),
      [&, policy = Policy(*problem),
       held = stock::Stock()](std::size_t i) mutable {
        const bool modelled = policy.reset(i);
        problem->read_stock(i, policy.terms(), held);
        const Decision d = policy.decide(held);
        levels.set(i, {d.level.units, d.point});
        if (has_stock) {
          const double cut = d.called_for - d.order;
          orders.set(i, {d.order, d.on_order, d.due_later, std::max(cut, 0.0),
                         std::max(-cut, 0.0) + 0.0, d.standing});
          order_rules[i] = d.order_rule;
        }
        if (!std::isnan(d.level.units)) {
          rules[i] = d.level.rule;
        }
        if (modelled && rules[i]) {
          set_claims(claims, i, policy, d, has_stock);
        } else {
          claims.set_missing(i);
        }
      });
  const stock::Optimum& best = together.levels();
  Rcpp::List of_orders = orders.list();
  of_orders["order_rule"] = rule_names(order_rules, stock::kOrderRules);
  return Rcpp::List::create(
      Rcpp::Named("levels") = levels.list(),
      Rcpp::Named("claims") = claims.list(),
      Rcpp::Named("orders") = has_stock ? of_orders : Rcpp::List(),
      Rcpp::Named("rule") = rule_names(rules, stock::kRules),
      Rcpp::Named("cost") = best.sum.cost, Rcpp::Named("gain") = best.sum.gain,
      Rcpp::Named("worth") = best.worth,
      Rcpp::Named("spent") = together.spent(),
      Rcpp::Named("backlogs") = together.backlogs(),
      Rcpp::Named("backlog_variances") = together.backlog_variances());
}

// The rows of a Tally.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_tally(const Rcpp::List& list,
                     const std::vector<double>& targets) {
  const stock::OpenProblem problem(list);
  using Tally = stock::Tally<stock::Frontier>;
  const Tally tally =
      Tally::of(*problem, targets, lumpy::workers(problem.threads()),
                [](std::size_t /*item*/) { return true; });
  const lumpy::Table table(tally.rows().size(), {"cost", "gain", "stocked"});
  std::size_t k = 0;
  for (const Tally::Row& row : tally.rows()) {
    table.set(k++, {row.cost, row.gain, row.stocked});
  }
  return table.list();
}

// Runs the periods of `demand` after the first `from`, and up to `to`. It goes
// on from `state`, which it changes, or starts from the problem's stock if that
// is NULL. The result has the `state`, each item's `record` so far, and the
// optimiser's `cost`. With cash or suppliers' minimums, those periods must have
// one review, at their start.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_simulate(const Rcpp::List& list, SEXP demand, int from, int to,
                        SEXP state) {
  stock::OpenProblem problem(list);
  const lumpy::Columns y = lumpy::as_columns(demand, to);
  const auto first = static_cast<std::size_t>(from);
  if (y.items != problem->items || first > y.periods) {
    Rcpp::stop("expected demand for each item and period");
  }
  const Rcpp::XPtr<Simulators> all =
      Rf_isNull(state) == TRUE
          ? Rcpp::XPtr<Simulators>(start_simulators(problem, y, first))
          : Rcpp::XPtr<Simulators>(state);
  std::vector<stock::Stock> stocks;
  if (list.containsElementNamed("cash") ||
      problem->has(&stock::Terms::supplier_minimum)) {
    for (Simulator& simulator : *all) {
      stocks.push_back(simulator.stock());
    }
  }
  const double cost =
      problem.plan_together(list, std::move(stocks)).levels().sum.cost;
  const lumpy::Table table(
      y.items, {"cycles", "cycles_met", "demand", "unmet", "demands",
                "demands_met", "periods", "stock", "reviews", "levels",
                "purchases", "order_lines", "level_changes", "level", "gap"});
  lumpy::for_each_index(
      y.items, problem->cost() * (y.periods - first), problem.threads(),
      [&, &simulators = *all,
       policy = Policy(*problem)](std::size_t i) mutable {
        policy.reset(i);
        for (std::size_t t = first; t < y.periods; ++t) {
          simulators.at(i).run_period(y[i][t], [&](const stock::Stock& held) {
            return policy.decide(held);
          });
        }
        const stock::Record& r = simulators[i].record();
        table.set(
            i, {r.cycles, r.cycles_met, r.demand, r.unmet, r.demands,
                r.demands_met, r.periods, r.stock, r.reviews, r.levels,
                r.purchases, r.order_lines, r.level_changes, r.level, r.gap});
      });
  return Rcpp::List::create(Rcpp::Named("state") = all,
                            Rcpp::Named("record") = table.list(),
                            Rcpp::Named("cost") = cost);
}

// A row for each of h periods of each item: see Projection. The usual size of a
// customer's order is estimated from `history`, and `first` has the plan's own
// orders.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_project(const Rcpp::List& list, SEXP history, SEXP first, int h,
                       int paths, bool changing, double seed) {
  const stock::OpenProblem problem(list, static_cast<double>(h));
  const lumpy::Columns y = lumpy::as_columns(history);
  const lumpy::Recycled orders = lumpy::as_recycled(first, y.items);
  const std::vector<std::uint64_t> keys = problem.keys();
  const auto periods = static_cast<std::size_t>(h);
  const auto n = static_cast<std::size_t>(paths);
  const lumpy::Table table(
      y.items * periods,
      {"demand", "arrivals", "on_hand", "shortage", "order_quantity",
       "chance_out", "backorders", "on_hand_low", "on_hand_high"});
  lumpy::for_each_index(
      y.items, 30 * n * periods, problem.threads(),
      [&, projection = stock::Projection(*problem, periods, n, changing),
       past = lumpy::History()](std::size_t i) mutable {
        past.load(y[i]);
        const std::vector<stock::Projected>& rows = projection.run(
            i, orders[i], lumpy::usual_order(lumpy::Profile(past)),
            {lumpy::as_seed(seed), keys.at(i)});
        for (std::size_t t = 0; t < periods; ++t) {
          if (rows.empty()) {
            table.set_missing(i * periods + t);
            continue;
          }
          const stock::Projected& r = rows[t];
          table.set(i * periods + t,
                    {r.demand, r.arrivals, r.on_hand, r.shortage, r.ordered,
                     r.out, r.backorders, r.low, r.high});
        }
      });
  return table.list();
}
