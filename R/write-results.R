#' Save results as CSV, Excel or Parquet
#'
#' `write_results()` saves a table of results, such as forecasts or a stock
#' plan, to a file. The ending of the file's name chooses the format.
#'
#' ```r
#' write_results(forecast(fit, h = 3), "forecasts.xlsx")
#' ```
#'
#' @details
#' The file is written under another name, checked, and then moved into place.
#' If writing fails, you get an error and any earlier file is left unchanged.
#'
#' A CSV file is UTF-8 with a byte-order mark, so that Excel shows accents. Text
#' that a spreadsheet would run as a formula (starting with `=`, `+`, `-` or
#' `@`) gets an apostrophe in front. Excel drops the leading zeros of codes when
#' it opens a CSV file, so choose xlsx for a file that will be opened in Excel.
#' In xlsx and Parquet, text is stored unchanged.
#'
#' A time keeps the day and hour that it shows in its own time zone, and a
#' column of local midnights is written as dates. In xlsx, 64-bit integers of
#' more than 15 digits are written as text.
#'
#' @param results A data frame, or a [demand] object to save as a long table.
#' @param path String: the file, ending in `.csv`, `.tsv`, `.csv.gz`, `.tsv.gz`,
#'   `.xlsx` or `.parquet`. A sheet holds at most 1,048,575 rows.
#' @param ... Must be empty.
#' @return `results`, invisibly.
#' @examples
#' fit <- fit_demand(cbind(bolt = c(0, 2, 0, 1), seal = c(5, 0, 0, 0)))
#' write_results(forecast(fit, h = 3), tempfile(fileext = ".xlsx"))
#' @export
write_results <- function(results, path, ...) {
  check_dots(...)
  write_table(as_plain_table(results), path)
  invisible(results)
}

# An `exact` text file is for a program, so it has nothing for a spreadsheet's
# sake.
write_table <- function(table, path, exact = FALSE) {
  force(table)
  path <- path.expand(check_string(path, "path"))
  ending <- sub(".*?([.][a-z]+([.]gz)?)$", "\\1", tolower(path), perl = TRUE)
  if (!grepl("^[.]([ct]sv([.]gz)?|xlsx|parquet)$", ending)) {
    abort_argument(path, "path", "a .csv, .tsv, .xlsx or .parquet file")
  }
  switch(ending,
    .xlsx = write_workbook(list(Sheet1 = sheet_table(table)), path),
    .parquet = write_parquet(table, path),
    write_text(table, path, ending, exact)
  )
}

check_sheet_rows <- function(rows) {
  if (rows >= 2^20) {
    abort_lumpy(c(
      "A sheet holds {with_commas(2^20 - 1)} rows, and there are
       {with_commas(rows)}.",
      i = "Write CSV or Parquet instead, with {.fn write_results}."
    ), "limit")
  }
}

as_plain_table <- function(results) {
  if (!missing(results) && is_demand(results)) {
    results <- tibble::as_tibble(results)
  }
  if (missing(results) || !is.data.frame(results) || ncol(results) == 0) {
    abort_argument(
      results, "results", "a data frame",
      "For a fit, save its {.fn forecast}, {.fn tidy} or {.fn plan_stock}."
    )
  }
  nested <- !vapply(results, \(x) is.atomic(x) && is.null(dim(x)), logical(1))
  if (any(nested)) {
    abort_lumpy(
      "Column {.val {names(which(nested))[1]}} is not a plain vector."
    )
  }
  vctrs::new_data_frame(lapply(results, plain_column))
}

plain_column <- function(x) {
  load_bit64(x)
  if (is.character(x) || is.factor(x)) {
    as_utf8(as.character(x))
  } else if (is_local_time(x) &&
    all(as.double(clock_time(x)) %% 86400 == 0, na.rm = TRUE)) {
    typed_times(x)$values
  } else if (inherits(x, "vctrs_vctr")) {
    typed_times(x)$values %||% format(x)
  } else {
    x
  }
}

# Whether x holds times in a zone other than UTC. The packages that write files
# convert those to UTC, where they may fall on another day.
is_local_time <- function(x) {
  inherits(x, "POSIXct") && !identical(attr(x, "tzone"), "UTC")
}

# The time in UTC that shows the same day and hour.
clock_time <- function(x) {
  clock <- as.POSIXlt(x)
  seconds <- 3600 * clock$hour + 60 * clock$min + clock$sec
  .POSIXct(86400 * as.double(as.Date(clock)) + seconds, "UTC")
}

# In a workbook _x0041_ stands for "A", unless its first character is escaped.
sheet_table <- function(table) {
  check_sheet_rows(nrow(table))
  escape <- \(x) gsub("_(?=x[[:xdigit:]]{4}_)", "_x005F_", x, perl = TRUE)
  table[] <- lapply(table, function(x) {
    x <- if (is_local_time(x)) clock_time(x) else short_as_double(x)
    if (inherits(x, c("integer64", "character"))) escape(as.character(x)) else x
  })
  stats::setNames(table, escape(names(table)))
}

# Writes `sheets`, which are the `tables` with any formatting added. The file
# counts as complete if each sheet extends at least to the last row that has a
# value in its table's first column.
write_workbook <- function(tables, path, sheets = tables) {
  force(sheets)
  rows <- vapply(tables, \(x) max(0, which(nzchar(as_text(x[[1]])))), 0)
  write_whole(
    path, \(file) writexl::write_xlsx(sheets, file),
    \(file) is_whole_workbook(file, rows)
  )
}

# A workbook is a zip file of XML parts. Looking at the end of each is much
# faster than parsing it.
is_whole_workbook <- function(file, rows) {
  strings <- "xl/sharedStrings.xml"
  strings <- intersect(strings, utils::unzip(file, list = TRUE)$Name)
  sheets <- sprintf("xl/worksheets/sheet%d.xml", seq_along(rows))
  ends <- vapply(c(sheets, strings), part_end, "", file)
  has <- \(x, text) grepl(text, x, fixed = TRUE, useBytes = TRUE)
  last <- '(?s)^.*<row r="(\\d+)".*'
  last <- sub(last, "\\1", ends[sheets], perl = TRUE, useBytes = TRUE)
  all(
    has(ends[sheets], "</row></sheetData>"), has(ends[sheets], "</worksheet>"),
    has(ends[strings], "</sst>"), suppressWarnings(as.double(last)) > rows
  )
}

# The last megabyte or two of a part, as text.
part_end <- function(part, file) {
  input <- unz(file, part, "rb")
  on.exit(close(input))
  before <- last <- raw()
  while (length(more <- readBin(input, "raw", 2^20)) > 0) {
    before <- last
    last <- more
  }
  rawToChar(c(before, last))
}

write_parquet <- function(table, path) {
  local <- vapply(table, is_local_time, logical(1))
  table[local] <- lapply(table[local], clock_time)
  types <- rep(list("AUTO"), length(table))
  types[local] <- list(
    list("TIMESTAMP", is_adjusted_utc = FALSE, unit = "MICROS")
  )
  schema <- if (any(local)) do.call(nanoparquet::parquet_schema, types)
  # Arrow's metadata would say that the times are in UTC.
  options <- nanoparquet::parquet_options(write_arrow_metadata = !any(local))
  write_whole(
    path,
    \(file) nanoparquet::write_parquet(table, file, schema, options = options),
    \(file) nanoparquet::read_parquet_info(file)$num_rows == nrow(table)
  )
}

# How text starts that a spreadsheet would run as a formula.
formula_start <- "^([-=+@\t\r])"

write_text <- function(table, path, ending, exact) {
  local <- vapply(table, is_local_time, logical(1))
  table[local] <- lapply(table[local], function(x) {
    format(x, "%Y-%m-%dT%H:%M:%OS%z", digits = 6)
  })
  # An apostrophe stops a spreadsheet from running the text as a formula.
  escape <- function(x) {
    risky <- is.character(x) && !exact
    if (risky) sub(formula_start, "'\\1", x, perl = TRUE) else x
  }
  sep <- if (startsWith(ending, ".tsv")) "\t" else ","
  write <- function(file) {
    data.table::fwrite(
      stats::setNames(lapply(table, escape), escape(names(table))), file,
      sep = sep, bom = !exact, scipen = 15, showProgress = FALSE,
      compress = if (endsWith(ending, ".gz")) "gzip" else "none",
      nThread = check_threads()
    )
  }
  write_whole(path, write, \(file) has_all_rows(file, sep, nrow(table) + 1))
}

# Whether a text file, compressed or not, has this number of rows and ends with
# a line break.
has_all_rows <- function(file, sep, rows) {
  scratch <- tempfile()
  on.exit(unlink(scratch))
  plain <- unpack(file, scratch)
  found <- cpp_scan_rows(enc2native(plain), 0, Inf, sep, '"', TRUE)
  found$rows == rows && read_bytes(plain, found$end - 1, 1) == charToRaw("\n")
}
