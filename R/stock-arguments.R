# Arguments that may differ by item: numbers, or the name of a column that came
# with the catalogue. Numbers are checked strictly. A column is data, in which
# one odd item must not stop the rest, so its bad values become NA.

item_values <- function(value, arg, x, min, max, whole = FALSE, open = FALSE,
                        hint = NULL) {
  if (!missing(value) && rlang::is_string(value)) {
    value <- column_values(value, arg, x, min, max, whole)
  }
  value <- per_item(value, arg, ncol(x), demand_items(x))
  known <- if (all(is.na(value))) value else value[!is.na(value)]
  check_numbers(known, arg, min, max, whole, open, hint = hint)
  if (anyNA(value)) {
    warn_lumpy(
      "{.arg {arg}} is missing or invalid for
       {counted(sum(is.na(value)), 'item')}, such as
       {.val {names(value)[is.na(value)][1]}}; the results there are NA.",
      "missing"
    )
  }
  as.double(value)
}

column_values <- function(name, arg, x, min, max, whole) {
  value <- x$extra[[name]]
  if (is.null(value)) {
    abort_lumpy(c(
      "{.arg {arg}} must be numbers, or the name of a per-item column.",
      x = "The catalogue has no column {.val {name}}.",
      i = if (!is.null(x$extra)) "It has {.val {names(x$extra)}}."
    ))
  }
  if (!is.numeric(value)) {
    value <- suppressWarnings(as.double(as.character(value)))
  }
  if (whole) {
    value <- in_periods(value, name, x$calendar)
  }
  value[which(value < min | value > max)] <- NA
  parts <- which(whole & value != ceiling(value))
  if (length(parts) > 0) {
    warn_lumpy(
      "{.val {name}} is rounded up to whole periods for
       {counted(length(parts), 'item')}.", "rounded"
    )
    value <- ceiling(value)
  }
  unname(value)
}

days_in <- c(
  day = 1, week = 7, month = 30.4375, quarter = 91.3125, year = 365.25
)

# A column whose name gives another unit, as "Lead time (days)" does for monthly
# demand, is converted and rounded up. 31 days still pass for one month.
in_periods <- function(value, name, calendar) {
  words <- sub("\\bwks\\b", "weeks", name_words(name))
  unit <- Find(function(unit) names_include(words, unit), names(days_in))
  if (is.null(unit) || !is_dated(calendar) || unit == calendar$period) {
    return(value)
  }
  inform_lumpy("{.val {name}} is converted to {calendar$period}s, rounded up.")
  periods <- value * days_in[[unit]] / days_in[[calendar$period]]
  pmax(ceiling(periods - 0.03 * (calendar$period != "day")), sign(value))
}

item_periods <- function(value, arg, x) {
  item_values(
    value, arg, x, 0, limits$lead_time,
    whole = TRUE,
    hint = paste0("It counts ", period_noun(x$calendar), "s; round up.")
  )
}

# Without an argument, a column called "lead time" serves. One in days or the
# like needs a calendar, to be converted.
item_lead_times <- function(lead_time, x) {
  if (missing(lead_time) || is.null(lead_time)) {
    units <- c("period", if (is_dated(x$calendar)) c(names(days_in), "wk"))
    pattern <- sprintf("^leadtime(in)?((%s)s?)?$", paste(units, collapse = "|"))
    plain <- gsub("[^a-z]", "", tolower(names(x$extra)))
    lead_time <- names(x$extra)[grepl(pattern, plain)]
    if (length(lead_time) != 1) {
      abort_lumpy(c(
        "{.arg lead_time} must be given, as a whole number of
         {period_noun(x$calendar)}s.",
        i = if (!is.null(x$extra)) "It may name a column of {.fn item_data}."
      ))
    }
    inform_lumpy(
      "Lead times are from {.val {lead_time}}, in {period_noun(x$calendar)}s."
    )
  }
  item_periods(lead_time, "lead_time", x)
}

stock_goal <- function(service_level, fill_rate, service_given) {
  if (is.null(fill_rate)) {
    return(list(arg = "service_level", target = service_level))
  }
  if (service_given && !is.null(service_level)) {
    abort_lumpy("Give {.arg service_level} or {.arg fill_rate}, not both.")
  }
  list(arg = "fill_rate", target = fill_rate)
}

check_cover <- function(cover) {
  if (any(cover > limits$lead_time, na.rm = TRUE)) {
    abort_lumpy(
      "{.arg lead_time} plus {.arg review_period} must be at most
       {with_commas(limits$lead_time)} periods.", "limit"
    )
  }
}
