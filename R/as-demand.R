#' Make a catalogue from data in R
#'
#' Several rows for one item and period are summed, and a period without a row
#' is zero, up to the catalogue's last period. Where returns exceed sales in a
#' period, it counts as 0, with one warning.
#'
#' @param data A numeric vector, a periods x items matrix, a `ts`, or a data
#'   frame.
#' @param item,time,quantity Character: the names of these columns. `item` may
#'   name several.
#' @param period String: `"day"`, `"week"`, `"month"`, `"quarter"` or `"year"`.
#' @param ... Must be empty.
#' @return A [demand] object.
#' @examples
#' as_demand(cbind(bolt = c(0, 2, 0, 1), seal = c(5, 0, 0, 0)))
#' @export
as_demand <- function(data, item = NULL, time = NULL, quantity = NULL,
                      period = NULL, ...) {
  check_dots(...)
  if (missing(data) || !is.data.frame(data)) {
    return(to_demand(data, "data"))
  }
  for (name in list(item, time, quantity)) {
    lapply(name %||% NA, check_choice, "column", names(data))
  }
  times <- distinct(data[[time]])
  build_demand(
    index_items(data[item]), times, as_values(data[[quantity]], "quantity"),
    period
  )
}

# A catalogue from anything that needs no further arguments.
to_demand <- function(x, arg = "x") {
  if (!missing(x) && is_demand(x)) {
    return(check_demand(x))
  }
  if (!missing(x) && is.data.frame(x)) {
    return(as_demand(x, "item", "period", "quantity"))
  }
  values <- as_values(x, arg)
  calendar <- matrix_calendar(x)
  if (!is.matrix(values)) {
    values <- matrix(values)
  }
  items <- matrix_items(values, arg)
  values <- floor_returns(values, items %||% item_names(values), arg)
  new_demand(values, calendar, items)
}

# The names of the columns, where any had to be filled in.
matrix_items <- function(values, arg) {
  items <- colnames(values)
  if (is.null(items)) {
    return(NULL)
  }
  unnamed <- which(is.na(items) | !nzchar(items))
  items[unnamed] <- unnamed
  twice <- anyDuplicated(items)
  if (twice > 0) {
    abort_lumpy(c(
      "Each column of {.arg {arg}} must have its own name.",
      x = "Item {.val {items[twice]}} is there more than once.",
      i = "Add such columns together, or rename them with {.fn make.unique}."
    ), "data")
  }
  if (length(unnamed) > 0) items
}

# A `ts` has a calendar, and so has a matrix whose row names are consecutive
# periods in ISO form, as as.matrix() writes them.
matrix_calendar <- function(x) {
  if (stats::is.ts(x)) {
    return(ts_calendar(x))
  }
  labels <- if (is.matrix(x)) rownames(x)
  if (is.null(labels) || !all(grepl("^\\d{4}-\\d\\d(-\\d\\d)?$", labels))) {
    return(new_calendar())
  }
  dates <- as.Date(substr(paste0(labels, "-01"), 1, 10), "%Y-%m-%d")
  if (anyNA(dates)) {
    return(new_calendar())
  }
  for (period in unique(c(infer_period(dates), period_choices))) {
    calendar <- calendar_from(dates, period)
    if (all(position_of(calendar, dates) == seq_along(dates))) {
      return(calendar)
    }
  }
  abort_lumpy(c(
    "The row names are dates, but not consecutive periods, oldest first.",
    i = "Pass a data frame with the dates in a column, or drop the row names."
  ), "data")
}
