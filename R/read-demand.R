#' Read a catalogue from a file or from data in R
#'
#' `read_demand()` reads CSV, TSV and other delimited text (also as gzip, bzip2
#' or xz), xlsx, xls and Parquet. `as_demand()` does the same for a data frame
#' or tsibble, and also takes a vector, a periods x items matrix or a `ts`.
#'
#' One message says what was understood, and what was left out and why. Each
#' guess has an argument that overrules it. Where only you can tell, one error
#' lists the questions and their answers, and ends with a call to paste. The
#' catalogue remembers how it was read, for [update()][update.lumpy_fit].
#'
#' @section Layouts:
#' * `"long"`: a row per sale or per item and period. Rows of the same item and
#'   period are summed. A period without a row is zero, up to the last period of
#'   the whole table. The quantity column is recognised by its name, never by
#'   merely holding numbers.
#' * `"periods_in_columns"`: a row per item, and a column per period, in either
#'   order. Years may stand in a row above the months, or in a column.
#' * `"items_in_columns"`: a row per period, and a column per item.
#'
#' Titles above the header, empty rows, footers, and rows and columns of totals
#' are passed over. A store or warehouse column becomes part of the item's key.
#' Other columns with one value per item, such as price, are kept, and so are
#' stock and lead time from each item's latest row: see [item_data()]. Item
#' codes stay text.
#'
#' Returns are netted within their period. Where they exceed sales it counts as
#' 0, with one warning. Other warnings come if the last periods look incomplete
#' or empty, which `to` leaves out, and if a guess about blanks matters.
#'
#' @section Ledgers:
#' An export of stock movements has receipts, transfers and cancelled lines
#' among its demand. Where a column sorts the rows by movement type, source and
#' destination, status, unit or measure, or where too many quantities are
#' negative to be returns, reading lists each kind and asks. Say which rows are
#' demand with `filter`, or `filter = TRUE` for all of them.
#'
#' A filter sees a column of numbers as numbers, and one of dates as dates. It
#' can use your variables, whose values are kept with the catalogue. A row for
#' which it gives `NA` is left out.
#'
#' @section Dates:
#' ISO dates; day-first, month-first and year-first dates; month names in
#' English, German, French, Spanish, Italian, Portuguese and Dutch; `2024-01`,
#' `202401`, `Feb-25`, `2024-W05`, `Q1 2024`; separate year and month, week or
#' quarter columns; Excel serial numbers; days or seconds since 1970; and plain
#' period numbers. A timestamp counts on the day that it shows (in Parquet, in
#' UTC). Dates that all fall on the first of a month are months. Weeks start on
#' Monday, or on the weekday that all the dates share, or, with `period =
#' "week"`, on `from`.
#'
#' Any other labels are numbered: headers in the order of `time`, and the values
#' of a column in that of `time_order`. To give periods that count from 1 their
#' dates, set `from` to the first one's, and `period` to their length.
#'
#' A date that lies years away from all the others is refused, unless `from` and
#' `to` say what to do with it. See [lumpy-limits] for the size limits.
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
#' @param layout String: see Layouts.
#' @param from,to Dates, ISO strings or period numbers: the first and last
#'   period. Rows outside are left out, and periods without rows are added.
#' @param date_order String: `"dmy"`, `"mdy"` or `"ymd"`.
#' @param decimal String: the decimal mark, `"."` or `","`. The other one, a
#'   space or an apostrophe may mark thousands.
#' @param blanks String: whether an empty quantity is `"zero"` or `"missing"`
#'   (not observed). By default it is zero in a wide table that has no written
#'   zero, and otherwise missing. In a workbook, an error such as `#DIV/0!`
#'   cannot be told from an empty cell.
#' @param before_first String: whether the periods before an item's first demand
#'   are `"zero"` or `"missing"`, as for an item launched late.
#' @param count_lines `TRUE` to count each row of a long table as one unit.
#' @param drop_totals `FALSE` to read rows and columns labelled as totals as
#'   items.
#' @param blank_labels String: what a row with a quantity but no item or time
#'   gets, instead of an error. `"above"` repeats the label above it, as a pivot
#'   table means, and `"drop"` leaves the row out.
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
#'   rows for which it is `TRUE` are read. See Ledgers.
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
