# An event is a list of its `marks` (see demand-marks.R), any `ongoing` spells,
# and the `last` period for which it was given. An event such as a price is
# `held`: each value holds until the next, instead of falling back to 0. The
# marks of a held event are differences from each item's last value. Those last
# values are its `levels`, stored as marks of period 1. An event saved by an
# earlier version may lack them.

# Adds `cells`, from lay_marks() or lay_prices(), to an `event` of a catalogue
# with n items, replacing its values where they overlap. `event` is NULL if
# there is none of that name yet.
with_cells <- function(event, cells, n) {
  if (cells$held && !is.null(event$levels)) {
    return(continued_event(event, cells, n))
  }
  combine_events(event, new_event(cells), cells$first, n, cells$items)
}

new_event <- function(cells) {
  event <- list(last = last_given(cells), held = cells$held)
  event$ongoing <- cells$ongoing
  if (cells$held) {
    before <- matrix(NA, max(0, cells$first - 1), ncol(cells$values))
    values <- carried_forward(rbind(before, cells$values))
    levels <- values[nrow(values), ]
    reversed <- \(v) v[rev(seq_len(nrow(v))), , drop = FALSE]
    values <- reversed(carried_forward(reversed(values)))
    cells$values <- sweep(values, 2, levels)
    cells$first <- min(1, cells$first)
    event$levels <- new_marks(cells$items, rep(1, length(levels)), levels)
  }
  c(list(marks = cells_marks(cells)), event)
}

last_given <- function(cells) {
  cells$last %||% (cells$first + nrow(cells$values) - 1)
}

# Each NA takes the value above it.
carried_forward <- function(values) {
  for (t in seq_len(nrow(values))[-1]) {
    blank <- is.na(values[t, ])
    values[t, blank] <- values[t - 1, blank]
  }
  values
}

# Combines two events. `newer` replaces the values of `event` for its `items`,
# from its `first` period to its last. The marks of a held event are relative to
# its own last value, so they cannot be mixed with those of another: they are
# either recomputed or replaced altogether.
combine_events <- function(event, newer, first, n, items = 0L) {
  if (is.null(event)) {
    return(newer)
  }
  held <- event$held || newer$held
  if (first > 1 && held) {
    return(continued_event(event, later_cells(event, newer, first, n), n))
  }
  event <- without_restated(event, newer$marks, n)
  if (!held && NROW(event$ongoing) > 0) {
    newer$ongoing <- combine_marks(event$ongoing, newer$ongoing, n)
  }
  all <- identical(items, 0L) || length(items) == n
  old <- if (all) event$marks else marks_by_item(event$marks, n)
  overruled <- (all | old$item %in% items) &
    (held | old$period >= first & old$period <= newer$last)
  newer$marks <- combine_marks(old[!overruled, ], newer$marks, n)
  newer$levels <- if (all) newer$levels
  replace(newer, "last", max(newer$last, if (!held) event$last))
}

later_cells <- function(event, newer, first, n) {
  if (is.null(event$levels) || newer$held && is.null(newer$levels)) {
    abort_lumpy(c(
      "This event is never 0, as a price is not, and cannot be continued.",
      i = "Give all of it, past and future, to {.fn add_events}."
    ), "data")
  }
  values <- event_values(newer, max(first, newer$last), n)
  values <- values[-seq_len(first - 1), , drop = FALSE]
  list(values = values, items = seq_len(n), first = first)
}

# Updates a held event with those `cells` that have a value. A cell that covers
# only a `share` of its period is averaged with the old value in that
# proportion.
continued_event <- function(event, cells, n) {
  shared <- all(event$levels$item == 0, cells$items == 0)
  items <- if (shared) 0L else seq_len(n)
  periods <- cells$first - 1 + seq_len(nrow(cells$values))
  values <- event_values(event, max(1, event$last, periods), length(items))
  rows <- periods[periods > 0]
  columns <- if (all(cells$items == 0)) seq_along(items) else cells$items
  part <- \(x) matrix(x[periods > 0, ], length(rows), length(columns))
  new <- part(cells$values)
  old <- values[rows, columns]
  if (!is.null(cells$share)) {
    share <- part(cells$share)
    new <- ifelse(share < 1 & !is.na(old), old + share * (new - old), new)
  }
  values[rows, columns] <- ifelse(is.na(new) | new == 0, old, new)
  new_event(list(
    values = values, items = items, first = 1, held = TRUE,
    last = max(1, event$last, last_given(cells))
  ))
}

# An event's values on their original scale, as a `periods` x n matrix.
event_values <- function(event, periods, n) {
  check_cells(c(periods, n, 8), "Give fewer periods.")
  table <- function(marks, rows, blank) {
    marks <- marks_by_item(marks, n)
    at <- cbind(marks$period, marks$item)
    replace(matrix(blank, rows, n), at, marks$value)
  }
  levels <- if (event$held) table(event$levels, 1, NA_real_) else 0
  table(event$marks, periods, 0) + rep(levels, each = periods)
}

slice_event <- function(event, items, skip) {
  event$marks <- slice_marks(event$marks, items, skip)
  if (!is.null(event$levels)) {
    event$levels <- slice_marks(event$levels, items)
  }
  event$ongoing <- slice_ongoing(event$ongoing, items, skip)
  replace(event, "last", event$last - skip)
}

is_event <- function(event, n) {
  most <- 2 * limits$demand
  levels <- event$levels
  parts <- c(list(event$marks), Filter(length, event[c("ongoing", "levels")]))
  all(vapply(parts, is_marks, logical(1), n, -most, most)) &&
    isTRUE(is.finite(event$last)) && rlang::is_bool(event$held) &&
    (is.null(levels) ||
      all(levels$period == 1, event$marks$period <= event$last))
}

# Copies to the catalogue `to` the stock-outs, events and open orders of these
# `items` of `from`, and its replacements. `to` starts `skip` periods later.
with_marks_of <- function(to, from, items, skip = 0) {
  if (!is.null(from$stockouts)) {
    to$stockouts <- slice_marks(from$stockouts, items, skip)
  }
  if (!is.null(from$events)) {
    to$events <- lapply(from$events, slice_event, items, skip)
  }
  to$ongoing <- slice_ongoing(from$ongoing, items, skip)
  for (book in order_books) to[[book]] <- slice_orders(from[[book]], items)
  to$replaced <- from$replaced
  to
}

check_marks <- function(x) {
  n <- ncol(x)
  lacks_or <- \(part, is_sound, ...) is.null(part) || is_sound(part, ...)
  check_parts(
    "catalogue",
    stockouts = lacks_or(x$stockouts, is_marks, n, 0, 1),
    ongoing = lacks_or(x$ongoing, is_marks, n, 0, 1),
    orders = lacks_or(x$orders, is_orders, n),
    customer_orders = lacks_or(x$customer_orders, is_orders, n),
    events = lacks_or(x$events, rlang::is_named) &&
      all(vapply(x$events, is_event, logical(1), n)),
    replaced = all(vapply(x$replaced[c("old", "new", "key")], is.character, NA))
  )
}
