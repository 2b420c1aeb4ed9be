# Reads stock-outs and events, in any form that the user may give, into a list
# called `marks`. Its `items` are positions in the catalogue, where 0 stands for
# all, and `at` gives the column or group that has each item's values. The
# values are either a matrix, `values`, that starts at period `first`, or
# `spells`, each with a `group`, a `value` and an interval from `from` up to
# `to`. `dated` is TRUE if each spell came from one date, not from a first and a
# last day.

# `event` is the event's name, or NULL for stock-outs. `call` is as in
# read_any().
read_marks <- function(x, data, arg, asked, call, event = NULL) {
  if (missing(data)) check_is_data(data, arg)
  listed <- is_dates(data)
  if (!listed && !is.data.frame(data) && !is_paths(data)) {
    return(matrix_marks(x, data, arg))
  }
  asked$usual <- x$reading[c("date_order", "decimal")]
  read <- read_any(
    if (listed) data.frame(date = data) else check_table(data, arg), asked,
    \(source, asked) find_marks(source, x, asked, arg, event),
    function(table, asked) {
      single <- c("time", if (table$layout == "long") "quantity")
      if (!isTRUE(table$spells)) note_guessed_roles(table, asked, table[single])
      table_marks(table, x, asked, arg)
    }, call
  )
  table <- read$value$table
  roles <- table[c("time", if (table$layout == "long") "quantity")]
  if (!listed) report_join(read, roles)
  read$value$marks
}

is_dates <- function(x) {
  text <- is.character(x) && length(x) > 0 && !any(file.exists(x))
  inherits(x, c("Date", "POSIXt")) || text && all(scan_times(as_text(x))$dated)
}

# Unlike demand, a matrix may be logical or negative.
matrix_marks <- function(x, data, arg) {
  if (is.logical(data)) data[] <- as.double(data)
  check_is_data(data, arg)
  given <- if (is_demand(data)) check_demand(data)
  if (is.null(given)) {
    values <- as_values(data, arg)
    check_not_huge(values, arg)
    given <- read_matrix(abs(values), arg)
    given$values <- given$values * sign(as.vector(values))
  }
  marks <- if (has_item_names(given)) {
    column_items(x, demand_items(with_keys_of(x, given)), arg)
  } else if (ncol(given) == 1) {
    list(items = 0L, at = 1L)
  } else {
    list(items = match_items(x, given, TRUE, arg), at = seq_len(ncol(x)))
  }
  values <- submatrix(given$values, seq_len(nrow(given)))
  first <- first_marked(x, given, arg)
  if (!is.null(first)) {
    return(c(marks, list(values = values, first = first)))
  }
  edges <- as.double(period_at(given$calendar, seq_len(nrow(given) + 1)))
  c(marks, list(dated = TRUE, spells = list(
    group = c(col(values)), from = edges[row(values)],
    to = edges[row(values) + 1], value = c(values)
  )))
}

# Where a matrix starts on the catalogue's calendar, or NULL if it has dates of
# other periods. Without dates it starts with the catalogue.
first_marked <- function(x, given, arg) {
  own <- given$calendar
  if (isTRUE(x$calendar$ts[2] == own$ts[2])) {
    round((own$ts[1] - x$calendar$ts[1]) * own$ts[2]) + 1
  } else if (!is_dated(own) && own$assumed) {
    check_covers(x, nrow(given), arg)
  } else if (is_dated(own) && is_dated(x$calendar)) {
    first <- position_of(x$calendar, own$start)
    same <- own$period == x$calendar$period
    if (same && period_at(x$calendar, first) == own$start) first
  } else {
    position_by_calendar(x, given, arg)
  }
}

# Matches columns to the catalogue's items, where the columns' `names` are items
# or the values of one key, such as stores.
column_items <- function(x, names, arg) {
  keys <- c(list(demand_items(x)), lapply(x$keys, as_text))
  table <- list(
    keys = keys[which.max(vapply(keys, \(key) sum(names %in% key), 0))],
    item_values = list(distinct_values(names)), size = length(names),
    place = function(j) paste("Column", j)
  )
  table$groups <- join_groups(table$keys, table$item_values)
  report_unmatched(table, arg, noun = "column")
  group_items(match(table$groups$item, table$groups$row))
}

group_items <- function(at) {
  list(items = which(!is.na(at)), at = at[!is.na(at)])
}

# The `table`, and its `marks`.
table_marks <- function(table, x, asked, arg) {
  table <- joined_rows(table, asked)
  report_unmatched(table, arg)
  rows <- without_unmatched(table)
  group <- rows$groups$row
  marks <- if (table$layout == "items_in_columns") {
    group <- rep(seq_along(table$quantity), each = rows$size)
    column_items(x, table$names[table$quantity], arg)
  } else if (length(table$item) == 0) {
    list(items = 0L, at = 1L)
  } else {
    group_items(match(table$groups$item, unique(group)))
  }
  rows$items <- list(id = match(group, unique(group)))
  value <- marked_values(rows, asked)
  spans <- if (isTRUE(table$spells)) {
    spell_spans(rows, x, asked, arg)
  } else {
    date_spans(table_times(rows, asked), x, value, arg)
  }
  spans$group <- rep_len(rows$items$id, length(value))
  marks$spells <- c(spans, list(value = value))
  list(
    table = table, marks = c(marks, dated = !isTRUE(table$spells)),
    gives = counted(sum(value != 0, na.rm = TRUE), "mark")
  )
}

# The value of each row. If the table has no column of values, every row is 1.
marked_values <- function(table, asked) {
  if (length(table$quantity) == 0) {
    return(rep(1, table$size))
  }
  for (j in Filter(\(j) !is.numeric(table$columns[[j]]), table$quantity)) {
    cells <- distinct_text(table$columns[[j]])
    shares <- read_shares(cells$values)
    if (mostly(!is.na(shares[cells$values != ""]))) {
      shares <- ifelse(is.na(shares), cells$values, number_text(shares))
      table$columns[[j]] <- shares[cells$id]
    }
  }
  value <- read_quantities(table, asked)$quantity
  check_not_huge(value, "quantity")
  value
}
