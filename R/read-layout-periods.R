# A row per item, and a column per period. The table's `labels` has the period
# of each quantity column, and its `time` is a column of years, if any.

periods_layout <- function() {
  list(
    name = "periods_in_columns", find = find_periods, lines = periods_lines,
    describing = spare_columns, named_roles = c("item", "time"), wide = TRUE
  )
}

find_periods <- function(head, given, asked) {
  forced <- !is.null(asked$layout)
  if (!forced && (length(given$quantity) > 0 || isTRUE(asked$count_lines))) {
    return(NULL)
  }
  found <- period_headers(head, given$time, asked, forced)
  if (length(found$columns) == 0 || !holds_numbers(head, found$columns)) {
    if (forced) {
      abort_columns("Cannot find periods among the headers.", head$names)
    }
    return(NULL)
  }
  taken <- c(found$columns, found$year)
  list(
    item = given$item %||% guess_wide_keys(head, taken, found$year),
    time = found$year, quantity = found$columns, labels = found$labels
  )
}

holds_numbers <- function(head, columns) {
  cells <- head$rows[, utils::head(columns, 200), drop = FALSE]
  are_numbers(cells[1, ]) && are_numbers(cells)
}

# The keys of a table with a row per item. Without a telling name, its first
# columns, as many as tell the rows apart.
guess_wide_keys <- function(head, taken, by_year) {
  keys <- guess_keys(head, taken)
  used <- which(colSums(head$rows != "") > 0)
  rest <- setdiff(used[used < max(taken)], taken)
  rest <- rest[!names_time(head$words[rest])]
  rest <- rest[!names_include(head$words[rest], "money", "total")]
  rest <- rest[!is_row_count(head, rest)]
  if (!is.null(keys$item)) {
    return(sort(c(keys$item, keys$places)))
  }
  for (n in seq_along(rest)) {
    found <- sort(union(rest[seq_len(n)], keys$places))
    rows <- head$rows[, c(found, by_year), drop = FALSE]
    if (!anyDuplicated(rows[nzchar(rows[, 1]), , drop = FALSE])) {
      return(found)
    }
  }
  utils::head(rest, 1)
}

# An unnamed column of 0, 1, 2 or 1, 2, 3, as pandas and write.csv() add.
is_row_count <- function(head, columns) {
  vapply(columns, function(j) {
    numbers <- parse_numbers(head$rows[, j], ".")
    !nzchar(head$names[j]) && length(columns) > 1 && numbers[1] %in% 0:1 &&
      isTRUE(all(diff(numbers) == 1))
  }, logical(1))
}

periods_lines <- function(table, asked) {
  items <- row_items(table, asked)
  check_one_row_each(items, table, asked)
  times <- header_times(table, asked)
  rows <- items$id
  items$id <- rep(rows, length(table$quantity))
  if (length(table$time) > 0) {
    times <- drop_months_to_come(times, table)
  }
  list(items = items, row_items = rows, times = times)
}

# A second row for an item may be another place, or money beside units.
check_one_row_each <- function(items, table, asked) {
  twice <- anyDuplicated(combinations(c(list(items), table$time_values))$id)
  if (twice > 0 && is.null(asked$item)) {
    keys <- if (length(table$item) > 0) table$names[table$item] else FALSE
    abort_lumpy(c(
      "{table$place(twice)} repeats item
       {.val {items$names[items$id[twice]]}}.",
      "*" = "To keep such rows apart, give {.arg item} all the columns that
             differ. Rows of money or forecasts must be taken out.",
      "*" = escape_braces(
        sprintf("To add them together, say `item = %s`.", deparse1(keys))
      )
    ), "ambiguous")
  }
}

# With a year column, the headers are months of each row's year.
header_times <- function(table, asked) {
  labels <- table$labels
  id <- rep(seq_along(labels), each = table$size)
  for (years in table$time_values) {
    year <- as_text(years$values)
    id <- (id - 1L) * length(year) + years$id
    labels <- join_year(
      rep(year, length(labels)), rep(labels, each = length(year)), "month"
    )
  }
  times <- line_times(labels, id, function(i) "The header", asked)
  twice <- anyDuplicated(times$values)
  if (twice > 0) {
    abort_lumpy(c(
      "Period {.val {labels[twice]}} heads more than one column.",
      i = "Keep one column per period, with the quantities."
    ), "ambiguous")
  }
  times
}

# A table with a row per year has empty cells for the months yet to come.
drop_months_to_come <- function(times, table) {
  written <- unlist(lapply(table$columns[table$quantity], function(x) {
    !is_no_value(as_text(x))
  }))
  seen <- times$values[times$id[written]]
  times$values[times$values > max(seen, min(times$values))] <- NA
  times
}
