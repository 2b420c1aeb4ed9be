# From a table whose layout is known to a catalogue: read its rows, turn them
# into lines of item, time and quantity, and lay those on a calendar.

# The `catalogue`, its `reading`, and the names of the `unused` columns.
read_table <- function(table, asked) {
  table <- read_body(table, asked)
  lines <- table_lines(table, asked)
  x <- build_demand(lines, asked)
  x["extra"] <- list(read_item_columns(table, lines$row_items, asked))
  reading <- new_reading(table, lines, x$calendar, asked)
  x$reading <- reading
  if (table$layout$wide) {
    warn_hidden_total(x, asked)
  }
  used <- c("", table$names[role_columns(table)], names(x$extra))
  list(
    catalogue = hide_before_first(x, asked), reading = reading,
    unused = setdiff(table$names, used)
  )
}

table_lines <- function(table, asked) {
  lines <- c(read_quantities(table, asked), table$layout$lines(table, asked))
  lines$quantity <- orient_sales(lines$quantity, asked)
  settle_blanks(lines, table, asked)
}

# A line whose time is NA is left out.
build_demand <- function(lines, asked) {
  times <- lines$times
  span <- choose_span(times, length(lines$items$names), asked)
  position <- position_of(span$calendar, times$values)
  position[position < 1 | position > span$periods] <- NA
  outside <- is.na(position) & !is.na(times$values)
  if (any(outside)) {
    add_note("Lines outside `from` and `to` are left out.")
  }
  built <- cpp_tabulate(
    times$id, as.integer(position), lines$items$id, lines$quantity,
    span$periods, length(lines$items$names), lines$absent
  )
  if (built$returns > 0) {
    add_note(counted(built$returns, "return"), " netted against sales.")
  }
  values <- floor_returns(
    built$values, lines$items$names, span$calendar, "quantity"
  )
  x <- new_demand(values, span$calendar, lines$items$names, lines$items$keys)
  if (is.null(asked$to)) {
    last <- max(0, position[lines$filled %||% TRUE], na.rm = TRUE)
    if (last %in% seq_len(nrow(x) - 1)) {
      warn_empty_end(x, last)
    } else {
      warn_incomplete(x, times$values[!is.na(position)])
    }
  }
  if (is.na(lines$absent) && length(unique(position)) < nrow(x)) {
    add_note("Periods that the table lacks are not observed.")
  }
  x
}

hide_before_first <- function(x, asked) {
  if (identical(asked$before_first, "missing")) {
    x$items <- demand_items(x)
    x$values <- cpp_hide_before_first(x$values)
  }
  x
}
