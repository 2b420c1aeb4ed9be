# From a file, a frame or a matrix to a catalogue.

# Calls read_any() for a table of demand history. `earlier` is NULL, or records
# how the previous export was read: see new_reading().
use_history <- function(data, asked, earlier, use) {
  call <- sprintf(
    "%s_demand(%s, %%s)", if (is.data.frame(data)) "as" else "read",
    passed_as(data, c("data", "new_data", "actual", "x"))
  )
  read_any(data, asked, find_history, use, call, earlier)
}

# Reads a catalogue and reports how. A data frame whose item, time, quantity and
# period were all given is read without a message, unless there are notes.
read_history <- function(data, asked, earlier = NULL, quiet = FALSE) {
  if (is.data.frame(data)) {
    asked <- with_reading(asked, frame_reading(data, asked))
    told <- lengths(asked[c("item", "time", "quantity", "period")]) > 0
    quiet <- quiet || all(told)
  }
  read <- use_history(data, asked, earlier, read_catalogue)
  x <- read$value$catalogue
  if (!quiet || length(c(read$notes, read$value$sums)) > 0) {
    table <- describe_table(
      read$value$table,
      summary = sprintf(
        "Read %s, from %s.", describe_demand(x),
        counted(read$value$table$size, "row")
      ),
      notes = read$notes, total = read$value$total,
      period = x$calendar$period, sums = read$value$sums
    )
    report_table(
      table, Filter(is.character, x$reading[c("item", "time", "quantity")]),
      read$see, read$value$details
    )
  }
  x
}

# What a tsibble or a grouped frame says about its own columns.
frame_reading <- function(data, asked) {
  tsibble <- inherits(data, "tbl_ts")
  steps <- if (tsibble) unlist(unclass(attr(data, "interval")))
  steps <- steps[names(steps) %in% c(period_choices[-1], "unit")]
  if (any(steps > 1)) {
    abort_lumpy(c(
      "The tsibble's times are {max(steps)} periods apart.",
      i = "Number its periods 1, 2, 3; or, if those between had no demand, pass
           a plain data frame."
    ), "ambiguous")
  }
  time <- asked$time %||% if (tsibble) as.vector(attr(data, "index"))
  groups <- names(attr(data, if (tsibble) "key" else "groups"))
  groups <- setdiff(groups, ".rows")
  keys <- setdiff(groups, time)
  measures <- setdiff(names(data), c(groups, time))
  list(
    item = if (length(keys) > 0) keys else if (tsibble) FALSE,
    keep_key = if (is.null(asked$item) && length(keys) > 0) TRUE, time = time,
    quantity = if (tsibble && length(measures) == 1) measures
  )
}

# A catalogue from anything that needs no further arguments.
to_demand <- function(x, arg = "x") {
  check_is_data(x, arg)
  if (is_demand(x)) {
    check_demand(x)
  } else if (is.data.frame(x)) {
    read_history(x, check_asked())
  } else {
    read_matrix(x, arg)
  }
}

check_is_data <- function(x, arg) {
  if (missing(x) || !(is_demand(x) || is.data.frame(x) || is_series_like(x))) {
    abort_argument(
      x, arg, "a catalogue, a data frame, or a numeric vector or matrix",
      "A file is read with {.fn read_demand}."
    )
  }
}

# The `catalogue`, the `table`, and `details` of its columns for the message.
read_catalogue <- function(table, asked) {
  table <- read_rows(table, asked)
  parsed <- parse_history(table, asked)
  x <- parsed_demand(parsed, asked)
  used <- c("", table$names[role_columns(table)], names(x$extra))
  unused <- setdiff(table$names, used)
  listed <- \(text, x) if (length(x) > 0) sprintf(text, quoted_few(x))
  idle <- setdiff(
    intersect(unused, names(asked$compute)),
    unlist(lapply(c(asked$compute, asked[c("filter", "returns")]), function(x) {
      all.vars(x$expr)
    }))
  )
  if (length(idle) > 0) {
    warn_lumpy(c(
      "Column {.val {idle}} is computed, but not used.",
      i = "Give it a role, as in {.code quantity = {quoted(idle[1])}}."
    ), "unused")
  }
  places <- intersect(unused, table$names[summed_places(table, asked)])
  if (length(places) > 0) {
    add_note(
      listed("Demand is summed over %s, as it is no part of the item.", places),
      see = "item"
    )
  }
  summed <- if (table$layout == "long") "; rows that differ there are summed"
  list(
    catalogue = x, table = table, total = sum(x$values, na.rm = TRUE),
    sums = history_sums(table, parsed$lines, x),
    details = c(
      listed("Layout %s.", table$layout),
      listed("Kept per item: %s.", names(x$extra)),
      listed(paste0("Not used: %s", summed, "."), unused)
    )
  )
}

# The amounts by the columns that are not kept as item data, within the
# catalogue's periods.
history_sums <- function(table, lines, x) {
  at <- table$sorts[!table$names[table$sorts] %in% names(x$extra)]
  if (length(at) == 0) {
    return(list())
  }
  inside <- position_of(x$calendar, lines$times$values) %in% seq_len(nrow(x))
  amounts <- lines$quantity
  if (!all(inside)) amounts <- amounts * inside[lines$times$id]
  if (length(amounts) > table$size) {
    amounts <- rowSums(matrix(amounts, table$size), TRUE)
  }
  amounts_by(table, at, amounts, table$items$id)
}

# All that a catalogue needs of a table's rows, whatever its calendar will be.
parse_history <- function(table, asked) {
  roles <- intersect(layout_roles(table$layout), names(table))
  note_guessed_roles(table, asked, table[roles])
  lines <- table_lines(table, asked)
  list(
    lines = lines, extra = read_item_columns(table, lines$times, asked),
    reading = new_reading(table, lines, asked)
  )
}

# Builds the catalogue from the result of parse_history(). A line is left out if
# its time is NA, or is not later than `asked$after`.
parsed_demand <- function(parsed, asked) {
  lines <- parsed$lines
  times <- lines$times
  items <- lines$items
  span <- choose_span(times, length(items$names), asked)
  position <- position_of(span$calendar, times$values)
  position[position < 1 | position > span$periods] <- NA
  position[times$values <= (asked$after %||% -Inf)] <- NA
  report_outside(is.na(position) & !is.na(times$values), times$id)
  built <- cpp_tabulate(
    times$id, as.integer(position), items$id, lines$quantity, span$periods,
    length(items$names), lines$absent
  )
  if (built$returns > 0) {
    add_note(counted(built$returns, "return"), " netted against sales.")
  }
  if (is.na(lines$absent) && length(unique(position)) < span$periods) {
    add_note("Periods that the table lacks are not observed.")
  }
  x <- new_demand(
    floor_returns(built$values, items$names, span$calendar, "quantity"),
    span$calendar, items$names, items$keys, parsed$extra, parsed$reading
  )
  if (is.null(asked$to)) {
    filled <- max(0, position[lines$filled %||% TRUE], na.rm = TRUE)
    warn_odd_end(x, filled, times$values[!is.na(position)])
  }
  if (parsed$reading$layout != "long") {
    warn_hidden_total(x, asked)
    warn_blanks(x, asked)
  }
  hide_before_first(x, asked)
}

hide_before_first <- function(x, asked) {
  if (identical(asked$before_first, "missing")) {
    x$items <- demand_items(x)
    x$values <- cpp_hide_before_first(x$values)
  }
  x
}

# The roles that single columns have in a layout.
layout_roles <- function(layout) {
  switch(layout,
    long = c("item", "time", "quantity"),
    periods_in_columns = "item",
    items_in_columns = "time"
  )
}

# A reading records how a table was read, both what the user gave and what was
# guessed. It is a plain list of arguments of read_demand(), with which the next
# export can be read in the same way. It leaves out arguments that choose a part
# of the table, such as `from`, and columns whose names change from one export
# to the next.
new_reading <- function(table, lines, asked) {
  roles <- layout_roles(table$layout)
  columns <- lapply(table[intersect(roles, names(table))], function(at) {
    column_argument(table, at[at <= length(table$hint)])
  })
  # The user's choice of items, or of none, where no column names them.
  if (length(columns$item) == 0) columns$item <- asked$item
  if (is.integer(table$labels) && is.character(asked$time)) {
    columns$time <- asked$time
  }
  lasting <- c(
    "blanks", "before_first", "count_lines", "drop_totals", "blank_labels",
    "filter", "returns", "sales_sign", "skip", "na", "fiscal_start",
    "unit_sizes", "date_order", "decimal", "compute", file_arguments
  )
  Filter(length, with_reading(c(columns, asked[lasting]), list(
    layout = table$layout, date_order = lines$times$date_order,
    decimal = lines$decimal %||% if (has_computed_quantity(table)) {
      table_decimal(replace(table, "source", list(table$source["computed"])))
    },
    blanks = lines$blanks, keep_key = asked$keep_key
  )))
}
