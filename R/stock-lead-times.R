# Lead times and review periods, as periods of the catalogue. Each value's
# unit is found, and it is converted.

# The name of the item column, such as "lead time", that is used when no
# `lead_time` is given.
lead_time_column <- function(x) {
  names <- as.character(names(x$extra))
  found <- find_units(names)
  named <- grepl("^leadtime(in)?(periods?)?$", found$rest)
  if (sum(named) > 1 && !is_dated(x$calendar)) {
    named <- named & !vapply(found$units, \(u) any(u != "period"), logical(1))
  }
  if (sum(named) != 1) {
    abort_lumpy(c(
      "{.arg lead_time} must be given, as a number of
       {period_noun(x$calendar)}s.",
      i = if (length(names) > 0) "It may name a column: {.val {names}}.",
      i = join_hint
    ))
  }
  inform_lumpy(
    "Lead times are from {.val {names[named]}}, and are planned in
     {period_noun(x$calendar)}s."
  )
  names[named]
}

# The lead time's standard deviation, in periods. `sd` is in the lead time's
# unit, unless it is a column whose name states another.
lead_time_spread <- function(sd, lead_unit, x) {
  named <- if (rlang::is_string(sd)) find_units(sd)$units[[1]]
  unit <- if (length(named) > 0) named[1] else lead_unit %||% "period"
  sd <- optional_values(sd, "lead_time_sd", x)
  if (all(sd %in% 0)) {
    return(0)
  }
  in_periods(sd, unit, x$calendar)
}

capped_spread <- function(sd, lead_time) {
  if (identical(sd, 0)) 0 else pmin(sd, lead_time, limits$lead_time / 12)
}

item_periods <- function(value, unit, arg, x) {
  item_times(value, unit, arg, x)$periods
}

# Returns the values converted to `periods`, and the `unit` that each was in.
item_times <- function(value, unit, arg, x) {
  unit <- given_units(unit, unit_argument(arg), x)
  times <- if (rlang::is_string(value)) {
    column_durations(value, unit, arg, x)
  } else {
    given_durations(value, unit, arg, x)
  }
  report_converted(times, arg, x$calendar)
  near <- which(abs(times$periods - round(times$periods)) < 1e-9)
  times$periods[near] <- round(times$periods[near])
  times
}

# NULL, one unit, or one per item with NA where it is not known.
given_units <- function(unit, arg, x) {
  if (is.null(unit)) {
    return(NULL)
  }
  choices <- c("period", period_choices)
  if (rlang::is_string(unit) && unit %in% setdiff(names(x$extra), choices)) {
    units <- as_unit(x$extra[[unit]])
    if (!all(is.na(units))) {
      return(units)
    }
  }
  text <- if (inherits(unit, c("character", "factor"))) as.character(unit)
  units <- if (length(text) > 0) as_unit(text)
  odd <- text[is.na(units) & !is.na(text)]
  if (all(is.na(units)) || length(odd) > 0) {
    abort_argument(
      if (length(odd) > 0) odd[1] else unit, arg,
      paste0("one of ", quoted(choices), ", or the name of a column of them")
    )
  }
  each <- stats::setNames(seq_along(units), names(unit))
  units[per_item(each, arg, ncol(x), demand_items(x), join_hint)]
}

given_durations <- function(value, unit, arg, x) {
  if (is.null(unit)) {
    hint <- sprintf(
      "It counts %ss, unless {.arg %s} is given.",
      period_noun(x$calendar), unit_argument(arg)
    )
    value <- given_numbers(value, arg, x, 0, limits$lead_time, hint = hint)
    warn_long_times(value, arg, x)
    unit <- "period"
  } else {
    value <- given_numbers(value, arg, x, 0, limits$demand)
    check_dated(unit, arg, x)
  }
  periods <- in_periods(value, unit, x$calendar)
  if (any(periods > limits$lead_time, na.rm = TRUE)) {
    abort_lumpy(
      "{.arg {arg}} must be at most {with_commas(limits$lead_time)} periods."
    )
  }
  list(periods = warn_unknown(periods, arg, x), unit = unit)
}

column_durations <- function(name, given, arg, x) {
  cells <- column_numbers(name, arg, x, as_unit)
  value <- cells$number
  value[which(value < 0 | is.infinite(value) | is_placeholder(value))] <- NA
  if (all(is.na(value))) {
    abort_unusable(name, arg, x)
  }
  known <- !is.na(value)
  unit <- column_units(name, cells$unit, known, given, arg, x)
  # Where most items have a unit, the others' cannot be taken to be periods.
  unitless <- is.null(given) & is.na(unit) & !is_most(!is.na(unit[known]))
  value[unitless] <- unitless_periods(value[unitless], name, arg, x)
  unit[unitless | value %in% 0] <- "period"
  periods <- in_periods(value, unit, x$calendar)
  usable <- periods <= limits$lead_time & !is_implausible(periods, x)
  list(periods = usable_values(periods, usable, name, arg, x), unit = unit)
}

# Each item's unit, or NA: its cell's, else the one given, else the one that a
# column beside it or the column's name states.
column_units <- function(name, in_cells, known, given, arg, x) {
  # If periods have no dates and the cells all have one unit, the unit "period"
  # means that each period is one of that unit, so the cells need no conversion.
  if (identical(given, "period") && !is_dated(x$calendar)) {
    if (length(known_values(in_cells[known])) == 1) in_cells[] <- NA
  }
  needed <- is.null(given) && anyNA(in_cells[known])
  stated <- if (needed) stated_units(name, arg, x)
  unit <- ifelse(is.na(in_cells), given %||% stated$unit %||% NA, in_cells)
  unit <- replace(as.character(unit), !known, NA)
  check_dated(unit[known], arg, x, name)
  clock <- is.null(given) & unit %in% c("hour", "minute")
  if (is_most(clock[known])) {
    ask_unit(
      "Column {.val {name}} is in {unit[clock][1]}s, which may count working
       time only. If so, convert it to days.",
      c("As time round the clock" = stated$column %||% unit[clock][1]), arg
    )
  }
  replace(unit, clock, "unknown")
}

stated_units <- function(name, arg, x) {
  named <- find_units(name)$units[[1]]
  beside <- unit_column(name, x$extra)
  if (length(named) > 0 && !isTRUE(beside$sure)) {
    beside <- NULL
  }
  each <- if (!is.null(beside)) as_unit(x$extra[[beside$name]])
  clash <- length(named) > 0 && length(known_values(c(named, each))) > 1
  if (clash || isFALSE(beside$sure)) {
    ask_unit(
      "The unit of column {.val {name}} is not clear.",
      c(
        "As the column of units says" = beside$name,
        time_unit_answers(named %||% likely_units(x$calendar), x$calendar)
      ), arg
    )
  }
  list(unit = named %||% each, column = beside$name)
}

known_values <- function(x) {
  unique(x[!is.na(x)])
}

# Periods without dates have no known length, so days or weeks cannot be
# converted to them. This asks the user to settle it, unless such units are in
# fewer than half of a column's cells, which then become NA.
check_dated <- function(unit, arg, x, name = NULL) {
  timed <- !is.na(unit) & unit != "period"
  stop_at <- if (is.null(name)) any(timed) else sum(timed) >= sum(!timed)
  if (is_dated(x$calendar) || !stop_at) {
    return(invisible())
  }
  units <- unique(unit[timed])
  ask_unit(
    c(
      paste(
        if (is.null(name)) "{.arg {arg}}" else "Column {.val {name}}",
        "is in {paste0(units, 's')}, but the periods have no dates, so their
         length is not known."
      ),
      i = dating_hint
    ),
    if (length(units) == 1) {
      stats::setNames("period", sprintf("If each period is one %s", units))
    }, arg
  )
}

# NA where the unit is not known, or cannot be converted.
in_periods <- function(value, unit, calendar) {
  scale <- c(period = 1, days_in / unname(days_in[calendar$period]))
  value * unname(scale[unit])
}

report_converted <- function(times, arg, calendar) {
  units <- rep_len(times$unit, length(times$periods))[!is.na(times$periods)]
  units <- setdiff(units, c("period", calendar$period))
  if (length(units) > 0) {
    inform_lumpy(
      "{.arg {arg}} is converted from {paste0(units, 's')} to
       {calendar$period}s."
    )
  }
}

check_cover <- function(cover) {
  if (any(cover > limits$lead_time, na.rm = TRUE)) {
    abort_lumpy(
      "{.arg lead_time} plus {.arg review_period} must be at most
       {with_commas(limits$lead_time)} periods.", c("limit", "argument")
    )
  }
}
