# Signs that a catalogue is not what its table meant.

# A part of a period reads as a fall in demand. It shows in dates that stop
# early, or in far fewer items selling than in any recent period.
warn_incomplete <- function(x, times) {
  n <- nrow(x)
  if (n < 2) {
    return(invisible())
  }
  selling <- rowSums(submatrix(x$values, max(1, n - 7):n) > 0, na.rm = TRUE)
  usual <- min(utils::head(selling, -1))
  thin <- usual >= 10 && selling[length(selling)] < usual / 2
  if (thin || stops_early(x$calendar, n, times)) {
    warn_lumpy(c(
      "The last {period_noun(x$calendar)}, {format_period(x$calendar, n)}, looks
       incomplete.",
      i = if (thin) "Few items sell in it." else "Dates stop at {max(times)}.",
      i = "To leave it out, say
           {.code to = {day_before(x, n)}}."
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

# A table laid out for a whole year has empty cells for the months to come.
warn_empty_end <- function(x, last) {
  warn_lumpy(c(
    "Every cell after {format_period(x$calendar, last)} is empty.",
    i = "If those periods are yet to come, say
         {.code to = {day_before(x, last + 1)}}."
  ), "incomplete")
}

day_before <- function(x, position) {
  quoted(format(period_at(x$calendar, position) - 1))
}

# A total under a label that lumpy does not know, first or last in a wide table.
warn_hidden_total <- function(x, asked) {
  half <- rowSums(x$values, na.rm = TRUE) / 2
  telling <- !isFALSE(asked$drop_totals) && ncol(x) > 2 && sum(half > 0) > 2
  for (j in c(1, ncol(x))[telling]) {
    own <- replace(x$values[, j], is.na(x$values[, j]), 0)
    if (all(abs(own - half) <= 1e-9 * half)) {
      warn_lumpy(c(
        "Item {.val {x$items[j]}} is the sum of all the others.",
        i = "If it is a total, leave it out with {.code x[, -{j}]}."
      ), "total")
    }
  }
}
