# The tabs of a workbook. readxl gives their names, but not which are hidden or
# hold only a chart.

# A frame of each tab's `name`, and whether it is `hidden` or a `chart`.
workbook_tabs <- function(copy, zipped, path) {
  parts <- if (zipped) workbook_parts(copy, path)
  names <- with_file_errors(readxl::excel_sheets(copy), "read", path)
  kinds <- with_file_errors(
    if (zipped) xlsx_tabs(copy, parts) else xls_tabs(copy, names), "read", path
  )
  at <- seq_along(names)
  data.frame(
    name = names, hidden = at %in% kinds$hidden, chart = at %in% kinds$chart
  )
}

workbook_parts <- function(copy, path) {
  parts <- with_file_errors(utils::unzip(copy, list = TRUE), "unzip", path)
  if (!any(grepl("workbook[^/]*[.]xml$", parts$Name, useBytes = TRUE))) {
    abort_lumpy(c(
      "{.file {path}} is a zip archive, but not an xlsx workbook.",
      i = "Unpack it and read the file inside. Save a spreadsheet of another
           kind, such as ods or xlsb, as xlsx."
    ), "file")
  }
  parts
}

xlsx_tabs <- function(copy, parts) {
  tags <- function(part, tag) {
    at <- grep(part, parts$Name, useBytes = TRUE)[1]
    input <- unz(copy, parts$Name[at], "rb")
    on.exit(close(input))
    xml <- rawToChar(readBin(input, "raw", parts$Length[at]))
    pattern <- sprintf("<(\\w+:)?%s\\s(\"[^\"]*\"|'[^']*'|[^>])*>", tag)
    regmatches(xml, gregexpr(pattern, xml, perl = TRUE, useBytes = TRUE))[[1]]
  }
  value <- function(tags, name) {
    pattern <- sprintf("(?s).*\\s%s\\s*=\\s*[\"']([^\"']*).*|.*", name)
    sub(pattern, "\\1", tags, perl = TRUE, useBytes = TRUE)
  }
  sheets <- tags("workbook[^/]*[.]xml$", "sheet")
  links <- tags("workbook[^/]*[.]xml[.]rels$", "Relationship")
  charts <- value(links, "Id")[!endsWith(value(links, "Type"), "/worksheet")]
  list(
    hidden = which(value(sheets, "state") %in% c("hidden", "veryHidden")),
    chart = which(value(sheets, "\\w+:id") %in% charts)
  )
}

# Each tab has a BoundSheet8 record: 85 00, a length (2 bytes), a position (4),
# whether it is hidden, its type, and its name's length, width and characters.
xls_tabs <- function(copy, names) {
  bytes <- readBin(copy, "raw", file.size(copy))
  starts <- grepRaw(as.raw(c(0x85, 0)), bytes, fixed = TRUE, all = TRUE)
  byte <- function(offset) as.integer(bytes[starts + offset])
  size <- byte(10) * (1 + byte(11))
  starts <- starts[byte(2) == 8 + size & byte(3) == 0 & byte(11) <= 1]
  tab <- match(unlist(Map(function(start, length, wide) {
    name <- bytes[start + 11 + seq_len(length * (1 + wide))]
    intToUtf8(readBin(name, "integer", length, 1 + wide, FALSE, "little"))
  }, starts, byte(10), byte(11))), names)
  list(hidden = tab[byte(8) %% 4 > 0], chart = tab[byte(9) > 0])
}
