# The times of a table's lines: distinct `values`, each line's `id` among them,
# the `period` that they imply, and `where(i)`, the place of value i. Periods
# that lumpy numbered keep their `labels`.

line_times <- function(written, id, where, table, asked) {
  if (!is.null(asked$time_order)) {
    at <- match(as_text(written), asked$time_order)
    check_times(list(values = at, where = where), written, "in `time_order`")
    return(numbered_times(at, id, asked$time_order, asked))
  }
  words <- table$words[table$time]
  weeks <- length(words) == 1 && names_include(words, "week") ||
    identical(asked$period, "week") && all(grepl("^\\d{6}$", written))
  times <- c(read_times(written, asked, weeks), list(id = id, where = where))
  check_times(times, written)
  shift_fiscal(times, written, words, !is.null(table$labels), asked) |>
    date_numbers(asked)
}

numbered_times <- function(numbers, id, labels, asked) {
  times <- list(values = numbers, id = id, labels = labels)
  date_numbers(c(times, where = function(i) "The table"), asked)
}

# Periods that count from 1 get their dates from `from` and `period`.
date_numbers <- function(times, asked) {
  if (!is.integer(times$values) || !inherits(asked$from, "Date")) {
    if (!is.null(times$labels)) {
      ends <- vapply(times$labels[c(1, length(times$labels))], quoted, "")
      add_note(
        "Periods are numbered, from ", ends[1], " to ", ends[2],
        "; `from` and `period` give them dates."
      )
    }
    return(times)
  }
  if (is.null(asked$period) || min(times$values) != 1) {
    abort_lumpy(c(
      "{.arg from} must be a period number, as the table's times are.",
      i = "With {.arg period}, a date can stand for period 1."
    ))
  }
  start <- if (asked$period == "week") asked$from + c(0, 7) else asked$from
  times$values <- period_at(calendar_from(start, asked$period), times$values)
  replace(times, c("period", "labels"), list(asked$period, NULL))
}

column_times <- function(table, asked) {
  words <- table$words[table$time]
  found <- table$time_values[[1]]
  if (length(words) > 1) {
    found <- join_time_columns(table$time_values, words)
  }
  if (is.null(asked$time_order) && lacks_order(found$values, words)) {
    asked$time_order <- order_of_rows(found, table)
  }
  where <- function(i) table$place(match(i, found$id))
  line_times(found$values, found$id, where, table, asked)
}

join_time_columns <- function(labels, words) {
  found <- combinations(labels)
  text <- lapply(labels, function(x) as_text(x$values)[x$id[found$first]])
  units <- c("week", "quarter", "day")
  unit <- vapply(words, function(word) {
    c(units[vapply(units, names_include, logical(1), words = word)], "month")[1]
  }, character(1))
  year <- which.max(vapply(text, \(x) mean(is_year(x, TRUE)), double(1)) +
    (names_include(words, "year") & unit == "month"))
  rest <- setdiff(order(unit == "day"), year)
  joined <- join_year(text[[year]], text[[rest[1]]], unit[[rest[1]]])
  list(values = do.call(paste, c(list(joined), text[rest[-1]])), id = found$id)
}

# Labels that are not times at all, or weeks or months that pass a new year.
lacks_order <- function(written, words) {
  if (!is.null(typed_times(written[0])) || any(is_blank(written))) {
    return(FALSE)
  }
  t <- scan_times(as_text(utils::head(written, 1000)))
  if (!mostly(!is.na(t$period))) {
    return(mostly(grepl("[^-0-9./ :,]", t$text)))
  }
  named <- any(names_include(words, "week", "month"), t$shape[1] == "W n")
  all(named, t$period %in% "index", t$a <= 53) && passes_new_year(t$a)
}

passes_new_year <- function(numbers) {
  falls <- which(diff(numbers) < 0)
  length(falls) == 1 && numbers[falls] %in% c(12, 52, 53) &&
    numbers[falls + 1] == 1 && numbers[length(numbers)] < numbers[1]
}

# The order in which labels first appear, if one item has them all in that order
# and it is not the alphabet's.
order_of_rows <- function(found, table) {
  labels <- as_text(found$values)
  if (length(labels) > limits$periods / 10) {
    return(NULL)
  }
  first <- found$id[table$items$id == table$items$id[1]]
  complete <- identical(first, seq_along(labels))
  if (!complete || length(labels) > 2 && !is.unsorted(labels)) {
    ask_user(
      "The labels in {.val {table$names[table$time]}} do not show their order.
       A period with no row must be listed too.",
      list("They first appear oldest first" = list(time_order = labels))
    )
  }
  labels
}

check_times <- function(times, written,
                        wanted = "dates or period numbers, all of one kind") {
  bad <- which(is.na(times$values))[1]
  if (is.na(bad)) {
    return(invisible())
  }
  text <- as_text(written[bad])
  if (!nzchar(text)) {
    ask_blank_label(paste(times$where(bad), "has no time."), fill_first = FALSE)
  }
  abort_lumpy(c(
    "Times must be {wanted}.",
    x = "{times$where(bad)} has {.val {text}}.",
    i = "Correct it, or leave such rows out with {.arg filter}.
         {.help read_demand} lists the spellings that are read."
  ), "data")
}
