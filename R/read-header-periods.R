# Headers of two rows.

# Looks for a header of two rows, in which each upper cell spans several lower
# ones: years over months, or periods over measures such as quantity and value.
# If there is one, the table gets `labels`, the period of each column.
with_two_header_rows <- function(table, asked) {
  top <- table$source$top
  row <- table$header
  above <- if (is.null(asked$skip)) lapply(row - 1:2, c, row)
  pairs <- c(above, list(row + 0:1))
  for (pair in Filter(\(pair) pair[1] > 0 && pair[2] < nrow(top), pairs)) {
    labels <- joined_labels(spread_right(top[pair[1], ]), top[pair[2], ], asked)
    if (any(nzchar(labels))) {
      names <- Reduce(
        \(names, above) ifelse(nzchar(names), names, above),
        lapply(c(row, pair[2]:pair[1]), \(i) top[i, ])
      )
      table <- table_below(table$source, pair[2], names)
      return(c(table, list(labels = labels)))
    }
  }
  table
}

# Fills each empty cell from its left, since a merged cell has its text only in
# its first column.
spread_right <- function(cells) {
  c("", cells)[cummax(seq_along(cells) * nzchar(cells)) + 1]
}

joined_labels <- function(upper, lower, asked) {
  years <- is_year(upper, !is.null(asked$fiscal_start)) & nzchar(lower)
  t <- date_tokens(replace(lower, !years, ""))
  at <- grepl("^(M|[WQP] n|n)$", t$shape)
  # Plain numbers under a year are its months or weeks only if they run in
  # sequence. Otherwise they are a row of data.
  steps <- diff(t$a[at])[diff(match(upper, upper)[at]) == 0]
  counted <- length(steps) > 0 && all(t$a[at] %in% 1:53) &&
    (all(steps %in% c(1, -11)) || all(steps == -1))
  if (mostly(at[years]) && (counted || any(t$shape[at] != "n"))) {
    return(ifelse(at, join_year(upper, lower, year_part(t$a[at], asked)), ""))
  }
  at <- if (is.character(asked$quantity)) {
    name_words(lower) %in% name_words(asked$quantity)
  } else {
    first_fit(lower, column_hints) %in% c("outflow", "quantity")
  }
  # The last such column may be the total, with no period of its own above it.
  at[utils::tail(which(at), sum(anyDuplicated(upper[at]) == sum(at)))] <- FALSE
  periods <- sum(at) > 1 && mostly(!is.na(scan_times(upper[at])$period))
  ifelse(at & periods & !anyDuplicated(upper[at]), upper, "")
}

# Whether these numbers within a year are weeks or months.
year_part <- function(numbers, asked) {
  if (identical(asked$period, "week") || max(numbers) > 12) "week" else "month"
}
