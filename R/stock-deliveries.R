# Deliveries are a table of the `item`, `time` and `quantity` of each, with
# times in periods from now, and the day on which it is `due`, if that is known.
# The policy decides how much of them counts. Promises to customers are such a
# table too. `line` is the row among the catalogue's lines, if there is one.

# The deliveries from a matrix `on_order` or from the catalogue's open orders,
# or NULL if what is on order has no dates.
given_deliveries <- function(on_order, on_hand, x) {
  if (is.null(on_hand)) {
    NULL
  } else if (is.matrix(on_order)) {
    matrix_deliveries(on_order, x)
  } else if (is.null(on_order) && !is.null(x$orders)) {
    open_deliveries(x, "orders")
  } else if (is.null(on_order)) {
    warn_unused_orders(x, on_hand)
    NULL
  }
}

# Sorted by item and time, as the core's search needs. An `overdue` delivery is
# taken to arrive now.
new_deliveries <- function(item, time, quantity, overdue = FALSE,
                           due = NA_real_, line = NA_integer_) {
  lines <- vctrs::data_frame(
    item = as.double(item), time = pmax(0, time, na.rm = TRUE),
    quantity = as.double(quantity), overdue = overdue, due = due, line = line
  )
  vctrs::vec_slice(lines, order(lines$item, lines$time))
}

# The deliveries of the items at these positions, numbered as they are there.
slice_deliveries <- function(lines, at) {
  if (!is.null(lines)) {
    lines$item <- as.double(match(lines$item, at))
    vctrs::vec_slice(lines, order(lines$item, na.last = NA))
  }
}

# The lines of one of the catalogue's `order_books`.
open_deliveries <- function(x, book) {
  lines <- x[[book]]$lines
  stale <- -periods_ahead(x, x[[book]]$listed)
  time <- periods_ahead(x, lines$due)
  bought <- book == "orders"
  if (stale > 0 && nrow(lines) > 0 && (bought || !isTRUE(all(time >= 0)))) {
    warn_lumpy(c(
      "The {if (bought) 'open' else 'customer'} orders were listed
       {counted(stale, period_noun(x$calendar))} ago, so some may
       {if (bought) 'be on hand' else 'have been delivered'} by now, and count
       twice.",
      i = paste0(
        "Give today's list to {.fn add_",
        if (bought) "open_orders" else book, "}."
      )
    ), "stale")
  }
  new_deliveries(
    lines$item, time, lines$quantity, time < 0, lines$due, seq_len(nrow(lines))
  )
}

# Adds the customers' orders to a request. Those that are due now, or cannot be
# read, are added to `reserved`, and the others are its `promises`.
with_promises <- function(request, x) {
  if (is.null(x$customer_orders) || is.null(request$terms[["on_hand"]])) {
    return(request)
  }
  lines <- open_deliveries(x, "customer_orders")
  reserved <- request$terms[["reserved"]] %||% 0
  both <- such_items(reserved > 0 & seq_len(ncol(x)) %in% lines$item, x)
  if (!is.null(both)) {
    inform_lumpy(paste0(
      "Both {.arg reserved} and the customers' orders count, for ", both, "."
    ))
  }
  now <- lines$time == 0 | is.na(lines$quantity)
  if (any(now)) {
    units <- group_sums(lines$quantity[now], lines$item[now], ncol(x))
    request$terms$reserved <- reserved + warn_unknown(units, "reserved", x)
  }
  request$promises <- if (!all(now)) lines[!now, ]
  request
}

# The sum of each item's lines before its own `time`.
units_before <- function(lines, time) {
  if (is.null(lines)) {
    return(0)
  }
  early <- which(lines$time < time[lines$item])
  known_sums(lines$quantity[early], lines$item[early], length(time))
}

# From a matrix of what arrives before each coming period, or on the dates that
# name its columns.
matrix_deliveries <- function(on_order, x) {
  numbers <- is_plain_number(on_order) && !all(is.na(on_order))
  if (!numbers || is.null(rownames(on_order)) && nrow(on_order) != ncol(x)) {
    abort_argument(on_order, "on_order", "a matrix with a row for each item")
  }
  check_numbers(on_order[!is.na(on_order)], "on_order", 0, limits$demand)
  rows <- stats::setNames(seq_len(nrow(on_order)), rownames(on_order))
  if (!is.null(names(rows))) {
    rows <- match_by_name(rows, "on_order", demand_items(x), NULL)
  }
  due <- on_order[rows, , drop = FALSE]
  time <- seq_len(ncol(due)) - 1
  dates <- NA_real_
  names <- as_text(colnames(due))
  if (is_dated(x$calendar) && any(scan_times(names)$dated)) {
    dates <- as.double(read_times(names, check_asked())$values)
    if (anyNA(dates)) {
      abort_lumpy("All columns of {.arg on_order} must have dates, or none.")
    }
    time <- periods_ahead(x, dates)
  }
  at <- which(due != 0 | is.na(due), arr.ind = TRUE, useNames = FALSE)
  new_deliveries(at[, 1], time[at[, 2]], due[at], due = dates[at[, 2]])
}

# Warns if an item column seems to hold stock on order but was not given as
# `on_order`, since that stock would be ordered a second time.
warn_unused_orders <- function(x, on_hand) {
  names <- as.character(names(x$extra))
  if (is.character(on_hand)) names <- setdiff(names, on_hand)
  unused <- Filter(
    function(name) any(loose_numbers(x$extra[[name]]) > 0, na.rm = TRUE),
    names[has_words(names, column_hints[["on_order"]])]
  )
  if (length(unused) > 0) {
    warn_lumpy(c(
      "Column {.val {unused[1]}} is not used, so stock that is on order may be
       ordered again.",
      i = "Count it with {.code on_order = {quoted(unused[1])}}, or leave it
           out with {.code on_order = 0}."
    ), "unused")
  }
}
