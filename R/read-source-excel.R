# Workbooks, parsed by readxl.

# The table of the one sheet that holds demand.
find_sheet <- function(path, zipped, asked) {
  # readxl trusts a file's ending over its content.
  copy <- tempfile(fileext = if (zipped) ".xlsx" else ".xls")
  on.exit(unlink(copy))
  file.copy(path, copy)
  sheets <- open_sheets(workbook_tabs(copy, zipped, path), path, asked)
  cells <- lapply(sheets, read_sheet, copy, path)
  sources <- lapply(cells, sheet_source, asked)
  chosen <- if (length(sheets) > 1) choose_sheet(sources, sheets, asked) else 1
  table <- find_table(sources[chosen], asked)
  add_note("From sheet ", quoted(sheets[chosen]), ".")
  table$source <- sheet_source(cells[[chosen]], asked, table)
  table
}

# The names of the sheets that may be read.
open_sheets <- function(tabs, path, asked) {
  if (is.null(asked$sheet)) {
    hidden <- tabs$name[tabs$hidden & !tabs$chart]
    if (length(hidden) > 0) {
      add_note("Hidden, and not read: ", quoted(hidden), "; see `sheet`.")
    }
    open <- !tabs$hidden
  } else if (is.numeric(asked$sheet)) {
    at <- check_count(asked$sheet, "sheet", max = nrow(tabs))
    open <- seq_len(nrow(tabs)) == at
  } else {
    open <- tabs$name == check_choice(asked$sheet, "sheet", tabs$name)
  }
  if (all(tabs$chart[open])) {
    abort_lumpy(c(
      "In {.file {path}}, {.val {tabs$name[open]}} {?is a chart/are charts}.",
      i = "Set {.arg sheet} to one of {.val {tabs$name[!tabs$chart]}}."
    ), "file")
  }
  tabs$name[open & !tabs$chart]
}

choose_sheet <- function(sources, sheets, asked) {
  rank <- vapply(sources, function(source) {
    suppressWarnings(with_notes(rank_sheet(source, asked))$value)
  }, double(1))
  best <- which(rank == max(rank))
  if (length(best) > 1 && max(rank) >= 2) {
    answers <- lapply(sheets[best], function(sheet) list(sheet = sheet))
    names(answers) <- rep("Read one", length(best))
    ask_user(paste(
      "Sheets {.val {sheets[best]}} each look like",
      if (is.null(asked$find)) "demand." else "the table."
    ), answers)
  }
  best[which.max(vapply(sources[best], \(x) sum(nzchar(x$top)), integer(1)))]
}

# 3 for a history of demand, even one that raises questions. Notes and lists of
# items can be read too: 2 as they are, or 1 given answers. Otherwise 0.
rank_sheet <- function(source, asked) {
  table <- try_lumpy(find_table(list(source), asked))
  least <- if (is_error(table)) as.double(!is.null(table$answers)) else 2
  answered <- asked
  for (i in seq_len(20)) {
    if (!is_error(table) || is.null(table$answers)) break
    answered <- with_answer(answered, table$answers[[1]])
    table <- try_lumpy(find_table(list(source), answered))
  }
  history <- if (is_error(table)) {
    inherits(table, "lumpy_error_ambiguous")
  } else {
    !is.null(asked$find) || is_history(table, asked)
  }
  if (history) 3 else least
}

# A list of items has one row for each, and its numbers are not quantities.
is_history <- function(table, asked) {
  if (table$layout$wide || !is.null(asked$quantity)) {
    return(TRUE)
  }
  if (length(table$quantity) == 0) {
    return(isTRUE(asked$count_lines))
  }
  length(table$item) == 0 ||
    any(names_quantity(table$words[table$quantity])) ||
    anyDuplicated(table$rows[, table$item, drop = FALSE]) > 0
}

read_sheet <- function(sheet, copy, path) {
  with_file_errors(suppressWarnings(readxl::read_excel(
    copy, sheet,
    range = readxl::cell_limits(c(1, 1), c(NA, NA)), col_names = FALSE,
    col_types = "list", .name_repair = "minimal", progress = FALSE
  )), "read", path)
}

# The `table` that was found in the sheet tells codes from amounts.
sheet_source <- function(columns, asked, table = NULL) {
  rows <- min(nrow(columns), top_rows(asked))
  top <- lapply(columns, function(x) as_text(sheet_column(x[seq_len(rows)])))
  top <- matrix(as.character(unlist(top)), rows, length(top))
  headless <- isFALSE(asked$header)
  below <- function(x, row) x[seq_along(x) > row]
  if (headless) {
    filled <- vapply(columns, function(x) {
      data <- utils::head(below(x, asked$skip %||% 0), asked$n_max %||% Inf)
      !all(is.na(data))
    }, logical(1))
    top <- with_made_up_header(top, asked, max(0, which(filled)))
  }
  amounts <- rep(NA, length(columns))
  amounts[c(table$item, table$time)] <- FALSE
  amounts[table$quantity] <- TRUE
  list(
    top = top,
    read = function(header, skipped, typed) {
      wanted <- replace(unname(as.list(columns)), skipped, list(NULL))
      Map(function(x, amounts) {
        if (!is.null(x)) sheet_column(below(x, header - headless), amounts)
      }, wanted, amounts)
    },
    line = function(header) header - headless, unit = "Row"
  )
}

# Cells, each of its own type, as numbers if all are, and else as text. If
# `amounts` is NA, they are amounts where all the text is numbers.
sheet_column <- function(cells, amounts = FALSE) {
  type <- vapply(cells, function(cell) class(cell)[1], character(1))
  of <- function(class) unlist(cells[type == class], use.names = FALSE)
  if (all(type == "numeric" | is.na(cells))) {
    return(as.double(unlist(cells, use.names = FALSE)))
  }
  text <- character(length(cells))
  text[type == "character"] <- of("character")
  text[type == "logical"] <- as_text(of("logical"))
  text[type == "POSIXct"] <- as_text(as_date(of("POSIXct") %/% 86400))
  if (is.na(amounts)) {
    said <- unique(text)
    amounts <- all(is_no_value(said) | is_number(said) & !grepl("^0\\d", said))
  }
  numbers <- as_text(of("numeric"))
  text[type == "numeric"] <- if (amounts) without_mark(numbers) else numbers
  text
}

# 1.234 as 1234e-3, which is the same number whatever decimal mark the text
# cells beside it have.
without_mark <- function(text) {
  at <- grep(".", text, fixed = TRUE)
  digits <- sub("e.*", "", text[at])
  power <- as.integer(sub("^[^e]*e?", "", text[at]))
  power[is.na(power)] <- 0L
  text[at] <- sprintf(
    "%se%d", sub("^(-?)0+", "\\1", sub(".", "", digits, fixed = TRUE)),
    power - nchar(sub(".*[.]", "", digits))
  )
  text
}
