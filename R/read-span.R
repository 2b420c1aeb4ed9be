# Chooses the calendar that a table's times are laid on.

# The `calendar` and the number of `periods`.
choose_span <- function(times, items, asked) {
  dated <- inherits(times$values, "Date")
  ends <- asked[c("from", "to")]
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
    if (length(inside) > 1) inside else all, times, asked
  )
  calendar <- first_period(inside, period, asked)
  periods <- position_of(calendar, ends$to %||% max(inside))
  if (periods < 1) {
    abort_lumpy("{.arg from} must not be after {.arg to}.")
  }
  check_stray(inside, times, calendar, asked)
  check_span(
    calendar, periods, items,
    "Use a longer {.arg period}, or set {.arg from} and {.arg to}."
  )
  if (is.null(asked$period)) check_not_blocks(inside, times, calendar)
  calendar <- with_join_fields(calendar, inside, times, asked)
  list(calendar = calendar, periods = periods)
}

check_span <- function(calendar, periods, items, hint) {
  if (periods > limits$periods) {
    abort_lumpy(c(
      "The data spans {describe_span(calendar, periods)}.",
      x = "The limit is {with_commas(limits$periods)} periods.", i = hint
    ), "limit")
  }
  check_cells(c(periods, items), hint)
}

# Asks the user if the dates are all about equally many periods apart, such as
# four weeks. Each then more likely holds the total for that interval than the
# demand of one period between zeros.
check_not_blocks <- function(inside, times, calendar) {
  gaps <- diff(position_of(calendar, inside))
  regular <- length(gaps) >= 5 && min(gaps) > 1 && max(gaps) <= 1.3 * min(gaps)
  if (regular && is_dated(calendar)) {
    written <- times$written[order(times$values)]
    ask_user(
      "The dates are all about {counted(gaps[1], calendar$period)} apart.",
      list(
        "Each stands for that time" = list(time_order = as_text(written)),
        "Nothing was sold between them" = list(period = calendar$period)
      )[c(length(written) > 0, TRUE)]
    )
  }
}

# Adds to the calendar the fields that help to join later data to it: `labels`,
# `assumed` and `seen` (see demand-calendar.R).
with_join_fields <- function(calendar, inside, times, asked) {
  if (!is.null(times$labels)) {
    calendar$labels <- times$labels[seq_along(times$labels) >= calendar$start]
    calendar$assumed <- TRUE
  } else if (is_dated(calendar) && is.null(times$period) && length(inside)) {
    calendar$assumed <- is.null(asked$period) && length(times$values) == 1
    at <- position_of(calendar, inside)
    stamps <- all(inside == period_at(calendar, at)) ||
      all(inside + 1 == period_at(calendar, at + 1))
    calendar$seen <- if (!stamps) range(inside)
  }
  calendar
}

choose_period <- function(values, times, asked) {
  if (!inherits(values, "Date")) {
    if (!is.null(asked$period)) {
      add_note("The times are period numbers, so they have no length.")
    }
    return("index")
  }
  period <- asked$period %||% times$period %||% infer_period(values)
  rank <- function(x) match(x %||% "day", period_choices)
  own <- times$period
  # Dates that are all the first of a month are monthly totals, even if the
  # earlier export was daily or weekly.
  if ("period" %in% asked$inherited && length(values) > 2) {
    own <- own %||% if (rank(period) < 3) infer_period(values)
  }
  if (rank(period) < rank(own)) {
    abort_lumpy("The times are {own}s, which do not divide into {period}s.")
  }
  if (is.null(asked$period) && period == "day") {
    add_note("The periods are days.", see = "period")
  }
  period
}

# `week_start` is a date on which a week starts, to match another calendar.
first_period <- function(inside, period, asked) {
  first <- asked$from %||% min(inside)
  if (period != "week") {
    return(calendar_from(first, period))
  }
  wanted <- if (!is.null(asked$period)) asked$from
  usual <- calendar_from(if (length(inside) > 0) inside else first, period)
  anchor <- asked$week_start %||% wanted %||% usual$start
  new_calendar(period, first - as.double(first - anchor) %% 7)
}

# A placeholder such as 9999-12-31, or a mistyped year, would stretch every item
# over years of made-up zeros.
check_stray <- function(inside, times, calendar, asked) {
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
  if (is.null(asked[[arg]])) {
    ask_user(
      "{times$where(match(inside[at + late], times$values))} has
       {format(inside[at + late])}, far from the other times.",
      list("Leave it out" = stats::setNames(list(inside[at + !late]), arg)),
      "limit"
    )
  }
}
