# Tables with a column per period. Their `labels` have the period of each
# quantity column, or its number if they have no dates. Their `time` is a column
# of years, if any.

# The table with that layout, or NULL.
find_periods_across <- function(table, asked) {
  if (any(asked$layout != "periods_in_columns")) {
    return(NULL)
  }
  table <- with_two_header_rows(table, asked)
  ruled_out <- is.null(asked$layout) && (isTRUE(asked$count_lines) ||
    is.null(table$labels) && !is.null(asked$quantity))
  table$item <- given_columns(table, asked, "item")
  year <- which(table$hint == "year" & is.null(table$labels) &
    has_words(table$names, "^((fiscal|financial|calendar) )?\\w+$"))
  year <- if (length(year) == 1) year
  labels <- table$labels %||% without_measure(table$names)
  at <- if (!ruled_out) period_columns(table, labels, year, asked)
  if (length(at) > 0) {
    table$labels <- period_labels(table, labels[at], at, year, asked)
    if (is.integer(table$labels) || are_dated(table$labels, asked)) year <- NULL
    with_layout(table, "periods_in_columns", time = year, quantity = at)
  } else if (!is.null(asked$layout)) {
    abort_columns(
      "Cannot find periods among the headers.", table,
      answers = time_answers(table)
    )
  }
}

are_dated <- function(labels, asked) {
  period <- scan_times(labels, identical(asked$period, "week"))$period
  length(unique(period)) == 1 && period[1] %in% period_choices
}

# The columns that are periods, or NULL. Columns given as `time` are periods
# whatever their headers, unless their cells hold the times, as a date column
# does, or a year column with a month column.
period_columns <- function(table, labels, year, asked) {
  given <- given_columns(table, asked, "time")
  if (is.null(given)) {
    return(guess_period_columns(table, labels, year, asked))
  }
  numbers <- all(table$type[given] %in% number_types)
  years <- vapply(given, \(j) mostly(is_year(filled_cells(table, j))), TRUE)
  periods <- !is.null(asked$layout) || length(given) > 3 || numbers && (
    !anyNA(scan_times(labels[given])$period) ||
      length(given) > 1 && !any(given %in% year, years)
  )
  # Column names inherited from an earlier export must not cause this export's
  # new periods to be left out.
  stale <- "time" %in% asked$inherited && !all(number_run(table) %in% given)
  if (periods && stale) abort_columns("The periods have other labels.", table)
  if (periods) setdiff(given, year)
}

# The columns of numbers whose headers are periods. If the headers are of
# several kinds, such as months and years, the shortest kind is taken.
guess_period_columns <- function(table, labels, year, asked) {
  t <- scan_times(labels, identical(asked$period, "week"))
  t$period[t$bare & mostly(!t$bare[!is.na(t$period)])] <- NA
  t$period[t$shape == "M"] <- "month name"
  t$period[t$shape == "Q n" & length(year) == 1] <- "quarter name"
  kinds <- c("month name", "quarter name", period_choices, "index")
  counts <- table(factor(t$period, kinds))
  at <- which(t$period == kinds[counts >= max(1, min(2, max(counts)))][1])
  if (!mostly(table$type[at] %in% number_types)) {
    return(NULL)
  }
  keyed <- has_item_column(table)
  plausible <- if (all(t$bare[at])) {
    are_counted(t, at) && (keyed || !has_time_column(table, at))
  } else {
    length(at) > 1 || keyed && t$dated[at]
  }
  if (plausible || !is.null(asked$layout)) {
    check_other_periods(table, labels, at)
    check_none_planned(table, at)
    at
  }
}

# Whether headers that are plain numbers count periods. They could be item codes
# instead, so they must either be marked as periods, as in "W1" or "P1", or rise
# or fall in even steps.
are_counted <- function(t, at) {
  days <- number_dates(t$a[at], any(t$a[at] %% 100 > 12))$days
  steps <- diff(days)
  pace <- if (all(days == t$a[at])) sign(steps[1]) else steps[1]
  length(at) > 1 && (all(t$shape[at] %in% c("W n", "P n", "P Y")) ||
    isTRUE(all(abs(steps / pace - 1) < 0.15)))
}

has_time_column <- function(table, taken) {
  length(date_columns(replace(table, "quantity", list(taken)))$at) > 0
}

# Checks the other columns that look like periods, or stand among the period
# columns. Longer periods, such as years among months, are left out as totals.
# The user is asked about the rest.
check_other_periods <- function(table, labels, at) {
  rank <- function(text) {
    t <- scan_times(text)
    kind <- c(M = "month", "Q n" = "quarter", "W n" = "week")[t$shape]
    match(ifelse(is.na(kind), t$period, kind), c("index", period_choices))
  }
  others <- setdiff(which(table$type == "number"), at)
  other <- rank(without_measure(table$names[others]))
  totals <- others[which(other > rank(labels[at[1]]))]
  if (length(totals) > 0) {
    add_note("Left out as totals: ", quoted_few(table$names[totals]), ".")
  }
  among <- others > min(at) & others < max(at)
  summary <- any_word(total_words, "ytd|avg|average|h[12]")
  known <- table$hint[others] %in% c("price", "money", "vague", "stock") |
    has_words(table$names[others], summary)
  # Such as a month in a language that lumpy does not know.
  shape <- \(j) sub("M", "?", date_tokens(labels[j])$shape, fixed = TRUE)
  alike <- shape(others) == shape(at[1]) & grepl("^[?] [Yn]$", shape(at[1]))
  odd <- (!is.na(other) | alike | among & sum(among) < length(at) / 2) & !known
  odd <- setdiff(others[odd], totals)
  if (length(odd) > 0) {
    falling <- mostly(diff(scan_times(labels[at])$days) < 0)
    ask_user(
      "{cli::qty(length(odd))}Column{?s} {.val {table$names[odd]}} may be
       period{?s} too, but cannot be placed among the others.",
      c(
        order_answers(table, sort(c(at, odd), falling)),
        list("They are not" = list(time = column_argument(table, at)))
      )
    )
  }
}

# Forecasts may stand beside the actuals, marked in, above or below the header.
check_none_planned <- function(table, at) {
  above <- spread_right(rbind("", table$source$top)[table$header, ])
  marks <- rbind(above, table$names, utils::head(table$rows, 1))[, at]
  planned <- has_words(marks, sprintf("\\b(%s)$", planned_words))
  planned <- colSums(matrix(planned, ncol = length(at))) > 0
  if (any(planned) && !all(planned)) {
    ways <- list("Leave them out" = at[!planned], "They are demand" = at)
    ask_user(
      "Columns such as {.val {table$names[at[planned][1]]}} are marked as
       forecasts.",
      answers_for("time", lapply(ways, column_argument, table = table))
    )
  }
}

# The labels of the period columns. Labels whose year is known are kept, and so
# are period numbers that do not restart at a new year. Any others are replaced
# by numbers from 1, oldest first.
period_labels <- function(table, labels, at, year, asked) {
  t <- date_tokens(labels)
  parts <- length(year) == 1 && all(grepl("^(M|[WPQ] n|n)$", t$shape))
  if (parts || are_dated(labels, asked)) {
    return(labels)
  }
  steps <- diff(t$a)
  # Labels such as M-3 may count back from today.
  steps[all(grepl("^[a-z]* ?-[0-9]{1,2}$", labels, TRUE))] <- NA
  numbers <- all(t$shape %in% c("n", "Y", "W n", "P n", "P Y"), !is.na(steps))
  if (!is.null(asked$time)) {
    numbered <- seq_along(at)
    if (length(year) == 1) numbered <- as.character(numbered)
    return(if (all(numbers, steps == 1)) labels else numbered)
  }
  wraps <- which(pmin(t$a[-1], utils::head(t$a, -1)) == 1 &
    abs(steps) %in% c(3, 11, 12, 51, 52))
  steps[wraps] <- -sign(steps[wraps])
  if (!any(numbers, all(steps %in% 1), all(steps %in% -1))) {
    ask_user(
      "The headers have no year, so their order must be given, oldest first.",
      order_answers(table, at)
    )
  }
  counted <- order(seq_along(at) * steps[1])
  if (all(numbers, length(wraps) == 0)) labels else counted
}

time_answers <- function(table) {
  run <- number_run(table)
  c(
    column_answers(table, columns_of(table, "text", time_hints), "time"),
    if (length(run) > 1) order_answers(table, run)
  )
}

# The longest run of adjacent columns of numbers whose headers suggest no other
# role. If the table has no text column, the first column is left out, as it
# must hold the item codes.
number_run <- function(table) {
  known <- c(term_hints, "money", "stock", "total", "item", "code", "place")
  free <- seq_along(table$names) %in%
    columns_of(table, number_types, setdiff(table$hint, known))
  free[1] <- free[1] && any(table$type == "text")
  runs <- split(which(free), cumsum(!free)[free])
  unlist(runs[which.max(lengths(runs))], use.names = FALSE)
}

# Two answers to offer, which read the columns `at` as periods from left to
# right and from right to left. Names such as "latest" or "2 ago" decide which
# is offered first.
order_answers <- function(table, at) {
  ends <- table$names[at[c(1, length(at))]]
  back <- suppressWarnings(as.double(
    sub(".*- ?([0-9]+)$|.*?([0-9]+).* ago$", "\\1\\2", ends, perl = TRUE)
  ))
  back[grepl("latest|current|newest|^(this|now)", ends, TRUE)] <- 0
  answers <- answers_for(
    "time", lapply(list(at, rev(at)), column_argument, table = table),
    sprintf("The columns are periods, and \"%s\" is the oldest", ends)
  )
  if (isTRUE(back[1] < back[2] || back[1] == 0)) rev(answers) else answers
}
