#' Read a catalogue from a file or from data in R
#'
#' `read_demand()` turns a sales export into a catalogue: a row for each period
#' and a column for each item. It reads CSV, TSV and other delimited text (also
#' as gzip, bzip2 or xz), xlsx, xls and Parquet. `as_demand()` does the same for
#' a data frame or tsibble, and also takes a vector, a periods x items matrix or
#' a `ts`.
#'
#' Most files need only their path, and `period = "month"` if their dates are
#' days. One message says what was understood, and each guess has an argument
#' that overrules it. Where only you can tell, one error lists the questions and
#' ends with a call to paste. [lumpy-tables] describes the layouts, ledgers,
#' dates and numbers that are read. The catalogue remembers how it was read, for
#' [update()][update.lumpy_fit].
#'
#' @param path String: the path of a file.
#' @param data A data frame, tsibble, numeric vector, periods x items matrix or
#'   `ts`. The keys of a tsibble, or a data frame's groups, name the items.
#' @param item Character or numeric: the column, or columns, that name the item;
#'   `FALSE` if the table is one series. For items in columns, the columns to
#'   read. Columns are given by name, with or without quotes, or by position.
#' @param time Character or numeric: the date column, or the year column and the
#'   month, week or quarter column. For periods in columns, the columns to read,
#'   oldest first.
#' @param quantity String or whole number: the quantity column of a long table.
#' @param period String: `"day"`, `"week"`, `"month"`, `"quarter"` or `"year"`.
#'   Finer dates are summed into it.
#' @param ... Must be empty.
#' @param layout String: `"long"`, `"periods_in_columns"` or
#'   `"items_in_columns"`.
#' @param from,to Dates, ISO strings or period numbers: the first and last
#'   period. Rows outside are left out, and periods without rows are added.
#' @param date_order String: `"dmy"`, `"mdy"` or `"ymd"`.
#' @param decimal String: the decimal mark, `"."` or `","`. The other one, a
#'   space or an apostrophe may mark thousands.
#' @param blanks String: whether an empty quantity is `"zero"` or `"missing"`
#'   (not observed). By default it is zero in a wide table that has no written
#'   zero, and otherwise missing.
#' @param before_first String: whether the periods before an item's first demand
#'   are `"zero"` or `"missing"`, as for an item launched late.
#' @param count_lines `TRUE` to count each row of a long table as one unit.
#' @param drop_totals `FALSE` to read rows and columns labelled as totals as
#'   items.
#' @param blank_labels String: what a row with a quantity but no item or time
#'   gets, instead of an error. `"above"` repeats the label above it, as a pivot
#'   table means; `"drop"` leaves the row out; and `"keep"` takes a blank for a
#'   code of its own.
#' @param sales_sign String: `"-"` if sales are negative and returns positive,
#'   as in a stock ledger, or `"+"`. Receipts must be filtered out first.
#' @param skip Whole number of rows above the header.
#' @param sheet String or whole number: the sheet of a workbook. A hidden sheet
#'   is read only if it is named here.
#' @param sep String: the character between the fields of a text file.
#' @param encoding String: a text file's encoding, as [iconv()] names it. UTF-8
#'   and UTF-16 are detected, and Western text that is neither is taken as
#'   Windows-1252.
#' @param filter An expression on the table's own columns, as in dplyr: only
#'   rows for which it is `TRUE` are read.
#' @param quote String: `""` if a double quote in a text file is an ordinary
#'   character, or `'"'` if it encloses fields.
#' @param header `FALSE` if a file has no header. Its columns are then called
#'   `V1`, `V2` and so on.
#' @param n_max Whole number: the most rows to read below the header.
#' @param na Character: texts that stand for a quantity that was not observed,
#'   besides `NA`, `N/A` and the like.
#' @param time_order Character: every label of the time column, oldest first,
#'   where the labels are not dates.
#' @param fiscal_start Whole number: the month in which a fiscal year starts. If
#'   year 2024 starts in July 2024, say `7`; if in July 2023, say `-7`.
#' @param unit_sizes Named numbers: how many units each unit of measure holds,
#'   as in `c(Box = 10)`. One that is not named holds 1.
#' @param returns An expression like `filter`: the rows that are returns or
#'   reversals, in a table that gives them the same sign as sales.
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
                        returns = NULL) {
  check_dots(...)
  asked <- asked_of_caller()
  read_history(check_string(path, "path"), asked)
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
                      fiscal_start = NULL, unit_sizes = NULL, returns = NULL) {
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
