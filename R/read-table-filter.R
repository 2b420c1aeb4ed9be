# Applies the user's conditions to a table's rows.

apply_filter <- function(table, asked) {
  kept <- rows_where(table, "filter", asked)
  if (!any(kept)) {
    abort_lumpy("{.arg filter} keeps none of the rows.", "data", empty = TRUE)
  }
  if (!all(kept)) {
    add_note("Left out by `filter`: ", counted(sum(!kept), "row"), ".")
  }
  # An item named only on its first row, which the filter takes out.
  unnamed <- lapply(table$item_values, \(x) all(is_blank(x$values)[x$id[kept]]))
  if (is.null(asked$blank_labels) && any(unlist(unnamed))) {
    table <- with_labels_above(table)
  }
  without_rows(table, which(!kept))
}

# A column as a filter sees it: text becomes numbers or dates, where it is such.
filter_column <- function(j, table, asked) {
  x <- table$columns[[j]]
  if (!is.character(x)) {
    return(short_as_double(x))
  }
  cells <- distinct_text(x, table$source)
  values <- if (j %in% table$quantity) {
    parse_numbers(cells$values, choose_decimal(cells$values, table, asked))
  } else {
    text_or_numbers(cells$values, table, asked)
  }
  of_time <- j %in% table$time || names_time(table$words[j])
  if (is.character(values) && of_time) {
    dates <- read_times(values, asked)$values
    all_read <- all(is_no_value(values[is.na(dates)]))
    if (inherits(dates, "Date") && all_read) values <- dates
  }
  values[cells$id]
}

rows_where <- function(table, arg, asked) {
  at <- filter_columns(asked[[arg]], table$names)
  columns <- lapply(at, filter_column, table, asked)
  names(columns) <- table$names[at]
  filter_rows(asked[[arg]], arg, columns, table$size, table$names)
}

negate_returns <- function(quantity, table, asked) {
  if (is.null(asked$returns)) {
    return(quantity)
  }
  quantity * (1 - 2 * rows_where(table, "returns", asked))
}
