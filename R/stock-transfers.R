#' Move a surplus before buying
#'
#' @description
#' `plan_transfers()` finds the products that one location would buy while
#' another has too much. It moves the surplus and lowers the purchase:
#'
#' ```r
#' moved <- plan_transfers(plan, location = "site")
#' attr(moved, "transfers")
#' ```
#'
#' @details
#' The plan must have been made with `on_hand`. A location gives only the
#' unreserved stock that it has on hand above its own level. The location whose
#' stock covers least of its demand is served first, from the largest surplus.
#'
#' A transfer is taken to arrive at once, and is made only if it lowers a
#' purchase by at least `transfer_cost`. What is still bought keeps its packs
#' and minimums. An order that falls below a supplier's minimum is topped up
#' again or put off.
#' @inheritParams review_stock
#' @param location String: the key that names the location. The other keys
#'   identify the product.
#' @param transfer_cost Numbers: what one transfer line costs, for all rows or
#'   for each receiving row. Above 0, it needs a plan with prices.
#' @return The plan with less to buy, and a column of the units `transferred` to
#'   each row, which is negative for a giver. Its attribute `"transfers"` has
#'   the product's keys, `from`, `to`, `quantity` and `value`. [write_plan()]
#'   gives that a sheet.
#' @seealso [optimise_network()]
#' @examples
#' sales <- expand.grid(part = "seal", site = c("N", "S"), period = 1:12)
#' fit <- fit_demand(as_demand(cbind(sales, quantity = 10)))
#' plan <- plan_stock(fit, 2, review_period = 1, on_hand = c(50, 0), price = 4)
#' moved <- plan_transfers(plan, "site")
#' attr(moved, "transfers")
#' moved[c("site", "on_hand", "transferred", "order_quantity")]
#' @export
plan_transfers <- function(plan, location, ..., transfer_cost = 0) {
  check_dots(...)
  case <- bare_case(plan)
  plan <- case$plan
  refuse_network(plan, "given more transfers")
  check_has_stock(plan)
  x <- case$fit$data
  where <- item_locations(x, location)
  cost <- optional_values(transfer_cost, "transfer_cost", x)
  if (any(cost > 0, na.rm = TRUE) && is.null(plan[["price"]])) {
    abort_lumpy("{.arg transfer_cost} needs a plan with a {.arg price}.")
  }
  cost <- rep_len(cost, nrow(plan))
  price <- plan[["price"]] %||% rep(1, nrow(plan))
  plan$transferred <- 0
  case$plan <- plan
  problem <- held_problem(case)
  wanted <- function(lines) {
    problem$terms$transferred <- net_transfers(lines, nrow(plan))
    solve_problem(problem)$order_quantity
  }
  free <- free_stock(plan)
  position <- free + plan$on_order
  before <- solve_problem(problem)$order_quantity
  lines <- transfer_lines(
    where, free - pmax(plan$stock_level, standing_levels(plan)),
    pmin(before, plan$stock_level - position), position / plan$expected_demand,
    cost / price
  )
  # A pack or a minimum may leave the purchase as it was.
  saved <- before - wanted(lines)
  spent <- cost * tabulate(lines$to, nrow(plan))
  pays <- saved > 0 & (spent == 0 | price * saved >= spent)
  lines <- lines[which(pays[lines$to]), ]
  plan <- with_transfers(case, problem, net_transfers(lines, nrow(plan)))
  structure(plan, transfers = transfers_table(lines, where, plan[["price"]]))
}

# The problem whose answer is the plan's own levels and reorder points.
held_problem <- function(case) {
  plan <- case$plan
  problem <- own_problem(case)
  problem$terms$stock_level <- as.double(plan$stock_level)
  problem$terms$gap <- reorder_gaps(plan)
  problem$terms$order_quantity <- replace(
    as.double(plan$order_quantity), !case$by_hand$order_quantity, NA
  )
  problem
}

# The plan with its orders worked out again after the transfers. Under a cash
# limit, the money that the transfers free is not spent on other orders.
with_transfers <- function(case, problem, transferred) {
  plan <- case$plan
  x <- case$fit$data
  problem$terms$transferred <- plan$transferred <- transferred
  if (!is.null(attr(plan, "cash"))) {
    problem$terms$afforded <- as.double(plan$order_quantity)
  }
  if (!is.null(plan[["supplier_minimum"]])) {
    joint <- c("supplier", "supplier_minimum")
    problem$terms[joint] <- plain_frame(plan, columns = joint)
    problem$terms <- with_supplier_minimums(problem$terms, x)
    problem <- with_forecasts(problem, case$fit)
  }
  found <- solve_problem(problem)
  found[c("stock_level", "reorder_point", "standing_level")] <- NULL
  planned <- as_planned(plan)
  plan <- with_values(with_results(plan, seq_len(nrow(plan)), found))
  own <- case$by_hand$order_quantity
  planned$order_quantity[!own] <- plan$order_quantity[!own]
  planned$transferred <- transferred
  structure(plan, planned = planned)
}
