# The origins of a backtest.

# The number of periods seen at each origin.
origin_ends <- function(periods, h, origins, step) {
  origins <- check_count(origins, "origins")
  step <- check_count(step, "step")
  needed <- h + (origins - 1) * as.double(step) + 2
  if (periods < needed) {
    abort_lumpy(c(
      "The history is too short for {counted(origins, 'origin')}.",
      x = "They need {with_commas(needed)} periods, and there are
           {with_commas(periods)}.",
      i = "Use fewer {.arg origins}, or a smaller {.arg h} or {.arg step}."
    ), "data")
  }
  periods - h - step * (rev(seq_len(origins)) - 1L)
}

chosen_ends <- function(x, h, at) {
  dates <- if (is_dated(x$calendar) && length(at) > 0) {
    if (is.character(at)) {
      do.call(c, lapply(at, check_time, "at"))
    } else {
      typed_times(at)$values
    }
  }
  ends <- check_numbers(
    if (is.null(dates)) at else position_of(x$calendar, dates),
    "at", 2, nrow(x) - h,
    whole = TRUE,
    hint = "It counts the periods seen, and {.arg h} more must follow."
  )
  sort(unique(as.integer(ends)))
}

# The origins that all stored methods have, and that h periods follow; or NULL.
stored_ends <- function(specs, x, h) {
  stored <- Filter(is_stored, lapply(specs, `[[`, "forecaster"))
  ends <- lapply(stored, \(method) position_of(x$calendar, method$origins))
  ends <- Reduce(intersect, ends)
  ends <- ends[ends >= 2 & ends <= nrow(x) - h]
  if (length(ends) > 0) ends
}
