# From lines of item, time and quantity to the periods x items matrix.

# A line whose time is NA is left out.
build_demand <- function(lines, options) {
  times <- lines$times
  span <- choose_span(times, length(lines$items$names), options)
  position <- position_of(span$calendar, times$values)
  position[position < 1 | position > span$periods] <- NA
  outside <- is.na(position) & !is.na(times$values)
  if (any(outside)) {
    note(options, "Lines outside `from` and `to` are left out.")
  }
  built <- cpp_tabulate(
    times$id, as.integer(position), lines$items$id, lines$quantity,
    span$periods, length(lines$items$names), lines$absent
  )
  if (built$returns > 0) {
    note(options, counted(built$returns, "return"), " netted against sales.")
  }
  values <- floor_returns(
    built$values, lines$items$names, span$calendar, "quantity"
  )
  x <- new_demand(values, span$calendar, lines$items$names, lines$items$keys)
  if (is.null(options$to)) {
    warn_incomplete(x, times$values[!is.na(position)])
  }
  x
}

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
  period <- choose_period(if (length(inside) > 1) inside else all, times, options)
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
    abort_lumpy("The times are {times$period}s, which do not divide into {period}s.")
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
  anchor <- options$week_start %||% (if (!is.null(options$period)) options$from) %||%
    calendar_from(c(inside, if (length(inside) == 0) first), period)$start
  new_calendar(period, first - as.double(first - anchor) %% 7)
}

# A placeholder such as 9999-12-31, or a mistyped year, would stretch every item
# over years of made-up zeros.
check_stray <- function(inside, times, calendar, options) {
  gaps <- diff(as.double(inside))
  at <- which.max(gaps)
  least <- switch(calendar$period, index = 1000, year = 9000, 1826)
  if (length(at) == 0 || gaps[at] < max(least, sum(gaps[-at]))) {
    return(invisible())
  }
  late <- sum(times$values[times$id] > inside[at], na.rm = TRUE) <=
    length(times$id) / 2
  arg <- if (late) "to" else "from"
  if (is.null(options[[arg]])) {
    stray <- inside[at + late]
    abort_lumpy(c(
      "{times$where(match(stray, times$values))} has {format(stray)}, far from
       the other times.",
      i = "Correct it, or leave it out with
           {.code {arg} = {quoted(format(inside[at + !late]))}}."
    ), "limit")
  }
}

# A part of a period reads as a fall in demand. It shows in dates that stop
# early, or in far fewer items selling than in any recent period.
warn_incomplete <- function(x, times) {
  n <- nrow(x)
  if (n < 2) {
    return(invisible())
  }
  selling <- rowSums(cells(x$values, max(1, n - 7):n) > 0, na.rm = TRUE)
  usual <- min(utils::head(selling, -1))
  thin <- usual >= 10 && selling[length(selling)] < usual / 2
  if (thin || stops_early(x$calendar, n, times)) {
    warn_lumpy(c(
      "The last {period_noun(x$calendar)}, {format_period(x$calendar, n)}, looks
       incomplete.",
      i = if (thin) "Few items sell in it." else "The dates stop at {max(times)}.",
      i = "To leave it out, say
           {.code to = {quoted(format(period_at(x$calendar, n) - 1))}}."
    ), "incomplete")
  }
}

stops_early <- function(calendar, n, times) {
  if (!is_dated(calendar) || !anyDuplicated(position_of(calendar, unique(times)))) {
    return(FALSE)
  }
  bounds <- as.double(period_at(calendar, n + 0:1))
  left <- bounds[2] - 1 - as.double(max(times))
  # Weekly dates cannot reach the end of every month.
  left > max(2, 0.15 * diff(bounds), 6 * is_weekly(times))
}

hide_before_first <- function(x, options) {
  if (identical(options$before_first, "missing")) {
    x$items <- demand_items(x)
    x$values <- cpp_hide_before_first(x$values)
  }
  x
}
