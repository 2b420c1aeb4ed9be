#' Move a surplus before buying
#'
#' @description
#' `plan_transfers()` finds the products that one location would buy while
#' another has too much. It moves the surplus and lowers the purchase:
#'
#' ```r
#' moved <- plan_transfers(plan, location = "site")
#' tidy(moved, "transfers")
#' ```
#'
#' @details
#' The plan must have been made with `on_hand`. A location gives only the
#' unreserved stock that it has on hand above its own level, and keeps what it
#' will sell before its end date. The location whose stock covers least of its
#' demand is served first, from the largest surplus. In a plan of
#' [optimise_network()], the branches give, and it is the warehouse's purchase
#' that falls.
#'
#' A transfer is taken to arrive at once, and is made only if it lowers a
#' purchase by at least `transfer_cost`. What is still bought keeps its packs
#' and minimums. An order that falls below a supplier's minimum is topped up
#' again or put off. The transfers become part of the plan's request, so they
#' follow your edits and [update()][update.lumpy_plan].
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
  plan <- current_plan(plan)
  check_has_stock(plan)
  check_whole_network(plan, "given transfers")
  request <- attr(plan, "request")
  x <- attr(plan, "fit")$data
  terms <- with_places(request$terms, x, location)
  if (is_network(plan) && location != request$given$location) {
    abort_lumpy(
      "{.arg location} must be the network's, {.val {request$given$location}}."
    )
  }
  at <- match(plan$item, request$items)
  cost <- optional_values(transfer_cost, "transfer_cost", x[, at])
  if (any(cost > 0, na.rm = TRUE) && is.null(plan[["price"]])) {
    abort_lumpy("{.arg transfer_cost} needs a plan with a {.arg price}.")
  }
  # Only the plan's own rows take part, and a typed order is not lowered.
  terms$transfer_cost <- replace(rep(NA_real_, ncol(x)), at, cost)
  terms$transfer_cost[attr(plan, "planned")$by_hand$order_quantity] <- Inf
  terms$transferred <- NULL
  request$terms <- terms
  if (!rlang::is_string(transfer_cost) && length(cost) > 1) {
    transfer_cost <- stats::setNames(cost, plan$item)
  }
  request$given[c("location", "transfer_cost")] <- list(location, transfer_cost)
  plan_again(plan, request)
}
