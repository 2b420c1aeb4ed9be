# A calendar is list(period, start): the length of a period, and the first
# one. `start` is the Date on which it begins, or an integer if `period` is
# "index". One from a `ts` also keeps `ts = c(start, frequency)`.
#
# A calendar is `assumed` if the data did not state it: either lumpy numbered
# the periods, or it guessed their length from a single date. Two optional
# fields help to join later data. `labels` has the original labels of numbered
# periods. `seen` has the first and last date in the data, if its dates were
# finer than the periods.

period_months <- c(month = 1L, quarter = 3L, year = 12L)
period_days <- c(day = 1L, week = 7L)
periods_in_year <- c(day = 365, week = 52, month = 12, quarter = 4, year = 1)
period_choices <- c(names(period_days), names(period_months))

new_calendar <- function(period, start, ts = NULL, assumed = FALSE) {
  list(period = period, start = start, ts = ts, assumed = assumed)
}

numbered_calendar <- function() {
  new_calendar("index", 1L, assumed = TRUE)
}

is_dated <- function(calendar) {
  calendar$period != "index"
}

period_noun <- function(calendar) {
  if (is_dated(calendar)) calendar$period else "period"
}

as_date <- function(days) {
  structure(as.double(days), class = "Date")
}

# Months since January of year 0.
month_number <- function(date) {
  parts <- as.POSIXlt(date)
  (parts$year + 1900L) * 12L + parts$mon
}

month_start <- function(number) {
  parts <- as.POSIXlt(as_date(rep(0, length(number))))
  parts$year <- as.integer(number %/% 12 - 1900)
  parts$mon <- as.integer(number %% 12)
  as.Date(parts)
}

# The start of the periods at these positions, counting from 1.
period_at <- function(calendar, position) {
  period <- calendar$period
  if (period %in% names(period_months)) {
    steps <- (position - 1) * period_months[[period]]
    month_start(month_number(calendar$start) + steps)
  } else if (is_dated(calendar)) {
    calendar$start + (position - 1) * period_days[[period]]
  } else {
    as.integer(calendar$start + position - 1)
  }
}

# The positions of the periods in which these times fall.
position_of <- function(calendar, time) {
  period <- calendar$period
  if (period %in% names(period_months)) {
    months <- month_number(time) - month_number(calendar$start)
    months %/% period_months[[period]] + 1
  } else {
    days <- if (is_dated(calendar)) period_days[[period]] else 1
    (as.double(time) - as.double(calendar$start)) %/% days + 1
  }
}

# As position_of() on the calendar of catalogue x, for times given as plain
# numbers: days since 1970, or period numbers.
time_position <- function(x, time) {
  position_of(x$calendar, if (is_dated(x$calendar)) as_date(time) else time)
}

# The calendar whose first period holds the earliest of these times. Weeks
# start on Monday, unless every date falls on one other weekday.
calendar_from <- function(times, period) {
  first <- min(times)
  if (period == "index") {
    first <- as.integer(first)
  } else if (period %in% names(period_months)) {
    months <- period_months[[period]]
    first <- month_start(month_number(first) %/% months * months)
  } else if (period == "week" && !is_weekly(times)) {
    first <- first - (as.double(first) + 3) %% 7
  }
  new_calendar(period, first)
}

is_weekly <- function(dates) {
  days <- as.double(dates)
  length(days) > 1 && all((days - days[1]) %% 7 == 0)
}

# The longest kind of period that these distinct dates are consistent with: for
# example "month" if all are the first of a month.
infer_period <- function(dates) {
  if (!inherits(dates, "Date")) {
    return("index")
  }
  day <- as.POSIXlt(dates)$mday
  month_ends <- all(as.POSIXlt(dates + 1)$mday == 1)
  if (length(dates) == 1) {
    return(if (day == 1) "month" else "day")
  }
  if (month_ends || all(day == day[1])) {
    return(infer_months(month_number(dates), day[1] == 1 || month_ends))
  }
  if (is_weekly(dates)) "week" else if (one_a_month(dates)) "month" else "day"
}

# Whether there is one date in each of six or more consecutive months, such as
# the last working day of each.
one_a_month <- function(dates) {
  length(dates) >= 6 && all(diff(sort(month_number(dates))) == 1)
}

# Two dates three months apart may as well be monthly data with a gap as
# quarterly data, so quarters and years need at least three dates. `on_edge`
# says that the dates are all first days, or all last days, of months.
infer_months <- function(months, on_edge) {
  apart <- function(n) length(months) > 2 && all(diff(months) %% n == 0)
  if (apart(12)) "year" else if (apart(3) && on_edge) "quarter" else "month"
}

ts_calendar <- function(y) {
  ts <- stats::tsp(y)[c(1, 3)]
  period <- names(period_months)[match(12 / ts[2], period_months)]
  if (is.na(period) || ts[1] < 1000 || ts[1] > 9999) {
    whole <- ts[2] == 1 && rlang::is_integerish(ts[1]) && abs(ts[1]) < 1e9
    return(new_calendar("index", if (whole) as.integer(ts[1]) else 1L, ts))
  }
  new_calendar(period, month_start(round(ts[1] * 12)), ts)
}

format_period <- function(calendar, position) {
  at <- period_at(calendar, position)
  if (!is_dated(calendar)) {
    return(as.character(at))
  }
  switch(calendar$period,
    year = format(at, "%Y"),
    quarter = paste0(format(at, "%Y-Q"), month_number(at) %% 12 %/% 3 + 1),
    month = format(at, "%Y-%m"),
    format(at, "%Y-%m-%d")
  )
}

# "16 months, 2023-11 to 2025-02".
describe_span <- function(calendar, periods) {
  ends <- format_period(calendar, unique(c(1, periods)))
  paste0(
    counted(periods, period_noun(calendar)), ", ",
    paste(ends, collapse = " to ")
  )
}

is_calendar <- function(x) {
  isTRUE(x$period %in% c(period_choices, "index")) &&
    isTRUE(is.finite(x$start)) && all(is.finite(x$ts)) &&
    inherits(x$start, if (is_dated(x)) "Date" else "integer")
}

# Dates from R's and tsibble's own classes, or NULL.
typed_times <- function(x) {
  periods <- c(yearmonth = "month", yearquarter = "quarter", yearweek = "week")
  period <- unname(periods[intersect(class(x), names(periods))])
  if (inherits(x, "Date") || length(period) > 0) {
    days <- floor(as.double(unclass(x)))
    list(values = as_date(days), period = if (length(period) > 0) period)
  } else if (inherits(x, "POSIXct") && identical(attr(x, "tzone"), "UTC")) {
    list(values = as_date(as.double(x) %/% 86400))
  } else if (inherits(x, "POSIXt")) {
    list(values = as.Date(as.POSIXlt(x)))
  }
}

# The same calendar, starting `by` periods later.
shift_calendar <- function(calendar, by) {
  if (!is.null(calendar$ts)) {
    calendar$ts[1] <- calendar$ts[1] + by / calendar$ts[2]
  }
  calendar$labels <- calendar$labels[seq_along(calendar$labels) > by]
  calendar$start <- period_at(calendar, by + 1)
  calendar
}

periods_a_year <- function(calendar, undated) {
  c(periods_in_year, index = undated)[[calendar$period]]
}
