# Marks are the values of some cells of a catalogue, such as its stock-outs: a
# table of `item`, `period` and `value`, sorted, with no zeros. Items and
# periods are positions, item 0 stands for all, and periods may lie ahead.
#
# An event is its `marks` and the `last` period given. If it was never 0, as a
# price is not, it is `held`: its marks are then less its last value.

# A later mark of the same cell overrules an earlier one.
new_marks <- function(item, period, value) {
  marks <- tibble::tibble(
    item = as.integer(item), period = as.integer(period),
    value = as.double(value)
  )
  marks <- marks[order(marks$item, marks$period, -seq_len(nrow(marks))), ]
  first <- c(TRUE, diff(marks$item) != 0 | diff(marks$period) != 0)
  marks[which(first[seq_len(nrow(marks))] & marks$period > 0 &
    marks$value != 0), ]
}

# With a row for each of n items in place of item 0.
marks_by_item <- function(marks, n) {
  if (!identical(marks$item[1], 0L)) {
    return(marks)
  }
  check_cells(c(n, nrow(marks), 2), "Give every item's values in one call.")
  new_marks(
    rep(seq_len(n), each = nrow(marks)), rep(marks$period, n),
    rep(marks$value, n)
  )
}

# Of n items. `newer` overrules `marks`.
combine_marks <- function(marks, newer, n) {
  if (any(marks$item > 0, newer$item > 0)) {
    marks <- marks_by_item(marks, n)
    newer <- marks_by_item(newer, n)
  }
  both <- vctrs::vec_rbind(marks, newer)
  new_marks(both$item, both$period, both$value)
}

# `newer` overrules the event from its `first` period to its last, for its
# `items`. Held events are each relative to their own last value, so no part of
# one is kept.
combine_events <- function(event, newer, first, n, items = 0L) {
  if (is.null(event)) {
    return(newer)
  }
  held <- event$held || newer$held
  if (first > 1 && held) {
    abort_lumpy(c(
      "An event that is never 0, such as a price, cannot be continued.",
      i = "Give all of it, past and future, to {.fn add_events}."
    ), "data")
  }
  all <- identical(items, 0L) || length(items) == n
  old <- if (all) event$marks else marks_by_item(event$marks, n)
  overruled <- (all | old$item %in% items) &
    (held | old$period >= first & old$period <= newer$last)
  newer$marks <- combine_marks(old[!overruled, ], newer$marks, n)
  replace(newer, "last", max(newer$last, if (!held) event$last))
}

# For the `items` in that order, on a calendar that starts `skip` periods later.
slice_marks <- function(marks, items, skip = 0) {
  item <- match(marks$item, c(0, items)) - 1L
  kept <- !is.na(item)
  new_marks(item[kept], marks$period[kept] - skip, marks$value[kept])
}

marks_until <- function(marks, period) {
  if (any(marks$period > period)) marks[marks$period <= period, ] else marks
}

# The catalogue `to`, with the marks of these items of `from`.
with_marks_of <- function(to, from, items, skip = 0) {
  if (!is.null(from$stockouts)) {
    to$stockouts <- slice_marks(from$stockouts, items, skip)
  }
  if (!is.null(from$events)) {
    to$events <- lapply(from$events, function(event) {
      event$marks <- slice_marks(event$marks, items, skip)
      replace(event, "last", event$last - skip)
    })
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

is_marks <- function(marks, n, least, most) {
  steps <- diff(marks$item)
  identical(names(marks), c("item", "period", "value")) && all(
    is.integer(marks$item), is.integer(marks$period), is.double(marks$value),
    lengths(marks) == length(marks$item),
    marks$item %in% if (identical(marks$item[1], 0L)) 0L else seq_len(n),
    marks$period > 0, marks$value >= least, marks$value <= most,
    steps > 0 | steps == 0 & diff(marks$period) > 0
  )
}

is_event <- function(event, n) {
  is_marks(event$marks, n, -2 * limits$demand, 2 * limits$demand) &&
    isTRUE(is.finite(event$last)) && rlang::is_bool(event$held)
}
