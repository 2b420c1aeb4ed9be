#' Plan a stock level for every item
#'
#' @description
#' `plan_stock()` works out how much stock each item needs and, if you give the
#' stock on hand, how much to order now. This call plans to meet 95% of demand
#' from stock, when you order once a period and a delivery takes two periods:
#'
#' ```r
#' plan_stock(fit, lead_time = 2, fill_rate = 0.95, review_period = 1,
#'            on_hand = 5)
#' ```
#'
#' The arguments, such as lead times, stock and costs, are described in
#' [lumpy-terms]. Most can be one value for all items, one per item, or the name
#' of an item column. The result is described in [lumpy-plan].
#'
#' @details
#' At each review, you order enough to bring the stock on hand and on order up
#' to `stock_level`. That level must cover demand over the lead time and the
#' review period, whose distribution is that of [demand_quantiles()]. The pooled
#' method of [fit_demand()] is the best choice for stock.
#'
#' Give one of three goals. With a `service_level` or a `fill_rate`, each item
#' gets the lowest level that meets the target. For spare parts, give a
#' `fill_rate` with `count = "demands"`. With a `holding_cost` and a
#' `shortage_cost`, it gets the level with the least expected cost. For one
#' target over the whole catalogue, or for a budget, use [optimise_stock()].
#'
#' @inheritParams demand_quantiles
#' @param lead_time Numbers: the [time][lumpy-terms] from order to arrival.
#' @param review_period Numbers: the [time][lumpy-terms] between orders.
#' @param lead_time_unit String: the lead time's [unit][lumpy-terms], such as
#'   `"day"`.
#' @param review_period_unit String: the review period's [unit][lumpy-terms].
#' @param lead_time_sd Numbers: the lead time's
#'   [standard deviation][lumpy-terms].
#' @param on_hand,on_order Numbers: the [stock][lumpy-terms] held now, and
#'   already ordered.
#' @param pack_size,min_order Numbers: the supplier's
#'   [pack and minimum][lumpy-terms], in units.
#' @param price Numbers: the [cost][lumpy-terms] of buying one unit.
#' @param lost_sales `TRUE` if unmet demand is [lost][lumpy-terms].
#' @param keep_obsolete `TRUE` to stock obsolete and dormant items too: see
#'   [lumpy-terms].
#' @param service_level Numbers between 0 and 1: the
#'   [chance of no shortage][lumpy-terms].
#' @param fill_rate Numbers between 0 and 1: the [share of demand][lumpy-terms]
#'   to meet from stock.
#' @param ... Further [terms][lumpy-terms], by name, such as `count`,
#'   `min_level`, `order_cost`, `supplier` or `previous`.
#' @param holding_cost,shortage_cost Numbers: the [costs][lumpy-terms] of a unit
#'   held and of a unit short.
#' @return A tibble of class `lumpy_plan`, with a row for each item. These are
#'   the main columns, and [lumpy-plan] lists them all:
#'
#'   * `stock_level` is the level to order up to.
#'   * `order_quantity` is what to order now, if you gave `on_hand`.
#'   * `expected_service` and `expected_fill_rate` are the service that the
#'     level should give.
#'   * `rule` says what set the level, and `status` flags any problem.
#' @seealso [review_stock()] lists the items to check, [explain_item()] explains
#'   one, and [write_plan()] writes a workbook. [backtest_stock()] tries the
#'   policy on past demand, and `vignette("stock")` shows the whole process.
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
#' plan_stock(monthly, 2, holding_cost = 0.2, order_cost = 15, max_level = 40)
#' @export
plan_stock <- function(fit, lead_time, service_level = 0.95, fill_rate = NULL,
                       review_period = 0, on_hand = NULL, on_order = 0,
                       threads = NULL, ..., lead_time_unit = NULL,
                       review_period_unit = NULL, lead_time_sd = 0,
                       pack_size = 1, min_order = 0, price = NULL,
                       holding_cost = NULL, shortage_cost = NULL,
                       lost_sales = FALSE, keep_obsolete = FALSE) {
  fit <- check_fit(fit)
  given <- given_terms(rlang::list2(...), "plan")
  make_plan("plan", fit, given, threads)
}
