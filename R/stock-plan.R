#' Plan a stock level for every item
#'
#' The policy is to order up to `stock_level` at each review, counting stock on
#' hand and on order. The level must cover demand over `lead_time +
#' review_period`, and is the least that meets the target under the distribution
#' of [demand_quantiles()], or the one with the least cost. For one target for
#' the whole catalogue, or a budget, see [optimise_stock()].
#'
#' With `review_period = 0`, demand is reordered in the period in which it
#' occurs. Use `review_period = 1` if you order once per period, after it ends.
#'
#' For whole-number demand, levels are whole, so the expected service is usually
#' above the target. For a slow item the level can lie below the expected
#' demand, and the safety stock is then negative. A `fill_rate` asks for enough
#' to meet a demand if one comes, however unlikely that is, so a lumpy or new
#' item's level may exceed all that it has sold. The other goals weigh that
#' chance.
#'
#' @inheritParams demand_quantiles
#' @param lead_time Time from order to arrival: a number of periods, whole or
#'   not, or of `lead_time_unit`. If it is not given, a per-item column
#'   named like "lead time" is used.
#' @param service_level Number between 0 and 1: the chance that a cycle has no
#'   shortage.
#' @param fill_rate Number between 0 and 1, instead of `service_level`: the
#'   share of demand to be met at once from stock.
#' @param review_period Number of periods between orders.
#' @param on_hand,on_order Numbers: the stock held now (negative for backorders)
#'   and ordered already. Give `on_hand` to get `order_quantity`. Without
#'   `on_order`, the lines of [add_open_orders()] are used. A blank in a column
#'   of `on_order` is none. It may also be an items x periods matrix of what
#'   arrives before each coming period, or on the dates that name its columns,
#'   matched by its row names if it has them. What is due after the lead time
#'   and review period is not counted, and is given as `due_later`. So is what
#'   comes after the lead time, beyond the demand from then on.
#' @param review_period_unit As `lead_time_unit`, for `review_period`.
#' @param lead_time_sd Numbers: the standard deviation of a lognormal lead time,
#'   in the lead time's unit unless a column's name states another. It counts
#'   for at most the lead time itself.
#' @param pack_size,min_order Numbers: any order is raised to `min_order`, and
#'   then to whole packs. A blank in a column means no such rule. Fractions are
#'   rounded only if `pack_size` is given.
#' @param price Numbers: what a unit costs, for the value of stock and orders.
#' @param holding_cost,shortage_cost Numbers, instead of a target: the cost of a
#'   unit left at the end of a period, and of a unit not met at once.
#' @param lost_sales `TRUE` if demand that is not met at once is lost, and
#'   `FALSE` if it waits. `TRUE` needs `on_hand`.
#' @param keep_obsolete `TRUE` to stock obsolete items like any other.
#' @section Costs and lost sales:
#' An order by cost allows for a leftover being held for up to three years (at
#' most 400 periods), as after a season or if the item is dying.
#'
#' With lost sales, the stock is projected to the order's arrival from what is
#' on hand and when each delivery is due; `on_order` without dates counts as
#' there now. `stock_level` is then the stock position to order up to at this
#' review only. `vignette("stock")` derives both rules.
#' @section Obsolete items:
#' An item gets a level of 0 and the status `"obsolete"` if it has been silent
#' for `n` years, at least 2, and [classify_demand()]'s `silence_probability` to
#' the power `n` is under one in a million: 0.001 after two years, or 0.06 after
#' five. So does one that has never sold in two years or more; it keeps the
#' status `"no demand"`. A year is at least 4 periods, and 18 without dates.
#' Stock-outs and off seasons do not count as silence.
#' @section What is claimed:
#' `expected_service` and `expected_fill_rate` are `NA` where the method gives
#' no ground for them. Either its forecast is 0, or the item has the status
#' `"forecast lags demand"`: recent demand has surely been more than twice the
#' forecast, or above it by more than the level allows for. The pooled method
#' has neither fault, and is the best choice for stock. They are also `NA`, with
#' a warning, if lead time and review period are both 0.
#' They are those of `stock_level`, before any rounding to packs.
#' @section Values per item:
#' Each number that describes an item may be one for all items, one per item
#' (matched by name if named), or a string that names a column of [item_data()].
#' [add_item_data()] joins such columns from another table. An item whose value
#' is missing, or invalid in a column, gets `NA`, with one warning. A column
#' with no usable value is an error, and so are targets such as 95 for 0.95.
#'
#' A single number whose name is not an item is refused, unless the name is
#' plainly that of a setting or a statistic, such as `"lead_time"` or `"90%"`.
#' With `on_hand`, a column like "on order" that is left unused gets a warning.
#' @section Units of time:
#' Lead times and review periods are converted to the catalogue's periods, and
#' are not rounded. In part of a period, a steady item sells that part of its
#' demand, while a lumpy one has that part of its chance of a whole order. A
#' month has 30.44 days, and a working day is 7/5 of a day. The unit is the
#' first of these:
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
#'   `expected_fill_rate` of that level, and `status`. Then come the inputs:
#'   `review_period`, `goal`, its `target` or the costs, and those of
#'   `lead_time_sd`, `on_hand`, `on_order`, `pack_size`, `min_order` and `price`
#'   that were given. With a price, `stock_value` is that of the level, and
#'   `order_value` that of the order. If any open order is `overdue`, that
#'   column comes last. The plan carries its fit as an attribute, for
#'   [review_stock()], [explain_item()] and [write_plan()].
#' @seealso [backtest_stock()], `vignette("stock")`
#' @examples
#' y <- simulate_demand(200, 48, probability = 1:200 / 250, seed = 1)
#' fit <- fit_demand(y, "pooled")
#' plan_stock(fit, lead_time = 2, service_level = 0.95)
#' plan_stock(fit, 2, fill_rate = 0.9, review_period = 1, on_hand = 5)
#'
#' monthly <- fit_demand(ts(y, start = 2021, frequency = 12))
#' plan_stock(monthly, 45, lead_time_unit = "day", lead_time_sd = 10)
#' plan_stock(
#'   monthly, 2,
#'   review_period = 1, on_hand = 5, holding_cost = 0.2, shortage_cost = 3,
#'   lost_sales = TRUE, pack_size = 6, price = 12.5
#' )
#' @export
plan_stock <- function(fit, lead_time, service_level = 0.95, fill_rate = NULL,
                       review_period = 0, on_hand = NULL, on_order = 0,
                       threads = NULL, ..., lead_time_unit = NULL,
                       review_period_unit = NULL, lead_time_sd = 0,
                       pack_size = 1, min_order = 0, price = NULL,
                       holding_cost = NULL, shortage_cost = NULL,
                       lost_sales = FALSE, keep_obsolete = FALSE) {
  check_dots(...)
  fit <- check_fit(fit)
  x <- fit$data
  terms <- stock_terms(
    x, lead_time, price, review_period, on_hand,
    if (!missing(on_order)) on_order,
    lead_time_unit = lead_time_unit, review_period_unit = review_period_unit,
    lead_time_sd = lead_time_sd, keep_obsolete = keep_obsolete,
    pack_size = if (!missing(pack_size)) pack_size,
    min_order = if (!missing(min_order)) min_order
  )
  terms <- with_timely_deliveries(with_lost_sales(terms, lost_sales), fit)
  warn_unknown(terms$price, "price", x)
  goal <- stock_goal(
    service_level, fill_rate, !missing(service_level), holding_cost,
    shortage_cost, x
  )
  if (goal$name != "cost") {
    goal$target <- item_targets(goal$target, goal$name, x)
  }
  basis <- fit_basis(
    fit, terms, check_threads(threads), cost_horizon(goal, x$calendar)
  )
  plan_frame(fit, basis, terms, goal, plan_levels(basis, terms, goal))
}
