# The basis of a plan is what the method knows of each item: its `outlook`, and
# which items are `obsolete`. A goal is its `name` and each item's `target`.

plan_basis <- function(x, periods, spec, state, terms, threads, horizon = 0) {
  reach <- terms_reach(terms) + horizon
  list(
    outlook = item_outlooks(x, periods, spec, state, threads, reach),
    obsolete = obsolete_items(x, periods, spec, state, threads),
    horizon = horizon, items = ncol(x), threads = threads
  )
}

fit_basis <- function(fit, terms, threads, horizon = 0) {
  x <- fit$data
  plan_basis(x, nrow(x), fit$spec, fit$state, terms, threads, horizon)
}

# The periods over which a leftover's cost is counted, if the goal needs them.
cost_horizon <- function(goal, calendar) {
  if (goal$name == "cost") min(400, 3 * periods_a_year(calendar, 12)) else 0
}

periods_a_year <- function(calendar, undated) {
  c(periods_in_year, index = undated)[[calendar$period]]
}

# The longer the silence, the less of a surprise it need be: see ?plan_stock.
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

# Each item's `level`, with its `demand` over the cover, `service`, `fill` rate
# and `rate` of demand per period.
plan_levels <- function(basis, terms, goal) {
  target <- goal$target
  if (!terms$keep_obsolete && length(basis$obsolete) > 0) {
    target <- replace(rep_len(target, basis$items), basis$obsolete, 0)
  }
  due <- NULL
  if (terms$lost_sales) {
    due <- terms$due %||% matrix(terms$on_order, basis$items)
    due[, 1] <- due[, 1] + terms$on_hand
  }
  cpp_plan(
    basis$outlook, terms, goal$name, target, due, basis$horizon, basis$threads
  )
}

# A plan's table, from the result of plan_levels().
plan_frame <- function(fit, basis, terms, goal, plan) {
  x <- fit$data
  status <- fit_status(fit)
  lagging <- lagging_items(basis$outlook$lag, plan, terms)
  status[lagging[status[lagging] == "ok"]] <- "forecast lags demand"
  status[basis$obsolete[status[basis$obsolete] != "no demand"]] <- "obsolete"
  # A rate of 0 is no proof that nothing will sell.
  unfounded <- c(lagging, which(fit$state$rate == 0), uncovered(terms, x))
  order <- if (!is.null(terms$on_hand)) order_quantities(plan$level, terms)
  columns <- list(
    expected_demand = plan$demand, safety_stock = plan$level - plan$demand,
    stock_level = plan$level, order_quantity = order,
    lead_time = as_periods(terms$lead_time),
    expected_service = replace(plan$service, unfounded, NA),
    expected_fill_rate = replace(plan$fill, unfounded, NA), status = status,
    lead_time_sd = if (!identical(terms$lead_time_sd, 0)) terms$lead_time_sd,
    review_period = terms$review_period, goal = goal$name
  )
  columns <- c(
    columns, goal$costs %||% goal["target"],
    terms[c("on_hand", "on_order", "due_later", "pack_size", "min_order")],
    terms["price"]
  )
  columns <- c(with_values(columns), list(overdue = terms$overdue))
  frame <- item_frame(x, !!!lapply(Filter(length, columns), unname))
  if (goal$name %in% c("fill_rate", "optimised")) {
    warn_off_season(frame, fit)
  }
  structure(
    frame,
    fit = fit, due = terms$due, lost_sales = if (terms$lost_sales) TRUE
  )
}

# Those whose recent demand is surely over twice the forecast, or surely above
# both it and the level. With lost sales, a level need not cover the lead time.
lagging_items <- function(lag, plan, terms) {
  behind <- which(lag > 0)
  lag <- lag[behind]
  level <- plan$level[behind]
  short <- level > 0 & level < (1 + lag) * plan$demand[behind] * (1 - 1e-9)
  behind[which(lag > 1 | short & !terms$lost_sales)]
}

# A plan's columns with their worth in money, if they have a price.
with_values <- function(plan) {
  if (!is.null(plan[["price"]])) {
    plan$stock_value <- plan$price * plan$stock_level
    if (!is.null(plan[["order_quantity"]])) {
      plan$order_value <- plan$price * plan$order_quantity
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
