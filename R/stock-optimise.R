#' Spend the money where it buys service
#'
#' Finds the least investment that gives the whole catalogue a fill rate, or the
#' best fill rate within a budget. Investment is the sum of `price` times
#' `stock_level`. Money goes first where it meets most demand, so cheap items
#' get a high service and dear, slow ones little or none. That usually costs a
#' fraction of one target for all items, and a message says what is given up.
#'
#' The method is marginal analysis (Sherbrooke's system approach), on the
#' concave envelope of each item's service, since a lumpy item gains little
#' until it can meet a whole order. At each point of [stock_curve()], no plan
#' gives more service for the money. Between them the last steps are chosen
#' greedily, which can cost a tenth more if there are only a handful of items.
#' No item is taken far beyond 99.95%.
#'
#' An item with a price of 0 or none cannot be weighed against the others. It is
#' stocked for the catalogue's fill rate, outside the budget, and gets the
#' status `"no price"`, with one warning.
#'
#' @inheritParams plan_stock
#' @param price Numbers: what a unit costs. See Values per item.
#' @param fill_rate Number between 0 and 1: the share of the catalogue's demand
#'   to be met at once.
#' @param budget Number, instead of `fill_rate`: the most investment.
#' @param count String: whether service counts `"units"` met at once, or
#'   `"demands"` (periods with a demand) met in full.
#' @param weight Numbers: what one of those counts for, by item. Give `price` to
#'   count service by value.
#' @param ... Arguments of [plan_stock()], by name, other than its targets,
#'   costs and `lost_sales`.
#' @param min_fill_rate Numbers from 0 to below 1: the least fill rate, in
#'   units, that each item must get.
#' @inheritSection plan_stock Values per item
#' @return A plan with the columns of [plan_stock()]. Its attribute `"summary"`
#'   is a list of the `investment`, the `fill_rate` as it was counted, the
#'   `value_fill_rate`, and the number of items left `unstocked`.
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
                           min_fill_rate = 0, threads = NULL) {
  fit <- check_fit(fit)
  goal <- catalogue_goal(fill_rate, budget)
  problem <- stock_problem(
    fit, lead_time, price, count, weight, ...,
    min_fill_rate = min_fill_rate, threads = threads
  )
  plan <- optimised_plan(fit, problem, goal)
  protected <- any(problem$min_fill_rate > 0, na.rm = TRUE) ||
    length(unique(problem$aim$weight)) > 1
  report_optimised(attr(plan, "summary"), nrow(plan), count, protected)
  plan
}

# The `kind` of sum that is aimed at, and its `amount` or `share` of all.
catalogue_goal <- function(fill_rate, budget) {
  if (is.null(fill_rate) == is.null(budget)) {
    abort_lumpy("Give one of {.arg fill_rate} and {.arg budget}.")
  }
  if (is.null(budget)) {
    return(
      list(kind = "gain", share = check_probability(fill_rate, "fill_rate"))
    )
  }
  budget <- check_numbers(budget, "budget", 0, limits$demand, single = TRUE)
  list(kind = "cost", amount = budget)
}

stock_problem <- function(fit, lead_time, price, count = "units", weight = 1,
                          ..., min_fill_rate = 0, threads = NULL) {
  x <- fit$data
  if (missing(price) || is.null(price)) {
    abort_argument(price, "price", "numbers, or the name of an item column")
  }
  terms <- with_timely_deliveries(stock_terms(x, lead_time, price, ...), fit)
  weight <- item_values(weight, "weight", x, 0, limits$demand)
  least <- item_values(min_fill_rate, "min_fill_rate", x, 0, 1 - 1e-6)
  count <- check_choice(count, "count", c("units", "demands"))
  basis <- fit_basis(fit, terms, check_threads(threads))
  new_problem(x, basis, terms, count, weight, least)
}

optimised_plan <- function(fit, problem, goal) {
  found <- optimal_levels(problem, goal)
  goal <- list(name = "level", target = found$level)
  plan <- plan_levels(problem$basis, problem$terms, goal)
  goal <- list(name = "optimised", target = found$fill_rate)
  frame <- plan_frame(fit, problem$basis, problem$terms, goal, plan)
  priced <- !is.na(rep_len(problem$aim$price, nrow(frame)))
  frame$status[!priced & frame$status == "ok"] <- "no price"
  value <- problem$aim$price * plan$rate
  structure(frame, summary = list(
    investment = sum(frame$stock_value, na.rm = TRUE),
    fill_rate = found$fill_rate,
    value_fill_rate = ratio(
      sum(value * plan$fill, na.rm = TRUE), sum(value, na.rm = TRUE)
    ),
    unstocked = sum(plan$level == 0, na.rm = TRUE)
  ))
}

report_optimised <- function(summary, items, count, protected) {
  inform_lumpy(c(
    "Stock worth {as_money(summary$investment)} is expected to meet
     {as_percent(summary$fill_rate)} of {count}.",
    "!" = "It meets {as_percent(summary$value_fill_rate)} of demand by value,
           and leaves {with_commas(summary$unstocked)} of
           {counted(items, 'item')} unstocked.",
    i = if (!protected) {
      "To protect dear items, give {.code min_fill_rate = 0.5}, say, or a
       {.arg weight} for each item."
    }
  ))
}
