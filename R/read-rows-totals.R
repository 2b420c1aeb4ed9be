# Rows of totals that are not labelled as such, found by adding up the other
# rows.

# A weighted sum of each row's quantity columns. The weights differ, so that
# rows whose sums add up almost certainly add up in every column.
row_sums <- function(table) {
  sums <- numeric(table$size)
  for (k in seq_along(table$quantity)) {
    values <- loose_numbers(table$columns[[table$quantity[k]]])
    sums <- sums + replace(values, !is.finite(values), 0) * sqrt(k)
  }
  sums
}

# The position of each x among `values`, or NA, allowing for rounding.
match_near <- function(x, values) {
  sorted <- order(values)
  slack <- 1e-9 * max(abs(values), 1)
  at <- sorted[pmax(1, findInterval(x + slack, values[sorted]))]
  replace(at, abs(values[at] - x) > slack, NA)
}

# Whether every one of these `rows` equals the sum of the ordinary rows between
# it and another total, above or below. `known` has the rows already known to be
# totals or headers. Unless the rows are wholly `unlabelled`, at least one of
# them must sum two rows or more.
are_subtotals <- function(table, rows, known, unlabelled) {
  if (length(rows) == 0 || length(table$quantity) == 0) {
    return(FALSE)
  }
  sums <- row_sums(table)
  ordinary <- replace(sums, c(rows, known), 0)
  edges <- 1 + c(0, rows, known, table$size)
  running <- c(0, cumsum(ordinary))
  count <- c(0, cumsum(ordinary != 0))
  reach <- lapply(c(-1, 1), function(way) {
    at <- match_near(running[rows] + way * sums[rows], running[edges])
    way * (count[edges[at]] - count[rows])
  })
  reach <- do.call(pmax, c(reach, na.rm = TRUE))
  !anyNA(reach) && max(reach) >= if (unlabelled) 0 else 2
}

# The rows that each equal the sum of a run of rows below them, provided that
# such groups cover the whole table. Otherwise NULL.
group_heads <- function(sums) {
  running <- cumsum(sums)
  ends <- match_near(running + sums, running)
  heads <- logical(length(sums))
  row <- 1
  while (row < length(sums) && isTRUE(ends[row] > row)) {
    heads[row] <- TRUE
    row <- ends[row] + 1
  }
  found <- sum(heads)
  if (row > length(sums) && found > 1 && length(sums) > 2 * found) which(heads)
}

# Asks the user if some rows are sums of the rows next to them, as in a compact
# pivot table, which has its groups and their items in one column.
check_no_group_rows <- function(table, asked) {
  compact <- length(table$item) == 1 && length(table$quantity) > 1
  sums <- if (compact && !isFALSE(asked$drop_totals)) row_sums(table)
  rows <- which(sums != 0)
  groups <- unlist(lapply(list(rows, rev(rows)), \(i) i[group_heads(sums[i])]))
  if (length(groups) > 0) {
    names <- table$items$names[table$items$id[sort(unique(groups))]]
    is_group <- call("%in%", as.name(table$names[table$item]), names)
    answers <- list(
      "Read the rows that they sum" = list(filter = call("!", is_group)),
      "Read only these rows" = list(filter = is_group),
      "They are items too" = list(drop_totals = FALSE)
    )
    ask_user(
      "Rows such as {.val {names[1]}} are sums of the rows next to them.",
      answers[if (anyDuplicated(table$items$id[-groups])) 2:3 else 1:3]
    )
  }
}

# A compact pivot table may have its periods in one column, under headings that
# are years or items. A heading's own row is empty, or is the total of those
# below it. Returns the `rows` that are not periods, and each row's `heading`;
# or NULL if the table is not of this form.
outline_rows <- function(table) {
  labels <- table$time_values[[1]]
  t <- scan_times(labels$values)
  of_years <- is_outline_of_years(labels$values)
  period <- if (of_years) t$shape == "M" else t$dated
  heads <- if (of_years) is_year(t$text) else !period & nzchar(t$text)
  heads <- heads & !is_total_label(t$text)
  if (!heads[1] || !any(period)) {
    return(NULL)
  }
  sums <- row_sums(table)
  rows <- which(heads[labels$id])
  group <- findInterval(seq_along(sums), rows)
  below <- c(rowsum(sums * period[labels$id], group))
  if (all(sums[rows] == 0 | abs(sums[rows] - below) <= 1e-9 * abs(below))) {
    list(
      rows = which(!period[labels$id]), of_years = of_years,
      heading = t$text[labels$id[rows]][group]
    )
  }
}
