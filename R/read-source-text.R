# Delimited text files, parsed by data.table.

# The path of the file as plain UTF-8 or single-byte text: `path` itself, or a
# copy at `decoded`.
decode_text <- function(path, decoded, asked) {
  input <- with_file_errors(gzfile(path, "rb"), "read", path)
  on.exit(close(input))
  read <- function(n) with_file_errors(readBin(input, "raw", n), "read", path)
  bytes <- read(1024)
  encoding <- asked$encoding %||% wide_encoding(bytes)
  packed <- !identical(bytes, readBin(path, "raw", 1024))
  if (is.null(encoding) && (length(bytes) == 0 || any(bytes == 0))) {
    abort_lumpy(c(
      "{.file {path}} is {if (length(bytes) == 0) 'empty' else 'not text'}.",
      i = "lumpy reads delimited text, xlsx, xls and Parquet."
    ), "file")
  }
  if (is.null(encoding) && !packed) {
    return(path)
  }
  output <- file(decoded, "wb")
  while (length(bytes) > 0) {
    writeBin(bytes, output)
    bytes <- read(2^24)
  }
  close(output)
  if (packed) check_gzip_length(path, file.size(decoded))
  if (!is.null(encoding)) transcode(decoded, encoding, path)
  decoded
}

# R reads a gzip file that was cut short without complaint. A whole one ends
# with its last member's length, which cannot exceed what was unpacked.
check_gzip_length <- function(path, unpacked) {
  input <- file(path, "rb", raw = TRUE)
  on.exit(close(input))
  if (identical(readBin(input, "raw", 2), as.raw(c(0x1f, 0x8b)))) {
    seek(input, max(0, file.size(path) - 4))
    if (sum(as.integer(readBin(input, "raw", 4)) * 256^(0:3)) > unpacked) {
      abort_lumpy("{.file {path}} was cut short; copy it again.", "file")
    }
  }
}

# UTF-16 shows in its byte-order mark, or in a zero in every other byte.
wide_encoding <- function(bytes) {
  mark <- paste(utils::head(bytes, 2), collapse = "")
  zeros <- c(mean(bytes[c(FALSE, TRUE)] == 0), mean(bytes[c(TRUE, FALSE)] == 0))
  alternate <- isTRUE(max(zeros) > 0.5 && min(zeros) < 0.05)
  if (mark %in% c("fffe", "feff")) {
    if (mark == "fffe") "UTF-16LE" else "UTF-16BE"
  } else if (alternate) {
    c("UTF-16LE", "UTF-16BE")[which.max(zeros)]
  }
}

transcode <- function(file, encoding, path) {
  bytes <- list(readBin(file, "raw", file.size(file)))
  text <- with_file_errors(iconv(bytes, encoding, "UTF-8"), "decode", path)
  if (is.na(text)) {
    abort_lumpy(c(
      "{.file {path}} is not valid {encoding}.",
      i = "Set {.arg encoding}."
    ), "file")
  }
  writeBin(charToRaw(text), file)
}

# One lazy source for each separator that the file may use, likeliest first.
text_sources <- function(plain, path, asked) {
  lines <- readLines(plain, top_rows(asked), warn = FALSE, skipNul = TRUE)
  lines <- sub("^\ufeff", "", as_utf8(lines))
  unquoted <- gsub('"[^"]*"', "", lines)
  seps <- asked$sep %||% c("\t", ";", "|", ",")
  share <- vapply(seps, function(sep) {
    mean(grepl(sep, unquoted[nzchar(unquoted)], fixed = TRUE))
  }, double(1))
  likely <- seps[order(-share)][seq_len(sum(share > 0, na.rm = TRUE))]
  if (!isTRUE(max(share) > 0.5)) {
    likely <- union(likely, asked$sep %||% " ")
  }
  lapply(likely, function(sep) function() text_source(plain, path, lines, sep))
}

text_source <- function(plain, path, lines, sep) {
  parse <- function(...) {
    as.list(data.table::fread(
      ...,
      sep = sep, dec = ".", header = TRUE, fill = TRUE, na.strings = NULL,
      integer64 = "character", encoding = "UTF-8", showProgress = FALSE,
      data.table = FALSE, tz = "UTC", nThread = check_threads()
    ))
  }
  # A made-up header, as wide as any line, keeps leading empty rows in place.
  width <- max(nchar(lines) - nchar(gsub(sep, "", lines, fixed = TRUE))) + 2
  padded <- paste(
    c(paste(seq_len(width), collapse = sep), lines, ""),
    collapse = "\n"
  )
  top <- with_file_errors(
    suppressWarnings(parse(text = padded, colClasses = "character")), "read",
    path
  )
  top <- matrix(unlist(top, use.names = FALSE), ncol = length(top))
  lines_to <- function(row) {
    cells <- top[seq_len(row), ]
    row + sum(nchar(cells) - nchar(gsub("\n", "", cells, fixed = TRUE)))
  }
  read <- function(header, skipped, typed) {
    used <- seq_len(max(which(nzchar(top[header, ]))))
    body <- with_file_errors(parse(
      file = plain, skip = lines_to(header - 1),
      drop = if (length(skipped) > 0) skipped,
      colClasses = list(character = setdiff(used, c(skipped, typed)))
    ), "read", path)
    columns <- vector("list", length(body) + length(skipped))
    columns[setdiff(seq_along(columns), skipped)] <- body
    # Beyond whole numbers and ISO dates, fread's guesses are not safe: "1.200"
    # may be twelve hundred.
    guessed <- vapply(columns[typed], function(x) {
      (is.double(x) && !is.object(x)) || (is.logical(x) && !all(is.na(x)))
    }, logical(1))
    if (any(guessed)) read(header, skipped, typed[!guessed]) else columns
  }
  list(
    top = array(trim_spaces(undouble_quotes(top)), dim(top)), read = read,
    line = lines_to, unit = "Line", decimal = if (sep == ",") ".",
    delimited = TRUE
  )
}
