# Which headers of a table are periods, and which periods they are.

# The `columns`, their `labels`, and any `year` column that they need. NULL if
# the headers are not periods.
period_headers <- function(head, given, asked) {
  labels <- head$labels %||% without_measure(head$names)
  year <- if (is.null(head$labels)) year_column(head)
  time <- setdiff(given$time, year)
  columns <- if (length(given$time) == 0) {
    guess_period_columns(labels, head, year, given, asked)
  } else if (are_given_periods(head, labels, given$time, year, asked)) {
    time
  }
  # Another export's labels must not hide this one's new periods.
  stale <- "time" %in% asked$inherited && !all(unnamed_numbers(head) %in% time)
  if (length(columns) == 0 || stale) {
    return(NULL)
  }
  if (length(time) == 0) {
    check_all_periods(head, labels, columns)
    check_none_planned(head, columns)
  }
  label_periods(labels[columns], columns, year, head, asked, length(time) > 0)
}

label_periods <- function(labels, columns, year, head, asked, ordered) {
  dated <- are_dated(labels, asked)
  parts <- all(date_tokens(labels)$shape %in% c("M", "W n", "P n", "Q n", "n"))
  if (!dated && length(year) == 1) {
    labels <- if (parts) labels else as.character(seq_along(labels))
    return(list(columns = columns, labels = labels, year = year))
  }
  if (!dated) {
    labels <- count_periods(labels, columns, head, ordered)
  }
  list(columns = columns, labels = labels)
}

# The one column called just "year", and not "model year".
year_column <- function(head) {
  year <- grepl("^((fiscal|financial|calendar) )?\\w+$", head$words) &
    names_include(head$words, "year", "fiscal") &
    !names_include(head$words, "month", "quarter", "week", "time")
  if (sum(year) == 1) which(year)
}

are_dated <- function(labels, asked) {
  period <- scan_times(labels, identical(asked$period, "week"))$period
  length(unique(period)) == 1 && period[1] %in% period_choices
}

# Columns given as `time` are periods whatever their labels, unless they hold
# the times themselves: as one column does, or a year and its parts.
are_given_periods <- function(head, labels, time, year, asked) {
  if (!is.null(asked$layout) || length(time) > 3) {
    return(TRUE)
  }
  labelled <- !anyNA(scan_times(labels[time])$period)
  holds_times <- vapply(time, function(j) {
    cells <- filled_cells(head, j)
    !are_numbers(cells) || j %in% year ||
      all(is_year(cells)) && length(quantity_columns(head, time)) > 0
  }, logical(1))
  if (labelled) {
    return(are_numbers(head$rows[, time]))
  }
  length(time) > 1 && !any(holds_times)
}

guess_period_columns <- function(labels, head, year, given, asked) {
  shape <- date_tokens(labels)$shape
  columns <- which(shape == "M")
  if (length(columns) < 2 && length(year) == 1) {
    columns <- which(shape == "Q n")
  }
  if (length(columns) < 2) {
    columns <- period_columns(labels, head, given, asked)
  }
  cells <- head$rows[, utils::head(columns, 200), drop = FALSE]
  if (are_numbers(cells)) columns
}

# The headers of the finest kind of period. Coarser ones among them are totals.
period_columns <- function(labels, head, given, asked) {
  t <- scan_times(labels, identical(asked$period, "week"))
  t$period[t$bare & mostly(!t$bare[!is.na(t$period)])] <- NA
  counts <- table(factor(t$period, c(period_choices, "index")))
  finest <- names(which(counts >= min(2, max(counts)) & counts > 0))[1]
  columns <- which(t$period == finest)
  if (!is.null(asked$layout)) {
    return(if (length(columns) > 0) columns else which(t$shape == "M"))
  }
  has_item <- length(given$item) > 0 || any(names_include(head$words, "item"))
  if (length(columns) > 0 && all(t$bare[columns])) {
    named <- all(t$shape[columns] %in% c("W n", "P n", "P Y"))
    if (are_counted(t$a[columns], named, has_item, head, columns)) columns
  } else if (length(columns) > 1 || has_item) {
    columns
  }
}

# Numbers may as well be item codes. They are periods if they are `named` as
# periods or run at a steady pace, and no column holds the times.
are_counted <- function(numbers, named, has_item, head, columns) {
  days <- number_dates(numbers, any(numbers %% 100 > 12))$days
  steps <- diff(days)
  pace <- if (all(days == numbers)) sign(steps[1]) else steps[1]
  steady <- isTRUE(all(abs(steps / pace - 1) < 0.15))
  head$names[columns] <- head$words[columns] <- ""
  head$rows[, columns] <- ""
  length(steps) > 0 && (named || steady) &&
    (has_item || length(guess_time(head)) == 0)
}

# Labels with no year anywhere are numbered from the first, unless they are
# rising numbers already. Labels such as M-3 may count back from today, so their
# order must be given.
count_periods <- function(labels, columns, head, ordered) {
  t <- date_tokens(labels)
  steps <- diff(t$a)
  numbers <- all(t$shape %in% c("n", "Y", "W n", "P n", "P Y"))
  signed <- all(grepl("^[a-z]* ?-[0-9]{1,2}$", labels, TRUE))
  if (ordered) {
    rising <- all(numbers, !signed, steps == 1)
    return(if (rising) labels else seq_along(labels))
  }
  wraps <- pmin(t$a[-1], utils::head(t$a, -1)) == 1 &
    abs(steps) %in% c(3, 11, 12, 51, 52)
  steps[wraps] <- -sign(steps[wraps])
  in_order <- any(numbers, all(steps == 1), all(steps == -1))
  if (signed || !in_order) {
    ask_user(
      "The headers have no year, so their order must be given, oldest first.",
      order_answers(columns, head$names)
    )
  }
  if (numbers && !any(wraps)) {
    return(labels)
  }
  if (all(steps == -1)) rev(seq_along(labels)) else seq_along(labels)
}
