# A problem holds all the input of the stock engine: see src/problem.h. Its
# `terms` are a table with a row per item, in which a column may be one value
# for all. `deliveries` are the open orders that have dates, and `promises` the
# customers' orders. In a large catalogue, the optimiser first estimates its
# threshold of service per unit of money from a sample of `sampled` items.

new_problem <- function(items, goal, terms, lost_sales = FALSE, count = "units",
                        threads = check_threads()) {
  list(
    items = items, named = TRUE, goal = goal, terms = terms,
    lost_sales = lost_sales, count = count, threads = threads, sampled = 16000,
    spend_all = FALSE
  )
}

# The problem that a request poses for the catalogue `x`: its terms with the
# planner's edits, and with those that depend on others worked out.
request_problem <- function(request, x) {
  terms <- edited_terms(request$terms, request$edits, request$items)
  if (!is.null(terms$holding_rate)) {
    terms <- edited_terms(
      with_holding_rate(terms, x), request$edits["holding_cost"], request$items
    )
  }
  check_cover(terms$lead_time + terms$review_period)
  terms$lead_time_sd <- capped_spread(terms$lead_time_sd, terms$lead_time)
  if (request$lost_sales && !is.null(terms$on_hand)) {
    terms$on_hand <- pmax(0, terms$on_hand)
  }
  if (!is.null(terms$supplier_minimum)) {
    terms <- with_supplier_minimums(terms, ncol(x))
  }
  if (!is.null(terms[["branch"]])) terms <- without_purchases(terms)
  request$terms <- terms <- with_order_days(terms, request[["previous"]], x)
  request <- with_edited_orders(request)
  request$deliveries <- clocked_deliveries(request$deliveries, terms, x)
  request
}

# A branch buys nothing, so the supplier's terms do not apply to it.
without_purchases <- function(terms) {
  blanks <- Filter(is.numeric, term_field("blank"))
  bought <- intersect(terms_with("scope", "product"), names(blanks))
  for (name in intersect(c(bought, "supplier_id"), names(terms))) {
    if (!identical(terms[[name]], 0)) {
      terms[[name]] <- ifelse(terms$branch > 0, 0, terms[[name]])
    }
  }
  terms
}

# The problem of the items at these positions.
slice_problem <- function(problem, at) {
  problem$items <- problem$items[at]
  problem$named <- TRUE
  problem$terms <- lapply(problem$terms, \(x) if (length(x) > 1) x[at] else x)
  problem$deliveries <- slice_deliveries(problem$deliveries, at)
  problem$promises <- slice_deliveries(problem$promises, at)
  problem
}

# The problem with nothing that ties its items together.
untied <- function(problem) {
  ties <- c("product", "place", "branch", "share", "transfer_cost")
  problem$terms[c(ties, "supplier_minimum")] <- NULL
  problem$aim <- problem$cash <- NULL
  replace(problem, "spend_all", FALSE)
}

# Adds the predictive distributions that a method has after the first `periods`
# periods. They also serve reviews up to `later` periods from then. `fit` need
# have only its `data`, `spec` and `state`.
with_forecasts <- function(problem, fit, periods = nrow(fit$data), later = 0) {
  problem$horizon <- problem_horizon(problem, fit$data)
  if (!is.null(problem$terms$end_date)) {
    problem$terms$end_time <- end_times(problem$terms, fit$data, periods)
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

# The time from the supplier to each row. A branch's includes the `lead` time of
# its warehouse.
supply_times <- function(terms, lead = terms$lead_time) {
  if (is.null(terms[["branch"]])) {
    return(lead)
  }
  lead + terms$branch * highest_in_group(lead * !terms$branch, terms$product)
}

# How far ahead each item's demand matters: see Timing::reach().
problem_reach <- function(problem, x) {
  terms <- problem$terms
  life <- terms[["shelf_life"]] %||% 0
  lead <- terms$lead_time + (terms[["order_delay"]] %||% 0)
  reach <- supply_times(terms, lead + 11 * terms$lead_time_sd) +
    terms$review_period +
    pmax(problem_horizon(problem, x), replace(life, is.infinite(life), 0))
  if (!is.null(terms[["last_time"]])) {
    last <- is.finite(terms$last_time + terms$end_time)
    reach <- pmax(reach, ifelse(last, terms$end_time, 0))
  }
  whole_periods(reach)
}

with_model <- function(problem, fit, periods = nrow(fit$data)) {
  with_forecasts(with_unsold(problem, fit, periods), fit, periods)
}

# The engine's answer, as one list of columns. See cpp_plan().
solve_problem <- function(problem) {
  found <- cpp_plan(problem)
  c(
    found$levels, found$claims, found$demands, found$orders, found$promises,
    Filter(length, found$joint), found["rule"]
  )
}
