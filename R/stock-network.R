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
#' `lead_time`, `price`, `pack_size`, `min_order` and `supplier` belong to the
#' product. Where its rows differ, the highest is used, with a warning. Packs
#' and minimums apply to purchases, and not to transfers.
#'
#' The other terms are `review_period`, `on_hand`, `on_order`, `reserved`,
#' `min_level`, `max_level`, `min_fill_rate` (of a branch), `weight`,
#' `keep_obsolete` and the units of time. Any other is refused.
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
#'   too. The attribute `"transfers"` lists what the warehouse can send now,
#'   starting with the branch whose stock covers least of its demand.
#' @references Graves (1985), A multi-echelon inventory model for a repairable
#'   item with one-for-one replenishment.
#' @seealso [plan_transfers()], `vignette("stock")`
#' @examples
#' set.seed(1)
#' sales <- expand.grid(part = letters[1:5], site = LETTERS[1:6], period = 1:48)
#' sales$quantity <- rpois(nrow(sales), 0.2)
#' fit <- fit_demand(as_demand(sales), "pooled")
#' plan <- optimise_network(fit, "site", 6, 0.5, price = 100, fill_rate = 0.9)
#' xtabs(stock_level ~ part + site, plan)
#' @export
optimise_network <- function(fit, location, lead_time, transfer_time, price,
                             fill_rate = NULL, budget = NULL, ...,
                             warehouse = "central", threads = NULL) {
  fit <- check_fit(fit)
  aim <- catalogue_aim(fill_rate, budget)
  dots <- rlang::list2(...)
  is_unit <- rlang::names2(dots) == "transfer_time_unit"
  given <- given_terms(dots[!is_unit], setdiff(term_names(), network_terms))
  where <- item_locations(fit$data, location)
  warehouse <- check_string(warehouse, "warehouse")
  problem <- priced_terms(fit$data, given, threads)
  if (missing(transfer_time)) {
    abort_argument(arg = "transfer_time", wanted = "a time")
  }
  problem$terms$transfer_time <- item_periods(
    transfer_time, dots[["transfer_time_unit"]] %||% given[["lead_time_unit"]],
    "transfer_time", fit$data
  )
  network <- with_warehouses(fit, where, location, warehouse, problem$threads)
  problem <- network_problem(problem, network)
  problem$aim <- aim
  found <- solve_problem(problem)
  plan <- network_plan(network, problem, found)
  report_optimised(attr(plan, "summary"), nrow(plan), "units", TRUE)
  plan
}

network_terms <- c(
  "lead_time_unit", "review_period", "review_period_unit", "on_hand",
  "on_order", "reserved", "min_level", "max_level", "min_fill_rate", "weight",
  "keep_obsolete", "pack_size", "min_order", "supplier"
)

product_terms <- c("lead_time", "price", "pack_size", "min_order", "supplier")

# Extends a problem from the catalogue's rows to the network's, which include
# the warehouses.
network_problem <- function(problem, network) {
  x <- network$fit$data
  added <- seq_len(ncol(x)) > length(problem$items)
  central <- network$hub == seq_len(ncol(x))
  terms <- lapply(problem$terms, \(x) if (length(x) > 1) x[network$like] else x)
  for (name in intersect(product_terms, names(terms))) {
    terms[[name]] <- product_values(terms[[name]], name, network, added)
  }
  blank <- function(names, rows) {
    for (name in intersect(names, names(terms))) {
      none <- c(blank_terms, on_hand = 0)[[name]]
      terms[[name]] <<- ifelse(rows, none, terms[[name]])
    }
  }
  blank(c("on_hand", "on_order", "reserved", "min_level", "max_level"), added)
  blank("min_fill_rate", central)
  blank(c("pack_size", "min_order"), !central)
  terms$lead_time <- ifelse(central, terms$lead_time, terms$transfer_time)
  check_cover(terms$lead_time + terms$review_period)
  terms$transfer_time <- NULL
  problem$terms <- c(terms, list(
    warehouse = as.double(network$hub), share = network$share
  ))
  problem$items <- demand_items(x)
  problem$given_bounds <- terms[names(problem$given_bounds)]
  # A branch's demand matters over the supplier's lead time too.
  wait <- ceiling(terms$lead_time[network$hub]) * !central
  with_model(problem, network$fit, later = replace(wait, is.na(wait), 0))
}

# The highest of each product's values.
product_values <- function(values, name, network, added) {
  if (length(values) == 1) {
    return(values)
  }
  most <- highest_in_group(values, network$hub)
  blank <- values %in% 0 & name != "lead_time"
  items <- such_items(values != most & !blank & !added, network$fit$data)
  if (!is.null(items)) {
    warn_lumpy(c(
      paste0("The product has another {.arg {name}} than ", items, "."),
      i = "Each product's highest is used."
    ), "contradiction")
  }
  most
}

# The plan for the levels that the optimiser `found`. It is solved a second
# time, so that each warehouse's order covers its branches' requests.
network_plan <- function(network, problem, found) {
  aim <- problem$aim
  check_affordable(found$cost, aim)
  fill_rate <- min(1, ratio(found$gain, found$worth))
  warn_of_aim(fill_rate, aim, 0, NULL)
  hub <- network$hub
  central <- hub == seq_along(hub)
  level <- found$stock_level
  total <- function(x) known_sums(x, hub, length(hub))
  terms <- problem$terms
  terms[c("warehouse", "share")] <- NULL
  terms <- c(terms, list(
    target = fill_rate,
    optimum = replace(level, found$rule %in% "no price", NA),
    supplied_by = replace(network$where$place[hub], central, NA),
    own_share = replace(network$share, !central, 1),
    central_share = ratio(level, total(level))[hub], backlog = found$backlogs,
    backlog_variance = found$backlog_variances
  ))
  requests <- found$order_quantity * !central
  if (length(requests) > 0) terms$transferred <- -total(requests)
  problem$aim <- NULL
  problem$terms <- terms
  found <- c(solve_problem(problem), counted = found$cost)
  problem$terms$optimum <- NULL
  plan <- new_plan(network$fit, problem, found)
  summary <- plan_summary(plan, found, fill_rate, found$counted)
  transfers <- if (length(requests) > 0) {
    spare <- (plan$on_hand - (plan[["reserved"]] %||% 0)) * central
    cover <- (free_stock(plan) + plan$on_order) / plan$expected_demand
    lines <- transfer_lines(network$where, spare, requests, cover)
    transfers_table(lines, network$where, plan$price)
  }
  structure(plan, summary = summary, transfers = transfers)
}
