# Where later demand starts on a catalogue's calendar.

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
    identical(c(cells(later$values, seq_len(nrow(x)))), as.vector(x$values))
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
