# The one clock of lead times, due dates and end dates. A date's time goes by
# the calendar, whose months differ in length, but a lead time in other units is
# converted at the mean length. So a date is also compared with the day on which
# the lead time ends, and its time is moved to the right side of the lead time.

# The `time` of each `day`, for items with these `lead` times and units. The
# lead times start after the first `periods` periods.
on_the_clock <- function(time, day, lead, unit, x, periods = nrow(x)) {
  if (!is_dated(x$calendar) || all(unit %in% c("period", x$calendar$period))) {
    return(time)
  }
  after <- day - lead_time_ends(lead, unit, x$calendar, periods)
  moved <- ifelse(after < 0, pmin(time, lead), pmax(time, lead + 1e-6))
  moved <- ifelse(after == 0, lead, moved)
  ifelse(is.na(moved), time, moved)
}

# The day on which each lead time ends, or NA if it is counted in periods.
lead_time_ends <- function(lead, unit, calendar, periods) {
  start <- period_at(calendar, periods + 1)
  days <- lead * days_in[[calendar$period]] + 1e-6
  unit <- rep_len(unit, length(days))
  working <- which(unit == "working day")
  worked <- floor(days[working] / days_in[["working day"]])
  weekday <- min(4, (as.POSIXlt(start)$wday + 6) %% 7)
  days[working] <- worked + 2 * ((weekday + worked) %/% 5)
  monthly <- which(unit %in% names(period_months))
  months <- days[monthly] %/% days_in[["month"]]
  days[monthly] <- days[monthly] - months * days_in[["month"]] + as.double(
    month_start(month_number(start) + months) - month_start(month_number(start))
  )
  end <- as.double(start) + floor(days)
  replace(end, unit %in% c("period", calendar$period), NA)
}

# The deliveries, with their times on the clock of their items' lead times.
# Those start on the day to order.
clocked_deliveries <- function(lines, terms, x) {
  if (!is.null(lines)) {
    own <- \(values) rep_len(values, ncol(x))[lines$item]
    delay <- own(terms[["order_delay"]] %||% 0)
    time <- delay + on_the_clock(
      lines$time - delay, lines$due - day_ahead(x, delay) + day_ahead(x, 0),
      own(terms$lead_time), own(terms$lead_unit %||% "period"), x
    )
    moved <- which(!is.na(time) & lines$time > 0)
    lines$time[moved] <- time[moved]
  }
  lines
}

# The time, in periods, from the end of the first `periods` periods until each
# item's demand ends.
end_times <- function(terms, x, periods = nrow(x)) {
  end <- rep_len(as.double(terms[["end_date"]] %||% NA), ncol(x)) + 1
  time <- on_the_clock(
    pmax(0, periods_ahead(x, end) + nrow(x) - periods), end,
    rep_len(terms$lead_time, ncol(x)), terms$lead_unit %||% "period", x, periods
  )
  replace(time, is.na(end) & !is.nan(end), Inf)
}
