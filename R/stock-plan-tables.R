#' A plan's totals, orders and changes as tables
#'
#' @description
#' `tidy()` summarises a plan as one of the tables that [write_plan()] puts in a
#' workbook. If you have edited the plan, it is planned again first.
#'
#' ```r
#' tidy(plan)
#' tidy(plan, "orders")
#' ```
#'
#' | `table` | a row for | columns |
#' |---|---|---|
#' | `"totals"` | the plan | see below |
#' | `"orders"` | each item to order | its quantity, value and stock |
#' | `"suppliers"` | each supplier | lines, value, minimum, what was put off |
#' | `"transfers"` | each line between locations | see [plan_transfers()] |
#' | `"changes"` | each level that changed | both levels, why, and the `value` |
#' | `"overrides"` | each item with bounds of your own | both bounds |
#' | `"stock"` | each `part` of the stock on hand | its `units` and `value` |
#'
#' The totals are `items`, `unstocked`, the expected `fill_rate` in units,
#' `demands_met`, which is the share of demands met in full, and
#' `unstocked_demand`, the share of expected units at items with no stock. These
#' shares are of all demand, including any that a goal leaves out. With prices
#' there are `stock_value` and `value_fill_rate`. With stock on hand there are
#' `order_lines` and `order_fill_rate`, and with both `order_value`,
#' `on_hand_value` and any `put_off_value`. Changes need a plan that was made
#' with `previous`, and come largest first.
#'
#' Stock is `"within the level"` up to the item's level and the customers'
#' orders that this review is for. What is `"above the level"` is promised for
#' later, or should sell within two years and before any end date. The rest is
#' `"excess"`. Stock is `"dead"` if its item is obsolete or has never sold, and
#' has no level.
#'
#' @param x A result of [plan_stock()] or [optimise_stock()].
#' @param table String: which table.
#' @param ... Must be empty.
#' @return A tibble, which has no rows if the plan has nothing for it.
#' @examples
#' fit <- fit_demand(cbind(bolt = c(0, 2, 0, 1), seal = c(5, 0, 0, 0)))
#' plan <- plan_stock(fit, 2, on_hand = 1, price = c(1, 9), supplier = "Acme")
#' tidy(plan)
#' tidy(plan, "suppliers")
#' @export
tidy.lumpy_plan <- function(x, table = "totals", ...) {
  check_dots(...)
  table <- check_choice(table, "table", c(
    "totals", "orders", "suppliers", "transfers", "changes", "overrides",
    "stock"
  ))
  case <- bare_case(x, "x")
  tibble::as_tibble(switch(table,
    totals = plan_figures(case),
    orders = order_lines(case$plan, case),
    suppliers = supplier_totals(case$plan),
    transfers = attr(case$plan, "transfers"),
    changes = changed_levels(case),
    overrides = own_bounds(with_given_bounds(case$plan)),
    stock = stock_parts(case)
  ))
}

is_bought <- function(plan) {
  plan[["order_quantity"]] > 0 & is_purchased(plan)
}

# The plan's totals, as a list. A total is left out if the plan lacks a term
# that it needs, such as prices.
plan_figures <- function(case) {
  plan <- case$plan
  price <- plan[["price"]]
  total <- function(x) if (length(x) > 0) sum(x, na.rm = TRUE)
  rate <- case[["rate"]] %||% case_levels(case, 0)$rate
  own <- plan[["own_share"]] %||% 1
  rate <- rate * own
  demands <- case_demands(case)
  fill <- function(weight, each = plan$expected_fill_rate) {
    weight <- weight + 0 * each
    if (length(weight) > 0) ratio(total(weight * each), total(weight))
  }
  Filter(length, list(
    items = nrow(plan), unstocked = total(plan$stock_level == 0),
    fill_rate = fill(rate), value_fill_rate = fill(rate * price),
    stock_value = total(plan[["stock_value"]]),
    order_lines = total(is_bought(plan)),
    order_fill_rate = if (!is.null(plan[["order_quantity"]])) {
      fill(rate, plan[["order_fill_rate"]])
    },
    order_value = total(plan[["order_value"]]),
    on_hand_value = total(price * pmax(0, plan[["on_hand"]])),
    put_off_value = total(price * plan[["put_off"]]),
    demands_met = fill(demands$demand_rate * own, demands$demands_met),
    unstocked_demand = fill(rate, plan$stock_level == 0)
  ))
}

stock_parts <- function(case) {
  plan <- case$plan
  if (is.null(plan[["on_hand"]])) {
    return(NULL)
  }
  known <- \(x) replace(x, is.na(x), 0)
  held <- pmax(0, known(plan$on_hand))
  x <- case$fit$data
  units <- \(name) known(plan[[name]] %||% 0)
  wanted <- known(standing_levels(plan)) + units("reserved") +
    units("promised") - pmin(0, units("transferred"))
  dead <- is_dead(plan)
  sells <- pmin(
    two_years_demand(case),
    end_times(case$problem$terms, x) * case$fit$state$rate - wanted
  )
  sells <- pmax(0, known(sells)) * (!dead) + units("promised_later")
  within <- pmin(held, wanted)
  above <- pmin(held - within, sells)
  rest <- held - within - above
  parts <- cbind(within, above, rest * !dead, rest * dead)
  priced <- !is.null(plan[["price"]])
  list(
    part = c("within the level", "above the level", "excess", "dead"),
    units = unname(colSums(parts)),
    value = unname(colSums(parts * if (priced) units("price") else NA))
  )
}

order_lines <- function(plan, case, review = NULL) {
  plan$to_review <- review$kind[match(plan$item, review$item)]
  size <- plan[["order_value"]] %||% plan[["order_quantity"]] %||% 0
  rows <- which(is_bought(plan))
  supplier <- plan[["supplier"]][rows] %||% character(length(rows))
  rows <- rows[order(supplier, -size[rows], method = "radix")]
  plain_frame(plan, rows, c(
    names(item_frame(case$fit$data)), "supplier", "order_quantity", "price",
    "order_value", "on_hand", "reserved", "on_order", "stock_level",
    "lead_time", "status", "to_review", "rule", "reorder_point", "put_off",
    "brought_forward", "promised", "next_review"
  ))
}

supplier_totals <- function(plan) {
  if (is.null(plan[["supplier"]]) || is.null(plan[["order_quantity"]])) {
    return(NULL)
  }
  supplier <- as_text(plan[["supplier"]])
  names <- sort(unique(supplier), method = "radix")
  at <- match(supplier, names)
  total <- function(x) if (length(x) > 0) known_sums(x, at, length(names))
  totals <- vctrs::data_frame(
    supplier = replace(names, !nzchar(names), "(none)"),
    order_lines = total(is_bought(plan)),
    order_value = total(plan[["order_value"]]),
    minimum_value = plan[["supplier_minimum"]][match(names, supplier)],
    brought_forward_value = total(plan[["price"]] * plan[["brought_forward"]]),
    put_off_value = total(plan[["price"]] * plan[["put_off"]])
  )
  totals[totals$order_lines + (totals[["put_off_value"]] %||% 0) > 0, ]
}

changed_levels <- function(case) {
  plan <- case$plan
  if (is.null(plan[["change"]])) {
    return(NULL)
  }
  plan$stock_level <- standing_levels(plan)
  before <- replace(plan$previous_level, is.na(plan$previous_level), 0)
  units <- plan$stock_level - before
  plan$value <- units * (plan[["price"]] %||% NA_real_)
  rows <- which(plan$change != "unchanged")
  plain_frame(plan, rows[order(-abs(plan$value[rows]), -abs(units[rows]))], c(
    names(item_frame(case$fit$data)), "previous_level", "stock_level", "change",
    "value"
  ))
}
