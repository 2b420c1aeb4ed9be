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
      i = if (thin) "Few items sell in it." else "Dates stop at {max(times)}.",
      i = "To leave it out, say
           {.code to = {quoted(format(period_at(x$calendar, n) - 1))}}."
    ), "incomplete")
  }
}

stops_early <- function(calendar, n, times) {
  finer <- anyDuplicated(position_of(calendar, unique(times))) > 0
  if (!is_dated(calendar) || !finer) {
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
