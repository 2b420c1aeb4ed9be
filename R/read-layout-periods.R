# A row per item, and a column per period. The table's `labels` has the period
# of each quantity column, or its number if they have no dates. Its `time` is a
# column of years, if any.

periods_layout <- function() {
  list(
    name = "periods_in_columns", find = find_periods, lines = periods_lines,
    describing = spare_columns, named_roles = "item", wide = TRUE
  )
}

find_periods <- function(head, given, asked) {
  forced <- !is.null(asked$layout)
  if (!forced && (length(given$quantity) > 0 || isTRUE(asked$count_lines))) {
    return(NULL)
  }
  found <- period_headers(head, given, asked)
  if (is.null(found)) {
    if (forced) {
      abort_columns(
        "Cannot find periods among the headers.", head$names,
        answers = time_answers(head)
      )
    }
    return(NULL)
  }
  taken <- c(found$columns, found$year)
  list(
    item = given$item %||% guess_wide_keys(head, taken, found$year),
    time = found$year, quantity = found$columns, labels = found$labels
  )
}

# The keys of a table with a row per item. Without a telling name, its first
# columns, as many as tell the rows apart.
guess_wide_keys <- function(head, taken, by_year) {
  keys <- guess_keys(head, taken)
  used <- which(colSums(head$rows != "") > 0)
  rest <- setdiff(used[used < max(taken)], taken)
  rest <- rest[!names_time(head$words[rest])]
  rest <- rest[!names_include(head$words[rest], "money", "total")]
  rest <- rest[!kind_of_name(head$words[rest]) %in% c("measure", "unit")]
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
  items <- table$items
  check_no_group_rows(table, asked)
  check_one_row_each(table, asked)
  times <- header_times(table, asked)
  items$id <- rep(items$id, length(table$quantity))
  if (length(table$time) > 0) {
    times <- drop_months_to_come(times, table)
  }
  list(items = items, times = times)
}

# A second row for an item may be another place, or money beside units.
check_one_row_each <- function(table, asked) {
  items <- table$items
  twice <- anyDuplicated(combinations(c(list(items), table$time_values))$id)
  if (twice == 0) {
    return(invisible())
  }
  if (isTRUE(table$next_header > 0)) {
    ask_first_table(
      "{table$place(twice)} starts the items again, under another header.",
      table$next_header
    )
  }
  if (!is.null(asked$item)) {
    return(add_note("Rows that repeat an item are added together."))
  }
  keys <- function(at) {
    list(item = if (length(at) > 0) column_argument(at, table$names) else FALSE)
  }
  apart <- Filter(function(j) {
    !is_numeric_column(table, j) &&
      !anyDuplicated(table$rows[, c(label_columns(table), j), drop = FALSE])
  }, utils::head(spare_columns(table), 30))
  ask_user(
    c(
      "{table$place(twice)} repeats item
       {.val {items$names[items$id[twice]]}}.",
      i = "Take out rows of money or forecasts with {.arg filter}."
    ),
    c(
      if (length(apart) > 0) {
        list("Keep such rows apart" = keys(sort(c(table$item, apart[1]))))
      },
      list("Add them together" = keys(table$item))
    )
  )
}

# With a year column, the headers are parts of each row's year.
header_times <- function(table, asked) {
  labels <- table$labels
  id <- rep(seq_along(labels), each = table$size)
  if (is.integer(labels)) {
    names <- table$names[table$quantity][order(labels)]
    return(numbered_times(labels, id, names, asked))
  }
  for (years in table$time_values) {
    year <- as_text(years$values)
    id <- (years$id - 1L) * length(labels) + id
    labels <- join_year(
      rep(year, each = length(labels)), rep(labels, length(year)),
      year_part(date_tokens(labels)$a, asked)
    )
  }
  times <- line_times(labels, id, function(i) "The header", table, asked)
  twice <- anyDuplicated(times$values)
  if (twice > 0) {
    abort_lumpy(c(
      "Period {.val {labels[twice]}} heads more than one column.",
      i = "Give {.arg time} the numbers of the columns to read."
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
