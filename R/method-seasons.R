# The seasonal cycles of a calendar. A season has a number of `slots`, such as
# 12 months, and gives each period a `position` among them, counted from 0. A
# fractional position interpolates between two slots. To remove the trend,
# demand is compared with its moving average over `window` periods.

# The seasons of the first n periods, in the order in which they are learned.
calendar_seasons <- function(calendar, n) {
  if (!is_dated(calendar)) {
    return(ts_seasons(calendar$ts, n))
  }
  dates <- period_at(calendar, seq_len(n))
  day <- as.POSIXlt(dates + if (calendar$period == "week") 3 else 0)
  year <- function(slots, window) {
    new_season(
      (slots * (day$yday + 0.5) / 365.25 - 0.5) %% slots, slots, window
    )
  }
  switch(calendar$period,
    year = list(),
    quarter = list(quarter = new_season(day$mon %/% 3, 4)),
    month = list(month = new_season(day$mon, 12)),
    week = list(month = year(12, 52), week = year(52, 52)),
    day = list(
      weekday = new_season((day$wday + 6) %% 7, 7, 28), month = year(12, 365),
      "time of the month" = new_season(pmin((day$mday - 1) %/% 3, 9), 10, 61),
      date = new_season(date_slots(dates), date_slot_count, 29)
    )
  )
}

new_season <- function(position, slots, window = slots) {
  list(position = as.double(position), slots = slots, window = window)
}

# A `ts` without dates has the one cycle of its frequency.
ts_seasons <- function(ts, n) {
  slots <- round(ts[2] %||% 1)
  if (slots < 2 || slots > 400) {
    return(list())
  }
  phase <- ts[1] %% 1 + (seq_len(n) - 1) / ts[2]
  list(cycle = new_season(round(phase * slots) %% slots, slots))
}

# Days from Easter Sunday that are holidays in many countries, or precede them.
easter_days <- c(-3, -2, -1, 0, 1, 39, 50)
date_slot_count <- 372 + length(easter_days)

# Each date's slot: its month and day, or a slot of its own for each holiday
# that moves with Easter.
date_slots <- function(dates) {
  day <- as.POSIXlt(dates)
  moving <- match(as.double(dates - easter(day$year + 1900)), easter_days)
  ifelse(is.na(moving), 31 * day$mon + day$mday - 1, 371 + moving)
}

# The Sunday after the paschal full moon, from the Gregorian epact.
easter <- function(year) {
  golden <- year %% 19 + 1
  century <- year %/% 100 + 1
  epact <- (11 * golden + 27 + (8 * century + 5) %/% 25 - (3 * century) %/% 4)
  epact <- epact %% 30
  epact <- epact + (epact == 24 | epact == 25 & golden > 11)
  moon <- month_start(12 * year + 2) + 43 - epact + 30 * (epact > 23)
  moon + 7 - as.POSIXlt(moon)$wday
}

# Adds to `pattern$closed` the days after `pattern$until` on which the business
# was closed: total demand was under 5% of the median for that weekday in the
# four weeks either side, and that weekday sells steadily. It needs daily data
# and ten items or more, of which five sell on an average day. With fewer, days
# without a sale would come by chance.
with_closed_days <- function(pattern, x, periods) {
  if (is.null(pattern$closed) || x$calendar$period != "day" || ncol(x) < 10) {
    return(pattern)
  }
  days <- period_at(x$calendar, seq_len(periods))
  total <- .rowSums(x$values, nrow(x), ncol(x), TRUE)[seq_len(periods)]
  total[cpp_unobserved_periods(x$values, periods)] <- NA
  weeks <- outer(seq_len(periods), 7 * c(-4:-1, 1:4), `+`)
  around <- matrix(total[replace(weeks, weeks < 1, NA)], periods)
  usual <- apply(around, 1, stats::median, na.rm = TRUE)
  demands <- sum(cpp_profiles(x$values, check_threads(), periods)$demands)
  busy <- demands >= 5 * sum(total > 0, na.rm = TRUE)
  steady <- busy & isTRUE(mean(total > usual / 2, na.rm = TRUE) > 0.6) &
    rowSums(around > usual / 2, na.rm = TRUE) >= 3
  closed <- days[which(steady & total < 0.05 * usual & days > pattern$until)]
  pattern$closed <- c(pattern$closed, closed)
  pattern$until <- max(pattern$until, days[periods])
  pattern
}

# The date slots that are expected to be closed every year: those that were
# closed in at least two years, and in most years since the first of them.
yearly_closures <- function(pattern) {
  slots <- date_slots(pattern$closed)
  times <- as.vector(table(slots)[as.character(slots)])
  years <- as.double(pattern$until - pattern$closed) %/% 365 + 1
  slots[!duplicated(slots) & times >= 2 & times > years / 2]
}

# 1 for each of the first n periods, or 0 if it is closed.
open_periods <- function(pattern, calendar, n) {
  if (length(pattern$closed) == 0 || calendar$period != "day") {
    return(rep(1, n))
  }
  days <- period_at(calendar, seq_len(n))
  again <- days > pattern$until & date_slots(days) %in% yearly_closures(pattern)
  as.double(!(again | days %in% pattern$closed))
}
