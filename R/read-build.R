# From lines of item, time and quantity to the periods x items matrix.

# A line whose time is NA is left out.
build_demand <- function(lines, options) {
  times <- lines$times
  span <- choose_span(times, length(lines$items$names), options)
  position <- position_of(span$calendar, times$values)
  position[position < 1 | position > span$periods] <- NA
  outside <- is.na(position) & !is.na(times$values)
  if (any(outside)) {
    note(options, "Lines outside `from` and `to` are left out.")
  }
  built <- cpp_tabulate(
    times$id, as.integer(position), lines$items$id, lines$quantity,
    span$periods, length(lines$items$names), lines$absent
  )
  if (built$returns > 0) {
    note(options, counted(built$returns, "return"), " netted against sales.")
  }
  values <- floor_returns(
    built$values, lines$items$names, span$calendar, "quantity"
  )
  x <- new_demand(values, span$calendar, lines$items$names, lines$items$keys)
  if (is.null(options$to)) {
    last <- max(0, position[lines$filled %||% TRUE], na.rm = TRUE)
    if (last %in% seq_len(nrow(x) - 1)) {
      warn_empty_end(x, last)
    } else {
      warn_incomplete(x, times$values[!is.na(position)])
    }
  }
  if (is.na(lines$absent) && length(unique(position)) < nrow(x)) {
    note(options, "Periods that the table lacks are not observed.")
  }
  x
}

hide_before_first <- function(x, options) {
  if (identical(options$before_first, "missing")) {
    x$items <- demand_items(x)
    x$values <- cpp_hide_before_first(x$values)
  }
  x
}
