// The entry points that plan a problem, review its open orders, and tally
// service against cost.
#include "core/stock/levels.h"
#include "core/stock/order_book.h"
#include "problem.h"

namespace {

namespace stock = lumpy::stock;
using stock::Claim;
using stock::Decision;
using stock::Policy;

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

// Writes the demands that are expected in a period, and the share of them that
// the level meets in full.
void set_demands(const lumpy::Table& table, std::size_t i, Policy& policy,
                 const Decision& d) {
  const stock::ItemDemand& demand = policy.demand();
  table.set(i, {demand.demands() / (demand.timing().cycle + 1e-300),
                policy.at_level(d.level.units).met(stock::Measure::kDemands)});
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

// The rows (from 1) and the quantity of each transfer.
Rcpp::List transfer_table(const std::vector<stock::Transfer>& transfers) {
  const lumpy::Table table(transfers.size(), {"from", "to", "quantity"});
  std::size_t k = 0;
  for (const auto& [from, to, units] : transfers) {
    table.set(k++, {static_cast<double>(from + 1), static_cast<double>(to + 1),
                    units});
  }
  return table.list();
}

// What the joint steps found. The `cost`, `gain`, `worth` and `reach` are the
// optimiser's sums.
Rcpp::List joint_results(const stock::JointLevels& levels,
                         const stock::OrderLines& lines,
                         stock::Review& review) {
  std::vector<double> transferred;
  if (levels.problem().has(&stock::Terms::product)) {
    for (const stock::OrderLine& line : lines) {
      transferred.push_back(line.moved - line.requested);
    }
  }
  const stock::Optimum& best = levels.optimum();
  return Rcpp::List::create(
      Rcpp::Named("cost") = best.sum.cost, Rcpp::Named("gain") = best.sum.gain,
      Rcpp::Named("worth") = best.worth, Rcpp::Named("reach") = best.reach,
      Rcpp::Named("optimum") = best.levels,
      Rcpp::Named("cash_weight") = levels.weights(),
      Rcpp::Named("service_value") = levels.service_value(),
      Rcpp::Named("unpriced_target") = levels.target(),
      Rcpp::Named("backlog") = levels.backlogs(),
      Rcpp::Named("backlog_variance") = levels.backlog_variances(),
      Rcpp::Named("transferred") = transferred,
      Rcpp::Named("transfers") = transfer_table(review.transfers()));
}

}  // namespace

// Each item's level and order, and what they achieve.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_plan(const Rcpp::List& list) {
  const stock::OpenProblem open(list);
  const lumpy::Workers workers = lumpy::workers(open.threads());
  const stock::JointLevels joint(*open, workers);
  const stock::Problem& problem = joint.problem();
  const bool has_stock = problem.has(&stock::Terms::on_hand);
  stock::OrderLines lines;
  stock::Review review(problem, workers, lines);
  if (has_stock) {
    review.run();
  }
  const std::size_t n = problem.items;
  const lumpy::Table levels(n, {"stock_level", "reorder_point"});
  const lumpy::Table claims(
      n, {"expected_demand", "rate", "expected_service", "expected_fill_rate",
          "order_service", "order_fill_rate", "expected_stock"});
  const lumpy::Table demands(problem.by_demands ? n : 0,
                             {"demand_rate", "demands_met"});
  const lumpy::Table orders(
      has_stock ? n : 0, {"order_quantity", "on_order", "due_later", "put_off",
                          "brought_forward", "standing_level"});
  const bool has_promises = has_stock && !problem.promises.empty();
  const lumpy::Table promises(has_promises ? n : 0,
                              {"promised", "promised_later"});
  std::vector<std::optional<stock::Rule>> rules(n);
  std::vector<std::optional<stock::OrderRule>> order_rules(has_stock ? n : 0);
  lumpy::for_each_index(
      n, problem.cost(), open.threads(),
      [&, clerk = stock::Clerk(problem)](std::size_t i) mutable {
        const Decision d = review.decide(i, clerk);
        levels.set(i, {d.level.units, d.point});
        if (has_stock) {
          const double cut = d.called_for - d.order;
          orders.set(i, {d.order, d.on_order, d.due_later, std::max(cut, 0.0),
                         std::max(-cut, 0.0) + 0.0, d.standing});
          order_rules[i] = d.order_rule;
        }
        if (has_promises) {
          promises.set(i, {d.promised, d.promised_later});
        }
        if (!std::isnan(d.level.units)) {
          rules[i] = d.level.rule;
        }
        const bool claimed = clerk.modelled() && rules[i];
        claimed ? set_claims(claims, i, clerk.policy(), d, has_stock)
                : claims.set_missing(i);
        if (problem.by_demands) {
          claimed ? set_demands(demands, i, clerk.policy(), d)
                  : demands.set_missing(i);
        }
      });
  Rcpp::List of_orders = orders.list();
  of_orders["order_rule"] = rule_names(order_rules, stock::kOrderRules);
  return Rcpp::List::create(
      Rcpp::Named("levels") = levels.list(),
      Rcpp::Named("claims") = claims.list(),
      Rcpp::Named("demands") =
          problem.by_demands ? demands.list() : Rcpp::List(),
      Rcpp::Named("orders") = has_stock ? of_orders : Rcpp::List(),
      Rcpp::Named("promises") = has_promises ? promises.list() : Rcpp::List(),
      Rcpp::Named("joint") = joint_results(joint, lines, review),
      Rcpp::Named("rule") = rule_names(rules, stock::kRules));
}

// The `time` and `quantity` that each of the problem's deliveries should have.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_order_book(const Rcpp::List& list, double horizon) {
  const stock::OpenProblem problem(list, horizon);
  const stock::Lines& due = problem->deliveries;
  const lumpy::Table table(
      static_cast<std::size_t>(due.item.end() - due.item.begin()),
      {"time", "quantity"});
  lumpy::for_each_index(
      problem->items, 4 * problem->cost(), problem.threads(),
      [&, book = stock::OrderBook(*problem, horizon),
       lines = std::vector<stock::Delivery>()](std::size_t i) mutable {
        lines.clear();
        std::size_t row = due.read(i, lines);
        for (const stock::Delivery& line :
             lines.empty() ? lines : book.review(i)) {
          table.set(row++, {line.time, line.quantity});
        }
      });
  return table.list();
}

// The rows of a Tally.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_tally(const Rcpp::List& list,
                     const std::vector<double>& targets) {
  const stock::OpenProblem problem(list);
  using Tally = stock::Tally<stock::Frontier>;
  const Tally tally = Tally::of(*problem, stock::all_rows(problem->items),
                                stock::Frontier(*problem), targets,
                                lumpy::workers(problem.threads()));
  const lumpy::Table table(tally.rows().size(), {"cost", "gain", "stocked"});
  std::size_t k = 0;
  for (const Tally::Row& row : tally.rows()) {
    table.set(k++, {row.cost, row.gain, row.stocked});
  }
  return table.list();
}
