# A request is what was asked of a plan. It has the fields of a problem (see
# stock-problem.R), with the terms as they were read and not yet combined, and:
#
# * `verb` and `given`: which function was called, and its terms as typed;
# * `edits`: what the planner set for single items (see stock-edits.R);
# * `previous`: the last plan's row for each item;
# * `base`: for a network, the fit that was given, without the warehouses.

# Checks the terms that a user has `given`. The engine does not check them
# again. A `network` is from network_rows().
stock_request <- function(x, given, goal, verb, threads, network = NULL) {
  check_needs(given, goal, verb)
  given <- with_suppliers_days(given, x)
  deliveries <- given_deliveries(given[["on_order"]], given[["on_hand"]], x)
  request <- new_problem(
    demand_items(x), goal, read_terms(given, deliveries, x),
    check_flag(given$lost_sales %||% FALSE, "lost_sales"),
    check_choice(given$count %||% "units", "count", c("units", "demands")),
    check_threads(threads)
  )
  request$named <- length(own_names(x)) > 0
  request$deliveries <- deliveries
  if (!verb %in% c("replay", "curve")) request <- with_promises(request, x)
  request$cash <- if (!is.null(given$cash)) check_money(given$cash, "cash")
  request$keep_obsolete <- check_flag(
    given$keep_obsolete %||% FALSE, "keep_obsolete"
  )
  request$verb <- verb
  request$given <- given[!names(given) %in% c("previous", "overrides")]
  if (goal == "optimised") {
    check_priced(request)
    if (is_by_item(given$fill_rate)) {
      request$terms$target <- item_targets(given$fill_rate, "fill_rate", x)
    }
  }
  if (!is.null(network)) {
    request <- network_request(request, network)
    x <- network$data
  } else if (!is.null(given$location)) {
    request$terms <- with_places(request$terms, x, given$location)
    request$terms$transfer_cost <- request$terms[["transfer_cost"]] %||% 0
  }
  with_planner(request, given, x)
}

read_terms <- function(given, deliveries, x) {
  terms <- list()
  if (!is.null(deliveries)) {
    # The dated deliveries hold all that is on order, so `on_order` is 0. It is
    # NA for an item with a line that could not be read.
    unread <- deliveries$item[is.na(deliveries$quantity)]
    terms$on_order <- warn_unknown(
      replace(numeric(ncol(x)), unread, NA), "on_order", x
    )
    given$on_order <- NULL
  }
  given["lead_time"] <- list(given[["lead_time"]] %||% lead_time_column(x))
  given <- c(given, lead_time_sd = 0, review_period = 0)
  readers <- term_field("read")
  for (name in intersect(names(readers), names(given))) {
    values <- readers[[name]](given[[name]], name, x, c(terms, given))
    if (!is.list(values)) values <- stats::setNames(list(values), name)
    terms <- c(terms, values)
  }
  terms
}

check_needs <- function(given, goal, verb) {
  given <- Filter(Negate(isFALSE), given)
  # A backtest simulates its own stock.
  known <- c(names(given), term_kinds(given), if (verb == "replay") "on_hand")
  needs <- term_field("needs")
  if (goal != "cost") {
    needs$holding_cost <- "order_cost"
    needs$holding_rate <- c(needs$holding_rate, "order_cost")
  }
  if (verb == "plan" && identical(given$count, "demands")) {
    needs$count <- "fill_rate"
  }
  if (goal == "optimised" && !"price" %in% known) {
    abort_argument(NULL, "price", "numbers, or the name of an item column")
  }
  for (name in intersect(known, names(needs))) {
    absent <- setdiff(needs[[name]], known)
    if (length(absent) > 0) {
      abort_lumpy("{.arg {name}} needs {.arg {absent}} too.")
    }
  }
}

# Adds the last plan and the planner's own bounds, and checks the terms against
# each other.
with_planner <- function(request, given, x) {
  asked <- request$terms
  crossed <- any(asked$min_level > asked$max_level, na.rm = TRUE)
  previous <- if (!is.null(given$previous)) read_previous(given$previous)
  request <- with_previous(request, previous, x)
  if (!is.null(given$overrides)) {
    request$edits <- with_overrides(
      request$edits, given$overrides, x, isTRUE(previous$partial)
    )
  }
  terms <- request_problem(request, x)$terms
  in_data <- is.character(given$min_level) || is.character(given$max_level)
  check_bounds(terms, x, in_data || !is.null(previous$table) && !crossed)
  check_last_orders(terms, x)
  check_supplier_minimums(asked$supplier_minimum, terms$supplier_minimum, x)
  request
}

# The goal of a plan that is made item by item.
item_goal <- function(given) {
  costs <- c("holding_cost", "shortage_cost") %in% term_kinds(given)
  # An order cost needs a holding cost under any goal.
  if ("order_cost" %in% names(given)) costs <- costs & costs[2]
  asked <- c(
    service_level = "service_level" %in% names(given),
    fill_rate = "fill_rate" %in% names(given), cost = any(costs)
  )
  if (sum(asked) > 1) {
    abort_lumpy(
      "Give only one of {.arg service_level}, {.arg fill_rate} and the costs
       ({.arg holding_cost} with {.arg shortage_cost})."
    )
  }
  if (sum(costs) == 1) {
    abort_lumpy("Give both {.arg holding_cost} and {.arg shortage_cost}.")
  }
  names(which.max(asked))
}
