#' What a plan will buy and hold
#'
#' @description
#' `project_stock()` shows what a plan will spend and when, what will be in
#' stock, and which items may run out. It runs the plan's policy through the
#' coming periods, on paths of demand drawn from the forecast. The plan must
#' have been made with `on_hand`.
#'
#' ```r
#' ahead <- project_stock(plan, h = 12)
#' autoplot(ahead)
#' ```
#'
#' `autoplot()` draws the whole catalogue's purchases and stock, or one item's
#' stock with a band.
#'
#' @details
#' The first orders are the plan's own, and open orders arrive when they are
#' due. Later orders keep the plan's levels, reorder points, packs, minimums and
#' bounds. With seasons, events or an end date, each period has the level that
#' the plan's goal gives for that time, and an optimised item keeps its own fill
#' rate. Demand within a period is split as in a backtest: see [lumpy-terms].
#'
#' The forecast does not learn from the drawn demand, so the levels do not adapt
#' as your future plans will. `cash` and `supplier_minimum` hold for the first
#' orders only, reserved units leave at once, and no stock expires.
#' @inheritParams review_stock
#' @param h Whole number of periods.
#' @param nsim Whole number of paths for each item. `NULL` means 10,000 for a
#'   plan of up to 100 items, and fewer for a larger one, down to 32. That suits
#'   a large plan's totals; for single items, project just their rows.
#' @param seed Whole number, or `NULL` to follow [set.seed()]. An item's paths
#'   depend on its name, and not on the threads or the order of the items.
#' @inheritParams forecast_hes
#' @return A tibble of `item`, any keys and `period`, with the expected
#'   `demand`, `arrivals`, `on_hand` (at the period's end), `shortage` (the
#'   period's demand that is not met at once) and `order_quantity`. An order is
#'   counted in a period if it is placed at the start of it or during it.
#'
#'   `backorders` is the demand that is expected to be waiting at the period's
#'   end. `chance_out` is the chance that any demand goes unmet in the period,
#'   or is still waiting at its end. Stock lies between `on_hand_low` and
#'   `on_hand_high` on 80% of the paths. With prices, `order_value` and
#'   `stock_value` are the values of the order and of the stock on hand.
#' @seealso [write_plan()], which can list the purchases by month and supplier.
#' @examples
#' y <- simulate_demand(20, 36, probability = 0.4, seed = 1)
#' fit <- fit_demand(ts(y, 2024, frequency = 12), "pooled")
#' plan <- plan_stock(fit, 2, review_period = 1, on_hand = 12, price = 5)
#' ahead <- project_stock(plan, 6, nsim = 500)
#' ahead
#' autoplot(ahead)
#' autoplot(ahead, item = 3)
#' @export
project_stock <- function(plan, h = 12, ..., nsim = NULL, seed = 1,
                          threads = NULL) {
  check_dots(...)
  case <- bare_case(plan)
  plan <- case$plan
  refuse_network(plan, "projected")
  check_has_stock(plan)
  h <- check_count(h, "h", max = limits$lead_time)
  nsim <- check_count(
    nsim %||% min(1e4, max(32, 1e6 %/% nrow(plan))), "nsim",
    max = limits$simulated
  )
  check_cells(c(nrow(plan), h, 13), "Use a smaller {.arg h}.")
  x <- case$fit$data
  problem <- projection_problem(case, h)
  problem$threads <- check_threads(threads)
  found <- cpp_project(
    problem, x$values, as.double(plan$order_quantity), h, nsim,
    problem$changing, check_seed(seed)
  )
  if (!is.null(plan[["price"]])) {
    price <- rep(plan$price, each = h)
    found <- append(found, list(order_value = price * found$order_quantity), 5)
    found$stock_value <- price * found$on_hand
  }
  tibble::new_tibble(
    item_frame(x, period = future_periods(x, h), !!!found, each = h),
    class = "lumpy_projection"
  )
}

# The plan's problem for the reviews of the next h periods. The plan's levels
# are fixed, unless they are `changing` with time (seasons, events, an end date
# or a user's sample paths) or lost sales make them depend on the stock. A level
# that was set by hand is always fixed.
projection_problem <- function(case, h) {
  plan <- case$plan
  problem <- own_problem(case, later = h)
  level <- standing_levels(plan)
  gap <- reorder_gaps(plan)
  drawn <- !is.null(unlist(lapply(problem$predictive$results, dim)))
  changing <- drawn | !is.null(problem$predictive$multipliers) |
    is.finite(problem$terms[["end_time"]] %||% Inf)
  held <- plan$rule == "by hand" | !changing & !has_lost_sales(plan)
  problem$terms$stock_level <- replace(level, !held, NA)
  problem$terms$gap <- replace(gap, changing & !held, NA)
  if (plan$goal[1] == "optimised") {
    problem$terms$optimum <- replace(level, changing, NA)
  }
  # Sample paths from a user's function vary by chance between periods. Giving
  # the plan's levels as the previous ones stops the levels following that
  # noise.
  if (drawn || !is.null(plan[["previous_level"]])) {
    problem$terms[c("previous_level", "previous_gap")] <- list(level, gap)
  }
  c(problem, changing = any(changing))
}
