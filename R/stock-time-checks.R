# Checks for implausible lead times and review periods, and the questions that
# they raise. If days were read as months, the plan would order thirty times too
# much.

unit_argument <- function(arg) {
  paste0(arg, "_unit")
}

# Stops with a question about a unit. `units` has a value of the unit's argument
# for each way to read the times, and its names describe those ways.
ask_unit <- function(problem, units, arg, .envir = parent.frame()) {
  answers <- lapply(units, \(u) stats::setNames(list(u), unit_argument(arg)))
  code <- escape_braces(vapply(answers, as_code, character(1)))
  ways <- sprintf("%s, with {.code %s}.", names(units), code)
  abort_lumpy(
    c(problem[1], stats::setNames(ways, rep("*", length(ways))), problem[-1]),
    "ambiguous",
    choices = answers, .envir = .envir
  )
}

time_unit_answers <- function(units, calendar) {
  units <- if (is_dated(calendar)) units else "period"
  stats::setNames(units, sprintf("As %ss", units))
}

likely_units <- function(calendar) {
  unique(c("day", "week", period_noun(calendar)))
}

dating_hint <- paste(
  "To have times converted, date the periods: read the data again with their",
  "start and length, such as {.code from = \"2024-01-01\", period = \"month\"}."
)

# The longest typical lead time that is believed without a unit, in periods.
longest_typical <- c(day = 730, week = 20, month = 12, quarter = 6, year = 3)

# The length of period by which times are judged plausible. Periods without
# dates are taken as weeks, or as days if there are over 120.
judged_period <- function(x) {
  if (is_dated(x$calendar)) {
    x$calendar$period
  } else if (nrow(x) > 120) {
    "day"
  } else {
    "week"
  }
}

# The median of the positive values, or 0 if there are none. It is the lower
# median, so that one huge value out of two does not count as typical.
typical_time <- function(value) {
  value <- value[which(value > 0)]
  if (length(value) == 0) {
    return(0)
  }
  stats::quantile(value, 0.5, names = FALSE, type = 1)
}

# Whether each value is a code such as 999, which stock systems hold for "not
# known".
is_placeholder <- function(value) {
  nines <- value %in% c(999, 9999, 99999)
  nines & value > 5 * typical_time(value[!nines])
}

# The few values that are over `least` and far above the others.
is_outlier <- function(value, least) {
  far <- !is.na(value) & value > max(least, 5 * typical_time(value))
  far & sum(far) <= max(1, 0.05 * sum(!is.na(value)))
}

is_implausible <- function(periods, x) {
  is_outlier(periods, 5 * days_in[["year"]] / days_in[[judged_period(x)]])
}

# Whether the typical time is far longer than the history. Up to 6 periods
# always passes, since even a short history may have lead times that long.
exceeds_history <- function(value, x) {
  typical_time(value) > max(6, 1.5 * nrow(x))
}

# Values with no unit, as periods if that can be believed. Outliers become NA.
unitless_periods <- function(value, name, arg, x) {
  period <- judged_period(x)
  year <- days_in[["year"]] / days_in[[period]]
  odd <- period != "day" & is_outlier(value, max(24, min(nrow(x), year)))
  usual <- value[which(!odd & value > 0)]
  typical <- typical_time(usual)
  as_periods <- paste0("As ", period_noun(x$calendar), "s, values such as")
  cause <- if (x$calendar$period != "day" && exceeds_history(usual, x)) {
    paste(
      as_periods, "{typical} dwarf the history of
       {counted(nrow(x), period_noun(x$calendar))}."
    )
  } else if (typical > longest_typical[[period]]) {
    paste(as_periods, "{typical} are unusually long.")
  } else if (period != "day" && looks_like_days(value, usual)) {
    "Values such as {max(usual)} look like days."
  }
  if (!is.null(cause)) {
    ask_unit(
      c(
        paste("Column {.val {name}} does not say its unit.", cause),
        i = if (!is_dated(x$calendar)) {
          paste(dating_hint, "Then give {.arg {unit_argument(arg)}}.")
        }
      ),
      time_unit_answers(likely_units(x$calendar), x$calendar), arg
    )
  }
  replace(value, odd, NA)
}

# Lead times in days tend to be multiples of 7 or 5, and often reach 28.
looks_like_days <- function(value, usual) {
  value <- value[which(value > 0)]
  round <- value %% 7 == 0 | value %% 5 == 0
  length(usual) > 0 &&
    (mean(usual >= 28) > 0.1 || mean(round) >= 0.8 && any(value[round] >= 7))
}

warn_long_times <- function(value, arg, x) {
  period <- x$calendar$period
  if (!period %in% c("index", "day") && exceeds_history(value, x)) {
    warn_lumpy(c(
      "{.arg {arg}} is taken as {counted(typical_time(value), period)}, which
       dwarfs the history of {counted(nrow(x), period)}.",
      i = "If it is in days, say {.code {unit_argument(arg)} = \"day\"}; if not,
           {.code {unit_argument(arg)} = {quoted(period)}}."
    ), "unit")
  }
}
