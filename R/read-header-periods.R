# Which headers of a table are periods, and which periods they are.

# The `columns`, their `labels`, and any `year` column that they need.
period_headers <- function(head, time, asked, forced) {
  labels <- head$labels %||% without_measure(head$names)
  t <- date_tokens(labels)
  columns <- time %||% which(t$shape == "M")
  months <- length(columns) > 1 && all(t$shape[columns] == "M")
  year <- which(names_include(head$words, "year", "fiscal"))
  if (months && length(year) == 1) {
    check_calendar_year(t$a[columns])
    return(list(columns = columns, labels = labels[columns], year = year))
  }
  if (!months) {
    columns <- period_columns(labels, head, time, asked, forced)
  }
  labels <- labels[columns]
  if (length(columns) > 1 && all(t$shape[columns] %in% c("M", "W n", "P n"))) {
    labels <- count_periods(labels, ordered = !is.null(time))
  }
  list(columns = columns, labels = labels)
}

# "Qty Jan-24" is January's quantity.
without_measure <- function(names) {
  words <- paste(c(vocabulary$quantity, "sales", "sum of"), collapse = "|")
  pattern <- sprintf("(?<![a-z])(%s)(?![a-z])", words)
  trimws(gsub(pattern, "", names, TRUE, perl = TRUE), whitespace = "[ _.:()-]")
}

# The headers of the finest kind of period. Coarser ones among them are totals.
period_columns <- function(labels, head, time, asked, forced) {
  t <- scan_times(labels, identical(asked$period, "week"))
  if (!is.null(time)) {
    return(if (!anyNA(t$period[time])) time)
  }
  t$period[t$bare & mostly(!t$bare[!is.na(t$period)])] <- NA
  counts <- table(factor(t$period, c(period_choices, "index")))
  finest <- names(which(counts >= min(2, max(counts)) & counts > 0))[1]
  columns <- which(t$period == finest)
  if (forced || length(columns) == 0) {
    return(columns)
  }
  if (all(t$bare[columns])) {
    named <- all(t$shape[columns] %in% c("W n", "P n"))
    if (are_counted_periods(t$a[columns], named, head, columns)) columns
  } else if (length(columns) > 1 || any(names_include(head$words, "item"))) {
    columns
  }
}

# Numbers may as well be item codes, or a row of data. They are periods if no
# column holds the times, and they are `named` as periods or run at a steady
# pace with no header above them.
are_counted_periods <- function(numbers, named, head, columns) {
  days <- number_dates(numbers, any(numbers %% 100 > 12))$days
  steps <- diff(days)
  pace <- if (all(days == numbers)) sign(steps[1]) else steps[1]
  steady <- isTRUE(all(abs(steps / pace - 1) < 0.15)) && !head$below_header
  head$names[columns] <- head$words[columns] <- ""
  head$rows[, columns] <- ""
  length(steps) > 0 && (named || steady) &&
    (any(names_include(head$words, "item")) || length(guess_time(head)) == 0)
}

# Months or weeks with no year anywhere are numbered from the first. Labels such
# as M-3 may count back from today, so their order must be given.
count_periods <- function(names, ordered) {
  t <- date_tokens(names)
  if (ordered) {
    return(seq_along(names))
  }
  if (all(grepl("^[a-z]+ ?-[0-9]{1,2}$", names, TRUE))) {
    abort_lumpy(c(
      "Headers such as {.val {names[1]}} may count forwards or backwards.",
      i = "List the columns in {.arg time}, oldest first."
    ), "ambiguous")
  }
  steps <- diff(t$a)
  wraps <- pmin(
    t$a[-1], utils::head(t$a, -1)
  ) == 1 & abs(steps) %in% c(11, 51, 52)
  steps[wraps] <- -sign(steps[wraps])
  if (all(steps == 1) && any(wraps | t$shape[1] == "M")) {
    seq_along(names)
  } else if (all(steps == -1) && any(wraps | t$shape[1] == "M")) {
    rev(seq_along(names))
  } else if (t$shape[1] == "M") {
    abort_lumpy(c(
      "The month headers have no year and are not consecutive.",
      i = "List the columns in {.arg time}, oldest first."
    ), "ambiguous")
  } else {
    names
  }
}
