# Workbooks, parsed by readxl. It does not say which tabs are hidden or hold
# only a chart, gives an error cell as an empty one, and takes some number
# formats for dates. Those few facts are read from the file itself.

# For each sheet that may be read, its columns, which are lists of cells.
read_sheets <- function(path, zipped, asked, store) {
  # readxl trusts a file's ending over its content.
  copy <- tempfile(fileext = if (zipped) ".xlsx" else ".xls")
  on.exit(unlink(copy))
  file.copy(path, copy)
  guard <- function(expr) with_file_errors(expr, "read", path)
  part <- if (zipped) xlsx_parts(copy, path)
  names <- guard(readxl::excel_sheets(copy))
  book <- guard(if (zipped) xlsx_book(part) else xls_book(copy, names))
  open <- open_sheets(names, book, path, asked)
  lapply(stats::setNames(open, names[open]), function(sheet) {
    key <- paste(sheet, path)
    if (is.null(store$sheets[[key]])) {
      columns <- as.list(guard(suppressWarnings(readxl::read_excel(
        copy, sheet, readxl::cell_limits(c(1, 1), c(NA, NA)), FALSE, "list",
        .name_repair = "minimal", progress = FALSE
      ))))
      store$sheets[[key]] <- with_cells_of(columns, guard(book$misread(sheet)))
    }
    store$sheets[[key]]
  })
}

open_sheets <- function(names, book, path, asked) {
  tabs <- setdiff(seq_along(names), book$charts)
  hidden <- intersect(tabs, book$hidden)
  open <- if (is.numeric(asked$sheet)) {
    check_count(asked$sheet, "sheet", max = length(names))
  } else if (!is.null(asked$sheet)) {
    match(check_choice(asked$sheet, "sheet", names), names)
  } else {
    setdiff(seq_along(names), hidden)
  }
  if (is.null(asked$sheet) && length(hidden) > 0) {
    add_note(
      "Hidden, and not read: ", quoted(names[hidden]), ".",
      see = "sheet"
    )
  }
  if (!any(open %in% tabs)) {
    abort_lumpy(c(
      "In {.file {path}}, {.val {names[open]}} {?is a chart/are charts}.",
      i = "Set {.arg sheet} to one of {.val {names[tabs]}}."
    ), "file")
  }
  intersect(open, tabs)
}

# Overwrites some cells of a sheet's `columns`. `cells` gives their `row`, their
# `column` and a list of their `value`.
with_cells_of <- function(columns, cells) {
  rows <- max(0, lengths(columns), cells$row)
  columns <- columns[seq_len(max(length(columns), cells$column))]
  columns <- lapply(columns, \(x) c(x, rep(list(NA), rows - length(x))))
  for (at in split(seq_along(cells$row), cells$column)) {
    columns[[cells$column[at[1]]]][cells$row[at]] <- cells$value[at]
  }
  columns
}

sheet_source <- function(columns, asked) {
  rows <- min(max(0, lengths(columns)), top_rows(asked))
  top <- text_rows(lapply(columns, \(x) sheet_column(x[seq_len(rows)])), rows)
  above <- function(header) header - isFALSE(asked$header)
  list(
    top = with_made_up_header(top, asked), kind = "sheet", line = above,
    read = function(header, skipped, typed) {
      lapply(rows_below(columns, above(header), skipped), sheet_column)
    }
  )
}

# Turns a list of cells of mixed types into a vector: numeric if all the cells
# are numbers or empty, and otherwise text.
sheet_column <- function(cells) {
  type <- vapply(cells, function(cell) class(cell)[1], character(1))
  of <- function(class) unlist(cells[type == class], use.names = FALSE)
  if (all(type == "numeric" | is.na(cells))) {
    return(if (!is.null(cells)) as.double(unlist(cells, use.names = FALSE)))
  }
  text <- character(length(cells))
  text[type == "character"] <- of("character")
  text[type == "logical"] <- as_text(of("logical"))
  seconds <- as.double(of("POSIXct"))
  text[type == "POSIXct"] <- as_text(as_date(seconds %/% 86400))
  timed <- which(type == "POSIXct")[seconds %% 86400 > 0]
  clock <- .POSIXct(seconds[seconds %% 86400 > 0], "UTC")
  text[timed] <- paste(text[timed], format(clock, "%H:%M:%S"))
  text[type == "numeric"] <- number_text(of("numeric"))
  text
}

# Returns a function that takes a pattern, and gives the XML of the first file
# in the xlsx archive whose name matches it, or "".
xlsx_parts <- function(copy, path) {
  parts <- with_file_errors(utils::unzip(copy, list = TRUE), "unzip", path)
  if (!any(grepl("workbook[^/]*[.]xml$", parts$Name, useBytes = TRUE))) {
    abort_lumpy(c(
      "{.file {path}} is a zip archive, but not an xlsx workbook.",
      i = "Unpack it and read the file inside. Save a spreadsheet of another
           kind, such as ods or xlsb, as xlsx."
    ), "file")
  }
  function(pattern) {
    for (at in grep(pattern, parts$Name, perl = TRUE, useBytes = TRUE)) {
      input <- unz(copy, parts$Name[at], "rb")
      on.exit(close(input))
      return(rawToChar(readBin(input, "raw", parts$Length[at])))
    }
    ""
  }
}

xml_matches <- function(xml, pattern) {
  unlist(regmatches(xml, gregexpr(pattern, xml, perl = TRUE, useBytes = TRUE)))
}

xml_tags <- function(xml, tag) {
  xml_matches(xml, sprintf("<(\\w+:)?%s\\s(\"[^\"]*\"|'[^']*'|[^>])*>", tag))
}

xml_value <- function(tags, name) {
  pattern <- sprintf("(?s).*?\\s%s\\s*=\\s*([\"'])(.*?)\\1.*|.*", name)
  sub(pattern, "\\2", tags, perl = TRUE, useBytes = TRUE)
}

# The positions of the `hidden` tabs and the `charts`, and `misread(sheet)`, the
# cells that readxl gets wrong there.
xlsx_book <- function(part) {
  sheets <- xml_tags(part("workbook[^/]*[.]xml$"), "sheet")
  links <- xml_tags(part("workbook[^/]*[.]xml[.]rels$"), "Relationship")
  links <- links[match(xml_value(sheets, "\\w+:id"), xml_value(links, "Id"))]
  styles <- number_styles(part("styles[.]xml$"))
  wanted <- paste(c("t=.e.", sprintf("s=.%d[\"']", styles)), collapse = "|")
  list(
    hidden = grep("idden$", xml_value(sheets, "state")),
    charts = which(!endsWith(xml_value(links, "Type"), "/worksheet")),
    misread = function(sheet) {
      name <- basename(xml_value(links[sheet], "Target"))
      xlsx_cells(xml_matches(part(sprintf("/\\Q%s\\E$", name)), paste0(
        "<(\\w+:)?c\\s[^>]*\\b(", wanted, ")[^>]*(?<!/)>",
        "(\\s*<(\\w+:)?f\\b[^<]*(</[^>]*>)?)?\\s*<(\\w+:)?v>[^<]+"
      )))
    }
  )
}

# The cell styles that readxl mistakes for dates. Their number format has an ID
# in the built-in range, which includes the date formats, but the workbook
# redefines it as something other than a date.
number_styles <- function(xml) {
  formats <- xml_tags(xml, "numFmt")
  ids <- as.integer(xml_value(formats, "numFmtId"))
  literal <- "\\[.*?]|&quot;.*?&quot;|[\\\\_].|General"
  codes <- gsub(literal, "", xml_value(formats, "formatCode"), perl = TRUE)
  used <- xml_tags(xml_matches(xml, "(?s)cellXfs.*cellXfs"), "xf")
  own <- ids[ids >= 14 & ids < 164 & !grepl("[dmyhs]", codes, TRUE)]
  which(xml_value(used, "numFmtId") %in% own) - 1L
}

xlsx_cells <- function(tags) {
  place <- xml_value(tags, "r")
  type <- xml_value(tags, "t")
  kept <- nzchar(place) & type %in% c("e", "n", "")
  value <- as.list(sub("(?s).*>", "", tags, perl = TRUE))
  value[kept & type != "e"] <- as.double(value[kept & type != "e"])
  two <- c(t(outer(LETTERS, LETTERS, paste0)))
  letters <- c(LETTERS, two, t(outer(LETTERS, two, paste0)))
  list(
    row = as.integer(sub("\\D+", "", place[kept])), value = value[kept],
    column = match(sub("\\d+", "", place[kept]), letters)
  )
}

# As xlsx_book(), from the records of an xls file. Each record starts with two
# bytes of type and two of length. A tab's record (85 00) goes on with a
# position (4 bytes), whether it is hidden, its type, and its name's length and
# bytes per character. An error cell is in the record of a value (05 02) or of a
# formula (06 00), after a row, a column and a style of two bytes each.
xls_book <- function(copy, names) {
  bytes <- readBin(copy, "raw", file.size(copy))
  starts <- function(...) find_bytes(as.raw(c(...)), bytes)
  byte <- function(at) as.integer(bytes[at])
  word <- function(at) byte(at) + 256L * byte(at + 1)
  tabs <- starts(0x85, 0)
  wide <- byte(tabs + 11)
  tabs <- tabs[word(tabs + 2) == 8 + byte(tabs + 10) * (1 + wide) & wide <= 1]
  sheet <- match(vapply(tabs, function(at) {
    text <- at + 12 + (seq_len(byte(at + 10)) - 1) * (1 + byte(at + 11))
    intToUtf8(if (byte(at + 11) == 1) word(text) else byte(text))
  }, ""), names)
  values <- Filter(\(at) byte(at + 11) == 1, starts(5, 2, 8, 0))
  formulas <- starts(0, 0, 0, 0xff, 0xff) - 13
  formulas <- formulas[formulas > 0]
  formulas <- formulas[word(formulas) == 6 & word(formulas + 10) == 2]
  at <- c(values, formulas)
  error <- xls_errors[as.character(byte(c(values + 10, formulas + 12)))]
  # Each worksheet begins with this record.
  within <- findInterval(at, starts(9, 8, 16, 0, 0, 6, 16, 0))
  charts <- sheet[byte(tabs + 9) > 0]
  within <- c(0, setdiff(seq_along(names), charts))[within + 1]
  list(
    hidden = sheet[byte(tabs + 8) %% 4 > 0], charts = charts,
    misread = function(sheet) {
      own <- which(within == sheet & !is.na(error))
      list(
        row = word(at[own] + 4) + 1, column = word(at[own] + 6) + 1,
        value = as.list(error[own])
      )
    }
  )
}

xls_errors <- c(
  "0" = "#NULL!", "7" = "#DIV/0!", "15" = "#VALUE!", "23" = "#REF!",
  "29" = "#NAME?", "36" = "#NUM!", "42" = "#N/A"
)
