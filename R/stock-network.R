#' Plan a warehouse and its branches together
#'
#' @description
#' `optimise_network()` plans for a warehouse that buys each product and
#' supplies the branches. It sets the warehouse's level and the branches' levels
#' together, for one fill rate over all customers or for a budget. A slow part
#' can then be held once at the warehouse, and not at every branch.
#'
#' ```r
#' optimise_network(fit, location = "site", lead_time = 6,
#'                  transfer_time = 0.5, price = "price", fill_rate = 0.9)
#' ```
#'
#' @details
#' A branch waits for the transfer, and waits longer when the warehouse is out
#' of stock. The mean and variance of what the warehouse then owes it come from
#' the warehouse's backorders and the branch's own sizes of demand (Graves,
#' 1985; Sherbrooke's VARI-METRIC). The warehouse is taken to fill the oldest
#' requests first.
#'
#' The warehouse is forecast from its branches' total, which allows for branches
#' whose demands rise and fall together. Up to 17 levels are tried for it, and
#' the money is shared out as in [optimise_stock()].
#' @section Products and terms:
#' A product need not sell in every branch. If the catalogue has rows for the
#' `warehouse` already, from its own sales or from `add_item_data(add_new =
#' TRUE)`, those hold its stock and bounds, and its own customers are served
#' from its level. Otherwise it has no stock and no bounds.
#'
#' The lead time, the price, the costs and the supplier's terms belong to the
#' product. Where its rows differ, the highest is used, with a warning. Packs,
#' minimums, order costs and `cash` apply to purchases, and not to transfers.
#' `cash` needs a `fill_rate` or a `budget` too. `min_fill_rate` is a branch's.
#'
#' [lumpy-terms] lists the other terms that a network takes. With a
#' `transfer_cost`, which may be 0, a branch's surplus moves to other places
#' before anything is bought, as in [plan_transfers()].
#'
#' @inheritParams optimise_stock
#' @inheritParams plan_transfers
#' @param lead_time Numbers: the supplier's [lead time][lumpy-terms] to the
#'   warehouse.
#' @param transfer_time Numbers, in any form that `lead_time` takes: the time
#'   from the warehouse to each branch. Its unit is `transfer_time_unit`, or
#'   else any `lead_time_unit`.
#' @param ... Further terms, by name: see Products and terms.
#' @param warehouse String: the warehouse's name as a location.
#' @return A [plan][lumpy-plan] like that of [optimise_stock()], with a row for
#'   each product's warehouse. That row's demand is the product's total, and
#'   `own_share` is the part of a row's demand that comes directly from
#'   customers. A branch is `supplied_by` the warehouse, and its `lead_time` is
#'   the transfer time. `backlog` and `backlog_variance` are the mean and
#'   variance of the units that the warehouse owes it. `central_share` is the
#'   part of the product's levels that is at the warehouse.
#'
#'   With `on_hand`, a branch's `order_quantity` is what it asks the warehouse
#'   for, so its `order_value` is 0. The warehouse's order covers those requests
#'   too. `tidy(plan, "transfers")` lists what the warehouse can send now. If it
#'   has too little, it shares that so that the branches would run out together.
#' @references Graves (1985), A multi-echelon inventory model for a repairable
#'   item with one-for-one replenishment.
#' @seealso [plan_transfers()], [update.lumpy_plan()], `vignette("stock")`
#' @examples
#' set.seed(1)
#' sales <- expand.grid(part = letters[1:5], site = LETTERS[1:6], period = 1:48)
#' sales$quantity <- rpois(nrow(sales), 0.2)
#' fit <- fit_demand(as_demand(sales), "pooled")
#' plan <- optimise_network(fit, "site",
#'   lead_time = 6, transfer_time = 0.5, price = 100, fill_rate = 0.9
#' )
#' xtabs(stock_level ~ part + site, plan)
#' @export
optimise_network <- function(fit, location, lead_time, transfer_time, price,
                             fill_rate = NULL, budget = NULL, ...,
                             warehouse = "central", threads = NULL) {
  fit <- check_fit(fit)
  given <- given_terms(rlang::list2(...), "network")
  make_plan("network", fit, given, threads)
}
