# Lines up demand that follows a catalogue with its items and its calendar.

# Returns `values`, the periods after x for x's items and then any new ones,
# and `new`, a catalogue of those new items or NULL. A table lists what sold,
# so an item that it leaves out sold nothing; a matrix must have every item.
later_demand <- function(x, data, arg) {
  listed <- !missing(data) && (is.data.frame(data) || is_demand(data))
  later <- if (listed) later_table(x, data) else later_matrix(x, data, arg)
  timed <- is.data.frame(data) || is_timed(later$calendar)
  gap <- count_gap(x, later, timed, arg)
  at <- match_items(x, later, listed, arg)
  added <- setdiff(seq_len(ncol(later)), at)
  check_cells(
    c(nrow(x) + gap + nrow(later), ncol(x) + length(added)),
    "Check the dates of the new periods."
  )
  values <- matrix(0, gap + nrow(later), ncol(x) + length(added))
  from <- c(at, added)
  values[gap + seq_len(nrow(later)), !is.na(from)] <-
    cells(later$values, seq_len(nrow(later)), from[!is.na(from)])
  list(values = values, new = if (length(added) > 0) later[, added])
}

# Periods that merely count from 1 say nothing about where they belong.
is_timed <- function(calendar) {
  is_dated(calendar) || calendar$start != 1
}

# A table is read as the catalogue's own was, where it has the same columns.
later_table <- function(x, data) {
  if (is_demand(data)) {
    return(check_demand(data))
  }
  known <- Filter(function(names) all(names %in% names(data)), x$columns)
  options <- read_options(Filter(length, known))
  options$quiet <- TRUE
  if (is_dated(x$calendar)) {
    options$period <- x$calendar$period
    options$week_start <- x$calendar$start
  }
  read_frame(data, options)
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
        x = "It has {big(ncol(later))} for {counted(ncol(x), 'item')}."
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

# The number of periods between the end of x and the start of `later`.
count_gap <- function(x, later, timed, arg) {
  calendar <- x$calendar
  if (!timed) {
    return(0)
  }
  at <- if (is_dated(calendar) == is_dated(later$calendar)) {
    position_of(calendar, all_periods(later))
  }
  if (is.null(at) || !same_grid(calendar, later, at)) {
    abort_lumpy(c(
      "{.arg {arg}} must have the same kind of period as the fit.",
      x = "The fit has {describe_span(calendar, nrow(x))}; {.arg {arg}} has
           {describe_span(later$calendar, nrow(later))}.",
      i = "Set {.arg period} in {.fn as_demand}, or pass a plain matrix."
    ), "data")
  }
  gap <- at[1] - nrow(x) - 1
  if (gap < 0) {
    abort_lumpy(c(
      "{.arg {arg}} must start after the fit's last period.",
      x = "The fit ends in {format_period(calendar, nrow(x))}, and {.arg {arg}}
           starts in {format_period(calendar, at[1])}."
    ), "data")
  }
  if (gap > 0) {
    warn_lumpy(
      "{.arg {arg}} skips {counted(gap, period_noun(calendar))} from
       {format_period(calendar, nrow(x) + 1)}, now counted as no demand.",
      "gap"
    )
  }
  gap
}

# One date alone does not show the length of its period.
same_grid <- function(calendar, later, at) {
  nrow(later) == 1 ||
    (later$calendar$period == calendar$period && all(diff(at) == 1))
}
