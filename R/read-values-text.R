# Columns as text, and as distinct values.

# Converts text to UTF-8. Other bytes are read as Windows-1252, or failing that
# Latin-1. Western text has only occasional accents, so a run of non-ASCII bytes
# suggests another script, and UTF-8 mixed with them suggests a damaged file.
# Both are errors.
as_utf8 <- function(x) {
  odd <- which(!validUTF8(x) & Encoding(x) != "latin1")
  signs <- "[\\x80-\\xff]{4}|([\\x81-\\x9f][@-~]){3}|[\\xc2\\xc3][\\x80-\\xbf]"
  if (any(grepl(signs, x[odd], perl = TRUE, useBytes = TRUE))) {
    abort_lumpy(c(
      "The text is neither UTF-8 nor Western European.",
      i = "Say which with {.arg encoding}, such as {.val CP1251} for Cyrillic,
           {.val GBK}, {.val CP932} or {.val CP1252}."
    ), "ambiguous")
  }
  if (length(odd) > 0) {
    add_note("Text is read as Windows-1252.", see = "encoding")
    bytes <- lapply(x[odd], charToRaw)
    windows <- iconv(bytes, "CP1252", "UTF-8")
    x[odd] <- ifelse(is.na(windows), iconv(bytes, "latin1", "UTF-8"), windows)
  }
  marked_utf8(x)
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
  } else if (is.complex(x) || is.raw(x)) {
    x <- as.character(x)
  }
  found <- cpp_distinct(x)
  list(values = short_as_double(x[found$first]), id = found$id)
}

# The same for text, in which values that differ only by padding are one.
distinct_text <- function(x) {
  found <- distinct_values(x)
  text <- as_text(found$values)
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
    "aaaaaceeeinoouuuaeou", tolower(gsub("\\p{Mn}", "", text, perl = TRUE))
  )
}

# "ItemNo." and "item_no" both become "item no".
name_words <- function(names) {
  spaced <- gsub("(?<=[a-z])(?=[A-Z])", " ", names, perl = TRUE)
  trimws(gsub("[^a-z0-9]+", " ", fold_case(spaced), perl = TRUE))
}

mostly <- function(x) {
  isTRUE(mean(x) >= 0.5)
}
