#' Which open orders to chase, move, reduce or cancel
#'
#' @description
#' `review_orders()` goes through the lines of [add_open_orders()], and says
#' what to do about each:
#'
#' ```r
#' lines <- review_orders(plan)
#' lines[lines$action != "keep", ]
#' ```
#'
#' It asks when the plan's own policy would buy each line's stock, given the
#' stock on hand and the item's earlier lines. Once suppliers have agreed to the
#' changes, plan again with the new list, since a line that is brought forward
#' may take the place of a new order.
#'
#' @section Actions:
#' * `"cancel"` and `"reduce"`: the stock would still be above the level after
#'   two years, or would outlast the item's demand. An item that the plan does
#'   not stock keeps only what customers wait for. A line is reduced to whole
#'   packs and to no less than the minimum order, and only by a fifth or more.
#' * `"put back"`: the item has its level without the line. The new date is so
#'   early that the policy has a chance of only one in ten of ordering sooner.
#'   The move is at least a month, and two review periods.
#' * `"bring forward"`: the item will more likely than not run out first, or the
#'   line comes so late that the plan would buy the same stock again. The move
#'   is at least a week, and a quarter of a period.
#' * `"chase"`: the line is overdue, and is still wanted.
#' * `"keep"`: anything else.
#'
#' A line that comes in time for a [customer's order][add_customer_orders] is
#' not put back, and one without a date is not moved. A line is kept if
#' its item has no plan, or is not in the catalogue. Those and the lines without
#' a date are named in a warning. Nothing is cut that a last-time buy would
#' need. A supplier's minimum and any charge for cancelling are not considered.
#' @inheritParams review_stock
#' @param min_value Number: a line is not cancelled, reduced or put back for
#'   less money than this, or for fewer units if the plan has no prices. `NULL`
#'   means a thousandth of all the lines, or a tenth of the average line if that
#'   is less.
#' @return A tibble with a row for each line: `item`, any keys, the line's own
#'   columns, any `supplier`, its `quantity` and when it is `due`; and then
#'   `action`, `new_due`, `new_quantity` and `value`. The value is that of the
#'   units that are cut, moved or chased.
#' @examples
#' sales <- ts(cbind(bolt = rep(10, 24), seal = 10), 2024, frequency = 12)
#' orders <- data.frame(
#'   order = c("PO1", "PO2", "PO3"), part = c("bolt", "bolt", "seal"),
#'   quantity = c(10, 400, 25), due = as.Date("2026-02-01") + c(0, 14, 28)
#' )
#' fit <- fit_demand(add_open_orders(sales, orders))
#' plan <- plan_stock(fit, 2, review_period = 1, on_hand = c(90, 5), price = 5)
#' review_orders(plan)
#' @export
review_orders <- function(plan, ..., min_value = NULL) {
  check_dots(...)
  plan <- current_plan(plan)
  check_has_stock(plan)
  if (!is.null(min_value)) check_money(min_value, "min_value")
  book <- order_book(plan, min_value)
  doubts <- list(
    unmatched = list(!book$item %in% plan$item, "no item of the plan"),
    missing = list(
      book$item %in% plan$item[is.na(plan$order_quantity)], "no plan"
    ),
    undated = list(is.na(book$due) & !all(is.na(book$due)), "no due date")
  )
  for (kind in names(Filter(\(doubt) any(doubt[[1]]), doubts))) {
    rows <- doubts[[kind]][[1]]
    warn_lumpy(
      "There is {doubts[[kind]][[2]]} for {counted(sum(rows), 'open line')}:
       {quoted_few(unique(book$item[rows]), 5)}. Such a line is not
       {if (kind == 'undated') 'moved' else 'changed'}.", kind,
      rows = book[rows, ]
    )
  }
  book
}

order_book <- function(plan, min_value = NULL) {
  case <- current_case(with_whole_products(plan))
  x <- case$fit$data
  problem <- book_problem(case)
  lines <- problem$deliveries
  horizon <- 2 * periods_a_year(x$calendar, 12)
  wanted <- if (nrow(lines) > 0) {
    cpp_order_book(with_forecasts(problem, case$fit, later = horizon), horizon)
  }
  lines$due <- ifelse(
    is.na(lines$due) & lines$time > 0, day_ahead(x, lines$time), lines$due
  )
  advice <- order_advice(lines, wanted %||% lines, case, min_value)
  orders <- attr(plan, "fit")$data$orders
  listed <- is.null(attr(plan, "request")$given[["on_order"]])
  rows <- order(lines[["line"]] %||% lines$item)
  rows <- rows[lines$item[rows] <= nrow(plan)]
  book <- book_table(
    plain_frame(case$plan, lines$item[rows], names(item_frame(x))),
    if (listed) orders$lines[["own"]][lines[["line"]][rows], ],
    case$plan[["supplier"]][lines$item[rows]], advice[rows, ]
  )
  whole <- nrow(plan) == length(attr(plan, "request")$items)
  odd <- if (whole && listed) orders[["unmatched"]]
  if (NROW(odd) == 0) {
    return(book)
  }
  due <- as_calendar_time(x, odd$due)
  vctrs::vec_rbind(book, book_table(
    odd["item"], odd[["own"]], NULL, tibble::tibble(
      quantity = odd$quantity, due = due, action = "keep", new_due = due,
      new_quantity = odd$quantity, value = 0
    )
  ))
}

# A line's `own` column that has the name of one of the others gets a prefix.
book_table <- function(ids, own, supplier, advice) {
  own <- as.list(own)
  ours <- plain_header(c(names(ids), names(advice)))
  taken <- plain_header(names(own)) %in% ours
  names(own) <- paste0(ifelse(taken, "own_", ""), names(own))
  if ("supplier" %in% tolower(names(own))) supplier <- NULL
  vctrs::vec_cbind(
    ids, !!!own,
    supplier = supplier, advice, .name_repair = quiet_names
  )
}

# Each item's own problem with the plan's levels, and with all that is on order
# as lines.
book_problem <- function(case) {
  plan <- case$plan
  problem <- item_problem(case)
  problem$terms$stock_level <- standing_levels(plan)
  problem$terms$gap <- reorder_gaps(plan)
  if (is_network(plan)) {
    sites <- c("share", if (!is.null(problem$promises)) c("product", "branch"))
    problem$terms[sites] <- case$problem$terms[sites]
  }
  if (is.null(problem$deliveries)) {
    at <- which(plan$on_order > 0)
    problem$deliveries <- new_deliveries(at, 0 * at, plan$on_order[at])
    problem$terms$on_order <- 0 * plan$on_order
  }
  lines <- problem$deliveries
  replace(problem, "deliveries", list(lines[!lines$quantity %in% 0, ]))
}

# What to do about `lines`, given the time and quantity that are `wanted`.
order_advice <- function(lines, wanted, case, min_value) {
  x <- case$fit$data
  plan <- case$plan
  price <- plan[["price"]][lines$item] %||% rep(NA_real_, nrow(lines))
  weight <- replace(price, is.na(price), stats::median(price, na.rm = TRUE))
  weight[is.na(weight)] <- 1
  all <- sum(weight * lines$quantity, na.rm = TRUE)
  least <- min_value %||% (all * min(1e-3, 0.1 / nrow(lines)))
  year <- periods_a_year(x$calendar, 12)
  review <- plan$review_period[lines$item]
  cut <- lines$quantity - wanted$quantity
  move <- replace(wanted$time - lines$time, is.na(lines$due), 0)
  day <- wanted_days(wanted$time, lines$item, case)
  cuts <- cut >= 0.2 * lines$quantity & cut * weight >= least
  later <- move >= pmax(year / 12, 2 * review) - 1e-9 &
    lines$quantity * weight >= least
  sooner <- -move >= max(year / 52, 0.25) & day < lines$due
  needed <- wanted$quantity > 0 & !is.na(plan$order_quantity[lines$item])
  actions <- list(
    cancel = cuts & wanted$quantity == 0, reduce = cuts, "put back" = later,
    "bring forward" = sooner, chase = lines$overdue & needed, keep = TRUE
  )
  action <- character(nrow(lines))
  for (name in rev(names(actions))) action[actions[[name]] %in% TRUE] <- name
  cuts <- cuts %in% TRUE
  new_due <- ifelse((later | sooner) %in% TRUE, day, lines$due)
  new_due[action == "cancel"] <- NA
  tibble::tibble(
    quantity = lines$quantity, due = as_calendar_time(x, as.double(lines$due)),
    action = action,
    new_due = as_calendar_time(x, as.double(new_due)),
    new_quantity = as.double(ifelse(cuts, wanted$quantity, lines$quantity)),
    value = as.double(
      ifelse(action == "keep", 0, price * ifelse(cuts, cut, lines$quantity))
    )
  )
}

# A time within the lead time gets a day that is within it too.
wanted_days <- function(time, item, case) {
  x <- case$fit$data
  day <- day_ahead(x, time)
  terms <- case$problem$terms
  if (is_dated(x$calendar)) {
    lead <- case$plan$lead_time[item]
    unit <- rep_len(terms$lead_unit %||% "period", ncol(x))[item]
    end <- lead_time_ends(lead, unit, x$calendar, nrow(x))
    day <- ifelse(time <= lead, pmin(day, end, na.rm = TRUE), day)
  }
  day
}
