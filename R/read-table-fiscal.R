# Years that do not start in January. Their months are first read as if they
# did, and then moved.

# `written` has the labels of the times, and `words` the names of their columns.
shift_fiscal <- function(times, written, words, in_header, asked) {
  by_month <- isTRUE(times$period %in% names(period_months))
  if (!by_month || !is.character(written)) {
    return(times)
  }
  number <- month_number(times$values)
  month <- number %% 12 + 1
  wraps <- in_header && wraps_in_year(number)
  start <- asked$fiscal_start
  if (is.null(start)) {
    said <- any(names_include(words, "fiscal"), grepl("^FY", written, TRUE))
    if (said && times$period != "year" || wraps) {
      ask_fiscal_start(number, startsWith(written[1], "FYS"))
    }
    return(times)
  }
  by_calendar <- any(
    wraps, grepl("M", date_tokens(written)$shape),
    names_include(words, "month") & !names_include(words, "fiscal")
  )
  later <- if (by_calendar) 12 * (month < abs(start)) else abs(start) - 1
  times$values <- month_start(number + later - 12 * (start < 0))
  times
}

# December, then January of the same year, then February if there is more.
wraps_in_year <- function(number) {
  steps <- c(diff(number), 1)
  any(steps == -11 & number %% 12 == 11 & c(steps[-1], 0) == 1) &&
    mean(steps %in% c(1, -11, 13)) > 0.9
}

# The first month of the second year is the best hint, or else the very first.
ask_fiscal_start <- function(number, starts_in_year) {
  first <- c(number[number %/% 12 != number[1] %/% 12], number)[1] %% 12 + 1
  start <- if (first == 1) 7 else first
  year <- number[1] %/% 12
  answers <- lapply(c(-start, start, 1), \(month) list(fiscal_start = month))
  names(answers) <- sprintf(
    "Year %d starts in %s %d", year, month.name[c(start, start, 1)],
    year - c(1, 0, 0)
  )
  ask_user(
    "The years look fiscal, so a month could fall in either calendar year.",
    answers[if (starts_in_year) 2 else if (first == 1) c(3, 1, 2) else 1:3]
  )
}
