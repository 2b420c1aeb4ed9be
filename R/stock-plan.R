#' Plan a stock level for every item
#'
#' The policy is to order up to `stock_level` at each review, counting stock on
#' hand and on order; unmet demand waits. The level must cover demand over
#' `lead_time + review_period` periods, and is the least that meets the target
#' under the distribution of [demand_quantiles()].
#'
#' With `review_period = 0`, demand is reordered in the period in which it
#' occurs. Use `review_period = 1` if you order once per period, after it ends.
#'
#' For whole-number demand, levels are whole, so the expected service is usually
#' above the target.
#' For a slow item the level can lie below the expected demand, and the safety
#' stock is then negative.
#'
#' @inheritParams demand_quantiles
#' @param lead_time Time from order to arrival: a whole number of periods, or
#'   any number with `lead_time_unit`. If it is not given, a per-item column
#'   named like "lead time" is used.
#' @param service_level Number between 0 and 1: the chance that a cycle has no
#'   shortage.
#' @param fill_rate Number between 0 and 1, instead of `service_level`: the
#'   share of demand to be met at once from stock.
#' @param review_period Whole number of periods between orders.
#' @param on_hand,on_order Numbers: the stock held now (negative for backorders)
#'   and ordered already. Give `on_hand` to get `order_quantity`.
#' @param review_period_unit As `lead_time_unit`, for `review_period`.
#' @section What is claimed:
#' `expected_service` and `expected_fill_rate` are `NA` where the method gives
#' no ground for them: its forecast is 0, or recent demand has surely been more
#' than twice that forecast. The second has the status `"forecast lags demand"`.
#' The pooled method has neither fault, and is the best choice for stock.
#' @section Values per item:
#' Each of the six numbers may be one for all items, one per item (matched by
#' name if named), or a string that names a column of [item_data()].
#' [add_item_data()] joins such columns from another table. An item whose value
#' is missing, or invalid in a column, gets `NA`, with one warning. A column
#' with no usable value is an error, and so are targets such as 95 for 0.95.
#'
#' A single number whose name is not an item is refused, unless the name is
#' plainly that of a setting or a statistic, such as `"lead_time"` or `"90%"`.
#' With `on_hand`, a column like "on order" that is left unused gets a warning.
#' @section Units of time:
#' Lead times and review periods are converted to the catalogue's periods, and
#' then rounded up to whole periods; 31 days pass for one month. A working day
#' is 7/5 of a day. The unit is the first of these:
#'
#' 1. the one in the cell, as in "2 weeks";
#' 2. `lead_time_unit`, or `review_period_unit`;
#' 3. the one in the column's name, as in "LT (d)" or "Lieferzeit Tage", or in
#'    a column of units beside it;
#' 4. the catalogue's period.
#'
#' An error of class `lumpy_error_ambiguous` asks for the unit, and lists the
#' arguments that settle it, when a column:
#'
#' * has no unit, and its values dwarf the history, are typically over 20 weeks
#'   or 12 months, or look like days (7, 14, 30);
#' * is in hours, which may be working hours, or states two units;
#' * is in days or the like, and the periods have no dates.
#'
#' A placeholder such as 999, or a rare value that is years long and far above
#' the column's others, gets `NA`. Numbers are used as given, with a warning if
#' they have no unit and dwarf a history of weeks or longer periods.
#' @return A tibble of `item`, any keys, `expected_demand` (over the lead time
#'   and review period), `safety_stock`, `stock_level`, `order_quantity` (given
#'   `on_hand`), `lead_time` (in periods), the `expected_service` and
#'   `expected_fill_rate` of that level, and the fit's `status`.
#' @seealso [backtest_stock()], `vignette("stock")`
#' @examples
#' y <- simulate_demand(200, 48, probability = 1:200 / 250, seed = 1)
#' fit <- fit_demand(y, "pooled")
#' plan_stock(fit, lead_time = 2, service_level = 0.95)
#' plan_stock(fit, 2, fill_rate = 0.9, review_period = 1, on_hand = 5)
#'
#' monthly <- fit_demand(ts(y, start = 2021, frequency = 12))
#' plan_stock(monthly, 45, lead_time_unit = "day")
#' @export
plan_stock <- function(fit, lead_time, service_level = 0.95, fill_rate = NULL,
                       review_period = 0, on_hand = NULL, on_order = 0,
                       threads = NULL, ..., lead_time_unit = NULL,
                       review_period_unit = NULL) {
  check_dots(...)
  fit <- check_fit(fit)
  x <- fit$data
  lead_time <- item_lead_times(lead_time, lead_time_unit, x)
  review_period <- item_periods(
    review_period, review_period_unit, "review_period", x
  )
  check_cover(lead_time + review_period)
  goal <- stock_goal(service_level, fill_rate, !missing(service_level))
  target <- item_targets(goal$target, goal$arg, x)
  if (is.null(on_hand) && !missing(on_order)) {
    abort_lumpy("{.arg on_order} needs {.arg on_hand} too.")
  }
  position <- if (!is.null(on_hand)) {
    item_values(on_hand, "on_hand", x, -limits$demand, limits$demand) +
      item_values(on_order, "on_order", x, 0, limits$demand)
  }
  if (!is.null(on_hand) && missing(on_order)) {
    warn_unused_orders(x, on_hand)
  }
  threads <- check_threads(threads)
  outlook <- fit_outlook(fit, threads, lead_time + review_period)
  plan <- cpp_plan(
    outlook, lead_time, review_period, target,
    goal$arg == "fill_rate", threads
  )
  status <- fit_status(fit)
  lagging <- which(outlook$lagging == 1)
  status[intersect(lagging, which(status == "ok"))] <- "forecast lags demand"
  # A rate of 0 is no proof that nothing will sell.
  unfounded <- c(lagging, which(fit$state$rate == 0))
  order <- if (!is.null(position)) {
    list(order_quantity = pmax(0, plan$level - position))
  }
  item_frame(
    x,
    expected_demand = plan$demand, safety_stock = plan$level - plan$demand,
    stock_level = plan$level, !!!order, lead_time = as.integer(lead_time),
    expected_service = replace(plan$service, unfounded, NA),
    expected_fill_rate = replace(plan$fill, unfounded, NA), status = status
  )
}
