#' Spend the money where it buys service
#'
#' @description
#' `optimise_stock()` sets all the items' levels together. It finds the least
#' investment that gives the whole catalogue a fill rate, or the best fill rate
#' within a budget:
#'
#' ```r
#' optimise_stock(fit, lead_time = 2, price = "price", fill_rate = 0.95,
#'                count = "demands")
#' optimise_stock(fit, lead_time = 2, price = "price", budget = 50000)
#' ```
#'
#' Investment is the sum of `price` times `stock_level`. Money goes first where
#' it meets most demand, so cheap items get a high service and dear, slow ones
#' little or none. That usually costs a fraction of what one target for every
#' item would, and a message says what is given up.
#'
#' @details
#' The method is marginal analysis (Sherbrooke's system approach). It uses the
#' concave envelope of each item's service, since a lumpy item gains little
#' until it can meet a whole order. At each point of [stock_curve()], no plan
#' gives more service for the money. Between two points, a short branch and
#' bound search finds a plan that meets the goal. No item is taken far beyond a
#' fill rate of 99.95%, so a higher `fill_rate` may get a warning.
#'
#' The `fill_rate` is a share of the demand that can be stocked. That leaves out
#' obsolete and dormant items, and whatever an item could not meet at its
#' highest level: its maximum, or one typical order if it has never sold. The
#' message says how much is left out.
#'
#' With packs or minimum orders, a level is charged for the stock that it really
#' brings. That is its first order, or its mean stock position in the long run
#' if that is more. So from an empty shelf, the orders cost no more than the
#' budget. With lost sales, levels are chosen as if unmet demand waited, and
#' each order is the least that then gives its level's fill rate.
#'
#' An item whose price is 0 or missing cannot be weighed against the others. It
#' is stocked for the catalogue's fill rate, outside the budget, and gets the
#' status `"no price"`, with one warning.
#'
#' @section Classes:
#' Give a `fill_rate` for each item, or the name of a column, and the items with
#' the same target meet it together. So critical parts can get 98% and the rest
#' 90% in one plan. A single item of a class may still get much less: give it a
#' `min_fill_rate` or a `min_level` if it must not. The classes share any
#' `cash`, and a higher target never makes a class's service count for less. In
#' a network, a product has the highest target of its locations.
#' @section Cash:
#' `cash` limits what this review's orders cost, packs included, and needs
#' `on_hand`. The money goes where it buys most service, given the stock that
#' each item has. A backorder that is filled counts as demand met.
#'
#' If you also give a `fill_rate` or a `budget`, the levels stay those of that
#' goal, and the plan shows what was `put_off`. If you give only `cash`, it sets
#' the levels too: each is raised for as long as it buys as much service for the
#' money as the last order that the cash pays for.
#'
#' With an `order_cost`, an order is placed in full or put off, unless all the
#' cash would not pay for it. A supplier gets an order that reaches its minimum,
#' or none. What `min_level` and `min_fill_rate` need is ordered even beyond the
#' cash, with a warning of the shortfall.
#' @inheritParams plan_stock
#' @param fill_rate Number between 0 and 1: the share of the catalogue's demand
#'   to be met at once. Or one for each item, or the name of a column: see
#'   Classes.
#' @param budget Number, instead of `fill_rate`: the most to invest.
#' @param count String: whether service counts `"units"` met at once, or
#'   `"demands"` (periods with a demand) met in full.
#' @param weight Numbers: how much each item's unit or demand counts for. Give
#'   the prices to count service by value.
#' @param ... Further [terms][lumpy-terms], by name, such as `review_period`,
#'   `on_hand` or `pack_size`.
#' @param min_fill_rate Numbers from 0 to below 1: each item's
#'   [least fill rate][lumpy-terms].
#' @param cash Number: the most that this review's orders may cost.
#' @return A [plan][lumpy-plan]. Its attribute `"summary"` is a list of the
#'   `investment`, the `fill_rate` (by `count` and `weight`), the
#'   `value_fill_rate`, the number of items left `unstocked`, the money that is
#'   `counted` against a budget, and the share of demand that is `left_out` of
#'   the `fill_rate` since it cannot be stocked. With `cash`, the two fill rates
#'   are those of this review's orders, and count all units.
#' @references Sherbrooke (2004), *Optimal Inventory Modeling of Systems*.
#' @seealso [stock_curve()], [backtest_stock()], `vignette("stock")`
#' @examples
#' y <- simulate_demand(200, 48, probability = 1:200 / 250, seed = 1)
#' fit <- fit_demand(y, "pooled")
#' price <- rep(c(1, 10, 100, 1000), 50)
#' plan <- optimise_stock(fit, lead_time = 2, price = price, fill_rate = 0.9)
#' sum(plan$stock_value)
#' sum(plan_stock(fit, 2, fill_rate = 0.9, price = price)$stock_value)
#'
#' target <- rep(c(0.98, 0.9), c(20, 180))
#' tidy(optimise_stock(fit, 2,
#'   price = price, fill_rate = target, count = "demands"
#' ))
#' @export
optimise_stock <- function(fit, lead_time, price, fill_rate = NULL,
                           budget = NULL, count = "units", weight = 1, ...,
                           min_fill_rate = 0, threads = NULL, cash = NULL) {
  fit <- check_fit(fit)
  given <- given_terms(rlang::list2(...), "optimise")
  make_plan("optimise", fit, given, threads)
}

# The plan of optimise_stock() if it is asked for, and else of plan_stock().
plan_as_asked <- function(fit, ..., optimise = FALSE) {
  given <- rlang::list2(...)
  optimise <- check_flag(optimise %||% FALSE, "optimise")
  if (optimise || !is.null(given$budget %||% given$cash)) {
    optimise_stock(fit, ...)
  } else {
    plan_stock(fit, ...)
  }
}
