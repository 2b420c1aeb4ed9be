# Warnings that a catalogue may not be what its table meant.

# Warns if the end of the history would be mistaken for a fall in demand. A
# table laid out for a whole year has empty cells or zeros in the months to
# come; `filled` is its last period with any cell filled. An incomplete last
# period shows in `times` that stop early, or in far fewer items selling than in
# the periods before.
warn_odd_end <- function(x, filled, times) {
  n <- nrow(x)
  selling <- rowSums(submatrix(x$values, max(1, n - 7):n) > 0, na.rm = TRUE)
  usual <- min(utils::head(selling, -1), Inf)
  thin <- is.finite(usual) && usual >= 10 && rev(selling)[1] < usual / 2
  last <- n - 1
  problem <- if (filled %in% seq_len(last)) {
    last <- filled
    "Every cell after {format_period(x$calendar, last)} is empty."
  } else if (has_zero_tail(x)) {
    last <- max(which(rowSums(x$values, na.rm = TRUE) > 0))
    "No item has any demand after {format_period(x$calendar, last)}."
  } else if (thin || stops_early(x$calendar, n, times)) {
    c(
      "The last {period_noun(x$calendar)}, {format_period(x$calendar, n)}, looks
       incomplete.",
      i = if (thin) "Few items sell in it." else "Dates stop at {max(times)}."
    )
  }
  if (!is.null(problem)) {
    to <- period_at(x$calendar, last + 1) - 1
    warn_lumpy(c(
      problem,
      i = "To leave out what is yet to come, read the table with
           {.code to = {quoted(format(to))}}."
    ), "incomplete", choices = answers_for("to", list(
      "Leave it out" = to, "It is complete" = period_at(x$calendar, n + 1) - 1
    )))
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

# Whether the whole catalogue ends in a suspicious run of zeros. One item may
# stop selling, but hardly all of them. The run must be longer than any earlier
# one, and long enough that at least six demands were expected in it.
has_zero_tail <- function(x) {
  if (ncol(x) < 2 || any(submatrix(x$values, nrow(x)) > 0, na.rm = TRUE)) {
    return(FALSE)
  }
  selling <- rowSums(x$values > 0, na.rm = TRUE)
  sold <- which(selling > 0)
  silent <- nrow(x) - max(0, sold)
  due <- silent * mean(utils::tail(selling[seq_len(max(0, sold))], 12))
  length(sold) > 1 && silent >= max(diff(sold)) && due >= 6
}

# Warns if blanks were read as "not observed" only because the table has a zero
# somewhere, and that guess matters. It is a weak guess for an item with no
# zeros of its own, or if blanks far outnumber zeros. Blanks before an item's
# first value are not counted, as they probably precede its launch.
warn_blanks <- function(x, asked) {
  guessed <- is.null(asked$blanks) && identical(x$reading$blanks, "missing")
  if (!guessed || !anyNA(x$values)) {
    return(invisible())
  }
  blank <- is.na(x$values)
  seen <- nrow(x) - colSums(blank)
  later <- nrow(x) - max.col(t(!blank), "first") + 1 - seen
  zeros <- colSums(x$values == 0, na.rm = TRUE)
  doubtful <- which(
    later >= pmax(2, seen / 3) & seen > zeros &
      (zeros == 0 | sum(later) > 2 * sum(zeros))
  )
  answers <- answers_for(
    "blanks", c("It is not known" = "missing", "Nothing was sold" = "zero")
  )
  if (length(doubtful) > 0) {
    j <- doubtful[which.min(seen[doubtful])]
    means <- sum(x$values[, j], na.rm = TRUE) / c(seen[j], nrow(x))
    warn_lumpy(c(
      "Blanks are read as not observed, since the table also has zeros. That
       changes the forecast of {counted(length(doubtful), 'item')} a good
       deal.",
      i = escape_braces(sprintf(
        "Item %s averages %.3g, or %.3g if its blanks are zeros.",
        quoted(x$items[j]), means[1], means[2]
      )),
      i = "Say {.code blanks = \"zero\"} or {.code blanks = \"missing\"}."
    ), c("blank", "guess"), choices = rev(answers))
  } else if (mean(blank) >= 0.5) {
    add_guess(paste(
      as_percent(mean(blank), 0), "of the cells are blank, and are taken as",
      "not observed. They could be zeros."
    ), answers)
  }
}

# Reports the lines that `from` and `to` leave out. `outside` says which of the
# distinct times they exclude, and `id` gives each line's position among those
# times.
report_outside <- function(outside, id) {
  lines <- if (any(outside)) sum(outside[id]) else 0
  if (lines == length(id)) {
    warn_lumpy(
      "No line lies between {.arg from} and {.arg to}, so nothing was sold.",
      "outside"
    )
  }
  if (lines > 0) {
    add_note(
      "Left out, as outside the first and last date: ", counted(lines, "value"),
      "."
    )
  }
}

# Warns if the first or last item of a wide table is the sum of all the others.
# It is then probably a total under a label that lumpy does not know.
warn_hidden_total <- function(x, asked) {
  half <- rowSums(x$values, na.rm = TRUE) / 2
  checkable <- !isFALSE(asked$drop_totals) && ncol(x) > 2 && sum(half > 0) > 2
  for (j in c(1, ncol(x))[checkable]) {
    own <- replace(x$values[, j], is.na(x$values[, j]), 0)
    if (all(abs(own - half) <= 1e-9 * half)) {
      warn_lumpy(c(
        "Item {.val {x$items[j]}} is the sum of all the others.",
        i = "If it is a total, leave it out with {.code x[, -{j}]}."
      ), "total")
    }
  }
}
