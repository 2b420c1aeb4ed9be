#' How tables are read
#'
#' This page explains how lumpy reads a file or a data frame, and which argument
#' of [read_demand()] to set when it guesses wrongly. It also applies to
#' [add_item_data()], [add_open_orders()], [mark_stockouts()], [add_events()]
#' and [replace_items()].
#'
#' ```r
#' read_demand("sales.csv", date_order = "dmy", decimal = ",")
#' read_demand("ledger.xlsx", filter = Type == "issue", sales_sign = "-")
#' ```
#'
#' A catalogue remembers how it was read, so that [update()][update.lumpy_fit]
#' reads the next export in the same way.
#'
#' @section Was it read as you meant?:
#' Check the message. It names the column of each role and gives the total. If
#' rows were added together across a column with at most eight values, such as a
#' status or a reason, it gives the amount under each. Use `filter` to leave out
#' those that do not belong, such as damaged stock or write-offs.
#'
#' A role is certain if you name its column, if only one column could have it,
#' or if just one header is exactly a word that lumpy knows for it. Anything
#' else is a guess, and so is taking half of a table's cells as not observed.
#' One warning lists the guesses with their rivals, and the arguments that
#' confirm them.
#'
#' Where lumpy cannot guess, an error asks. Each answer comes with its arguments
#' and with what it would give, judged on the first 50,000 rows. Their order is
#' no recommendation.
#'
#' A plan warns if the stock or the open orders from a table come to more than
#' 20 years' demand, in total or for most items.
#'
#' @section Steps:
#' 1. **Cells.** The kind of file, its encoding and its separator are detected.
#'    In a workbook, the sheet that looks like the table is read.
#' 2. **Header.** Titles above the header are skipped, and so are empty rows,
#'    notes, footers, and rows and columns of totals.
#' 3. **Types.** Each column is taken to hold numbers, times or text, whichever
#'    is commonest in the first 300 rows.
#' 4. **Roles.** The column of dates is the time, the column of text is the
#'    item, and the column of numbers is the quantity, so a file in any language
#'    can be read. If several columns could have a role, a header that lumpy
#'    knows decides, such as "Qty", "Menge" or "Part No.". Numbers that look
#'    like money, or never change within an item, are not taken as the quantity.
#' 5. **Join.** A table that is added to a catalogue is matched to it by the
#'    columns that hold the items' codes: see [add_item_data()].
#'
#' @section Files:
#' lumpy reads CSV, TSV and other delimited text (also compressed with gzip,
#' bzip2 or xz), xlsx, xls and Parquet.
#'
#' Several paths, or several values of `sheet`, are read as one table:
#' `read_demand(Sys.glob("sales-*.csv"))`. Their columns are matched by name. A
#' file that lacks a column is named, and so are files whose sales overlap.
#'
#' * `sheet` chooses the sheet of a workbook. A hidden sheet is read only if you
#'   choose it.
#' * `encoding` is a text file's encoding, as [iconv()] names it. UTF-8 and
#'   UTF-16 are detected, and Western text that is neither is taken as
#'   Windows-1252.
#' * `sep` is the character between the fields of a text file.
#' * `quote = ""` says that a double quote is an ordinary character, and
#'   `quote = '"'` says that it encloses fields.
#' * `skip` is the number of rows above the header, and `n_max` the most rows to
#'   read below it.
#' * `header = FALSE` says that there is no header. The columns are then called
#'   `V1`, `V2` and so on.
#'
#' @section Layouts:
#' The `layout` of a table is one of these:
#'
#' * `"long"`: a row per sale, or per item and period. Rows of the same item and
#'   period are summed. A period without a row is zero, up to the last period of
#'   the whole table. `quantity` names the quantity column, or
#'   `count_lines = TRUE` counts each row as one unit.
#' * `"periods_in_columns"`: a row per item, and a column per period, oldest or
#'   newest first. Years may stand in a row above the months, or in a column.
#'   `time` names the columns to read, oldest first.
#' * `"items_in_columns"`: a row per period, and a column per item. `item` names
#'   the columns to read.
#'
#' Give a column by its name, with or without quotes, or by its position. Where
#' periods run down the rows, `time` is the date column, or the year column
#' together with the month, week or quarter column. The keys of a tsibble, or
#' the groups of a data frame, identify the items.
#'
#' Item codes stay text, and a store or warehouse column becomes part of the
#' item's key. Other columns with one value per item, such as price, are kept.
#' So are stock and lead time, from each item's latest row: see [item_data()].
#'
#' @section Blanks and totals:
#' * `blanks` says whether an empty quantity is `"zero"` or `"missing"`, which
#'   means not observed. By default it is missing, except in a table with
#'   periods or items in columns that has no zero written anywhere. You are
#'   warned if this guess makes a large difference.
#' * `na` lists texts that stand for a quantity that was not observed, besides
#'   `NA`, `N/A` and the like.
#' * `before_first = "missing"` treats the periods before an item's first demand
#'   as not observed, which suits items that were launched late.
#' * `blank_labels` says what to do with a row that has a quantity but no item
#'   or time, which is otherwise an error. `"above"` repeats the label above it,
#'   as a pivot table intends. `"drop"` leaves the row out. `"keep"` treats a
#'   blank as an item code of its own.
#' * `drop_totals = FALSE` reads the rows and columns that are labelled as
#'   totals as if they were items.
#'
#' @section Ledgers:
#' An export of stock movements mixes demand with receipts, transfers and
#' cancelled lines. If a column sorts the rows by movement type, source and
#' destination, status, unit or measure, an error lists each kind of row and
#' asks which are demand. It also asks if too many quantities are negative to be
#' returns. These arguments give the answer:
#'
#' * `filter` is a condition on the table's columns, and only the rows for which
#'   it is `TRUE` are read. `filter = TRUE` says that all of them are demand.
#' * `sales_sign = "-"` says that sales are negative and returns positive, as in
#'   a stock ledger. Use `filter` as well, to leave out the receipts.
#' * `returns` is a condition like `filter`. It picks the rows that are returns
#'   or reversals, in a table that gives them the same sign as sales.
#' * `unit_sizes` says how many units each unit of measure holds, as in
#'   `c(Box = 10)`. A unit of measure that is not listed holds 1.
#'
#' A filter sees a column of numbers as numbers, and one of dates as dates. It
#' can use your variables, whose values are kept with the catalogue. A row for
#' which it gives `NA` is left out.
#'
#' Returns are subtracted from the sales of the same period. If they exceed the
#' sales, the period counts as 0, and one warning reports all such periods.
#'
#' @section Computed columns:
#' `compute` is a list of named expressions, each of which makes a column. It
#' sees the columns as a filter does, and those computed before it. A new column
#' can have a role, be filtered on or be kept, and it replaces any of its name.
#'
#' ```r
#' # Returns in a column of their own, which is blank if there are none
#' read_demand("sales.csv", quantity = "net", compute = list(
#'   net = Sold - ifelse(is.na(Returned), 0, Returned)
#' ))
#' # A date at the end of a text, and a code at the start of one
#' read_demand("sales.csv", item = "code", time = "day", compute = list(
#'   day = sub(".* ", "", Voucher), code = sub(" .*", "", Product)
#' ))
#' # Orders in boxes, each of its own size
#' add_open_orders(sales, "orders.csv", quantity = "units", compute = list(
#'   units = Boxes * `Per box`
#' ))
#' # A price per hundred, in several currencies
#' rates <- c(EUR = 1, USD = 0.9)
#' add_item_data(sales, "items.csv", compute = list(
#'   price = Cost / Per * rates[Currency]
#' ))
#' # A flag that means "do not buy"; then plan with max_level = "most"
#' add_item_data(sales, "items.csv", compute = list(
#'   most = ifelse(Blocked %in% "X", 0, NA)
#' ))
#' ```
#'
#' For stock from a ledger's running balance, or the last price paid, see
#' `latest` in [add_item_data()].
#'
#' @section Dates:
#' These are read: ISO dates; day-first, month-first and year-first dates; month
#' names in English, German, French, Spanish, Italian, Portuguese and Dutch;
#' `2024-01`, `202401`, `Feb-25`, `25-Feb`, `2024-W05` and `Q1 2024`; separate
#' year and month, week or quarter columns; Excel serial numbers; days or
#' seconds since 1970; and plain period numbers.
#'
#' * `date_order` says whether a date such as 03/04/2024 is day-first (`"dmy"`),
#'   month-first (`"mdy"`) or year-first (`"ymd"`).
#' * `from` and `to` are the first and last period. Rows outside them are left
#'   out, and periods without rows are added. You are warned if the last periods
#'   look incomplete or empty, and can leave them out with `to`.
#' * `fiscal_start` is the month in which a fiscal year starts. If year 2024
#'   starts in July 2024, give `7`. If it starts in July 2023, give `-7`.
#'
#' A timestamp counts on the day that it shows; in Parquet, that is the day in
#' UTC. Dates that all fall on the first of a month are read as months, or as
#' quarters or years if they are spaced so. Weeks start on Monday, or on the
#' weekday that all the dates share, or, with `period = "week"`, on `from`. Week
#' 53 of a year that has 52 is added to its last week. If six or more dates are
#' all several periods apart, such as four weeks, an error asks whether each
#' stands for the whole interval.
#'
#' Periods whose labels are not dates are numbered. If the labels are headers,
#' list them in `time`, oldest first. If they are the values of a column, list
#' them all in `time_order`. To give dates to periods that count from 1, set
#' `from` to the date of the first, and `period` to their length.
#'
#' A date that lies years away from all the others is refused, unless `from` or
#' `to` says whether to include it. See [lumpy-limits] for the size limits.
#'
#' @section Numbers:
#' `decimal` is the decimal mark, `"."` or `","`. The other of those two, a
#' space or an apostrophe may separate thousands. A number may also have a minus
#' after it or brackets around it, a currency, or a word for pieces. An error
#' cell such as `#REF!` is never taken for 0 or for a blank: an error or a
#' warning names it.
#'
#' @section For programs:
#' Errors and warnings have their `problem` and `hint` as fields: see
#' [lumpy-limits]. One that an argument would settle also has `choices`, a named
#' list with the arguments of each answer.
#'
#' In an error that asks questions, those fields are about the first. Its
#' `evidence` says what each of the `choices` would give, and `later_choices`
#' has the answers to further questions. `advice` is the text of a call that
#' gives the first answer to each, which need not be the right one.
#'
#' The message, and any error raised after the header was found, has a field
#' `table` with these parts:
#'
#' | part | what it has |
#' |---|---|
#' | `head` | a character matrix of the first rows, under the header |
#' | `roles` | the columns of `item`, `time`, `quantity`, `due` and `sum` |
#' | `terms` | the column that seems to hold each [term][lumpy-terms] |
#' | `kinds` | what it may list: `"sales"`, `"stock"`, `"items"`, `"orders"` |
#' | `layout` | the layout, for a table of sales |
#' | `left_out` | the labels of the rows that a `filter` left out, if few |
#' | `filtered` | all values of each column that a `filter` sorts by, if few |
#' | `summary`, `notes` | in a message: what was read, in words |
#' | `total`, `period` | in a message: the total quantity, and the period |
#' | `sums` | in a message: the amounts that were added together, by column |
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
