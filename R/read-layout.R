# How a table of values by item and time is laid out: "long", with a row for
# each value; "periods_in_columns"; or "items_in_columns".

# Finds the `layout` of a table of demand history, and the positions of its
# `item`, `time` and `quantity` columns. `guessed` is TRUE if the quantity
# column was not recognised by its header.
find_history <- function(source, asked) {
  table <- find_header(source, asked)
  if (nrow(table$rows) == 0 || sum(colSums(source$top != "") > 0) < 2) {
    abort_no_table()
  }
  if (length(asked$quantity) > 1) {
    abort_argument(asked$quantity, "quantity", "one column")
  }
  wide <- find_periods_across(table, asked)
  if (!is.null(wide)) {
    wide$item <- wide[["item"]] %||% guess_wide_keys(wide)
    return(wide)
  }
  table <- with_given_roles(table, asked, c("item", "time", "quantity"))
  table$time <- time_columns(table, asked)
  items <- item_value_columns(table, asked)
  if (length(items) > 0) {
    table$item <- integer()
    return(with_layout(table, "items_in_columns", quantity = items))
  }
  if (is.null(table$quantity) && !isTRUE(asked$count_lines)) {
    table <- with_quantity(table)
  }
  with_layout(table, "long", item = table[["item"]] %||% guess_long_keys(table))
}

with_quantity <- function(table) {
  named <- named_quantities(table)
  once <- !anyDuplicated(row_groups(table, table$time))
  as_items <- if (once && !has_item_column(table)) {
    list("Each is an item" = list(
      layout = "items_in_columns", item = column_argument(table, named)
    ))
  }
  lines <- list("Each line is one unit" = list(count_lines = TRUE))
  # Two quantities that agree in the first rows may differ further down.
  table$quantity <- choose_column(
    table, "quantity", list(named), \(...) FALSE, as_items
  ) %||% guess_quantity(table, lines)
  table$guessed <- !table$hint[table$quantity] %in% c("outflow", "quantity")
  table
}

# The time columns of a table whose periods run down its rows.
time_columns <- function(table, asked) {
  time <- table[["time"]] %||% guess_time(table)
  headless <- !all(is.na(scan_times(table$names[utils::head(time, 1)])$period))
  if (length(time) == 0 || headless) {
    abort_columns(
      "Cannot find the dates: in a column under a header, or as the headers.",
      table, "Name the column of dates, or all the columns of periods, with
      {.arg time}; or give the header's place with {.arg skip}. For periods x
      items with no dates, use {.fn as.matrix}.",
      answers = if (headless) headless_answer(table) else time_answers(table)
    )
  }
  time
}

headless_answer <- function(table) {
  if (table$source$kind %in% c("text", "sheet")) {
    list("The first row is data" = list(header = FALSE))
  }
}

# The columns that are each an item, or NULL. They hold numbers, have a row per
# period, and are not named as the columns of a long table are.
item_value_columns <- function(table, asked) {
  aside <- has_words(table$names, "^\\w+$") & table$hint %in% time_hints |
    table$hint == "label" & table$type != "number" |
    !isFALSE(asked$drop_totals) & is_total_label(table$names)
  at <- setdiff(which(nzchar(table$names) & !aside), table$time)
  if (identical(asked$layout, "items_in_columns")) {
    at <- table[["item"]] %||% if (!"item" %in% table$hint) at
    return(at %||% abort_columns("Cannot find the items' columns.", table))
  }
  times <- row_groups(table, table$time)[table$rows[, table$time[1]] != ""]
  long <- table$hint[at] %in% c("item", "code") |
    table$hint[at] %in% c("place", "price", "money") &
      !grepl(" ", name_words(table$names[at]))
  told <- length(asked$layout) + length(c(asked$item, asked$quantity)) +
    isTRUE(asked$count_lines) + length(named_quantities(table)) > 0
  if (!any(told, duplicated(times), long, !table$type[at] %in% number_types)) at
}

# Guesses the key columns of a table with a row per item. If no header names an
# item, they are the first columns, as many as are needed to tell the rows
# apart.
guess_wide_keys <- function(table) {
  keys <- named_keys(table)
  if (!is.null(keys$item)) {
    return(sort(c(keys$item, keys$places)))
  }
  aside <- c(time_hints, "price", "money", "total", "measure", "unit")
  rest <- columns_of(table, hints = setdiff(table$hint, aside))
  rest <- rest[rest < max(table$quantity) & table$type[rest] != "empty"]
  # pandas and write.csv() add an unnamed column of 0, 1, 2 or 1, 2, 3.
  count <- loose_numbers(table$rows[, 1]) - seq_len(nrow(table$rows))
  if (length(rest) > 1 && table$names[1] == "" && all(count %in% -1:0)) {
    rest <- rest[-1]
  }
  sets <- lapply(seq_along(rest), \(n) sort(union(rest[1:n], keys$places)))
  Find(function(at) {
    named <- table$rows[, at[1]] != ""
    !anyDuplicated(row_groups(table, c(at, table$time))[named])
  }, sets) %||% utils::head(rest, 1)
}
