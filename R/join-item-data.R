#' @rdname demand
#' @export
item_data <- function(x, ...) {
  check_dots(...)
  if (!missing(x) && inherits(x, "lumpy_fit")) x <- x$data
  x <- to_demand(x)
  extra <- lapply(x$extra, \(column) replace(column, is.na(column), NA))
  names(extra)[names(extra) == "item"] <- "item_data"
  vctrs::vec_cbind(item_frame(x), !!!extra, .name_repair = "unique")
}

#' Add stock, prices or lead times to a catalogue or a fit
#'
#' `add_item_data()` adds the columns of another table, such as a stock list or
#' a price list, to the items. You can then name those columns in [plan_stock()]
#' or [optimise_stock()].
#'
#' ```r
#' sales <- add_item_data(sales, "stock.csv", sum = "on_hand")
#' plan_stock(fit_demand(sales), lead_time = 2, on_hand = "on_hand")
#' ```
#'
#' Rows are matched to items by their codes, never by their order. A new column
#' replaces one of the same name. A message says which columns held the codes,
#' and how many rows and items were joined.
#'
#' @section Keys:
#' The keys of a catalogue are the columns that identify an item, such as
#' product and store. The table is joined on those keys that it has, so a price
#' per product applies in all stores. A key's column is recognised by the codes
#' in it, whatever it is called. A code still matches if it has lost its leading
#' zeros, differs in case, or stands in brackets before a name, as in
#' `"[A100] Bolt"`. Rows that match no item are counted, and the first is named.
#'
#' @section Several rows for an item:
#' The columns in `sum` are added up over each item's rows, leaving out rows of
#' subtotals. An item with no row gets 0 in those columns, because a stock list
#' by bin leaves out what is not in stock.
#'
#' In any other column, an item gets `NA`, with a warning, if it has no row or
#' if its rows disagree. The same happens if it has several rows in a column
#' whose name suggests stock, since those rows may be separate bins.
#'
#' A column of numbers may be stock unless its name suggests something else,
#' such as a price, a lead time or a pack size. For such a column you are also
#' warned if equal rows were counted only once, or if one row was given to
#' several items. When you use `sum`, columns with several rows per item whose
#' names lumpy does not recognise are listed in the message instead.
#'
#' @section Values:
#' Numbers may have a currency sign, or a word for pieces. A cell that cannot be
#' read, such as `#REF!`, is named in a warning, and a plan that uses it gives
#' that item no order, unless it is only the price.
#'
#' You are also warned if a row's unit of measure differs from that of the
#' item's sales, unless `unit_sizes` converts it. `unit_sizes` converts the
#' columns in `sum`, and those whose names suggest stock or a quantity.
#'
#' @param x A [demand] object, anything that [as_demand()] takes, or a
#'   `lumpy_fit`.
#' @param data A data frame, or the paths of one or more files that
#'   [read_demand()] can open.
#' @param ... Arguments of [read_demand()] that say how to read `data`: `item`,
#'   `filter`, `compute`, `unit_sizes`, `decimal`, `date_order`, `blank_labels`,
#'   `drop_totals`, `skip`, `n_max`, `sheet`, `sep`, `encoding`, `quote` and
#'   `header`. `item` names the columns for some or all of the catalogue's keys;
#'   if for all, give them in the catalogue's order.
#' @param sum Character or numeric: the columns to add up over an item's rows,
#'   such as its bins or lots. `TRUE` finds the stock on hand, and any that is
#'   reserved or on order.
#' @param add_new `TRUE` to add the items that only `data` has, with no demand,
#'   so that stock which never sold is planned and reviewed.
#' @param keep Character: columns of `x` that `data` must not replace.
#' @param latest Character or numeric: a column of dates. Only each item's last
#'   row by that date and its time of day is used, as for a ledger's running
#'   balance or the last price paid. Columns named after it, such as an entry
#'   number, break ties. Of rows that still tie, the lowest in the table is
#'   used. Columns named before the date each have a last row of their own, so
#'   `latest = c("Warehouse", "Date"), sum = "Balance"` adds up the warehouses.
#' @return `x`, with the columns added. [item_data()] shows them.
#' @seealso [add_open_orders()], and [lumpy-tables] for how a table is read.
#' @examples
#' sales <- as_demand(cbind(bolt = c(0, 2, 0, 1), seal = c(5, 0, 0, 4)))
#' stock <- data.frame(
#'   part = c("seal", "bolt", "bolt", "gear"), bin = c("A1", "A2", "B7", "C3"),
#'   on_hand = c(1, 4, 4, 2), price = c("$0.45", "$2", "$2", "$1,200.00")
#' )
#' sales <- add_item_data(sales, stock, sum = "on_hand", add_new = TRUE)
#' item_data(sales)
#' plan_stock(fit_demand(sales), lead_time = 2, on_hand = "on_hand")
#' @export
add_item_data <- function(x, data, ..., sum = NULL, add_new = FALSE,
                          keep = NULL, latest = NULL) {
  if (missing(x)) check_is_data(x, "x")
  UseMethod("add_item_data")
}

#' @export
add_item_data.default <- function(x, data, ..., sum = NULL, add_new = FALSE,
                                  keep = NULL, latest = NULL) {
  x <- to_demand(x)
  data <- check_table(data, "data")
  asked <- asked_of_caller(
    if (is.data.frame(data)) names(data), rlang::enquos(...),
    c(table_arguments, "unit_sizes")
  )
  read <- read_any(
    data, asked,
    \(source, asked) with_keys(find_header(source, asked), x, asked, "data"),
    \(table, asked) join_item_data(table, x, asked),
    joining_call("add_item_data", data, "data")
  )
  report_join(
    read, list(sum = read$value$table$quantity),
    paste0("Added: ", quoted_few(read$value$added), ".")
  )
  read$value$x
}

join_item_data <- function(table, x, asked) {
  others <- setdiff(which(nzchar(table$names)), table$item)
  if (length(others) == 0) {
    abort_lumpy("{.arg data} has no column besides the items.", "data")
  }
  others <- others[!table$names[others] %in% asked$keep]
  table$quantity <- intersect(
    if (isTRUE(asked$sum)) {
      stock_sums(table)
    } else {
      given_columns(table, asked, "sum")
    },
    others
  )
  if (isTRUE(asked$sum)) {
    note_guessed_roles(table, asked, list(sum = utils::head(table$quantity, 1)))
  }
  table$converted <- converted_columns(table, asked)
  table <- without_subtotals(joined_rows(table, asked), asked)
  if (isTRUE(asked$add_new) && !all(is.na(table$groups$row))) {
    x <- with_new_items(x, table)
    table$keys <- item_keys(x)
    table$groups <- join_groups(table$keys, table$item_values)
  }
  # Which columns may hold stock.
  amounts <- table$type == "number" & !table$hint %in% c(
    term_hints, item_hints, place_hints, time_hints, "number", "document"
  )
  report_unmatched(
    table, "data",
    if (!isTRUE(asked$add_new)) "{.code add_new = TRUE} keeps such items.",
    any(amounts[others])
  )
  unit <- if (warn_other_units(table, x, asked)) unit_column_of(table)
  others <- setdiff(others, unit[table$names[unit] %in% names(x$extra)])
  # Once converted, the numbers are no longer in the table's units.
  if (!is.null(asked$unit_sizes)) {
    others <- setdiff(others, unit_column_of(table))
  }
  joined <- latest_rows(without_unmatched(table), asked)
  warn_not_stock(joined, asked)
  columns <- lapply(others, item_column, joined, asked)
  names(columns) <- quiet_names(table$names[others])
  warn_item_gaps(joined, columns, others, amounts[others], demand_items(x))
  values <- lapply(columns, function(column) column$values[table$groups$item])
  x$extra <- tibble::as_tibble(replace(as.list(x$extra), names(values), values))
  found <- list(x = x, table = table, added = names(values))
  for (j in utils::head(table$quantity, 1)) {
    found$total <- sum(values[[match(j, others)]], na.rm = TRUE)
    amounts <- in_units(read_amounts(joined, j, asked)$values, joined, asked)
    found$sums <- amounts_by(
      joined, sorting_columns(joined), amounts, joined$groups$row
    )
  }
  found
}

# The columns that `unit_sizes` applies to, besides those that are summed.
converted_columns <- function(table, asked) {
  if (!is.null(asked$unit_sizes)) {
    at <- columns_of(table, "number", c(stock_hints, "quantity"))
    at <- at[!has_words(table$names[at], "\\bbase\\b")]
    if (length(c(at, table$quantity)) == 0) {
      abort_columns(
        "Cannot tell which column {.arg unit_sizes} is for.", table,
        "Name it in {.arg sum}."
      )
    }
    at
  }
}

# The catalogue with the items that only the table has.
with_new_items <- function(x, table) {
  if (!identical(names(table$keys), names(item_keys(x)))) {
    abort_lumpy(
      "{.arg add_new} needs a column for each of {.val {names(item_keys(x))}}.",
      "data"
    )
  }
  keys <- row_codes(table, which(is.na(table$groups$row)))
  keys <- tibble::as_tibble(stats::setNames(keys, names(table$keys)))
  keys <- vctrs::vec_unique(keys[nzchar(keys[[1]]), ])
  n <- nrow(keys)
  old <- join_keys(keys)
  old <- if (!is.null(x$replaced)) old[successor_names(old, x) != old]
  if (length(old) > 0) {
    warn_lumpy(c(
      "The table still has {counted(length(old), 'replaced item')}:
       {quoted_few(old, 5)}.",
      i = "Stock under an old number does not count for the new one."
    ), "replaced")
  }
  check_cells(c(nrow(x), ncol(x) + n), "Leave some out with {.arg filter}.")
  add_note("Added with no demand: ", counted(n, "item"), ".")
  more <- new_demand(
    cbind(submatrix(x$values, seq_len(nrow(x))), matrix(0, nrow(x), n)),
    x$calendar, c(demand_items(x), join_keys(keys)),
    append_rows(x$keys, keys, n), append_rows(x$extra, NULL, n), x$reading
  )
  with_marks_of(more, x, seq_len(ncol(x)))
}

# Column j reduced to one value for each group of items. Returns the `values`,
# the groups whose rows disagree (`disputed`), and those with several equal rows
# (`repeated`). A number that is unreadable or disputed is NaN rather than NA,
# so that a plan does not treat it as a blank.
item_column <- function(j, table, asked) {
  group <- table$groups$row
  groups <- max(table$groups$item)
  held <- table$hint[j] %in% stock_hints
  unknown <- "A plan that uses it may give that item no order."
  if (j %in% table$quantity) {
    numbers <- in_units(read_amounts(table, j, asked)$values, table, asked)
    odd <- which(is.nan(numbers))
    warn_unreadable(table, odd, j, unknown)
    sums <- known_sums(numbers, group, groups)
    blank <- setdiff(group, group[!is.na(numbers)])
    empty <- setdiff(which(is.na(numbers)), odd)
    if (length(empty) > 0) note_rows(table, empty, "of the sum, as blank")
    return(list(values = replace(replace(sums, blank, NA), group[odd], NaN)))
  }
  column <- typed_column(table$columns[[j]], table, asked)
  warn_unreadable(table, column$odd, j, unknown)
  unread <- group[column$odd]
  if (j %in% table$converted) {
    numbers <- read_amounts(table, j, asked)$values
    column <- distinct_values(in_units(numbers, table, asked))
  }
  said <- which(!is_blank(column$values)[column$id])
  id <- column$id[said]
  group <- group[said]
  first <- id[match(seq_len(groups), group)]
  repeated <- unique(group[duplicated(group)])
  # Two rows of stock may be two bins, so even equal ones count as disputed.
  disputed <- if (held) repeated else unique(group[id != first[group]])
  values <- column$values[replace(first, disputed, NA)]
  unread <- c(unread, disputed)
  if (is.numeric(values) && length(unread) > 0) values[unread] <- NaN
  list(
    values = values, disputed = disputed, repeated = setdiff(repeated, disputed)
  )
}
