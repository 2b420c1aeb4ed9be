#' Spend the money where it buys service
#'
#' @description
#' `optimise_stock()` sets all the items' levels together. It finds the least
#' investment that gives the whole catalogue a fill rate, or the best fill rate
#' within a budget:
#'
#' ```r
#' optimise_stock(fit, lead_time = 2, price = "price", fill_rate = 0.95)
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
#' fill rate of 99.95%. If the `fill_rate` is out of reach, you get a warning,
#' and the plan aims at that share of the demand that can be met.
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
#' What `min_level` and `min_fill_rate` need is ordered even beyond the cash,
#' with a warning of the shortfall. If a supplier's minimum puts an order off,
#' that money is spent with the suppliers that do have an order.
#' @inheritParams plan_stock
#' @param fill_rate Number between 0 and 1: the share of the catalogue's demand
#'   to be met at once.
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
#'   `value_fill_rate`, the number of items left `unstocked`, and the money that
#'   is `counted` against a budget. With `cash`, the two fill rates are those of
#'   this review's orders, and count units.
#' @references Sherbrooke (2004), *Optimal Inventory Modeling of Systems*.
#' @seealso [stock_curve()], [backtest_stock()], `vignette("stock")`
#' @examples
#' y <- simulate_demand(200, 48, probability = 1:200 / 250, seed = 1)
#' fit <- fit_demand(y, "pooled")
#' price <- rep(c(1, 10, 100, 1000), 50)
#' plan <- optimise_stock(fit, lead_time = 2, price, fill_rate = 0.9)
#' sum(plan$stock_value)
#' sum(plan_stock(fit, 2, fill_rate = 0.9, price = price)$stock_value)
#' @export
optimise_stock <- function(fit, lead_time, price, fill_rate = NULL,
                           budget = NULL, count = "units", weight = 1, ...,
                           min_fill_rate = 0, threads = NULL, cash = NULL) {
  fit <- check_fit(fit)
  aim <- catalogue_aim(fill_rate, budget, cash)
  given <- given_terms(rlang::list2(...), item_goal_terms)
  problem <- priced_problem(fit, given, threads)
  plan <- optimised_plan(fit, problem, aim)
  protected <- any(problem$terms$min_fill_rate > 0, na.rm = TRUE) ||
    length(unique(problem$terms$weight)) > 1
  if (is.null(cash)) {
    report_optimised(attr(plan, "summary"), nrow(plan), count, protected)
  } else {
    report_cash(plan, cash)
  }
  plan
}

item_goal_terms <- c("service_level", "shortage_cost", "optimise")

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

# See Aim in src/core/stock/optimiser.h. Items with no price get the fill rate
# that is `wanted`, or else that of the others.
new_aim <- function(budget, amount = 0, share = 0, wanted = NA_real_) {
  list(budget = budget, amount = amount, share = share, wanted = wanted)
}

# The optimiser's aim, from a fill rate or a budget. It is NULL if only `cash`
# is given.
catalogue_aim <- function(fill_rate, budget, cash = NULL) {
  if (is.null(c(fill_rate, budget)) && !is.null(cash)) {
    return(NULL)
  }
  if (is.null(fill_rate) == is.null(budget)) {
    abort_lumpy(
      "Give one of {.arg fill_rate} and {.arg budget}, or only {.arg cash}."
    )
  }
  if (is.null(budget)) {
    share <- check_probability(fill_rate, "fill_rate")
    return(new_aim(FALSE, share = share, wanted = share))
  }
  new_aim(TRUE, check_money(budget, "budget"))
}

priced_problem <- function(fit, given, threads) {
  with_model(priced_terms(fit$data, given, threads), fit)
}

priced_terms <- function(x, given, threads) {
  if (is.null(given[["price"]])) {
    abort_argument(NULL, "price", "numbers, or the name of an item column")
  }
  problem <- review_problem(x, given, "optimised", threads)
  check_priced(problem)
  problem
}

check_priced <- function(problem) {
  price <- problem$terms$price
  unpriced <- which(is.na(price) | price == 0)
  if (length(unpriced) == length(price)) {
    abort_lumpy("{.arg price} must be above 0 for some item.")
  }
  if (length(unpriced) > 0) {
    warn_lumpy(c(
      "{.arg price} is 0 or missing for {counted(length(unpriced), 'item')},
       such as {.val {problem$items[unpriced[1]]}}.",
      i = "Those are stocked for the catalogue's fill rate, outside any budget
           or cash."
    ), "missing")
  }
}

check_affordable <- function(cost, aim) {
  if (isTRUE(aim$budget) && cost > aim$amount * (1 + 1e-9)) {
    abort_lumpy(c(
      "Meeting {.arg min_level} and {.arg min_fill_rate} alone needs
       {as_money(cost)}, which is {as_money(cost - aim$amount)} over the
       {.arg budget}.",
      i = "Raise the budget, or lower those floors."
    ))
  }
}

optimised_plan <- function(fit, problem, aim) {
  problem$aim <- aim
  found <- solve_problem(problem)
  check_affordable(found$cost, aim)
  fill_rate <- min(1, ratio(found$gain, found$worth))
  warn_of_aim(fill_rate, aim, found$spent, problem$cash)
  problem$terms$target <- aim$overall %||% fill_rate
  plan <- new_plan(fit, problem, found)
  summary <- plan_summary(
    plan, found, fill_rate, found$cost, problem$terms$weight
  )
  structure(plan, summary = summary)
}

plan_summary <- function(plan, found, fill_rate, counted, weight = NULL) {
  met <- found$expected_fill_rate
  share_met <- function(weight) {
    wanted <- weight * found$rate * (plan[["own_share"]] %||% 1)
    ratio(sum(wanted * met, na.rm = TRUE), sum(wanted, na.rm = TRUE))
  }
  if (!is.null(attr(plan, "cash"))) {
    met <- found$order_fill_rate
    fill_rate <- share_met((weight %||% 1) + 0 * met)
  }
  list(
    investment = sum(plan$stock_value, na.rm = TRUE), fill_rate = fill_rate,
    value_fill_rate = share_met(plan$price),
    unstocked = sum(plan$stock_level == 0, na.rm = TRUE), counted = counted
  )
}

warn_of_aim <- function(fill_rate, aim, spent, cash) {
  if (isTRUE(fill_rate < aim$share - 1e-9)) {
    warn_lumpy(c(
      "No plan reaches that {.arg fill_rate}; this one gives
       {as_percent(fill_rate, 2)}.",
      i = "Obsolete items are not stocked, none beyond its maximum, and none far
           beyond 99.95%. So the plan aims at that share of what can be met."
    ), "unreachable")
  }
  if (isTRUE(spent > cash * (1 + 1e-9))) {
    warn_lumpy(c(
      "Meeting {.arg min_level} and {.arg min_fill_rate} needs orders of
       {as_money(spent)}, which is {as_money(spent - cash)} over the
       {.arg cash}.",
      i = "Only those are ordered."
    ), "unreachable")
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

report_optimised <- function(summary, items, count, protected) {
  if (is.na(summary$fill_rate)) {
    return()
  }
  inform_lumpy(c(
    "Stock worth {as_money(summary$investment)} is expected to meet
     {as_percent(summary$fill_rate)} of {count}.",
    "!" = "It meets {as_percent(summary$value_fill_rate)} of demand by value,
           and leaves {with_commas(summary$unstocked)} of
           {counted(items, 'item')} unstocked.",
    i = if (summary$counted > 1.001 * summary$investment) {
      "With the stock that packs, minimums or later orders bring, a budget
       counts it as {as_money(summary$counted)}."
    },
    i = if (!protected) {
      "To protect dear items, give {.code min_fill_rate = 0.5}, say, or a
       {.arg weight} for each item."
    }
  ))
}
