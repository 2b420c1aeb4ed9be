#' Add open purchase orders to a catalogue or a fit
#'
#' `add_open_orders()` reads a list of purchase-order lines that have yet to be
#' delivered, so that a plan does not order the same stock again. A plan counts
#' them whenever it is given `on_hand` and no `on_order`.
#'
#' ```r
#' fit <- add_open_orders(fit, "open_orders.csv")
#' plan_stock(fit, lead_time = 2, on_hand = "on_hand")
#' ```
#'
#' The list replaces any earlier one. Every line is a separate order, and an
#' item with no line has nothing on order. A line keeps its other columns, such
#' as its number and supplier, for [review_orders()].
#'
#' @section Due dates:
#' An order that is due within the lead time counts in full. A later one counts
#' only as far as the item can wait for it: see [lumpy-terms]. An order with no
#' date is taken to arrive at once. So is an order that was due before the end
#' of the history, and [review_stock()] lists it as overdue.
#'
#' @section Reading the lines:
#' Each line must identify one item, so the table needs a column for every key
#' that tells the items apart, such as product and store.
#'
#' If some lines are marked as cancelled, closed, quotes or returns, in words
#' that lumpy knows, an error asks you which lines are open. Use `filter` to
#' leave out any other lines that are not open.
#'
#' A line with more received than was ordered counts as 0. A line that matches
#' no item, or cannot be read, is named in a warning. A plan gives no order to
#' an item whose open quantity is unknown.
#'
#' @inheritParams add_item_data
#' @param quantity String or whole number: the column of what has yet to come.
#'   Or two columns: what was ordered, and what has been received.
#' @param due String or whole number: the column of the dates on which the lines
#'   are due. `FALSE` if there is none.
#' @return `x`, with the orders. `[` and `update()` keep them, and a plan warns
#'   if periods have been added since they were listed.
#' @seealso [add_item_data()], and [lumpy-tables] for how a table is read.
#' @examples
#' sales <- ts(cbind(bolt = rep(10, 24), seal = 10), 2024, frequency = 12)
#' orders <- data.frame(
#'   part = c("bolt", "bolt", "seal"), open_quantity = c(10, 10, 50),
#'   due_date = c("2026-01-20", "2026-02-15", "2026-09-01")
#' )
#' fit <- fit_demand(add_open_orders(sales, orders))
#' plan <- plan_stock(fit, lead_time = 2, review_period = 1, on_hand = 5)
#' plan[c("item", "stock_level", "on_order", "due_later", "order_quantity")]
#' @export
add_open_orders <- function(x, data, ..., quantity = NULL, due = NULL) {
  if (missing(x)) check_is_data(x, "x")
  UseMethod("add_open_orders")
}

#' @export
add_open_orders.default <- function(x, data, ..., quantity = NULL, due = NULL) {
  x <- to_demand(x)
  data <- check_table(data, "data")
  asked <- asked_of_caller(
    if (is.data.frame(data)) names(data), rlang::enquos(...), order_arguments()
  )
  x$orders <- read_orders(x, data, asked, "add_open_orders", "on order")
  x
}

order_arguments <- function() {
  c(table_arguments, "unit_sizes", "period")
}

# The lines of a table, as new_orders() has them. `name` is the function that
# was called, and `state` says what the lines' units are.
read_orders <- function(x, data, asked, name, state) {
  read <- unless_empty(read_any(
    data, asked, \(source, asked) find_orders(source, x, asked),
    \(table, asked) join_orders(table, x, asked),
    joining_call(name, data, "data")
  ))
  if (is.null(read)) {
    inform_lumpy("There are no lines, so nothing is {state}.")
    return(new_orders(x))
  }
  report_join(read, read$value$table[c("quantity", "due")])
  read$value$orders
}

join_orders <- function(table, x, asked) {
  note_guessed_roles(table, asked, table[c("quantity", "due")])
  table <- without_subtotals(joined_rows(table, asked), asked)
  if (!is.null(x$replaced)) {
    codes <- join_keys(row_codes(table))
    heirs <- successor_names(codes, x)
    at <- match(replace(heirs, heirs == codes, NA), demand_items(x))
    table$groups$row[!is.na(at)] <- table$groups$item[at[!is.na(at)]]
  }
  report_unmatched(
    table, "data",
    "{.code add_item_data(add_new = TRUE)} adds items that never sold."
  )
  groups <- table$groups
  shared <- which(groups$row %in% groups$item[duplicated(groups$item)])
  if (length(shared) > 0) {
    abort_lumpy(c(
      "{table$place(shared[1])} fits several items, as {.arg data} has no column
       for {.val {setdiff(names(item_keys(x)), names(table$keys))}}.",
      i = "Add one, or name the columns of all the keys in {.arg item}."
    ), "data")
  }
  warn_other_units(table, x, asked)
  lines <- without_unmatched(table)
  quantity <- open_quantities(lines, asked)
  if (!isTRUE(asked$filter$expr)) check_all_open(lines, quantity, asked)
  item <- match(lines$groups$row, groups$item)
  due <- due_times(lines, x, asked)
  orders <- new_orders(x, item, quantity, due)
  orders$lines$own <- own_columns(lines, asked)
  orders$lines <- orders$lines[quantity > 0 | is.na(quantity), ]
  orders$unmatched <- unmatched_lines(table, x, asked)
  sorts <- setdiff(sorting_columns(lines), table$due)
  list(
    table = table, orders = orders, total = sum(quantity, na.rm = TRUE),
    sums = amounts_by(lines, sorts, quantity, item)
  )
}

# The columns that have no role, or NULL.
own_columns <- function(table, asked) {
  at <- setdiff(which(nzchar(table$names)), c(role_columns(table), table$due))
  at <- at[lengths(table$columns)[at] %in% table$size]
  columns <- lapply(table$columns[at], function(x) {
    if (is.character(x)) as_text(x) else short_as_double(x)
  })
  names(columns) <- quiet_names(table$names[at])
  if (length(at) > 0) tibble::new_tibble(columns, nrow = table$size)
}

# They have been warned of, so nothing more is said of their cells.
unmatched_lines <- function(table, x, asked) {
  if (anyNA(table$groups$row)) {
    table <- without_rows(table, which(!is.na(table$groups$row)))
    read <- function(reader, ...) {
      value <- with_notes(try_lumpy(suppressWarnings(reader(table, ...))))$value
      if (is_error(value)) NA_real_ else as.double(value)
    }
    lines <- tibble::tibble(
      item = join_keys(row_codes(table)),
      quantity = read(open_quantities, asked), due = read(due_times, x, asked)
    )
    lines$own <- own_columns(table, asked)
    lines[!lines$quantity %in% 0, ]
  }
}

open_quantities <- function(table, asked) {
  amounts <- lapply(table$quantity, function(j) {
    amount <- read_amounts(table, j, asked)$values
    amount[is.na(amount) & !is.nan(amount) & j != table$quantity[1]] <- 0
    odd <- which(is.na(amount) | abs(amount) > limits$demand / 1e20)
    warn_unreadable(table, odd, j, "That item gets no order.")
    replace(amount, odd, NA)
  })
  open <- in_units(Reduce(`-`, amounts), table, asked)
  over <- sum(open < 0, na.rm = TRUE)
  if (over > 0) add_note(counted(over, "over-received line"), " read as 0.")
  pmax(0, open)
}

# Asks the user if some lines look like quotes or returns, or are marked as
# cancelled or closed.
check_all_open <- function(table, quantity, asked) {
  closed <- paste0(
    label_meanings[["void"]], "|^(rfq|quote|blanket|return|closed|complete|",
    "done|stopped|invoiced|erledigt|geschlossen|cerrad|loekz|elikz|",
    "(fully )?(received|delivered)|delivery complete)"
  )
  at <- columns_of(
    table, "text", c("status", "movement", "type", "none", "other")
  )
  for (j in setdiff(at, filter_columns(asked$filter, table))) {
    column <- kind_column(j, table)
    over <- has_words(column$values, closed) & nchar(column$values) < 25 |
      has_words(column$name, closed) & !read_flags(column$values) %in% 0
    if (any(quantity[over[column$id]] > 0, na.rm = TRUE)) {
      ask_user(
        c(
          "Some lines may not be open. {.val {column$name}} has:",
          kind_lines(column, replace(quantity, is.na(quantity), 0))
        ),
        answers_for("filter", stats::setNames(
          list(
            is_among(column$name, column$values[over], TRUE),
            if (length(column$values) > 50) {
              call("%in%", as.name(column$name), as.name(column$name))
            } else {
              is_among(column$name, column$values)
            }
          ),
          c(paste("Leave out", quoted_few(column$values[over])), "All are open")
        ))
      )
    }
  }
}

due_times <- function(table, x, asked) {
  if (length(table$due) == 0) {
    add_note(
      "The lines have no due dates, so all are taken to come at once.",
      see = "due"
    )
    return(rep(NA, table$size))
  }
  dates <- column_dates(table, table$due, asked)
  at_once <- "Such a line is taken to come at once."
  warn_unreadable(table, dates$odd[[1]], table$due, at_once)
  due <- dates$values[[1]]
  due[is_placeholder_date(due)] <- NA
  undated <- sum(is.na(due)) - length(dates$odd[[1]])
  if (undated > 0) {
    add_note("With no due date, and taken to come at once: ", counted(
      undated, "line"
    ), ".")
  }
  warn_far_dates(table, due, table$due, "A plan does not count on such a line.")
  if (inherits(due, "Date") != is_dated(x$calendar) && !all(is.na(due))) {
    warn_lumpy(c(
      "Column {.val {table$names[table$due]}} is not used, as only one of it and
       the catalogue has dates.",
      i = "All lines are taken to come at once."
    ), "unused")
    due[] <- NA
  }
  due
}
