# A case is some rows of a current plan, with what lies behind them: their `fit`
# and `problem`, the `rate` of demand that was planned for, and which values
# were set `by_hand`, `instead` of which. The engine can answer further
# questions about it.

# This also has the history's `profile` and `largest` demands, which only the
# review and the explanation need.
plan_case <- function(plan, arg = "plan") {
  case <- bare_case(plan, arg)
  x <- case$fit$data
  threads <- check_threads()
  c(case, list(
    profile = cpp_profiles(core_demand(x, NULL, nrow(x)), threads),
    largest = cpp_largest_demands(
      core_demand(x, case$fit$spec$pattern, nrow(x)), threads
    )
  ))
}

bare_case <- function(plan, arg = "plan") {
  current_case(current_plan(plan, arg))
}

current_case <- function(plan) {
  fit <- attr(plan, "fit")
  record <- attr(plan, "planned")
  problem <- request_problem(attr(plan, "request"), fit$data)
  problem$threads <- check_threads()
  problem$terms$weight <- record[["cash_weight"]] %||% problem$terms[["weight"]]
  case <- some_items(list(fit = fit, problem = problem), plan)
  at <- pick_items(fit$data, plan$item, "plan")
  decided <- rlang::set_names(intersect(decided_columns, names(plan)))
  c(case, list(
    rate = record$rate[at], demand_rate = record[["demand_rate"]][at],
    sent = record[["sent"]][at],
    by_hand = lapply(decided, function(name) {
      record$by_hand[[name]][at] %||% logical(length(at))
    }),
    instead = lapply(decided, \(name) record$instead[[name]][at])
  ))
}

# Cuts a case down to the items in `plan`, which is some of its plan's rows.
some_items <- function(case, plan) {
  at <- pick_items(case$fit$data, plan$item, "plan")
  if (!identical(at, seq_len(ncol(case$fit$data)))) {
    case$fit <- slice_fit(case$fit, at)
    case$problem <- slice_problem(case$problem, at)
  }
  list(plan = plan, fit = case$fit, problem = case$problem)
}

# Each item's own problem, given what the other items did to it.
item_problem <- function(case) {
  problem <- untied(case$problem)
  problem$terms[c("previous_level", "previous_gap", "optimum", "gap")] <- NULL
  found <- c("transferred", "backlog", "backlog_variance")
  found <- intersect(found, names(case$plan))
  problem$terms[found] <- as.list(case$plan)[found]
  problem
}

# The targets that keep the items' service if their demand changes. In an
# optimised plan, that is the fill rate that each level achieves.
own_targets <- function(case) {
  plan <- case$plan
  if (case$problem$goal != "optimised") {
    return(case$problem$terms[["target"]])
  }
  # If no demand is expected in the cycle, as in an off season, the item's fill
  # rate is uninformative, so the catalogue's is used.
  target <- plan[["demands_met"]] %||% plan$expected_fill_rate
  unknown <- is.na(target) | target > 0.9999 & plan$stock_level %in% 0
  pmin(ifelse(unknown, plan$target, target), 1 - 1e-6)
}

# Solves the items' own problem under `goal`. Terms in `...` replace its own.
solve_case <- function(case, goal, ..., problem = item_problem(case)) {
  terms <- lapply(Filter(Negate(is.null), list(...)), as.double)
  problem$terms[names(terms)] <- terms
  solve_problem(with_forecasts(replace(problem, "goal", goal), case$fit))
}

# The service that each `stock_level` gives, starting with no stock and nothing
# on order. If no levels are given, it finds those for a service level of
# `target`. With lost sales, a level faces only the demand of one cycle.
case_levels <- function(case, stock_level = NA, target = 0, ...) {
  problem <- untied(case$problem)
  kept <- c(time_terms, "lead_unit", "end_date")
  if (!"review_period" %in% ...names()) kept <- c(kept, order_day_terms)
  problem$terms <- problem$terms[names(problem$terms) %in% kept]
  problem$deliveries <- problem$promises <- NULL
  solve_case(
    case, if (missing(stock_level)) "service_level" else "by hand",
    stock_level = stock_level, target = target, on_hand = 0, ...,
    problem = problem
  )
}

# Each item's `demand_rate`, its expected demands in a period, and
# `demands_met`, the share of them that its level meets in full.
case_demands <- function(case) {
  plan <- case$plan
  if (!is.null(case$demand_rate)) {
    return(list(demand_rate = case$demand_rate, demands_met = plan$demands_met))
  }
  found <- solve_case(
    case, "by hand",
    stock_level = plan$stock_level, gap = reorder_gaps(plan),
    problem = replace(item_problem(case), "count", "demands")
  )
  found$demands_met[is.na(plan$expected_fill_rate)] <- NA
  found[c("demand_rate", "demands_met")]
}

# The words " in place of <the engine's value>", to end a sentence which says
# that a level or an order was set by hand.
in_place_of <- function(case, name) {
  value <- case$instead[[name]]
  ifelse(is.na(value), "", paste(" in place of", as_exact(value)))
}
