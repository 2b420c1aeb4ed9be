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
#' rate. Demand within a period is split as in [backtest_stock()].
#'
#' The forecast does not learn from the drawn demand, so the levels do not adapt
#' as your future plans will. Reserved units leave at once, and no stock
#' expires.
#'
#' Suppliers' minimums, transfers and a network hold at every review. The plan's
#' own `cash` limits only its own orders, so give `cash` here to limit the later
#' ones. Items that are tied in these ways are simulated together, which is
#' slower, so they get fewer paths and a message says how many.
#' @inheritParams review_stock
#' @param h Whole number of periods.
#' @param nsim Whole number of paths for each item. `NULL` means 10,000 for a
#'   plan of up to 100 items, and fewer for a larger one, down to 32. That suits
#'   a large plan's totals; for single items, project just their rows.
#' @param seed Whole number, or `NULL` to follow [set.seed()]. An item's paths
#'   depend on its name, and not on the threads or the order of the items.
#' @param cash Number, or `NULL` for no limit: the most that each coming review
#'   may spend.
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
#'   `stock_value` are the values of the order and of the stock on hand. With
#'   several locations, `transferred` is the surplus that a row gets, less what
#'   it gives or sends to its branches. A branch's order has no value, since it
#'   is no purchase. With [customers' orders][add_customer_orders], `promised`
#'   is their part of the `demand`.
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
                          threads = NULL, cash = NULL) {
  check_dots(...)
  plan <- current_plan(plan)
  check_has_stock(plan)
  check_whole_network(plan, "projected")
  h <- check_count(h, "h", max = limits$lead_time)
  case <- current_case(with_whole_products(plan))
  problem <- projection_problem(case, h, cash)
  problem$threads <- check_threads(threads)
  n <- nrow(case$plan)
  nsim <- projected_paths(nsim, n, is_tied(problem))
  check_cells(
    c(n, h, 14 + is_tied(problem) * min(nsim, 1000)), "Use a smaller {.arg h}."
  )
  x <- case$fit$data
  found <- cpp_project(
    problem, x$values, !is.na(case$plan$order_quantity), h, nsim,
    problem$changing, check_seed(seed)
  )
  if (is.null(problem$terms[["product"]])) found$transferred <- NULL
  promised <- if (!is.null(plan[["promised"]])) found$promised
  found$promised <- NULL
  if (!is.null(plan[["price"]])) {
    price <- rep(case$plan$price, each = h)
    bought <- rep(case$plan$price * is_purchased(case$plan), each = h)
    found <- append(found, list(order_value = bought * found$order_quantity), 5)
    found$stock_value <- price * found$on_hand
  }
  found$promised <- promised
  table <- item_frame(x, period = future_periods(x, h), !!!found, each = h)
  if (n > nrow(plan)) table <- table[seq_len(h * nrow(plan)), ]
  tibble::new_tibble(table, class = "lumpy_projection")
}

# The plan's rows, and after them any other places of the same products.
with_whole_products <- function(plan) {
  request <- attr(plan, "request")
  product <- request$terms[["product"]]
  own <- product[match(plan$item, request$items)]
  others <- setdiff(request$items[product %in% own], plan$item)
  if (length(others) == 0) {
    return(plan)
  }
  rows <- vctrs::data_frame(item = c(plan$item, others))
  plan_rows(plan, as_plan(rows, attributes(plan)))
}

is_tied <- function(problem) {
  !is.null(problem$cash) ||
    any(c("product", "supplier_minimum") %in% names(problem$terms))
}

projected_paths <- function(nsim, items, tied) {
  if (is.null(nsim) && tied) {
    nsim <- min(1000, max(8, 2e4 %/% items))
    inform_lumpy(c(
      "The items are projected together, on {with_commas(nsim)} paths.",
      i = "Give {.arg nsim} for more."
    ))
  }
  check_count(
    nsim %||% min(1e4, max(32, 1e6 %/% items)), "nsim",
    max = limits$simulated
  )
}

# The plan's problem for the reviews of the next h periods. The plan's levels
# are fixed, unless they are `changing` with time (seasons, events, an end date
# or a user's sample paths) or lost sales make them depend on the stock. A level
# that was set by hand is always fixed.
projection_problem <- function(case, h, cash) {
  plan <- case$plan
  problem <- with_forecasts(later_problem(case, cash), case$fit, later = h)
  level <- standing_levels(plan)
  gap <- reorder_gaps(plan)
  drawn <- !is.null(unlist(lapply(problem$predictive$results, dim)))
  changing <- drawn | !is.null(problem$predictive$multipliers) |
    is.finite(problem$terms[["end_time"]] %||% Inf)
  changing <- rep_len(changing, nrow(plan))
  held <- plan$rule %in% "by hand" | !changing & !problem$lost_sales
  problem$terms$stock_level <- replace(level, !held, NA)
  problem$terms$gap <- replace(gap, changing & !held, NA)
  problem$terms$optimum <- NULL
  if (problem$goal == "optimised") {
    problem$terms$optimum <- replace(level, changing, NA)
    problem$terms$target <- ifelse(
      changing, own_targets(case), pmin(plan$target, 0.9995, na.rm = TRUE)
    )
  }
  # Sample paths from a user's function vary by chance between periods. Giving
  # the plan's levels as the previous ones stops the levels following that
  # noise.
  if (drawn || !is.null(plan[["previous_level"]])) {
    problem$terms[c("previous_level", "previous_gap")] <- list(level, gap)
  }
  c(problem, changing = any(changing))
}

# The ties that hold at later reviews, and the orders that are fixed at the
# first. Those are all of them, unless `cash` limits a plan that had no limit.
later_problem <- function(case, cash) {
  problem <- case$problem
  fixed <- is.null(cash) | !is.null(problem$cash) | case$by_hand$order_quantity
  problem$terms$order_quantity <- replace(
    as.double(case$plan$order_quantity), !fixed, NA
  )
  problem$aim <- NULL
  problem$spend_all <- FALSE
  problem$cash <- if (!is.null(cash)) check_money(cash, "cash")
  if (!is.null(cash)) {
    if (is.null(problem$terms$price)) {
      abort_lumpy("{.arg cash} needs a plan with a {.arg price}.")
    }
    check_one_cycle(problem$terms)
  }
  problem$terms$supplier_minimum <- whole_minimums(case)
  problem
}

# The minimums of the suppliers whose items are all projected, or NULL if there
# are none.
whole_minimums <- function(case) {
  minimum <- case$problem$terms$supplier_minimum
  if (is.null(minimum)) {
    return(NULL)
  }
  table <- attr(case$plan, "planned")$table
  absent <- is_purchased(table) & !table$item %in% case$plan$item
  parted <- case$plan$supplier %in% table$supplier[absent] & minimum > 0
  if (any(parted)) {
    inform_lumpy(
      "Only some items of {quoted_few(unique(case$plan$supplier[parted]), 5)}
       are projected, so later orders are not held to the supplier's minimum."
    )
  }
  minimum <- replace(rep_len(minimum, length(parted)), parted, 0)
  if (any(minimum > 0)) minimum
}
