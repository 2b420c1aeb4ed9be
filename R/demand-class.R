#' A catalogue of demand
#'
#' A catalogue holds the demand history of many items. [read_demand()] and
#' [as_demand()] make one, and the functions on this page show it, subset it
#' and convert it.
#'
#' ```r
#' sales <- read_demand("sales.csv", period = "month")
#' summary(sales)
#' sales[, c("bolt", "seal")]
#' as.data.frame(sales)
#' ```
#'
#' @details
#' A catalogue is a `demand` object: a list that holds a matrix with a row for
#' each period and a column for each item, its calendar, the items' keys, and
#' any other columns that describe the items. The keys are the columns that
#' together identify an item, such as product and store. For arithmetic, or to
#' change values, use `as.matrix()`.
#'
#' @param x A `demand` object. `item_data()` also takes a fit.
#' @param i,j The periods and the items to keep, as in a matrix. `i` is
#'   numeric, logical or a vector of dates, and must pick consecutive periods;
#'   `j` is numeric, logical or character. `x[j]` picks items.
#' @param n Whole number: the most items to print.
#' @param event String or `NULL`: the name of an [event][add_events], to get its
#'   values in place of the demand.
#' @param h Whole number of coming periods to add to an event's values.
#' @param ... Ignored.
#' @return
#' * `as.matrix()` gives the periods x items matrix, with the items as column
#'   names.
#' * `as.data.frame()` and `tibble::as_tibble()` give a long frame of `item`,
#'   any keys, `period` and `quantity`.
#' * `item_data()` gives a tibble with one row per item: its keys and other
#'   columns, such as lead time or price.
#' * `summary()` gives, for each item, the number of observed `periods`, the
#'   number of those with demand (`demands`), the `total` demand and the `mean`
#'   per period.
#' * `[` gives a `demand` object.
#' @examples
#' x <- as_demand(cbind(bolt = c(0, 2, 0, 1), seal = c(5, 0, 0, 0)))
#' x
#' dim(x)
#' as.matrix(x[2:4, "bolt"])
#' as.data.frame(x)
#' item_data(x)
#' @name demand
NULL

demand_format <- 4L

# `values` is stored as it came, with or without names, so that it is never
# copied. `items` is NULL if the column names or positions identify the items.
# `reading` records how the table was read, so that a later export can be read
# in the same way: see new_reading(). A catalogue may later gain the fields
# `stockouts` and `ongoing` (see demand-marks.R), `events` (demand-events.R),
# `orders` (demand-orders.R) and `replaced` (join-replace.R).
new_demand <- function(values, calendar, items = NULL, keys = NULL,
                       extra = NULL, reading = NULL) {
  structure(
    list(
      format = demand_format, values = values, calendar = calendar,
      items = items, keys = keys, extra = extra, reading = reading
    ),
    class = c("lumpy_demand", "demand")
  )
}

is_demand <- function(x) {
  inherits(x, "lumpy_demand")
}

# The items' names, or an empty vector if the items are only numbered.
own_names <- function(x) {
  x$items %||% colnames(x$values) %||% character()
}

demand_items <- function(x) {
  x$items %||% item_names(x$values)
}

#' @export
dim.lumpy_demand <- function(x) {
  dim(.subset2(x, "values"))
}

#' @export
dimnames.lumpy_demand <- function(x) {
  list(NULL, demand_items(x))
}

# Returns the catalogue in the current format.
check_demand <- function(x) {
  check_format(x, "catalogue", demand_format)
  values <- x[["values"]]
  fits <- function(part) is.null(part) || NROW(part) == ncol(values)
  check_parts(
    "catalogue",
    values = is.double(values) && is.matrix(values) && length(values) > 0 &&
      cpp_is_demand(values, check_threads()),
    calendar = is_calendar(x[["calendar"]]),
    items = fits(x$items) && is.character(x$items %||% ""),
    keys = fits(x$keys),
    extra = fits(x$extra),
    reading = is.null(x$reading) || rlang::is_named(x$reading) &&
      is.list(x$reading)
  )
  check_marks(x)
  if (x$format == 1) x <- demand_from_format_1(x)
  # Later formats need no conversion: the fields added since are optional.
  replace(x, "format", demand_format)
}

# Format 1 recorded only the `columns` of a long table, and not whether its
# calendar was assumed. The calendar is now taken to be assumed if it did not
# come from a `ts`, and either has a single date, or has no dates and did not
# come from a long table.
demand_from_format_1 <- function(x) {
  calendar <- x$calendar
  calendar$assumed <- is.null(calendar$ts) &&
    if (is_dated(calendar)) nrow(x) == 1 else is.null(x$columns)
  reading <- if (is.list(x$columns)) Filter(length, x$columns)
  new_demand(x$values, calendar, x$items, x$keys, x$extra, reading)
}

all_periods <- function(x) {
  period_at(x$calendar, seq_len(nrow(x)))
}

future_periods <- function(x, h) {
  period_at(x$calendar, nrow(x) + seq_len(h))
}
