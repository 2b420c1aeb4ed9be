# Numbers by item and date, in any form that as_demand() takes, laid on a
# catalogue's items and calendar.

# Returns the `values`, a column per item or one for all; the `items` that the
# columns are (0 for all); and the position of the `first` period.
read_cells <- function(x, data, arg) {
  if (!missing(data) && inherits(data, c("Date", "POSIXt"))) {
    data <- data.frame(date = data)
  }
  is_table <- !missing(data) && (is.data.frame(data) || rlang::is_string(data))
  given <- if (is_table) cells_table(x, data, arg) else cells_matrix(data, arg)
  given <- on_calendar_of(x, with_keys_of(x, given), arg)
  items <- cell_items(x, given$table, arg)
  values <- submatrix(given$table$values, seq_len(nrow(given$table)), items$at)
  list(values = values, items = items$items, first = given$first)
}

# Unlike demand, these may be logical or negative.
cells_matrix <- function(data, arg) {
  if (!missing(data) && is_demand(data)) {
    return(check_demand(data))
  }
  if (!missing(data) && is.logical(data)) {
    data[] <- as.double(data)
  }
  check_is_data(data, arg)
  values <- as_values(data, arg)
  check_not_huge(values, arg)
  table <- read_matrix(abs(values), arg)
  table$values <- table$values * sign(as.vector(values))
  table
}

# A table with no numbers lists the cells that are 1. A few dates do not show
# the length of their period, so none is taken to be longer than the
# catalogue's.
cells_table <- function(x, data, arg) {
  asked <- list(sales_sign = "+")
  read <- if (is.data.frame(data)) read_frame else read_file
  if (is.data.frame(data)) {
    days <- spells_as_days(data, x, arg)
    asked$period <- if (!is.null(days)) "day"
    data <- with_flags_as_numbers(days %||% data, x, arg)
  } else {
    check_path(data, arg)
  }
  asked <- check_asked(asked)
  attempt <- function(earlier) {
    withCallingHandlers(
      suppressMessages(read(data, asked, earlier, quiet = TRUE)),
      lumpy_warning_returns = function(w) abort_negative_cells(arg),
      lumpy_warning = function(w) invokeRestart("muffleWarning")
    )
  }
  earlier <- x$reading[c("item", "time", "date_order", "decimal")]
  table <- attempt(Filter(length, earlier))
  lengths <- match(c(table$calendar$period, x$calendar$period), period_choices)
  if (isTRUE(lengths[1] >= lengths[2]) && is.null(asked$period)) {
    table <- attempt(c(Filter(length, earlier), calendar_reading(x$calendar)))
  }
  table
}

abort_negative_cells <- function(arg) {
  abort_lumpy(c(
    "{.arg {arg}} is a table, so its values must not be negative.",
    i = "Add a constant to them, or give a matrix or a {.cls ts}."
  ), "data")
}

# A row for each day of each spell, or NULL if the table has no spells.
spells_as_days <- function(data, x, arg) {
  words <- name_words(names(data))
  at <- lapply(c("from|start", "to|end|until"), function(word) {
    grep(sprintf("\\b(%s)\\b", word), words)
  })
  if (any(lengths(at) != 1) || !is_dated(x$calendar)) {
    return(NULL)
  }
  ends <- lapply(at, function(j) {
    typed_times(data[[j]])$values %||% as.Date(as_text(data[[j]]), "%Y-%m-%d")
  })
  open <- !nzchar(as_text(data[[at[[2]]]]))
  ends[[2]][open] <- pmax(ends[[1]][open], future_periods(x, 1) - 1)
  days <- as.double(ends[[2]] - ends[[1]]) + 1
  odd <- which(is.na(days) | days < 1 | days > limits$periods)
  if (length(odd) > 0) {
    abort_lumpy(c(
      "{.arg {arg}} must have a first and a last day in
       {.val {names(data)[unlist(at)]}}, such as 2025-03-31, in that order.",
      x = "Row {odd[1]} has not."
    ), "data")
  }
  check_cells(c(sum(days), ncol(data)), "Give shorter spells.")
  rows <- rep(seq_along(days), days)
  data <- tibble::as_tibble(data)[rows, -unlist(at)]
  data[[x$reading[["time"]][1] %||% "date"]] <- ends[[1]][rows] +
    sequence(days) - 1
  data
}

# A column that is named after the event has its values.
with_flags_as_numbers <- function(data, x, arg) {
  names(data)[tolower(names(data)) == tolower(arg)] <- "quantity"
  flags <- vapply(data, is.logical, logical(1))
  data[flags] <- lapply(data[flags], as.double)
  numbers <- vapply(data, is.numeric, logical(1))
  ids <- c("item", "period", names(item_keys(x)), x$reading[["time"]])
  if (all(names(data)[numbers] %in% ids)) {
    data <- unique(data)
    data$quantity <- rep(1, nrow(data))
  }
  data
}

# The `table` in the catalogue's periods, and the position of its `first`.
# Without dates it starts with the catalogue. Shorter periods are averaged.
on_calendar_of <- function(x, table, arg) {
  own <- table$calendar
  if (isTRUE(x$calendar$ts[2] == own$ts[2])) {
    first <- round((own$ts[1] - x$calendar$ts[1]) * own$ts[2]) + 1
  } else if (!is_dated(own) && own$assumed) {
    first <- 1
    check_covers(x, table, arg)
  } else if (is_dated(own) && is_dated(x$calendar)) {
    return(averaged_by_day(x, table))
  } else {
    first <- position_by_calendar(x, table, arg)
  }
  list(table = table, first = first)
}

check_covers <- function(x, table, arg) {
  if (nrow(table) < nrow(x)) {
    abort_lumpy(c(
      "{.arg {arg}} has no dates, so it must start with the catalogue and cover
       all of its {counted(nrow(x), period_noun(x$calendar))}.",
      x = "It has {with_commas(nrow(table))}."
    ), "data")
  }
}

# Each of the table's periods counts for the share of the days that it has of
# each of the catalogue's.
averaged_by_day <- function(x, table) {
  edges <- period_at(table$calendar, seq_len(nrow(table) + 1))
  days <- seq(edges[1], edges[length(edges)] - 1, by = 1)
  parts <- vctrs::vec_count(data.frame(
    from = findInterval(days, edges), to = position_of(x$calendar, days)
  ), "location")
  to <- parts$key$to
  if (length(to) > nrow(table) || any(parts$count != period_length(x, to))) {
    values <- submatrix(table$values, parts$key$from)
    table$items <- if (has_item_names(table)) demand_items(table)
    table$values <- unname(rowsum(
      replace(values, is.na(values), 0) * parts$count, to
    )) / period_length(x, unique(to))
  }
  list(table = table, first = to[1])
}

period_length <- function(x, positions) {
  ends <- period_at(x$calendar, positions + 1)
  as.double(ends - period_at(x$calendar, positions))
}

# The catalogue's `items` that the table has, and their columns `at` in it. A
# table by one of several keys, such as the store, holds for all its items.
cell_items <- function(x, table, arg) {
  if (ncol(table) == 1 && !has_item_names(table)) {
    return(list(items = 0L, at = 1L))
  }
  if (!has_item_names(table)) {
    at <- match_items(x, table, TRUE, arg)
    return(list(items = at, at = at))
  }
  codes <- demand_items(table)
  candidates <- c(list(demand_items(x)), lapply(x$keys, as_text))
  found <- vapply(candidates, \(own) sum(codes %in% own), numeric(1))
  at <- match_codes(candidates[[which.max(found)]], codes)
  check_known_codes(codes[!seq_along(codes) %in% at], length(codes), arg)
  list(items = which(!is.na(at)), at = at[!is.na(at)])
}
