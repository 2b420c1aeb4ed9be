# Workbooks, parsed by readxl.

# The one sheet that holds a table of demand.
find_sheet <- function(path, zipped, asked) {
  # readxl trusts a file's ending over its content.
  copy <- tempfile(fileext = if (zipped) ".xlsx" else ".xls")
  on.exit(unlink(copy))
  file.copy(path, copy)
  sheets <- with_file_errors(readxl::excel_sheets(copy), "read", path)
  if (is.numeric(asked$sheet)) {
    sheets <- sheets[check_count(asked$sheet, "sheet", max = length(sheets))]
  } else if (!is.null(asked$sheet)) {
    sheets <- check_choice(asked$sheet, "sheet", sheets)
  }
  sources <- lapply(sheets, sheet_source, copy, path, asked)
  tables <- lapply(sources, function(x) try_lumpy(find_table(list(x), asked)))
  found <- which(vapply(tables, function(table) {
    !is_error(table) || inherits(table, "lumpy_error_ambiguous")
  }, logical(1)))
  if (length(found) > 1) {
    abort_lumpy(c(
      "Sheets {.val {sheets[found]}} each look like demand.",
      i = "Choose one with {.arg sheet}."
    ), "ambiguous")
  }
  fullest <- which.max(vapply(sources, \(x) sum(nzchar(x$top)), integer(1)))
  chosen <- c(found, fullest)[1]
  if (is_error(tables[[chosen]])) {
    stop(tables[[chosen]])
  }
  add_note("From sheet ", quoted(sheets[chosen]), ".")
  tables[[chosen]]
}

sheet_source <- function(sheet, copy, path, asked) {
  columns <- with_file_errors(suppressWarnings(readxl::read_excel(
    copy, sheet,
    range = readxl::cell_limits(c(1, 1), c(NA, NA)), col_names = FALSE,
    col_types = "list", .name_repair = "minimal", progress = FALSE
  )), "read", path)
  rows <- min(nrow(columns), top_rows(asked))
  top <- lapply(columns, function(x) as_text(sheet_column(x[seq_len(rows)])))
  list(
    top = matrix(as.character(unlist(top)), rows, length(top)),
    read = function(header, skipped, typed) {
      wanted <- replace(unname(as.list(columns)), skipped, list(NULL))
      lapply(wanted, function(x) {
        if (!is.null(x)) sheet_column(x[-seq_len(header)])
      })
    },
    line = identity, unit = "Row"
  )
}

# Cells, each of its own type, as numbers if all are, and else as text.
sheet_column <- function(cells) {
  type <- vapply(cells, function(cell) class(cell)[1], character(1))
  of <- function(class) unlist(cells[type == class], use.names = FALSE)
  if (all(type == "numeric" | is.na(cells))) {
    return(as.double(unlist(cells, use.names = FALSE)))
  }
  text <- character(length(cells))
  text[type == "character"] <- of("character")
  text[type == "logical"] <- as_text(of("logical"))
  text[type == "POSIXct"] <- as_text(as_date(of("POSIXct") %/% 86400))
  # A fourth decimal keeps the number 1.234 from passing for thousands.
  text[type == "numeric"] <- sub(
    "^(-?\\d{1,3}[.]\\d{3})$", "\\10", as_text(of("numeric"))
  )
  text
}
