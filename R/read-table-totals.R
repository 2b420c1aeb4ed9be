# Rows of totals that no label gives away, found by adding up the others.

# One number for each row, with each quantity column at its own weight, so that
# sums agree only if they do in every column.
row_sums <- function(table) {
  sums <- numeric(table$size)
  for (k in seq_along(table$quantity)) {
    values <- loose_numbers(table$columns[[table$quantity[k]]])
    sums <- sums + replace(values, !is.finite(values), 0) * sqrt(k)
  }
  sums
}

# A column as numbers, with NA for whatever is not one.
loose_numbers <- function(x) {
  if (is.numeric(x)) {
    return(as.double(x))
  }
  cells <- distinct_text(x)
  parse_numbers(cells$values, likelier_decimal(cells$values))[cells$id]
}

# The position of each x among `values`, or NA, allowing for rounding.
match_near <- function(x, values) {
  sorted <- order(values)
  slack <- 1e-9 * max(abs(values), 1)
  at <- sorted[pmax(1, findInterval(x + slack, values[sorted]))]
  replace(at, abs(values[at] - x) > slack, NA)
}

# Whether each of these `rows` sums the ordinary rows between it and another
# total, above or below. One row that does not, clears them all.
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

# A pivot table in compact form has its groups and their items in one column.
check_no_group_rows <- function(table, asked) {
  if (isFALSE(asked$drop_totals) || length(table$item) != 1 ||
    length(table$quantity) < 2) {
    return(invisible())
  }
  sums <- row_sums(table)
  rows <- which(sums != 0)
  groups <- unlist(lapply(list(rows, rev(rows)), function(rows) {
    rows[group_heads(sums[rows])]
  }))
  if (length(groups) == 0) {
    return(invisible())
  }
  names <- table$items$names[table$items$id[sort(unique(groups))]]
  is_group <- call("%in%", as.name(table$names[table$item]), names)
  answers <- list(
    "Read the rows that they sum" = list(filter = call("!", is_group)),
    "Read only these rows" = list(filter = is_group),
    "They are items too" = list(drop_totals = FALSE)
  )
  repeats <- anyDuplicated(table$items$id[-groups]) > 0
  ask_user(
    "Rows such as {.val {names[1]}} are sums of the rows next to them.",
    answers[if (repeats) 2:3 else 1:3]
  )
}

# The rows that each sum the run below them, if such runs make up the whole.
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

# Rows such as "Budget" may stand below the total of all the items.
check_nothing_after_total <- function(table, odd) {
  last <- max(0, odd$totals)
  after <- if (last > 0 && length(table$labels) > 0) {
    setdiff(seq_len(table$size - last) + last, unlist(odd))
  }
  if (!length(after) %in% 1:10) {
    return(invisible())
  }
  sums <- row_sums(table)
  items <- sums[setdiff(seq_len(last), unlist(odd))]
  if (length(items) > 1 && !is.na(match_near(sum(items), sums[last]))) {
    ask_user(
      "{table$place(after[1])} stands below the total of all the items.",
      list(
        "Stop at the total" = list(n_max = last),
        "Read it and the total as items" = list(drop_totals = FALSE)
      )
    )
  }
}

# `row` is the second table's header.
ask_first_table <- function(problem, row, .envir = parent.frame()) {
  ask_user(
    c(
      problem,
      i = "Read the next with {.arg skip}, and join it with {.fn update}."
    ),
    if (row > 1) list("Read the first table" = list(n_max = row - 1)), "data",
    .envir = .envir
  )
}
