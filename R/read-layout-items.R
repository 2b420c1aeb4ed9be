# A row per period, and a column per item.

items_layout <- function() {
  list(
    name = "items_in_columns", find = find_items, lines = items_lines,
    describing = function(table) integer(), named_roles = "time", wide = TRUE
  )
}

find_items <- function(head, given, asked) {
  time <- time_columns(head, given, asked)
  aside <- names_include(head$words, calendar_words, "time", only = TRUE) |
    (!isFALSE(asked$drop_totals) & is_total_label(head$names))
  columns <- setdiff(which(nzchar(head$names) & !aside), time)
  if (!is.null(asked$layout)) {
    columns <- given$item %||% if (!any(names_item(head$words))) columns
  } else if (!is.null(given$item) || !are_items(head, columns, time)) {
    columns <- NULL
  }
  if (length(columns) > 0) {
    list(item = integer(), time = time, quantity = columns)
  }
}

# Items in columns hold numbers, have a row per period, and are not named as
# the columns of a long table are.
are_items <- function(head, columns, time) {
  times <- head$rows[nzchar(head$rows[, time[1]]), time, drop = FALSE]
  words <- head$words[columns]
  named <- names_include(words, "item", "place", "money", "code", only = TRUE) |
    grepl("^(item|part|product) (no|number|id|code)$", words)
  !anyDuplicated(times) && !any(named) && all(vapply(
    utils::head(columns, 200), is_numeric_column, logical(1),
    head = head
  ))
}

items_lines <- function(table, asked) {
  names <- table$names[table$quantity]
  check_distinct_items(names, "the table")
  times <- column_times(table, asked)
  times$id <- rep(times$id, length(names))
  items <- list(id = rep(seq_along(names), each = table$size), names = names)
  list(items = items, times = times)
}
