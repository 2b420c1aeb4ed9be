# Finds a table's header row and its layout, from its first rows as text.
#
# A layout has its `kind`, the `header` row and its `names`, and the positions
# of the columns for `item`, `time` and `quantity`. With periods in columns,
# `labels` has the period of each quantity column.

find_layout <- function(top, options) {
  cells <- rowSums(top != "")
  rows <- options$skip + 1
  if (length(rows) == 0) {
    # A lone cell is a title, unless it is the year of the months below it.
    year <- rowSums(array(is_year(top), dim(top))) > 0
    rows <- utils::head(which(cells > 1 | (cells == 1 & year)), 30)
  }
  rows <- rows[rows < max(0, which(cells > 0))]
  if (length(rows) == 0) {
    abort_lumpy(c(
      "The table needs a header, two columns and at least one row.",
      i = "For one series with no dates, pass a numeric vector."
    ), "data")
  }
  failures <- list()
  for (row in rows) {
    layout <- try_lumpy(layout_at(top, row, options))
    if (!is_error(layout)) {
      return(layout)
    }
    if (isTRUE(layout$header_found)) stop(layout)
    failures <- c(failures, list(layout))
  }
  stop(failures[[likeliest_header(top[rows, , drop = FALSE])]])
}

# The row with the most telling names, or else the first that is about as wide
# as any.
likeliest_header <- function(rows) {
  cells <- rowSums(rows != "")
  telling <- apply(rows, 1, function(names) {
    words <- name_words(utils::head(names, 200))
    words <- words[!grepl("[0-9]", words)]
    sum(says_time(words) | says(words, "item", "quantity"))
  })
  which.max(pmin(telling, 2) + 1.5 * (cells >= 0.75 * max(cells)))
}

table_head <- function(top, row) {
  rows <- top[-seq_len(row), , drop = FALSE]
  cells <- rowSums(top[seq_len(row), , drop = FALSE] != "")
  list(
    below_header = any(cells[-row] >= max(cells[row], 2)),
    header = row, names = top[row, ], words = name_words(top[row, ]),
    rows = rows[rowSums(rows != "") > 0, , drop = FALSE]
  )
}

layout_at <- function(top, row, options) {
  head <- join_header_rows(top, row, options) %||% table_head(top, row)
  given <- function(arg) {
    if (is.character(options[[arg]])) locate(options[[arg]], head$names, arg)
  }
  item <- if (isFALSE(options$item)) integer() else given("item")
  time <- given("time")
  quantity <- if (is.null(head$labels)) given("quantity")
  long <- length(quantity) > 0 || options$count_lines
  kind <- options$layout %||% if (long) "long"

  wide <- if (is.null(kind) || kind == "periods_in_columns") {
    periods_in_columns(head, item, time, options, forced = !is.null(kind))
  }
  layout <- wide %||% periods_in_rows(head, item, time, quantity, kind, options)
  check_roles(layout, head, guessed = is.null(time))
  c(layout, head)
}

check_roles <- function(layout, head, guessed) {
  joined <- length(layout$time) + length(layout$labels) > 1
  if (guessed && joined && any(says(head$words[layout$time], "fiscal"))) {
    abort_fiscal()
  }
  roles <- unlist(layout[c("item", "time", "quantity")])
  if (anyDuplicated(roles)) {
    abort_lumpy(
      "{.val {head$names[roles[duplicated(roles)][1]]}} has two roles."
    )
  }
}

periods_in_rows <- function(head, item, time, quantity, kind, options) {
  time <- time %||% guess_time(head)
  if (length(time) == 0 || !is.na(scan_times(head$names[time[1]])$period)) {
    abort_columns(
      "Cannot find the dates: in a column under a header, or as the headers.",
      head$names, "Name the column with {.arg time}, or the header's place with
      {.arg skip}. For periods x items with no dates, use {.fn as.matrix}."
    )
  }
  if (!identical(kind, "items_in_columns") && !options$count_lines) {
    quantity <- quantity %||% guess_quantity(head, c(time, item))
  }
  if (length(quantity) > 0 || options$count_lines) {
    item <- item %||% guess_long_keys(head, c(time, quantity))
    return(list(kind = "long", item = item, time = time, quantity = quantity))
  }
  items_in_columns(head, item, time, kind, options)
}

items_in_columns <- function(head, item, time, kind, options) {
  words <- head$words
  aside <- says(words, calendar_words, "time", only = TRUE) |
    (options$drop_totals & is_total_label(head$names))
  columns <- setdiff(which(nzchar(head$names) & !aside), time)
  if (identical(kind, "items_in_columns")) {
    columns <- item %||% columns
  } else if (!is.null(c(kind, item)) || !are_items(head, columns, time)) {
    columns <- NULL
  }
  if (length(columns) == 0) {
    abort_columns(
      "Cannot find a quantity column.", head$names,
      "Name it with {.arg quantity}. If each line is one unit, count the lines
       with {.code count_lines = TRUE}."
    )
  }
  list(kind = "items_in_columns", time = time, quantity = columns)
}

# Items in columns hold numbers, have a row per period, and are not named as
# the columns of a long table are.
are_items <- function(head, columns, time) {
  times <- head$rows[nzchar(head$rows[, time[1]]), time, drop = FALSE]
  words <- head$words[columns]
  named <- says(words, "item", "place", "money", "code", only = TRUE) |
    grepl("^(item|part|product) (no|number|id|code)$", words)
  !anyDuplicated(times) && !any(named) && all(vapply(
    utils::head(columns, 200), is_numeric_column, logical(1),
    head = head
  ))
}
