# A problem holds all the input of the stock engine: see src/problem.h. Its
# `terms` are a table with a row per item, in which a column may be one value
# for all. `deliveries` are the open orders that have dates. In a large
# catalogue, the optimiser first estimates its threshold of service per unit of
# money from a sample of `sampled` items.

new_problem <- function(items, goal, terms, lost_sales = FALSE, count = "units",
                        threads = check_threads()) {
  list(
    items = items, named = TRUE, goal = goal, terms = terms,
    lost_sales = lost_sales, count = count, threads = threads, sampled = 16000
  )
}

# Checks the terms that a user has `given`, and builds a problem from them. The
# engine does not check them again.
stock_problem <- function(x, given, goal, threads) {
  # `$` on an environment has no partial matching, so it cannot return
  # "lead_time_sd" when asked for "lead_time".
  given <- list2env(given, parent = emptyenv())
  check_needs(names(given), list(holding_rate = "price"))
  check_needs(term_kinds(given), needed_terms)
  if (goal != "cost") {
    check_needs(term_kinds(given), list(holding_cost = "order_cost"))
  }
  lead <- item_lead_times(given$lead_time, given$lead_time_unit, x)
  terms <- list(
    lead_time = lead$periods,
    lead_time_sd = lead_time_spread(given$lead_time_sd %||% 0, lead, x),
    review_period = item_periods(
      given$review_period %||% 0, given$review_period_unit, "review_period", x
    )
  )
  check_cover(terms$lead_time + terms$review_period)
  deliveries <- given_deliveries(given$on_order, given$on_hand, x)
  if (!is.null(deliveries)) {
    # The dated deliveries hold all that is on order, so `on_order` is 0. It is
    # NA for an item with a line that could not be read.
    unread <- deliveries$item[is.na(deliveries$quantity)]
    terms$on_order <- warn_unknown(
      replace(numeric(ncol(x)), unread, NA), "on_order", x
    )
  }
  asked <- intersect(names(item_terms()), names(given))
  for (name in setdiff(asked, names(terms))) {
    terms[[name]] <- item_terms()[[name]](given[[name]], name, x)
  }
  problem <- new_problem(
    demand_items(x), goal, with_rules(terms, given, x),
    check_flag(given$lost_sales %||% FALSE, "lost_sales"),
    check_choice(given$count %||% "units", "count", c("units", "demands")),
    check_threads(threads)
  )
  if (problem$lost_sales && !is.null(terms$on_hand)) {
    problem$terms$on_hand <- pmax(0, terms$on_hand)
  }
  problem$named <- length(own_names(x)) > 0
  problem$deliveries <- deliveries
  problem$given_bounds <- terms[intersect(names(given_bounds), names(terms))]
  if (!is.null(given$previous)) {
    previous <- read_previous(given$previous, problem$items)
    problem <- with_previous(problem, previous, x)
  }
  if (!is.null(given$overrides)) {
    problem <- with_overrides(problem, given$overrides, x)
  }
  in_data <- is.character(given$min_level) || is.character(given$max_level)
  given_crossed <- any(terms$min_level > terms$max_level, na.rm = TRUE)
  in_previous <- !is.null(given$previous) && !given_crossed
  check_bounds(problem$terms, x, in_data || in_previous)
  if (!is.null(given$cash)) {
    problem$cash <- check_money(given$cash, "cash")
  }
  keep <- check_flag(given$keep_obsolete %||% FALSE, "keep_obsolete")
  c(problem, keep_obsolete = keep)
}

# The names of the given terms, with `holding_rate` counted as `holding_cost`.
term_kinds <- function(given) {
  names <- sub("holding_rate", "holding_cost", names(given), fixed = TRUE)
  if (anyDuplicated(names)) {
    abort_lumpy("Give only one of {.arg holding_cost} and {.arg holding_rate}.")
  }
  names
}

with_rules <- function(terms, given, x) {
  if (!is.null(given$holding_rate)) {
    terms <- with_holding_rate(terms, given$holding_rate, x)
  }
  if (!is.null(given$shelf_life)) {
    terms$shelf_life <- item_shelf_lives(
      given$shelf_life, given$shelf_life_unit, x
    )
  }
  if (!is.null(given$end_date)) {
    terms$end_date <- item_end_dates(given$end_date, x)
  }
  if (!is.null(given$supplier)) {
    terms[["supplier"]] <- item_suppliers(given$supplier, x)
  }
  if (is.null(given$supplier_minimum)) {
    return(terms)
  }
  with_supplier_minimums(terms, x)
}

check_money <- function(x, arg) {
  check_numbers(x, arg, 0, limits$demand, single = TRUE)
}

# The goal of a plan that is made item by item.
item_goal <- function(given) {
  costs <- c("holding_cost", "shortage_cost") %in% term_kinds(given)
  # An order cost needs a holding cost under any goal.
  if ("order_cost" %in% names(given)) costs <- costs & costs[2]
  asked <- c(
    service_level = "service_level" %in% names(given),
    fill_rate = "fill_rate" %in% names(given), cost = any(costs)
  )
  if (sum(asked) > 1) {
    abort_lumpy(
      "Give only one of {.arg service_level}, {.arg fill_rate} and the costs
       ({.arg holding_cost} with {.arg shortage_cost})."
    )
  }
  if (sum(costs) == 1) {
    abort_lumpy("Give both {.arg holding_cost} and {.arg shortage_cost}.")
  }
  names(which.max(asked))
}

# Adds the predictive distributions that a method has after the first `periods`
# periods. They also serve reviews up to `later` periods from then. `fit` need
# have only its `data`, `spec` and `state`.
with_forecasts <- function(problem, fit, periods = nrow(fit$data), later = 0) {
  problem$horizon <- problem_horizon(problem, fit$data)
  if (!is.null(problem$terms$end_date)) {
    problem$terms$end_time <- end_times(
      problem$terms$end_date, fit$data, periods
    )
  }
  problem$predictive <- item_predictive(
    fit$data, periods, fit$spec, fit$state, problem$threads,
    problem_reach(problem, fit$data) + later
  )
  problem
}

# The periods over which a leftover's cost is counted, and for which an order
# may be bought ahead.
problem_horizon <- function(problem, x) {
  year <- periods_a_year(x$calendar, 12)
  ahead <- any(c("order_cost", "supplier_minimum") %in% names(problem$terms))
  if (problem$goal == "cost" || ahead) min(400, 3 * year) else 0
}

# How far ahead each item's demand matters: see Timing::reach().
problem_reach <- function(problem, x) {
  terms <- problem$terms
  life <- terms[["shelf_life"]] %||% 0
  whole_periods(
    terms$lead_time + 11 * terms$lead_time_sd + terms$review_period +
      pmax(problem_horizon(problem, x), replace(life, is.infinite(life), 0))
  )
}

# As with_forecasts(), and also finds the `obsolete` items.
with_model <- function(problem, fit, periods = nrow(fit$data), ...) {
  problem$obsolete <- obsolete_items(
    fit$data, periods, fit$spec, fit$state, problem$threads
  )
  if (!problem$keep_obsolete && length(problem$obsolete) > 0) {
    problem$terms$obsolete <- replace(
      numeric(ncol(fit$data)), problem$obsolete, 1
    )
  }
  with_forecasts(problem, fit, periods, ...)
}

# The positions of the obsolete items. The longer an item has gone without
# demand, the less improbable that run needs to be: see ?"lumpy-terms".
obsolete_items <- function(x, periods, spec, state, threads) {
  year <- max(4, periods_a_year(x$calendar, 18))
  silent <- which(state$idle >= 2 * year)
  y <- core_demand(x, spec$pattern, periods)
  # A part at a time, so that the catalogue is not copied.
  parts <- split(silent, seq_along(silent) %/% max(1, 1e6 %/% periods))
  chance <- lapply(parts, function(items) {
    own <- relative_matrix(y, 0, periods, threads, items)
    silence_probability(cpp_profiles(own, threads))
  })
  years <- state$idle[silent] / year
  never <- state$demands[silent] == 0
  silent[which(never | unlist(chance, use.names = FALSE)^years < 1e-6)]
}

# The engine's answer, as one list of columns. See cpp_plan().
solve_problem <- function(problem) {
  found <- cpp_plan(problem)
  c(found$levels, found$claims, found$orders, found[-(1:3)])
}
