# Chooses the calendar that a table's times are laid on.

# The `calendar` and the number of `periods`.
choose_span <- function(times, items, options) {
  dated <- inherits(times$values, "Date")
  ends <- options[c("from", "to")]
  for (arg in names(Filter(Negate(is.null), ends))) {
    if (inherits(ends[[arg]], "Date") != dated) {
      abort_lumpy(
        "{.arg {arg}} must be {if (dated) 'a date' else 'a period number'}, as
         the table's times are."
      )
    }
  }
  all <- sort(unique(times$values))
  inside <- all[all >= (ends$from %||% -Inf) & all <= (ends$to %||% Inf)]
  if (length(inside) == 0 && (is.null(ends$from) || is.null(ends$to))) {
    abort_lumpy("No line lies between {.arg from} and {.arg to}.", "data")
  }
  period <- choose_period(
    if (length(inside) > 1) inside else all, times, options
  )
  calendar <- first_period(inside, period, options)
  periods <- position_of(calendar, ends$to %||% max(inside))
  if (periods < 1) {
    abort_lumpy("{.arg from} must not be after {.arg to}.")
  }
  check_stray(inside, times, calendar, options)
  if (periods > limits$periods) {
    abort_lumpy(c(
      "The table spans {describe_span(calendar, periods)}.",
      x = "The limit is {big(limits$periods)} periods.",
      i = "Use a longer {.arg period}, or set {.arg from} and {.arg to}."
    ), "limit")
  }
  check_cells(
    c(periods, items), "Use a longer {.arg period}, or {.fn forecast_files}."
  )
  list(calendar = calendar, periods = periods)
}

choose_period <- function(values, times, options) {
  if (!inherits(values, "Date")) {
    if (!is.null(options$period)) {
      note(options, "The times are period numbers, so `period` is not used.")
    }
    return("index")
  }
  period <- options$period %||% times$period %||% infer_period(values)
  rank <- function(x) match(x %||% "day", period_choices)
  if (rank(period) < rank(times$period)) {
    abort_lumpy(
      "The times are {times$period}s, which do not divide into {period}s."
    )
  }
  if (is.null(options$period) && period == "day") {
    note(options, "Set `period` for weeks or months.")
  }
  period
}

# `week_start` is a date on which a week starts, to match another calendar.
first_period <- function(inside, period, options) {
  first <- options$from %||% min(inside)
  if (period != "week") {
    return(calendar_from(first, period))
  }
  asked <- if (!is.null(options$period)) options$from
  usual <- calendar_from(
    if (length(inside) > 0) inside else first, period
  )$start
  anchor <- options$week_start %||% asked %||% usual
  new_calendar(period, first - as.double(first - anchor) %% 7)
}

# A placeholder such as 9999-12-31, or a mistyped year, would stretch every item
# over years of made-up zeros.
check_stray <- function(inside, times, calendar, options) {
  gaps <- diff(as.double(inside))
  at <- which.max(gaps)
  least <- switch(calendar$period,
    index = 1000,
    year = 9000,
    1826
  )
  if (length(at) == 0 || gaps[at] < max(least, sum(gaps[-at]))) {
    return(invisible())
  }
  late <- sum(times$values[times$id] > inside[at], na.rm = TRUE) <=
    length(times$id) / 2
  arg <- if (late) "to" else "from"
  if (is.null(options[[arg]])) {
    abort_lumpy(c(
      "{times$where(match(inside[at + late], times$values))} has
       {format(inside[at + late])}, far from the other times.",
      i = "Correct it, or leave it out with
           {.code {arg} = {quoted(format(inside[at + !late]))}}."
    ), "limit")
  }
}
