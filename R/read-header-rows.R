# The head below a header of one row or two.

# The head below both rows, with the period `labels` that they spell, or NULL.
# The upper row spans the lower: years over months, or periods over measures.
join_header_rows <- function(top, first, second, asked) {
  if (first < 1 || second >= nrow(top)) {
    return(NULL)
  }
  upper <- top[first, ]
  lower <- top[second, ]
  spread <- spread_right(upper)
  labels <- years_over_parts(spread, lower, asked) %||%
    periods_over_measures(spread, lower, asked)
  if (is.null(labels)) {
    return(NULL)
  }
  head <- table_head(top, second)
  for (row in seq(second - 1, first)) {
    head$names <- ifelse(nzchar(head$names), head$names, top[row, ])
  }
  head$words <- name_words(head$names)
  head$labels <- labels
  head
}

years_over_parts <- function(upper, lower, asked) {
  under <- which(is_year(upper, !is.null(asked$fiscal_start)) & nzchar(lower))
  if (length(under) == 0) {
    return(NULL)
  }
  t <- date_tokens(lower[under])
  at <- grepl("^(M|[WQP] n|n)$", t$shape)
  years <- split(t$a[at], upper[under[at]])
  # Bare numbers under a year count its parts; others are a row of data.
  counting <- function(n) all(diff(n) %in% c(1, -11)) || all(diff(n) == -1)
  counted <- any(lengths(years) > 1) && all(vapply(years, counting, TRUE)) &&
    all(t$a[at] %in% 1:53)
  if (!mostly(at) || !(counted || any(t$shape[at] != "n"))) {
    return(NULL)
  }
  # Quarters among months are their totals.
  at <- at & (t$shape != "Q n" | all(t$shape[at] == "Q n"))
  replace(character(length(upper)), under[at], join_year(
    upper[under[at]], lower[under[at]], year_part(t$a[at], asked)
  ))
}

# What these numbers within a year count.
year_part <- function(numbers, asked) {
  weeks <- identical(asked$period, "week") || max(numbers) > 12
  if (weeks) "week" else "month"
}

periods_over_measures <- function(upper, lower, asked) {
  words <- name_words(utils::head(lower, 1e4))
  wanted <- if (!is.character(asked$quantity)) {
    which(names_quantity(words))
  } else {
    which(words == name_words(asked$quantity))
  }
  # The last may be the total, with nothing above it.
  if (identical(anyDuplicated(upper[wanted]), length(wanted))) {
    wanted <- utils::head(wanted, -1)
  }
  t <- if (length(wanted) > 1) scan_times(upper[wanted])
  if (mostly(!is.na(t$period)) && !anyDuplicated(upper[wanted])) {
    replace(character(length(upper)), wanted, upper[wanted])
  }
}

table_head <- function(top, row) {
  rows <- top[-seq_len(row), , drop = FALSE]
  list(
    header = row, names = top[row, ], words = name_words(top[row, ]),
    above = spread_right(if (row > 1) top[row - 1, ] else character(ncol(top))),
    rows = rows[rowSums(rows != "") > 0, , drop = FALSE]
  )
}

# A merged cell has its text only at the left.
spread_right <- function(cells) {
  c("", cells)[cummax(seq_along(cells) * nzchar(cells)) + 1]
}
