# Lines up demand that follows a catalogue with its items and its calendar.

# Returns `values`, the periods after x for x's items and then any new ones,
# `new`, a catalogue of those new items or NULL, and `extra`, the latest
# per-item columns of x's items. A table lists what sold, so an item that it
# leaves out sold nothing; a matrix must have every item. With `overlap`,
# periods that x has already are dropped instead of refused.
later_demand <- function(x, data, arg, overlap = FALSE) {
  check_is_data(data, arg)
  if (is.data.frame(data) && setequal(names(data), demand_items(x))) {
    data <- as.matrix(data)
  }
  listed <- is.data.frame(data) || is_demand(data)
  later <- if (listed) later_table(x, data) else later_matrix(x, data, arg)
  later <- with_keys_of(x, later)
  gap <- first_position(x, later, data, arg) - nrow(x) - 1
  if (gap < 0 && overlap && nrow(later) + gap > 0) {
    later <- later[seq(1 - gap, nrow(later)), ]
    gap <- 0
  }
  check_gap(x, gap, arg)
  at <- match_items(x, later, listed, arg)
  added <- setdiff(seq_len(ncol(later)), at)
  check_cells(
    c(nrow(x) + gap + nrow(later), ncol(x) + length(added)),
    "Check the dates of the new periods."
  )
  values <- matrix(0, gap + nrow(later), ncol(x) + length(added))
  from <- c(at, added)
  values[gap + seq_len(nrow(later)), !is.na(from)] <-
    submatrix(later$values, seq_len(nrow(later)), from[!is.na(from)])
  list(
    values = values, new = if (length(added) > 0) later[, added],
    extra = later$extra[at, ]
  )
}

# Names the items as x does, where the same keys come in another order.
with_keys_of <- function(x, later) {
  if (length(x$keys) > 1 && setequal(names(x$keys), names(later$keys))) {
    later$items <- join_keys(lapply(later$keys[names(x$keys)], as_text))
  }
  later
}

# A table is read as the catalogue's own was, where it has the same columns.
later_table <- function(x, data) {
  if (is_demand(data)) {
    return(check_demand(data))
  }
  known <- Filter(function(names) all(names %in% names(data)), x$reading[c("item", "time", "quantity")])
  reading <- c(Filter(length, known), calendar_reading(x$calendar))
  read_frame(data, with_reading(check_asked(), reading), quiet = TRUE)
}

# For a catalogue of several items, a vector is one period.
later_matrix <- function(x, data, arg) {
  values <- as_values(data, arg)
  if (ncol(x) > 1 && !is.matrix(values) && !stats::is.ts(values)) {
    data <- matrix(values, nrow = 1, dimnames = list(NULL, names(values)))
  }
  to_demand(data, arg)
}

matched_by_position <- function(x, later) {
  named <- function(d) !is.null(d$items %||% colnames(d$values))
  !named(later) || (!named(x) && ncol(x) == 1 && ncol(later) == 1)
}

match_items <- function(x, later, listed, arg) {
  if (matched_by_position(x, later)) {
    if (ncol(later) != ncol(x)) {
      abort_lumpy(c(
        "{.arg {arg}} has no item names, so it must have a column per item.",
        x = "It has {with_commas(ncol(later))} for {counted(ncol(x), 'item')}."
      ), "data")
    }
    return(seq_len(ncol(x)))
  }
  at <- match(demand_items(x), demand_items(later))
  if (all(is.na(at)) || (anyNA(at) && !listed)) {
    abort_lumpy(c(
      "{.arg {arg}} must have the items of the fit.",
      x = "Item {.val {demand_items(x)[is.na(at)][1]}} is not there.",
      i = "Give it a column of 0 if it sold nothing, or of NA if unknown."
    ), "data")
  }
  at
}

# The position on x's calendar at which `later` starts. Periods that merely
# count from 1 follow x's, unless they repeat them.
first_position <- function(x, later, data, arg) {
  calendar <- x$calendar
  own <- later$calendar
  if (isTRUE(calendar$ts[2] == own$ts[2])) {
    return(round((own$ts[1] - calendar$ts[1]) * own$ts[2]) + 1)
  }
  if (!is.data.frame(data) && !is_dated(own) && own$start == 1) {
    return(if (is_demand(data) && starts_with(later, x)) 1 else nrow(x) + 1)
  }
  position_by_calendar(x, later, arg)
}

position_by_calendar <- function(x, later, arg) {
  at <- if (is_dated(x$calendar) == is_dated(later$calendar)) {
    position_of(x$calendar, all_periods(later))
  }
  if (is.null(at) || !same_grid(x$calendar, later, at)) {
    abort_lumpy(c(
      "{.arg {arg}} must have the same kind of period as the fit.",
      x = "The fit has {describe_span(x$calendar, nrow(x))}; {.arg {arg}} has
           {describe_span(later$calendar, nrow(later))}.",
      i = "Set {.arg period} in {.fn as_demand}, or pass a plain matrix."
    ), "data")
  }
  at[1]
}

starts_with <- function(later, x) {
  nrow(later) > nrow(x) && ncol(later) == ncol(x) &&
    identical(c(submatrix(later$values, seq_len(nrow(x)))), as.vector(x$values))
}

check_gap <- function(x, gap, arg) {
  if (gap < 0) {
    abort_lumpy(c(
      "{.arg {arg}} must start after the fit's last period.",
      x = "The fit ends in {format_period(x$calendar, nrow(x))}, and
           {.arg {arg}} starts in
           {format_period(x$calendar, nrow(x) + gap + 1)}."
    ), "data")
  }
  if (gap > 0) {
    warn_lumpy(
      "{.arg {arg}} skips {counted(gap, period_noun(x$calendar))} from
       {format_period(x$calendar, nrow(x) + 1)}, now counted as no demand.",
      "gap"
    )
  }
}

# One date alone does not show the length of its period.
same_grid <- function(calendar, later, at) {
  nrow(later) == 1 ||
    (later$calendar$period == calendar$period && all(diff(at) == 1))
}
