# The interval that each row of a table of marks covers: from the time `from` up
# to, but not including, the time `to`.

# The intervals of rows that have a first and a last day. A spell has no end if
# its last day is blank, or is a placeholder over ten years after the history.
spell_spans <- function(table, x, asked, arg) {
  dates <- column_dates(table, table$time, asked)
  from <- dates$values[[1]]
  last <- dates$values[[2]]
  odd <- c(unlist(dates$odd), which(is.na(from) | last < from))
  if (length(odd) > 0) {
    abort_lumpy(c(
      "{.arg {arg}} must have a first and a last day in
       {.val {table$names[table$time]}}, in that order.",
      x = "{table$place(min(odd))} has not."
    ), "data")
  }
  check_same_times(from, x, arg)
  to <- time_after(last, dates$period)
  far <- as.double(future_periods(x, 1)) + 3653
  list(from = as.double(from), to = replace(to, is.na(to) | to > far, Inf))
}

time_after <- function(time, period) {
  if (isTRUE(period %in% names(period_months))) {
    as.double(month_start(month_number(time) + period_months[[period]]))
  } else {
    as.double(time) + if (identical(period, "week")) 7 else 1
  }
}

check_same_times <- function(times, x, arg) {
  if (inherits(times, "Date") != is_dated(x$calendar)) {
    abort_lumpy(
      "{.arg {arg}} must have {if (is_dated(x$calendar)) 'dates' else
       'period numbers'}, as the catalogue has.", "data"
    )
  }
}

# The intervals of rows that have one time. Each covers the period that its
# spelling implies, so "2024-03" covers all of March.
date_spans <- function(times, x, value, arg) {
  time <- times$values
  if (!is.null(times$labels)) {
    check_covers(x, max(time), arg)
    time <- period_at(x$calendar, time)
  }
  check_same_times(time, x, arg)
  period <- times$period
  if (is.null(period) && is_dated(x$calendar)) {
    calendar <- dates_calendar(sort(unique(time)), x$calendar, value)
    time <- period_at(calendar, position_of(calendar, time))
    period <- calendar$period
  }
  to <- time_after(time, period)
  list(from = as.double(time)[times$id], to = to[times$id])
}

# The calendar whose periods these dates stand for. Normally a date stands for
# one day. If the dates all begin, or all end, periods of the catalogue's
# `calendar`, they stand for those periods. A regular series of values, such as
# weekly prices, keeps its own periods if they are no longer than the
# catalogue's.
dates_calendar <- function(dates, calendar, value) {
  begin <- \(x) all(x == period_at(calendar, position_of(calendar, x)))
  own <- calendar_from(dates, infer_period(dates))
  longer <- diff(match(c(calendar$period, own$period), period_choices))
  series <- any(value != 1, na.rm = TRUE) &&
    mostly(diff(position_of(own, dates)) == 1)
  stamps <- begin(dates) || length(dates) > 1 && begin(dates + 1)
  if (series && longer < 0) {
    own
  } else if (stamps || series && longer == 0) {
    calendar
  } else {
    new_calendar("day", dates[1])
  }
}

check_covers <- function(x, periods, arg) {
  if (periods < nrow(x)) {
    abort_lumpy(c(
      "{.arg {arg}} has no dates, so it must start with the catalogue and cover
       all of its {counted(nrow(x), period_noun(x$calendar))}.",
      x = "It has {with_commas(periods)}."
    ), "data")
  }
  1
}
