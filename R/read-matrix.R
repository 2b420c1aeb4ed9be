# A vector, a periods x items matrix or a `ts` as a catalogue.

read_matrix <- function(x, arg) {
  values <- as_values(x, arg)
  calendar <- matrix_calendar(x)
  if (!is.matrix(values)) {
    values <- matrix(values)
  }
  items <- matrix_items(values, arg)
  values <- floor_returns(values, items %||% item_names(values), calendar, arg)
  new_demand(values, calendar, items)
}

# The column names, with each blank one replaced by its position. NULL if there
# are no names or none is blank.
matrix_items <- function(values, arg) {
  items <- colnames(values)
  if (is.null(items)) {
    return(NULL)
  }
  unnamed <- anyNA(items) || !all(nzchar(items))
  if (unnamed) {
    items[is_blank(items)] <- which(is_blank(items))
  }
  check_distinct_items(items, paste0("`", arg, "`"))
  if (unnamed) items
}

# A `ts` has a calendar, and so has a matrix whose row names are consecutive
# periods in ISO form, as as.matrix() writes them.
matrix_calendar <- function(x) {
  if (stats::is.ts(x)) {
    return(ts_calendar(x))
  }
  labels <- if (is.matrix(x)) rownames(x)
  if (is.null(labels) || !all(grepl("^\\d{4}-\\d\\d(-\\d\\d)?$", labels))) {
    return(numbered_calendar())
  }
  dates <- as.Date(substr(paste0(labels, "-01"), 1, 10), "%Y-%m-%d")
  if (anyNA(dates)) {
    return(numbered_calendar())
  }
  for (period in unique(c(infer_period(dates), period_choices))) {
    calendar <- calendar_from(dates, period)
    if (all(position_of(calendar, dates) == seq_along(dates))) {
      return(replace(calendar, "assumed", length(dates) == 1))
    }
  }
  abort_lumpy(c(
    "The row names are dates, but not consecutive periods, oldest first.",
    i = "Pass a data frame with the dates in a column, or drop the row names."
  ), "data")
}
