# From the terms that a function was given to its plan.

# An `aim` takes the place of the one that the terms give.
make_plan <- function(verb, fit, given, threads, aim = NULL) {
  if (verb == "plan") {
    request <- stock_request(fit$data, given, item_goal(given), verb, threads)
    warn_unpriced(request$terms$price, fit$data)
    if (request$goal != "cost") {
      request$terms$target <- item_targets(
        given[[request$goal]] %||% 0.95, request$goal, fit$data
      )
    }
  } else {
    aim <- aim %||% catalogue_aim(given$fill_rate, given$budget, given$cash)
    network <- if (verb == "network") {
      network_rows(fit$data, given, fit$state$rate)
    }
    request <- stock_request(
      fit$data, given, "optimised", verb, threads, network
    )
    request <- with_aim(request, aim)
    if (!is.null(network)) {
      request$base <- fit
      whole <- network_demand(network, fit$data, request$threads)
      fit <- with_items(fit, whole, request$threads)
    }
  }
  plan <- answer_request(with_unsold(request, fit), fit, strict = TRUE)
  warn_of_plan(plan)
  doubt_levels(plan)
  if (verb != "plan") report_aim(plan)
  plan
}

warn_unpriced <- function(price, x) {
  items <- such_items(is.na(price), x)
  if (!is.null(items)) {
    warn_lumpy(c(
      paste0("{.arg price} is missing or invalid for ", items, "."),
      i = "Those are planned, but their values in money are missing."
    ), "missing")
  }
}

warn_of_plan <- function(plan) {
  fit <- attr(plan, "fit")
  none <- which(plan$lead_time + plan$review_period == 0)
  if (length(none) > 0) {
    warn_lumpy(c(
      "The lead time and review period are both 0 for
       {counted(length(none), 'item')}, such as {.val {plan$item[none[1]]}}.",
      i = "Those get no stock, and no service is claimed. If you order once a
           {period_noun(fit$data$calendar)}, give {.code review_period = 1}."
    ), "uncovered")
  }
  if (plan$goal[1] %in% c("fill_rate", "optimised")) {
    warn_off_season(plan, fit)
  }
  obsolete <- attr(plan, "request")$terms[["obsolete"]]
  exempt <- which(plan[["min_fill_rate"]] * obsolete > 0)
  if (length(exempt) > 0) {
    warn_lumpy(c(
      "{.arg min_fill_rate} does not hold for
       {counted(length(exempt), 'obsolete item')}, such as
       {.val {plan$item[exempt[1]]}}.",
      i = "To stock those too, give {.code keep_obsolete = TRUE}."
    ), "obsolete")
  }
}

report_aim <- function(plan) {
  request <- attr(plan, "request")
  summary <- attr(plan, "summary")
  if (!is.null(request[["cash"]])) {
    report_cash(plan, request$cash)
  } else if (!is.na(summary$fill_rate)) {
    protected <- any(plan[["min_fill_rate"]] > 0, na.rm = TRUE) ||
      length(unique(plan[["weight"]])) > 1 || request$verb == "network" ||
      has_classes(request)
    report_optimised(summary, nrow(plan), request, protected)
  }
}

report_cash <- function(plan, cash) {
  fill_rate <- attr(plan, "summary")$fill_rate
  inform_lumpy(c(
    "The orders cost {money_sum(plan$order_value)} of the {as_money(cash)} in
     cash, and {money_sum(plan$price * plan$put_off)} is put off.",
    i = if (!is.na(fill_rate)) {
      "With them, the stock is expected to meet {as_percent(fill_rate)} of
       units."
    }
  ))
}

report_optimised <- function(summary, items, request, protected) {
  inform_lumpy(c(
    "Stock worth {as_money(summary$investment)} is expected to meet
     {as_percent(summary$fill_rate)} of {request$count}.",
    i = if (has_classes(request)) "The items of each target meet it together.",
    i = if (summary$left_out >= 0.001) {
      "That leaves out the {as_percent(summary$left_out)} of expected
       {request$count} that cannot be stocked: obsolete, dormant, never sold,
       ended or over a maximum."
    },
    "!" = "It meets {as_percent(summary$value_fill_rate)} of demand by value,
           and leaves {with_commas(summary$unstocked)} of
           {counted(items, 'item')} unstocked.",
    i = if (summary$counted > 1.001 * summary$investment) {
      "With the stock that packs, minimums or later orders bring, a budget
       counts it as {as_money(summary$counted)}."
    },
    i = if (!protected) {
      "To protect dear items, give {.code min_fill_rate = 0.5}, say, or a
       higher {.arg fill_rate} for the critical ones."
    }
  ))
}
