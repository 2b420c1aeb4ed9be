# The sheets "Summary" and "Settings" of a plan's workbook.

plan_totals <- function(case, review, book) {
  plan <- case$plan
  before <- case[["before"]]
  total <- function(x) if (length(x) > 0) money_sum(x)
  if_any <- function(x) if (any(x > 0, na.rm = TRUE)) total(x)
  figures <- plan_figures(case)
  share <- function(x) if (isFALSE(is.na(x))) as_percent(x)
  c(
    "Items" = total(figures$items),
    "Items to order" = total(figures[["order_lines"]]) %||%
      "None can be worked out, since the stock on hand was not given.",
    "Value of the orders" = total(figures[["order_value"]]),
    "Value of the stock levels" = total(figures[["stock_value"]]),
    "Value of the stock on hand" = total(figures[["on_hand_value"]]),
    "Units expected to be met at once" = share(figures$fill_rate),
    "The same by value" = share(figures[["value_fill_rate"]]),
    "Demands expected to be met in full" = share(figures$demands_met),
    "Units expected to be met with these orders" = share(
      figures[["order_fill_rate"]]
    ),
    "Items not stocked" = total(figures$unstocked),
    "Their share of the expected units" = share(figures$unstocked_demand),
    "Obsolete items" = total(plan$status == "obsolete"),
    "Dormant items" = if_any(plan$rule == "dormant"),
    "Dear items that will usually run out" = if_any(is_left_short(plan)),
    "Levels raised to the least fill rate" = if_any(
      plan$rule == "min_fill_rate"
    ),
    "Levels at your minimum" = if_any(plan$rule == "min_level"),
    "Levels at your maximum, or cut for shelf life" = if_any(
      plan$rule %in% c("max_level", "shelf_life")
    ),
    "Value of the transfers" = total(attr(plan, "transfers")$value),
    "Value put off" = total(figures[["put_off_value"]]),
    "Value brought forward for suppliers' minimums" = total(
      plan[["price"]] * plan[["brought_forward"]]
    ),
    "Open order lines to change or chase" = if_any(book$action != "keep"),
    "Value to cancel or reduce" = if_any(
      book$value * book$action %in% c("cancel", "reduce")
    ),
    "Levels set by hand" = if_any(plan$rule == "by hand"),
    "Levels changed since the previous plan" = if (!is.null(before)) {
      total(has_changed(standing_levels(plan), before))
    },
    "Items to review" = total(length(unique(review$item)))
  )
}

plan_settings <- function(case) {
  plan <- case$plan
  fit <- attr(plan, "fit")
  span <- function(name, format = as_quantity) {
    known <- known_values(plan[[name]])
    if (length(known) > 0) {
      paste(unique(format(range(known))), collapse = " to ")
    }
  }
  calendar <- describe_pattern(fit)
  c(
    "Written" = format(Sys.Date()),
    "Version of lumpy" = format(getNamespaceVersion("lumpy")[[1]]),
    "History" = describe_demand(fit$data),
    "Method" = method_title(fit$spec),
    "Method's settings" = if (fit$spec$method != "pooled") {
      describe_settings(fit$spec)
    },
    "Covariates" = if (!is.null(fit$spec$covariates)) {
      toString(fit$spec$covariates)
    },
    "Seasons and events" = if (length(calendar) > 0) {
      paste(calendar, collapse = "\n")
    },
    "Goal" = plan_goals[[plan$goal[1]]],
    "Target" = span("target", as_percent),
    "A fill rate counts" = if (case$problem$count == "demands") "demands",
    "Least fill rate" = span("min_fill_rate", as_percent),
    "Holding cost" = span("holding_cost", as_exact),
    "Shortage cost" = span("shortage_cost", as_exact),
    "Order cost" = span("order_cost", as_exact),
    "Cash" = if (!is.null(case$problem$cash)) as_money(case$problem$cash),
    "Unmet demand" = if (has_lost_sales(plan)) "lost" else "waits",
    "Times are in" = paste0(period_noun(fit$data$calendar), "s"),
    "Lead time" = span("lead_time"), "Review period" = span("review_period")
  )
}
