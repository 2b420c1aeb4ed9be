# The header of a table, from its first rows as text. A `head` has the `header`
# row, its `names` and their `words`, and the `rows` below it.

header_candidates <- function(top, asked) {
  cells <- rowSums(top != "")
  rows <- asked$skip + 1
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
  rows
}

# The row with the most telling names, or else the first that is about as wide
# as any.
likeliest_header <- function(rows) {
  cells <- rowSums(rows != "")
  telling <- apply(rows, 1, function(names) {
    words <- name_words(utils::head(names, 200))
    words <- words[!grepl("[0-9]", words)]
    sum(names_time(words) | names_include(words, "item", "quantity"))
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

# The head below both rows, with the period `labels` that they spell, or NULL.
# The upper row spans the lower: years over months, or periods over measures.
join_header_rows <- function(top, row, asked) {
  if (row + 1 >= nrow(top)) {
    return(NULL)
  }
  upper <- top[row, ]
  lower <- top[row + 1, ]
  spread <- c("", upper)[cummax(seq_along(upper) * nzchar(upper)) + 1]
  labels <- years_over_parts(spread, lower, asked) %||%
    periods_over_measures(spread, lower, asked)
  if (is.null(labels)) {
    return(NULL)
  }
  head <- table_head(top, row + 1)
  head$names <- ifelse(nzchar(lower), lower, upper)
  head$words <- name_words(head$names)
  head$labels <- labels
  head
}

is_year <- function(text) {
  grepl("^(19|20)[0-9]{2}$", text, perl = TRUE)
}

years_over_parts <- function(upper, lower, asked) {
  under <- which(is_year(upper) & nzchar(lower))
  if (length(under) == 0) {
    return(NULL)
  }
  t <- date_tokens(lower[under])
  at <- grepl("^(M|[WQP] n|n)$", t$shape)
  named <- any(t$shape[at] != "n") || anyDuplicated(upper[under]) > 0
  if (!mostly(at) || !named) {
    return(NULL)
  }
  lapply(split(t$a[at], upper[under[at]]), check_calendar_year)
  weeks <- identical(asked$period, "week") || max(t$a[at]) > 12
  replace(character(length(upper)), under[at], join_year(
    upper[under[at]], lower[under[at]], if (weeks) "week" else "month"
  ))
}

periods_over_measures <- function(upper, lower, asked) {
  words <- name_words(utils::head(lower, 1e4))
  wanted <- if (is.null(asked$quantity)) {
    which(names_quantity(words))
  } else {
    which(words == name_words(asked$quantity))
  }
  t <- if (length(wanted) > 1) scan_times(upper[wanted])
  if (mostly(!is.na(t$period)) && !anyDuplicated(upper[wanted])) {
    replace(character(length(upper)), wanted, upper[wanted])
  }
}

# December followed by January of the same year means a fiscal year.
check_calendar_year <- function(months) {
  if (any(utils::head(months, -1) == 12 & months[-1] == 1)) {
    abort_fiscal()
  }
}

abort_fiscal <- function() {
  abort_lumpy(c(
    "The years look fiscal, so a month could fall in either calendar year.",
    i = "Write each period with its calendar year, as in 2024-11. If they
         are calendar years, name the year and month columns in {.arg time}."
  ), "ambiguous", header_found = TRUE)
}
