#' Read a catalogue from a file or from data in R
#'
#' `read_demand()` turns a sales export (CSV or other delimited text, Excel or
#' Parquet) into a catalogue, with a row for each period and a column for each
#' item. `as_demand()` does the same for data that is already in R.
#'
#' ```r
#' sales <- read_demand("sales.csv", period = "month")
#' sales <- as_demand(orders, item = part, time = date, quantity = qty)
#' ```
#'
#' Most files need only their path, and a `period` if their dates are days. A
#' message says how the table was read and what was added together. A guess gets
#' a warning. If the table is ambiguous, an error shows what each reading would
#' give.
#'
#' The arguments after `...` are seldom needed. [lumpy-tables] explains them,
#' and lists the layouts and the spellings of dates and numbers that are read.
#'
#' @param path Character: the path of a file, or of several to read as one
#'   table.
#' @param data A data frame, tsibble, numeric vector, periods x items matrix or
#'   `ts`.
#' @param item Character or numeric: the column or columns that identify the
#'   item, by name or position. `FALSE` if the table is one series.
#' @param time Character or numeric: the date column or columns.
#' @param quantity String or whole number: the quantity column.
#' @param period String: `"day"`, `"week"`, `"month"`, `"quarter"` or `"year"`.
#'   Demand is summed into periods of this length.
#' @param ... Must be empty.
#' @param layout String: `"long"`, `"periods_in_columns"` or
#'   `"items_in_columns"`.
#' @param from,to Dates, ISO strings or period numbers: the first and last
#'   period to keep.
#' @param date_order String: `"dmy"`, `"mdy"` or `"ymd"`.
#' @param decimal String: the decimal mark, `"."` or `","`.
#' @param blanks String: whether an empty quantity is `"zero"` or `"missing"`.
#' @param before_first String: whether the periods before an item's first demand
#'   are `"zero"` or `"missing"`.
#' @param count_lines `TRUE` to count each row as one unit.
#' @param drop_totals `FALSE` to read totals as items.
#' @param blank_labels String: how to treat a blank item or time, `"above"`,
#'   `"drop"` or `"keep"`.
#' @param sales_sign String: the sign of a sale, `"+"` or `"-"`.
#' @param skip Whole number of rows above the header.
#' @param sheet Character or numeric: the sheet of a workbook, or several to
#'   read as one table.
#' @param sep String: the character between fields.
#' @param encoding String: the encoding of a text file.
#' @param filter An expression on the table's columns, as in dplyr: the rows to
#'   read.
#' @param quote String: the quote character, `'"'`, or `""` for none.
#' @param header `FALSE` if a file has no header.
#' @param n_max Whole number: the most rows to read below the header.
#' @param na Character: further texts that mean a missing quantity.
#' @param time_order Character: all the time labels, oldest first.
#' @param fiscal_start Whole number: the month in which a fiscal year starts.
#' @param unit_sizes Named numbers: the size of each unit of measure.
#' @param returns An expression like `filter`: the rows that are returns.
#' @param compute A list of named expressions on the table's columns: new
#'   columns, which are made before any role is chosen.
#' @return A [demand] object.
#' @examples
#' path <- system.file("extdata", "simulated_sales.csv", package = "lumpy")
#' read_demand(path)
#' read_demand(path, period = "quarter", from = "2023-01-01")
#'
#' sales <- data.frame(
#'   part = c("007", "007", "A1"), qty = c(2, 1, 5),
#'   day = c("15/01/2024", "20/01/2024", "31/03/2024")
#' )
#' as_demand(sales, item = part, time = day, quantity = qty, period = "month")
#'
#' ledger <- data.frame(
#'   part = "A1", date = c("2024-01", "2024-02", "2024-03"),
#'   movement_type = c(261, 101, 261), qty = c(-4, 50, -3)
#' )
#' try(as_demand(ledger))
#' as_demand(ledger, filter = movement_type == 261, sales_sign = "-")
#'
#' as_demand(cbind(bolt = c(0, 2, 0, 1), seal = c(5, 0, 0, 0)))
#' @export
read_demand <- function(path, item = NULL, time = NULL, quantity = NULL,
                        period = NULL, ..., layout = NULL, from = NULL,
                        to = NULL, date_order = NULL, decimal = NULL,
                        blanks = NULL, before_first = "zero",
                        count_lines = FALSE, drop_totals = TRUE,
                        blank_labels = NULL, sales_sign = NULL, skip = NULL,
                        sheet = NULL, sep = NULL, encoding = NULL,
                        filter = NULL, quote = NULL, header = TRUE,
                        n_max = NULL, na = NULL, time_order = NULL,
                        fiscal_start = NULL, unit_sizes = NULL,
                        returns = NULL, compute = NULL) {
  check_dots(...)
  asked <- asked_of_caller()
  if (missing(path) || !is_paths(path)) {
    abort_argument(path, "path", "the paths of files")
  }
  read_history(check_table(path, "path"), asked)
}

#' @rdname read_demand
#' @export
as_demand <- function(data, item = NULL, time = NULL, quantity = NULL,
                      period = NULL, ..., layout = NULL, from = NULL, to = NULL,
                      date_order = NULL, decimal = NULL, blanks = NULL,
                      before_first = "zero", count_lines = FALSE,
                      drop_totals = TRUE, blank_labels = NULL,
                      sales_sign = NULL, skip = NULL, filter = NULL,
                      n_max = NULL, na = NULL, time_order = NULL,
                      fiscal_start = NULL, unit_sizes = NULL, returns = NULL,
                      compute = NULL) {
  check_dots(...)
  asked <- asked_of_caller(if (!missing(data)) names(data))
  if (!missing(data) && is.data.frame(data)) {
    return(read_history(data, asked))
  }
  x <- to_demand(data, "data")
  unused <- setdiff(names(Filter(Negate(is.null), asked)), "before_first")
  if (length(unused) > 0) {
    abort_lumpy(c(
      "{.arg {unused[1]}} applies only to a data frame.",
      i = "Give a matrix its calendar with {.fn ts} or with ISO row names; to
           regroup a catalogue, pass {.code as.data.frame(x)}."
    ))
  }
  hide_before_first(x, asked)
}
