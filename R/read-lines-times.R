# The times of a table's lines: distinct `values`, each line's `id` among them,
# the `period` that they imply, and `where(i)`, the place of value i. Periods
# that lumpy numbered keep their `labels`.

table_times <- function(table, asked) {
  if (length(table$labels) > 0) {
    return(header_times(table, asked))
  }
  found <- table$time_values[[1]]
  if (length(table$time) > 1) {
    found <- join_time_columns(table$time_values, table$hint[table$time])
  } else {
    check_no_blank(table, found, table$time)
  }
  asked$time_order <- asked$time_order %||% order_of_labels(found, table)
  where <- function(i) table$place(match(i, found$id))
  times <- line_times(found$values, found$id, where, table, asked)
  columns <- length(table$quantity)
  if (columns > 1) times$id <- rep(times$id, columns)
  times
}

# Asks the user about the first blank `label` in column j. If `may_stay`, one of
# the answers is to keep the blank as a code.
check_no_blank <- function(table, label, j, may_stay = FALSE) {
  blank <- which(is_blank(label$values))[1]
  if (!is.na(blank)) {
    ways <- c(
      "Leave such rows out" = "drop",
      "Repeat the label above it, as a pivot table means" = "above",
      "A blank is a code of its own" = "keep"
    )
    often <- j %in% table$item && mean(label$id == blank) >= 0.25
    ask_user(
      escape_braces(describe_place(table, match(blank, label$id), j)),
      answers_for("blank_labels", ways[c(1 + often, 2 - often, 3 * may_stay)]),
      "data"
    )
  }
}

# The times of a table with periods in columns. If it has a column of years,
# each header is a month, week or quarter of the row's year.
header_times <- function(table, asked) {
  labels <- table$labels
  id <- rep(seq_along(labels), each = table$size)
  if (is.integer(labels)) {
    names <- table$names[table$quantity][order(labels)]
    return(date_numbers(list(values = labels, id = id, labels = names), asked))
  }
  for (years in table$time_values) {
    id <- (years$id - 1L) * length(labels) + id
    labels <- join_year(
      rep(as_text(years$values), each = length(labels)), labels,
      year_part(date_tokens(labels)$a, asked)
    )
  }
  times <- line_times(labels, id, function(i) "The header", table, asked)
  twice <- which(duplicated(times$values) & !grepl("53", labels))
  if (length(twice) > 0) {
    abort_lumpy(c(
      "Period {.val {labels[twice[1]]}} heads more than one column.",
      i = "Give {.arg time} the numbers of the columns to read."
    ), "ambiguous")
  }
  # A table with a row per year has empty cells for the months yet to come.
  if (length(table$time) > 0) {
    cells <- unlist(lapply(table$columns[table$quantity], as_text))
    seen <- times$values[id[!is_no_value(cells)]]
    times$values[times$values > max(seen, min(times$values))] <- NA
  }
  times
}

join_time_columns <- function(labels, hints) {
  found <- combinations(labels)
  text <- lapply(labels, function(x) as_text(x$values)[x$id[found$first]])
  years <- vapply(text, \(x) mean(is_year(x, TRUE)), 0) + (hints == "year")
  rest <- setdiff(order(hints == "day"), which.max(years))
  unit <- intersect(c(hints[rest[1]], "month"), c("week", "quarter", "month"))
  joined <- join_year(text[[which.max(years)]], text[[rest[1]]], unit[1])
  list(values = do.call(paste, c(list(joined), text[rest[-1]])), id = found$id)
}

# The order of labels that cannot be sorted as times: words, or week or month
# numbers that restart at a new year. They are taken in order of first
# appearance if the first item has them all in that order, and it is not just
# alphabetical. Otherwise the user is asked. Returns NULL for other labels.
order_of_labels <- function(found, table) {
  labels <- found$values
  if (!is.character(labels) || length(labels) > limits$periods / 10) {
    return(NULL)
  }
  t <- scan_times(labels)
  hint <- table$hint[table$time]
  counts <- any(hint %in% c("week", "month"), t$shape == "W n")
  falls <- which(diff(t$a) < 0)
  wraps <- all(
    counts, t$period %in% "index", t$a <= 53, length(falls) == 1,
    t$a[falls] %in% c(12, 52, 53), t$a[falls + 1] == 1, t$a[1] > rev(t$a)[1]
  )
  words <- !mostly(!is.na(t$period)) && mostly(grepl("[^-0-9./ :,]", labels))
  if (!isTRUE(wraps || words)) {
    return(NULL)
  }
  first <- found$id[table$items$id == table$items$id[1]]
  sorted <- length(labels) > 2 && !is.unsorted(labels)
  if (!identical(first, seq_along(labels)) || sorted) {
    ask_user(
      "The labels in {.val {table$names[table$time]}} do not show their order.
       A period with no row must be listed too.",
      list("They first appear oldest first" = list(time_order = labels))
    )
  }
  labels
}

line_times <- function(written, id, where, table, asked) {
  order <- asked$time_order
  weeks <- identical(table$hint[table$time], "week") ||
    identical(asked$period, "week") && all(grepl("^\\d{6}$", written))
  times <- if (is.null(order)) {
    read_times(written, asked, weeks)
  } else {
    list(values = match(as_text(written), order), labels = order)
  }
  bad <- which(is.na(times$values))[1]
  if (!is.na(bad)) {
    abort_lumpy(c(
      if (is.null(order)) {
        "Times must be dates or period numbers, all of one kind."
      } else {
        "Times must be in {.arg time_order}."
      },
      x = "{where(bad)} has {.val {as_text(written[bad])}}.",
      i = "Correct it, or leave such rows out with {.arg filter}.
           {.topic lumpy-tables} lists the spellings that are read."
    ), "data")
  }
  if (isTRUE(times$period %in% names(period_months)) && is.character(written)) {
    times$values <- place_fiscal(times, written, table, asked$fiscal_start)
  }
  date_numbers(c(times, list(id = id, where = where, written = written)), asked)
}

# Periods that count from 1 get their dates from `from` and `period`.
date_numbers <- function(times, asked) {
  if (is.integer(times$values) && inherits(asked$from, "Date")) {
    if (is.null(asked$period) || min(times$values) != 1) {
      abort_lumpy(c(
        "{.arg from} must be a period number, as the table's times are.",
        i = "With {.arg period}, a date can stand for period 1."
      ))
    }
    start <- asked$from + c(0, 7 * (asked$period == "week"))
    times$values <- period_at(calendar_from(start, asked$period), times$values)
    times[c("period", "labels")] <- list(asked$period, NULL)
  } else if (!is.null(times$labels)) {
    add_note(
      "Periods are numbered, from ", quoted(times$labels[1]), " to ",
      quoted(rev(times$labels)[1]), ", and have no dates.",
      see = c("from", "period")
    )
  }
  times
}

# Moves the months of fiscal years to their calendar dates, having first been
# read as if each year started in January. If `start` is not given, the user is
# asked when the years look fiscal: a header or label says so, or December comes
# just before January of the same year.
place_fiscal <- function(times, written, table, start) {
  names <- table$names[table$time]
  fiscal <- has_words(names, any_word("fiscal|fy|financial|geschaftsjahr"))
  number <- month_number(times$values)
  steps <- c(diff(number), 1)
  wraps <- length(table$labels) > 0 && mean(steps %in% c(1, -11, 13)) > 0.9 &&
    any(steps == -11 & number %% 12 == 11 & c(steps[-1], 0) == 1)
  said <- any(fiscal, grepl("^FY", written, TRUE)) && times$period != "year"
  if (is.null(start)) {
    if (said || wraps) ask_fiscal_start(number, startsWith(written[1], "FYS"))
    return(times$values)
  }
  by_name <- any(
    wraps, grepl("M", date_tokens(written)$shape),
    table$hint[table$time] == "month" & !fiscal
  )
  later <- if (by_name) 12 * (number %% 12 + 1 < abs(start)) else abs(start) - 1
  month_start(number + later - 12 * (start < 0))
}

# Asks in which month the fiscal year starts. The best guess is the first month
# listed for the second year, or with only one year, the first month listed.
ask_fiscal_start <- function(number, starts_in_year) {
  first <- c(number[number %/% 12 != number[1] %/% 12], number)[1] %% 12 + 1
  starts <- c(c(-1, 1) * if (first == 1) 7 else first, 1)
  year <- number[1] %/% 12
  ask_user(
    "The years look fiscal, so a month could fall in either calendar year.",
    answers_for("fiscal_start", starts, sprintf(
      "Year %d starts in %s %d", year, month.name[abs(starts)],
      year - (starts < 0)
    ))[if (starts_in_year) 2 else if (first == 1) c(3, 1, 2) else 1:3]
  )
}
