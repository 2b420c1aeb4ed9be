# A plan is the engine's answer to a request, as a table. It carries its fit,
# the request, and a record of what was planned, by which edits are detected.

# If it is `strict`, an aim that is out of reach is an error or a warning.
answer_request <- function(request, fit, strict = FALSE) {
  problem <- with_forecasts(request_problem(request, fit$data), fit)
  found <- with_pins(solve_problem(problem), problem)
  optimised <- !is.null(problem$aim) || problem$spend_all
  reached <- min(1, ratio(found$gain, found$reach))
  if (optimised && !has_classes(problem)) {
    problem$terms$target <- problem$aim$overall %||% reached
  }
  if (strict) {
    check_affordable(found$cost, problem$aim)
    warn_of_aim(reached, problem$aim)
  }
  plan <- plan_table(fit, problem, found)
  plan <- as_plan(plan, list(
    format = plan_format, fit = fit, request = request,
    planned = plan_record(plan, found, request),
    transfers = plan_transfer_lines(plan, found, problem, fit$data),
    summary = if (optimised) plan_summary(plan, found, reached, problem)
  ))
  warn_of_limits(plan, problem, found$by_hand$order_quantity)
  plan
}

# The record has the whole table, and beside it the `rate` of demand that was
# planned for, the weights by which classes share cash, what each branch is
# `sent` now, the results of with_pins(), and the bounds that came as arguments.
# One that the planner set too is left out of those, so that it is not taken for
# the argument's.
plan_record <- function(plan, found, request) {
  record <- list(table = plan, rate = found$rate)
  record$cash_weight <- found[["cash_weight"]]
  if (!is.null(request$terms[["branch"]])) {
    lines <- found$transfers
    sent <- which(request$terms$branch[lines$from] == 0)
    record$sent <- group_sums(lines$quantity[sent], lines$to[sent], nrow(plan))
  }
  record$demand_rate <- found[["demand_rate"]]
  record[c("by_hand", "instead")] <- list(found[["by_hand"]], found$instead)
  given <- shown_terms(request$terms[own_bound_terms])
  for (name in names(given)) {
    own <- edited_values(request$edits[[name]], plan$item)
    value <- rep_len(given[[name]], nrow(plan))
    record$given[[name]] <- replace(value, is_near(own, value), NA)
  }
  record
}

plan_transfer_lines <- function(plan, found, problem, x) {
  if (is.null(found[["transferred"]])) {
    return(problem[["old_transfers"]])
  }
  where <- item_locations(x, problem$given$location)
  transfers_table(found$transfers, where, plan[["price"]])
}

# `found` is from solve_problem().
plan_table <- function(fit, problem, found) {
  terms <- problem$terms
  status <- fit_status(fit)
  lagging <- lagging_items(problem, found)
  status <- flag_if_ok(status, lagging, "forecast lags demand")
  obsolete <- problem$obsolete
  status[obsolete[status[obsolete] != "no demand"]] <- "obsolete"
  # The items for which no service is claimed. They include those forecast at 0,
  # which would otherwise claim perfect service with no stock.
  unfounded <- c(
    lagging, which(fit$state$rate == 0),
    which(rep_len(terms$lead_time + terms$review_period == 0, length(status))),
    which(terms[["end_time"]] <= terms$lead_time & found$rate == 0)
  )
  found <- plan_results(found, unfounded)
  unplanned <- which(is.na(found$order_quantity %||% found$stock_level))
  status <- flag_if_ok(status, unplanned, "not planned")
  status <- flag_if_ok(status, which(found$rule == "no price"), "no price")
  columns <- c(
    shown_terms(terms[setdiff(names(terms), names(found))]), found,
    list(status = status, goal = problem$goal)
  )
  if (!is.null(terms[["branch"]])) {
    columns$central_share <- central_shares(found$stock_level, terms)
  }
  columns[unused_columns(problem, found)] <- NULL
  columns$overdue <- overdue_sums(problem$deliveries, length(status))
  if (!is.null(problem$previous)) {
    columns$change <- change_reasons(columns, problem)
  }
  columns <- with_values(columns)
  columns <- columns[order(match(names(columns), plan_columns))]
  item_frame(fit$data, !!!lapply(columns, unname))
}

# The part of each product's levels that is at its warehouse.
central_shares <- function(level, terms) {
  total <- \(x) known_sums(x, terms$product, max(terms$product))[terms$product]
  ratio(total(level * (terms$branch == 0)), total(level))
}

# The terms as a plan's columns.
shown_terms <- function(terms) {
  terms <- terms[names(terms) %in% c(plan_columns, terms_with("shown", TRUE))]
  for (name in intersect(bound_terms, names(terms))) {
    terms[[name]][terms[[name]] %in% term_table()[[name]]$blank] <- NA
  }
  for (name in intersect(date_terms(), names(terms))) {
    terms[[name]][is.na(terms[[name]])] <- NA
  }
  if (identical(terms$lead_time_sd, 0)) terms$lead_time_sd <- NULL
  if (!is.null(terms[["lead_time"]])) {
    terms$lead_time <- as_periods(terms$lead_time)
  }
  terms
}

# The columns to drop, since this plan's terms leave them uninformative.
unused_columns <- function(problem, found) {
  adjusting <- c(
    "max_level", "shelf_life", "end_date", "supplier_minimum", "next_review"
  )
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
  claims <- grep("service|fill_rate|demands_met", names(found))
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
