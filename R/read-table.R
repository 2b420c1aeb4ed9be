# From a table whose layout is known to a catalogue: read its rows, turn them
# into lines of item, time and quantity, and lay those on a calendar.

# The `catalogue`, and what the message says of the `table`.
read_table <- function(table, asked) {
  table <- read_rows(table, asked)
  lines <- table_lines(table, asked)
  x <- table_demand(table, lines, asked)
  if (table$layout$wide) {
    warn_hidden_total(x, asked)
    warn_blanks(x, asked)
  }
  used <- c("", table$names[role_columns(table)], names(x$extra))
  unused <- setdiff(table$names, used)
  places <- intersect(unused, table$names[summed_places(table, asked)])
  if (length(places) > 0) {
    add_note(
      "Demand is summed over ", quoted(places), "; add it to `item` to keep ",
      "them apart."
    )
  }
  list(
    catalogue = hide_before_first(x, asked),
    table = list(rows = table$size, unused = unused, wide = table$layout$wide)
  )
}

read_rows <- function(table, asked) {
  table <- read_body(table, asked)
  table$items <- row_items(table, asked)
  table
}

table_lines <- function(table, asked) {
  lines <- read_quantities(table, asked)
  lines$quantity <- negate_returns(lines$quantity, table, asked) |>
    settle_kinds(table, asked) |>
    orient_sales(table, asked)
  settle_blanks(c(lines, table$layout$lines(table, asked)), table, asked)
}

table_demand <- function(table, lines, asked) {
  x <- build_demand(lines, asked)
  x["extra"] <- list(read_item_columns(table, lines$times, asked))
  x$reading <- new_reading(table, lines, asked)
  x
}

# A line whose time is NA is left out, and so is one that is not `asked$after`.
build_demand <- function(lines, asked) {
  times <- lines$times
  span <- choose_span(times, length(lines$items$names), asked)
  position <- position_of(span$calendar, times$values)
  position[position < 1 | position > span$periods] <- NA
  position[times$values <= (asked$after %||% -Inf)] <- NA
  outside <- is.na(position) & !is.na(times$values)
  if (any(outside)) {
    report_outside(sum(outside[times$id]), length(times$id))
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
      warn_empty_end(x, last, "Every cell after %s is empty.")
    } else if (has_zero_tail(x)) {
      warn_empty_end(x, last_demand(x), "No item has any demand after %s.")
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
