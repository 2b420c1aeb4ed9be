# A catalogue's open `orders` from suppliers, and its `customer_orders`, are
# each a list of `lines` and `listed`. `listed` is the start of the first period
# after the history, as it stood when the orders were added. Each line has an
# `item`, as a position; a `quantity`, which is NA if it could not be read; and
# the time when it is `due`, or NA. Times are numbers: days since 1970, or
# period numbers. Lines may have their `own` further columns, as a table. Those
# that fit no item are `unmatched`, and have its code as their `item`.

order_books <- c("orders", "customer_orders")

new_orders <- function(x, item = NULL, quantity = NULL, due = NULL) {
  lines <- tibble::tibble(
    item = as.integer(item), quantity = as.double(quantity),
    due = as.double(due)
  )
  list(lines = lines, listed = as.double(period_at(x$calendar, nrow(x) + 1)))
}

# The orders of these `items`, renumbered in that order.
slice_orders <- function(orders, items) {
  if (!is.null(orders)) {
    orders$lines$item <- match(orders$lines$item, items)
    replace(orders, "lines", list(orders$lines[!is.na(orders$lines$item), ]))
  }
}

is_orders <- function(orders, n) {
  lines <- orders$lines
  identical(names(lines)[1:3], c("item", "quantity", "due")) && all(
    is.data.frame(lines), isTRUE(is.finite(orders$listed)),
    lines$item %in% seq_len(n), is.double(lines$due), is.double(lines$quantity),
    cpp_is_within(lines$quantity, 0, limits$demand), !is.infinite(lines$due)
  )
}

# How many periods, whole or not, these times lie after the end of the history.
periods_ahead <- function(x, time) {
  calendar <- x$calendar
  known <- unique(time[!is.na(time)])
  at <- time_position(x, known)
  start <- as.double(period_at(calendar, at))
  length <- as.double(period_at(calendar, at + 1)) - start
  (at - nrow(x) - 1 + (known - start) / length)[match(time, known)]
}

# The reverse: the day, or the period, in which each time ahead falls.
day_ahead <- function(x, time) {
  known <- unique(time[is.finite(time)])
  at <- nrow(x) + 1 + floor(known + 1e-9)
  start <- as.double(period_at(x$calendar, at))
  length <- as.double(period_at(x$calendar, at + 1)) - start
  day <- start + floor((known - floor(known + 1e-9)) * length + 1e-6)
  day[match(time, known)]
}

# Such times as dates, if the catalogue has any.
as_calendar_time <- function(x, time) {
  if (is_dated(x$calendar)) as_date(time) else time
}
