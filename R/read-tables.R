#' How tables are read
#'
#' [read_demand()], [add_item_data()], [add_open_orders()], [mark_stockouts()],
#' [add_events()] and [replace_items()] all take a file or a data frame, and
#' read it in the same steps. Each step's guess has an argument of
#' [read_demand()] that overrules it.
#'
#' 1. **Cells.** The kind of file, its encoding and its separator are found. Of
#'    a workbook's sheets, the one that can be the table is read.
#' 2. **Header.** Titles above it are passed over, and so are empty rows, notes,
#'    footers, and rows and columns of totals.
#' 3. **Types.** A column holds numbers, times or text, as most of its first 300
#'    cells do.
#' 4. **Roles.** The column of dates is the time, the column of text is the
#'    item, and the column of numbers is the quantity. So a file in any language
#'    can be read. Where several could be, a header that lumpy knows decides,
#'    such as "Qty", "Menge" or "Part No."; and numbers that look like money, or
#'    never change within an item, are not the quantity.
#' 5. **Join.** A table that is added to a catalogue is matched to it by the
#'    columns that hold its codes: see [add_item_data()].
#'
#' Where two readings would give different numbers, an error of class
#' `lumpy_error` asks which is right, and ends with a call to paste.
#'
#' @section Layouts:
#' * `"long"`: a row per sale, or per item and period. Rows of the same item and
#'   period are summed. A period without a row is zero, up to the last period of
#'   the whole table.
#' * `"periods_in_columns"`: a row per item, and a column per period, in either
#'   order. Years may stand in a row above the months, or in a column.
#' * `"items_in_columns"`: a row per period, and a column per item.
#'
#' A store or warehouse column becomes part of the item's key. Other columns
#' with one value per item, such as price, are kept, and so are stock and lead
#' time from each item's latest row: see [item_data()]. Item codes stay text.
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
#' These are read: ISO dates; day-first, month-first and year-first dates; month
#' names in English, German, French, Spanish, Italian, Portuguese and Dutch;
#' `2024-01`, `202401`, `Feb-25`, `25-Feb`, `2024-W05` and `Q1 2024`; separate
#' year and month, week or quarter columns; Excel serial numbers; days or
#' seconds since 1970; and plain period numbers.
#'
#' A timestamp counts on the day that it shows (in Parquet, in UTC). Dates that
#' all fall on the first of a month are months. Weeks start on Monday, or on the
#' weekday that all the dates share, or, with `period = "week"`, on `from`. Week
#' 53 of a year that has 52 joins its last week. Dates that are all some periods
#' apart, such as four weeks, are a question.
#'
#' Any other labels are numbered: headers in the order of `time`, and the values
#' of a column in that of `time_order`. To give periods that count from 1 their
#' dates, set `from` to the first one's, and `period` to their length.
#'
#' A date that lies years away from all the others is refused, unless `from` and
#' `to` say what to do with it. See [lumpy-limits] for the size limits.
#'
#' @section Numbers:
#' A number may have a decimal comma, marks between thousands, a minus after it
#' or brackets around it, a currency, or a word for pieces. An error cell such
#' as `#REF!` is never taken for 0 or for a blank: an error or a warning names
#' it.
#'
#' @section For programs:
#' An error that asks has the fields `problem`, the first question in words;
#' `choices`, a list of arguments for each answer to that; and `advice`, a call
#' that gives the first answer to every question. A warning that an argument
#' would settle has `choices` too.
#'
#' The message, and any error once a header is found, has a field `table`:
#'
#' | part | what it has |
#' |---|---|
#' | `head` | a character matrix of the first rows, under the header |
#' | `roles` | the columns of `item`, `time`, `quantity`, `due` and `sum` |
#' | `terms` | the column that seems to hold each [term][lumpy-terms] |
#' | `kinds` | which it can be of `"sales"`, `"stock"`, `"items"`, `"orders"` |
#' | `layout` | that of a table of sales |
#' | `left_out` | the labels of the rows that a `filter` left out, if few |
#' | `summary`, `notes` | in a message: what was read, in words |
#' | `total`, `period` | in a message: the sum of its quantities; its period |
#'
#' Columns are given by position.
#'
#' @name lumpy-tables
#' @examples
#' sales <- data.frame(
#'   Pvm = c("03/04/2024", "05/06/2024"), Tuote = "A1", Kpl = c(2, 5)
#' )
#' question <- tryCatch(as_demand(sales), lumpy_error = identity)
#' question$choices
#' as_demand(sales, date_order = "dmy", period = "month")
NULL
