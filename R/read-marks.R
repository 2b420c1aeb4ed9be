# Numbers by item and date, in any form that as_demand() takes, laid on a
# catalogue's items and calendar.

# Returns the `values`, a column per item or one for all; the `items` that the
# columns are (0 for all); and the position of the `first` period.
read_cells <- function(x, data, arg) {
  laid_on(x, given_cells(x, data, arg), arg)
}

# As a catalogue of their own. With `count`, the number of lines in each cell.
given_cells <- function(x, data, arg, count = FALSE) {
  if (!missing(data) && inherits(data, c("Date", "POSIXt"))) {
    data <- data.frame(date = data)
  }
  if (!missing(data) && (is.data.frame(data) || rlang::is_string(data))) {
    cells_table(x, data, arg, count)
  } else if (!count) {
    cells_matrix(data, arg)
  }
}

# Values that are `held` last until the next, as prices do.
laid_on <- function(x, given, arg, held = FALSE) {
  given <- on_calendar_of(x, with_keys_of(x, given), arg, held)
  items <- cell_items(x, given$table, arg)
  values <- submatrix(given$table$values, seq_len(nrow(given$table)), items$at)
  list(values = values, items = items$items, first = given$first)
}

# The price of an offer is given only while that lasts.
is_price_name <- function(names) {
  offer <- "promo|offer|special|discount|deal|clearance|reduced|half"
  grepl("prices?$", tolower(names)) & !grepl(offer, tolower(names))
}

# The one of a table's columns that is named after the event, if any.
own_column <- function(names, arg) {
  own <- which(tolower(names) == tolower(arg))
  if (length(own) == 0 && is_price_name(arg)) {
    own <- which(is_price_name(names))
  }
  if (length(own) == 1) own
}

# Its name in the top of a file, or NULL.
own_header <- function(path, asked, arg) {
  asked$find <- function(top, asked) {
    at <- own_column(as.vector(top), arg) %||% abort_lumpy("No such column.")
    list(own = top[at])
  }
  found <- try_lumpy(use_file(path, asked, \(table, asked) table$own))
  if (!is_error(found)) found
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
cells_table <- function(x, data, arg, count) {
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
  earlier <- Filter(length, earlier)
  table <- try_lumpy(attempt(earlier))
  if (is_error(table)) {
    # The reader takes no price for a quantity unless it is told to.
    own <- if (!is.data.frame(data)) own_header(data, asked, arg)
    asked$quantity <- own %||% stop(table)
    table <- attempt(earlier)
  }
  lengths <- match(c(table$calendar$period, x$calendar$period), period_choices)
  if (isTRUE(lengths[1] >= lengths[2]) && is.null(asked$period)) {
    earlier <- c(earlier, calendar_reading(x$calendar))
    table <- attempt(earlier)
  }
  if (!count) {
    return(table)
  }
  if (identical(table$reading$layout, "long")) {
    asked[c("quantity", "count_lines")] <- list(NULL, TRUE)
    asked$item <- table$reading[["item"]] %||% FALSE
    asked$time <- table$reading[["time"]]
    ends <- period_at(table$calendar, c(1, nrow(table)))
    asked[c("from", "to")] <- as.list(ends)
    attempt(earlier)
  }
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
  names(data)[own_column(names(data), arg)] <- "quantity"
  flags <- vapply(data, is.logical, logical(1))
  data[flags] <- lapply(data[flags], as.double)
  numbers <- vapply(data, is.numeric, logical(1)) |
    names(data) == "quantity" & is_numbers_as_text(data[["quantity"]])
  ids <- c("item", "period", names(item_keys(x)), x$reading[["time"]])
  if (all(names(data)[numbers] %in% ids)) {
    data <- unique(data)
    data$quantity <- rep(1, nrow(data))
  }
  data
}

is_numbers_as_text <- function(column) {
  text <- if (is.character(column) || is.factor(column)) as_text(column)
  mostly(grepl("^\\W*[0-9][^[:alpha:]]*$", text[nzchar(text)]))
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
