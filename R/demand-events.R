# An event is its `marks` and the `last` period given. If it was never 0, as a
# price is not, it is `held`. Its marks are then less each item's last value or,
# if it is `relative`, the logs of their ratios to that. Those last values are
# its `levels`, as marks of period 1; an event that was saved may lack them.

# From the result of read_cells(). `before` is NULL, or the event of that name
# that there already is.
new_event <- function(cells, name, before = NULL) {
  price <- grepl("^prices?$", name, ignore.case = TRUE)
  # A list of the days of an event has no zeros either, but only ones.
  whole <- (cells$first <= 1 || price && is.null(before)) &&
    any(cells$values != 0 & cells$values != 1, na.rm = TRUE)
  if (whole) {
    cells$values <- without_blanks(cells$values, name, price)
  }
  if (whole && all(cells$values != 0, na.rm = TRUE)) {
    return(held_event(cells, before))
  }
  list(marks = cells_marks(cells), last = last_cell(cells), held = FALSE)
}

last_cell <- function(cells) {
  cells$first + nrow(cells$values) - 1
}

# Zeros are blanks in a price, and in a table where most items have none. As
# values, they would make every item's future 0.
without_blanks <- function(values, name, price) {
  zeros <- which(values == 0)
  with_zeros <- length(unique((zeros - 1) %/% nrow(values)))
  if (with_zeros == 0 || !price && with_zeros >= ncol(values) / 2) {
    return(values)
  }
  warn_lumpy(c(
    "{.arg {name}} is 0 in {counted(length(zeros), 'cell')}, which
     {cli::qty(length(zeros))}{?is/are} taken as not known.",
    i = "Like a price, it keeps each item's last value there and in the future."
  ), "blank")
  replace(values, zeros, NA)
}

held_event <- function(cells, before) {
  values <- cells$values
  last <- max.col(t(!is.na(values)), "last")
  levels <- values[cbind(last, seq_along(last))]
  relative <- is_relative(values, before)
  cells$values <- if (relative) {
    sweep(log(values), 2, log(levels))
  } else {
    sweep(values, 2, levels)
  }
  list(
    marks = cells_marks(cells), last = last_cell(cells), held = TRUE,
    relative = relative,
    levels = new_marks(cells$items, rep(1, length(levels)), levels)
  )
}

# No one effect per unit fits items whose levels differ, as prices do. A fit may
# have learned its effects on the scale of the event `before`, so that is kept.
is_relative <- function(values, before) {
  positive <- all(values > 0, na.rm = TRUE)
  if (!isTRUE(before$held)) {
    means <- range(colMeans(values, na.rm = TRUE), na.rm = TRUE)
    return(positive && means[2] > 2 * means[1])
  }
  if (isTRUE(before$relative) && !positive) {
    abort_lumpy(
      "A price that was positive so far cannot become negative.", "data"
    )
  }
  isTRUE(before$relative)
}

# `newer` overrules the event from its `first` period to its last, for its
# `items`. Held events are each relative to their own last value, so no part of
# one is kept as it is.
combine_events <- function(event, newer, first, n, items = 0L) {
  if (is.null(event)) {
    return(newer)
  }
  held <- event$held || newer$held
  if (first > 1 && held) {
    return(continued_event(event, newer, first, n))
  }
  all <- identical(items, 0L) || length(items) == n
  old <- if (all) event$marks else marks_by_item(event$marks, n)
  overruled <- (all | old$item %in% items) &
    (held | old$period >= first & old$period <= newer$last)
  newer$marks <- combine_marks(old[!overruled, ], newer$marks, n)
  if (!all) {
    known <- !is.null(event$levels) && newer$held
    newer$levels <- if (known) combine_marks(event$levels, newer$levels, n)
  }
  replace(newer, "last", max(newer$last, if (!held) event$last))
}

continued_event <- function(event, newer, first, n) {
  if (is.null(event$levels) || newer$held && is.null(newer$levels)) {
    abort_lumpy(c(
      "This event is never 0, as a price is not, and cannot be continued.",
      i = "Give all of it, past and future, to {.fn add_events}."
    ), "data")
  }
  own <- any(c(event$levels$item, newer$marks$item, newer$levels$item) > 0)
  items <- if (own) seq_len(n) else 0L
  periods <- seq_len(max(event$last, newer$last))
  check_cells(c(length(periods), length(items), 8), "Give fewer periods.")
  values <- event_values(event, periods, length(items))
  values[periods >= first & periods > event$last, ] <- NA
  new <- event_values(newer, periods, length(items))
  given <- which(new != 0 & periods >= first & periods <= newer$last)
  values[given] <- new[given]
  held_event(list(values = values, items = items, first = 1), event)
}

# As they were given, with a column for each of n items.
event_values <- function(event, periods, n) {
  table <- function(marks, rows, blank) {
    marks <- marks_by_item(marks, n)
    at <- cbind(marks$period, marks$item)
    replace(matrix(blank, rows, n), at, marks$value)
  }
  values <- table(event$marks, length(periods), 0)
  if (!event$held) {
    return(values)
  }
  levels <- rep(table(event$levels, 1, NA_real_), each = length(periods))
  if (event$relative) levels * exp(values) else levels + values
}

slice_event <- function(event, items, skip) {
  event$marks <- slice_marks(event$marks, items, skip)
  if (!is.null(event$levels)) {
    event$levels <- slice_marks(event$levels, items)
  }
  replace(event, "last", event$last - skip)
}

is_event <- function(event, n) {
  most <- 2 * limits$demand
  levels <- event$levels
  is_marks(event$marks, n, -most, most) && isTRUE(is.finite(event$last)) &&
    rlang::is_bool(event$held) && (is.null(levels) ||
    rlang::is_bool(event$relative) && is_marks(levels, n, -most, most) &&
      all(levels$period == 1, event$marks$period <= event$last))
}

# The catalogue `to`, with the marks of these items of `from`.
with_marks_of <- function(to, from, items, skip = 0) {
  if (!is.null(from$stockouts)) {
    to$stockouts <- slice_marks(from$stockouts, items, skip)
  }
  if (!is.null(from$events)) {
    to$events <- lapply(from$events, slice_event, items, skip)
  }
  to$replaced <- from$replaced
  to
}

check_marks <- function(x) {
  n <- ncol(x)
  check_parts(
    "catalogue",
    stockouts = is.null(x$stockouts) || is_marks(x$stockouts, n, 0, 1),
    events = is.null(x$events) || rlang::is_named(x$events) &&
      all(vapply(x$events, is_event, logical(1), n)),
    replaced = is.null(x$replaced) ||
      all(vapply(x$replaced[c("old", "new", "key")], is.character, logical(1)))
  )
}
