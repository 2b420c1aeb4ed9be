# A plan is the engine's answer to a problem, as a table. It carries its fit,
# its deliveries, and a record of what was planned, by which edits are detected.

# `found` is from solve_problem().
new_plan <- function(fit, problem, found) {
  terms <- problem$terms
  status <- fit_status(fit)
  lagging <- lagging_items(problem, found)
  status <- flag_if_ok(status, lagging, "forecast lags demand")
  obsolete <- problem$obsolete
  status[obsolete[status[obsolete] != "no demand"]] <- "obsolete"
  # The items for which no service is claimed. They include those forecast at 0,
  # which would otherwise claim perfect service with no stock.
  unfounded <- c(
    lagging, which(fit$state$rate == 0), uncovered(terms, fit$data),
    which(terms[["end_time"]] <= terms$lead_time & found$rate == 0)
  )
  rate <- found$rate
  found <- plan_results(found, unfounded)
  unplanned <- which(is.na(found$order_quantity %||% found$stock_level))
  status <- flag_if_ok(status, unplanned, "not planned")
  status <- flag_if_ok(status, which(found$rule == "no price"), "no price")
  columns <- c(
    shown_terms(terms[setdiff(names(terms), names(found))]), found,
    list(status = status, goal = problem$goal)
  )
  columns[unused_columns(problem, found)] <- NULL
  columns$overdue <- overdue_sums(problem$deliveries, length(status))
  if (!is.null(problem$previous)) {
    columns$change <- change_reasons(columns, problem$previous)
  }
  columns <- with_values(columns)
  columns <- columns[order(match(names(columns), plan_columns))]
  plan <- item_frame(fit$data, !!!lapply(columns, unname))
  warn_of_plan(plan, fit, terms)
  planned <- plain_frame(plan, columns = c("item", "rule", recorded_columns()))
  planned$rate <- rate
  given <- shown_terms(problem$given_bounds)
  planned[given_bounds[names(given)]] <- lapply(given, unname)
  as_plan(plan, list(
    format = plan_format, fit = fit, deliveries = problem$deliveries,
    lost_sales = if (problem$lost_sales) TRUE, cash = problem$cash,
    planned = planned
  ))
}

# The terms as a plan's columns.
shown_terms <- function(terms) {
  terms[c("obsolete", "end_time", "supplier_id", "previous_gap")] <- NULL
  for (name in intersect(bound_terms, names(terms))) {
    terms[[name]][terms[[name]] %in% blank_terms[[name]]] <- NA
  }
  if (!is.null(terms$end_date)) terms$end_date[is.na(terms$end_date)] <- NA
  if (identical(terms$lead_time_sd, 0)) terms$lead_time_sd <- NULL
  if (!is.null(terms[["lead_time"]])) {
    terms$lead_time <- as_periods(terms$lead_time)
  }
  terms
}

# The columns to drop, since this plan's terms leave them uninformative.
unused_columns <- function(problem, found) {
  adjusting <- c("max_level", "shelf_life", "end_date", "supplier_minimum")
  c(
    if (!any(found$due_later > 0, na.rm = TRUE)) "due_later",
    if (!problem$lost_sales) "standing_level",
    if (is.null(problem$cash) && !any(adjusting %in% names(problem$terms))) {
      adjusted_columns
    }
  )
}

flag_if_ok <- function(status, items, flag) {
  items <- items[status[items] == "ok"]
  if (length(items) > 0) replace(status, items, flag) else status
}

# The plan's columns from what the engine `found`. The service is NA in the rows
# that are `unfounded`, where there is no basis for a claim.
plan_results <- function(found, unfounded) {
  if (!is.null(found$stock_level)) {
    found$safety_stock <- found$stock_level - found$expected_demand
  }
  claims <- grep("service|fill_rate", names(found))
  if (length(unfounded) > 0) {
    found[claims] <- lapply(found[claims], replace, unfounded, NA)
  }
  found[intersect(plan_columns, names(found))]
}

overdue_sums <- function(deliveries, items) {
  late <- which(deliveries$overdue & deliveries$quantity > 0)
  if (length(late) > 0) {
    group_sums(deliveries$quantity[late], deliveries$item[late], items)
  }
}

# The items whose forecast lags their demand: recent demand is clearly over
# twice the forecast, or clearly above both the forecast and the level. The
# second test is skipped if the level was capped, or with lost sales, where a
# level need not cover the lead time.
lagging_items <- function(problem, found) {
  behind <- which(problem$predictive$lag > 0)
  lag <- problem$predictive$lag[behind]
  level <- found$stock_level[behind]
  demand <- found$expected_demand[behind]
  short <- level > 0 & level < (1 + lag) * demand * (1 - 1e-9)
  capped <- found$rule[behind] %in% c("max_level", "shelf_life", "min_order")
  behind[which(lag > 1 | short & !capped & !problem$lost_sales)]
}

# A plan's columns with their worth in money, if they have a price.
with_values <- function(plan) {
  if (!is.null(plan[["price"]])) {
    plan$stock_value <- plan$price * plan$stock_level
    if (!is.null(plan[["order_quantity"]])) {
      plan$order_value <- plan$price * plan$order_quantity * is_purchased(plan)
    }
  }
  plan
}

# Whole times are integers.
as_periods <- function(times) {
  if (all(times == round(times), na.rm = TRUE)) as.integer(times) else times
}

uncovered <- function(terms, x) {
  none <- terms$lead_time + terms$review_period == 0
  none <- if (any(none, na.rm = TRUE)) which(rep_len(none, ncol(x)))
  if (length(none) > 0) {
    warn_lumpy(c(
      "The lead time and review period are both 0 for
       {counted(length(none), 'item')}, such as
       {.val {demand_items(x)[none[1]]}}.",
      i = "Those get no stock, and no service is claimed. If you order once a
           {period_noun(x$calendar)}, give {.code review_period = 1}."
    ), "uncovered")
  }
  none
}

warn_of_plan <- function(plan, fit, terms) {
  if (plan$goal[1] %in% c("fill_rate", "optimised")) {
    warn_off_season(plan, fit)
  }
  exempt <- which(terms$min_fill_rate * terms$obsolete > 0)
  if (length(exempt) > 0) {
    warn_lumpy(c(
      "{.arg min_fill_rate} does not hold for
       {counted(length(exempt), 'obsolete item')}, such as
       {.val {plan$item[exempt[1]]}}.",
      i = "To stock those too, give {.code keep_obsolete = TRUE}."
    ), "obsolete")
  }
}
