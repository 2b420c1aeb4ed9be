#' Add customers' orders to a catalogue or a fit
#'
#' @description
#' `add_customer_orders()` reads demand that is known and dated, such as a
#' project or an overhaul. A plan that has `on_hand` buys it on top of the
#' forecast, in time and no sooner.
#'
#' ```r
#' fit <- add_customer_orders(fit, "projects.csv")
#' ```
#'
#' The table is read as by [add_open_orders()], and replaces any earlier one.
#' List only what the forecast does not stand for. Everyday orders that have yet
#' to be shipped are part of the usual demand, and would count twice.
#'
#' @section When it is bought:
#' A line is bought at the last review whose order arrives by its date. If the
#' lead time varies, it is bought two standard deviations earlier. The plan
#' shows what this review is for as `promised`, and the rest as
#' `promised_later`. An open order that comes in time for a line is taken to be
#' for it. A warehouse buys in time for its branches' lines.
#'
#' A line with no date, or one that is due already, is added to the term
#' `reserved`. [review_stock()] lists a line that cannot be met in time.
#'
#' @section Once it is delivered:
#' A project in the sales history would raise the forecast, as if it might come
#' again. Leave its lines out when you read the sales, with a `filter` such as
#' `Type != "project"`, which `update()` then repeats. If they cannot be told
#' apart, give that item and period to [mark_stockouts()], so that the period
#' tells nothing.
#' @inheritParams add_open_orders
#' @param quantity String or whole number: the column of what has yet to be
#'   delivered. Or two columns: what was ordered, and what has been delivered.
#' @return `x`, with the orders.
#' @examples
#' sales <- ts(cbind(bolt = rep(10, 24), seal = 10), 2024, frequency = 12)
#' project <- data.frame(part = "bolt", quantity = 200, due = "2026-07-10")
#' fit <- fit_demand(add_customer_orders(sales, project))
#' plan <- plan_stock(fit, lead_time = 2, review_period = 1, on_hand = 30)
#' plan[c("item", "order_quantity", "promised", "promised_later")]
#' project_stock(plan[1, ], 7)[c("period", "order_quantity", "promised")]
#' @export
add_customer_orders <- function(x, data, ..., quantity = NULL, due = NULL) {
  if (missing(x)) check_is_data(x, "x")
  UseMethod("add_customer_orders")
}

#' @export
add_customer_orders.default <- function(x, data, ..., quantity = NULL,
                                        due = NULL) {
  x <- to_demand(x)
  data <- check_table(data, "data")
  asked <- asked_of_caller(
    if (is.data.frame(data)) names(data), rlang::enquos(...), order_arguments()
  )
  x$customer_orders <- read_orders(
    x, data, asked, "add_customer_orders", "promised"
  )
  x
}
