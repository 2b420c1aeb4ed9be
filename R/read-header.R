# Headers that take two rows, or whose periods have no year.

# The head below both rows, with the period `labels` that they spell, or NULL.
# The upper row spans the lower: years over months, or periods over measures.
join_header_rows <- function(top, row, options) {
  if (row + 1 >= nrow(top)) {
    return(NULL)
  }
  upper <- top[row, ]
  lower <- top[row + 1, ]
  spread <- c("", upper)[cummax(seq_along(upper) * nzchar(upper)) + 1]
  labels <- years_over_parts(spread, lower, options) %||%
    periods_over_measures(spread, lower, options)
  if (is.null(labels)) {
    return(NULL)
  }
  head <- table_head(top, row + 1)
  head$names <- ifelse(nzchar(lower), lower, upper)
  head$words <- name_words(head$names)
  head$labels <- labels
  head
}

is_year <- function(text) {
  grepl("^(19|20)[0-9]{2}$", text, perl = TRUE)
}

years_over_parts <- function(upper, lower, options) {
  under <- which(is_year(upper) & nzchar(lower))
  if (length(under) == 0) {
    return(NULL)
  }
  t <- date_tokens(lower[under])
  at <- grepl("^(M|[WQP] n|n)$", t$shape)
  named <- any(t$shape[at] != "n") || anyDuplicated(upper[under]) > 0
  if (!mostly(at) || !named) {
    return(NULL)
  }
  lapply(split(t$a[at], upper[under[at]]), check_calendar_year)
  weeks <- identical(options$period, "week") || max(t$a[at]) > 12
  replace(character(length(upper)), under[at], join_year(
    upper[under[at]], lower[under[at]], if (weeks) "week" else "month"
  ))
}

periods_over_measures <- function(upper, lower, options) {
  words <- name_words(utils::head(lower, 1e4))
  wanted <- if (is.null(options$quantity)) {
    which(says_quantity(words))
  } else {
    which(words == name_words(options$quantity))
  }
  t <- if (length(wanted) > 1) scan_times(upper[wanted])
  if (mostly(!is.na(t$period)) && !anyDuplicated(upper[wanted])) {
    replace(character(length(upper)), wanted, upper[wanted])
  }
}

# December followed by January of the same year means a fiscal year.
check_calendar_year <- function(months) {
  if (any(utils::head(months, -1) == 12 & months[-1] == 1)) {
    abort_fiscal()
  }
}

abort_fiscal <- function() {
  abort_lumpy(c(
    "The years look fiscal, so a month could fall in either calendar year.",
    i = "Write each period with its calendar year, as in 2024-11. If they
         are calendar years, name the year and month columns in {.arg time}."
  ), "ambiguous", header_found = TRUE)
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
