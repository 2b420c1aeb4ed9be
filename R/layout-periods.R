# Tables whose headers are periods.

# The layout, or NULL if the headers are not periods.
periods_in_columns <- function(head, item, time, options, forced) {
  year <- which(says(head$words, "year", only = TRUE))
  months <- which(date_tokens(head$names)$shape == "M")
  labels <- head$labels %||% head$names
  if (length(months) > 1 && is.null(head$labels) && is.null(time)) {
    columns <- months
    if (length(year) != 1) {
      labels[months] <- count_months(head$names[months])
    }
  } else {
    year <- integer()
    columns <- period_columns(labels, head, time, options, forced)
  }
  if (length(columns) == 0 || !holds_numbers(head, columns)) {
    if (forced) {
      abort_columns("Cannot find periods among the headers.", head$names)
    }
    return(NULL)
  }
  year <- if (length(year) == 1) year
  list(
    kind = "periods_in_columns", time = year, quantity = columns,
    item = item %||% guess_wide_keys(head, c(columns, year), year),
    labels = labels[columns]
  )
}

# Month names with no year anywhere are numbered from the first.
count_months <- function(names) {
  steps <- diff(date_tokens(names)$a) %% 12
  if (!all(steps == 1) && !all(steps == 11)) {
    abort_lumpy(
      "The month headers have no year and are not consecutive.", "ambiguous"
    )
  }
  if (steps[1] == 1) seq_along(names) else rev(seq_along(names))
}

# The headers of the finest kind of period. Coarser ones among them are totals.
period_columns <- function(labels, head, time, options, forced) {
  t <- scan_times(labels, identical(options$period, "week"))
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
    if (are_counted_periods(t$a[columns], head, columns)) columns
  } else if (length(columns) > 1 || any(says(head$words, "item"))) {
    columns
  }
}

# Bare numbers may as well be item codes, or a row of data. They are periods if
# they run in order at a steady pace, and no column holds the times.
are_counted_periods <- function(numbers, head, columns) {
  days <- number_dates(numbers, any(numbers %% 100 > 12))$days
  steps <- diff(days)
  steady <- length(steps) > 0 && all(sign(steps) == sign(steps[1])) &&
    steps[1] != 0 && max(abs(steps)) <= 1.15 * min(abs(steps))
  counts <- all(days == numbers)
  head$names[columns] <- head$words[columns] <- ""
  head$rows[, columns] <- ""
  steady && (!counts || abs(steps[1]) == 1) &&
    (any(says(head$words, "item")) || length(guess_time(head)) == 0)
}

holds_numbers <- function(head, columns) {
  cells <- head$rows[, utils::head(columns, 200), drop = FALSE]
  are_numbers(cells[1, ]) && are_numbers(cells)
}

# Two header rows, with each year standing over its months, weeks or quarters.
# Returns the head below both, with their joined `labels`, or NULL.
join_year_row <- function(top, row, options) {
  upper <- top[row, ]
  is_year <- grepl("^(19|20)[0-9]{2}$", upper)
  if (!any(is_year) || row + 1 >= nrow(top)) {
    return(NULL)
  }
  lower <- top[row + 1, ]
  spread <- c("", upper)[cummax(seq_along(upper) * nzchar(upper)) + 1]
  under <- which(spread %in% upper[is_year] & nzchar(lower))
  t <- date_tokens(lower[under])
  at <- grepl("^(M|[WQP] n|n)$", t$shape)
  named <- any(t$shape[at] != "n") || anyDuplicated(spread[under]) > 0
  if (!mostly(at) || !named) {
    return(NULL)
  }
  unit <- if (identical(options$period, "week") || max(t$a[at]) > 12) "week"
  head <- table_head(top, row + 1)
  head$names <- ifelse(nzchar(lower), lower, upper)
  head$words <- name_words(head$names)
  head$labels <- character(length(upper))
  head$labels[under[at]] <- join_year(
    spread[under[at]], lower[under[at]], unit %||% "month"
  )
  head
}
