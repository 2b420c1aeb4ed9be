# Columns as text, and as distinct values.

# Bytes that are not UTF-8 are Windows-1252, or failing that Latin-1.
as_utf8 <- function(x) {
  odd <- which(!validUTF8(x) & Encoding(x) != "latin1")
  if (length(odd) > 0) {
    check_western(x[odd])
    add_note("Text is read as Windows-1252; see `encoding`.")
    bytes <- lapply(x[odd], charToRaw)
    windows <- iconv(bytes, "CP1252", "UTF-8")
    x[odd] <- ifelse(is.na(windows), iconv(bytes, "latin1", "UTF-8"), windows)
  }
  marked_utf8(x)
}

# Western text has an accent here and there. Runs of them mean another script,
# and UTF-8 among them means a damaged file.
check_western <- function(x) {
  signs <- "[\\x80-\\xff]{4}|([\\x81-\\x9f][@-~]){3}|[\\xc2\\xc3][\\x80-\\xbf]"
  foreign <- grepl(signs, x, perl = TRUE, useBytes = TRUE)
  if (any(foreign)) {
    abort_lumpy(c(
      "The text is neither UTF-8 nor Western European.",
      i = "Say which with {.arg encoding}, such as {.val CP1251} for Cyrillic,
           {.val GBK}, {.val CP932} or {.val CP1252}."
    ), "ambiguous")
  }
}

# Also turns no-break spaces, tabs and line breaks into plain spaces.
trim_spaces <- function(x) {
  odd <- which(grepl("^ | $|[^ -~]", x, perl = TRUE, useBytes = TRUE))
  spaced <- gsub("\r\n|[\u00a0\t\r\n]", " ", x[odd], perl = TRUE)
  x[odd] <- trimws(spaced, whitespace = "[\\s\u200b\ufeff]")
  x
}

# Any column as trimmed text, with "" for NA. Whole numbers keep every digit.
as_text <- function(x) {
  dates <- typed_times(x)
  text <- if (!is.null(dates)) {
    format(dates$values, "%Y-%m-%d")
  } else if (is.double(x) && !inherits(x, "integer64")) {
    x <- as.double(x)
    whole <- which(x == round(x) & abs(x) < 1e21)
    replace(sprintf("%.15g", x), whole, sprintf("%.0f", x[whole]))
  } else {
    trim_spaces(as_utf8(as.character(x)))
  }
  replace(text, is.na(x), "")
}

# A column as its distinct values, in order of appearance, and each row's
# position among them. Parsing then costs one step per value, not per row.
distinct_values <- function(x) {
  if (inherits(x, c("POSIXct", "POSIXlt"))) {
    x <- typed_times(x)$values
  }
  found <- cpp_distinct(x)
  list(values = short_as_double(x[found$first]), id = found$id)
}

# The same for text, in which values that differ only by padding are one.
distinct_text <- function(x, source = NULL) {
  found <- distinct_values(x)
  text <- as_text(found$values)
  if (isTRUE(source$delimited) && !isTRUE(source$plain_quotes)) {
    text <- undouble_quotes(text)
  }
  # identical() does not see encoding marks, which cpp_distinct() tells apart.
  if (identical(text, found$values) &&
    identical(Encoding(text), Encoding(found$values))) {
    return(found)
  }
  merged <- distinct_values(text)
  list(values = merged$values, id = merged$id[found$id])
}

# The distinct combinations of several results of distinct_values(): `id`, and
# for each combination the `first` row that has it.
combinations <- function(parts) {
  found <- cpp_distinct(parts[[1]]$id)
  for (part in parts[-1]) {
    found <- cpp_distinct(found$id + (part$id - 1) * length(found$first))
  }
  found
}

# Lower case without accents, for matching words.
fold_case <- function(text) {
  chartr(
    paste0(
      "\u00e4\u00e0\u00e1\u00e2\u00e3\u00e7\u00e9\u00e8\u00ea\u00ed\u00f1",
      "\u00f3\u00f6\u00fa\u00fb\u00fc\u00c4\u00c9\u00d6\u00dc"
    ),
    "aaaaaceeeinoouuuaeou", tolower(text)
  )
}

# fread leaves the doubled quotes of a quoted field as they are.
undouble_quotes <- function(x) {
  gsub('""', '"', x, fixed = TRUE)
}
