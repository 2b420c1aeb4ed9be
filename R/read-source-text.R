# Delimited text files, parsed by data.table.

# One lazy source for each separator that the file may use, likeliest first.
text_sources <- function(plain, path, asked) {
  file <- list(plain = plain, path = path, sep = "", escape = "", trust = TRUE)
  lines <- first_lines(file, scan_rows(file, top_rows(asked))$end)
  declared <- declared_separator(lines[1])
  file$declares <- !is.null(declared)
  given <- asked$sep %||% declared
  unquoted <- lines[nzchar(lines)]
  if (!identical(asked$quote, "")) {
    unquoted <- gsub('"[^"]*"', "", unquoted)
  }
  seps <- given %||% c("\t", ";", "|", ",")
  share <- vapply(seps, function(sep) {
    mean(grepl(sep, unquoted[nzchar(unquoted)], fixed = TRUE))
  }, double(1))
  likely <- seps[order(-share)][seq_len(sum(share > 0, na.rm = TRUE))]
  if (!isTRUE(max(share) > 0.5)) {
    likely <- union(likely, given %||% " ")
  }
  lapply(likely, function(sep) {
    function() text_source(with_quoting(file, sep, asked), asked)
  })
}

# Excel takes a first line such as sep=; for the separator.
declared_separator <- function(line) {
  pattern <- '^"?sep=([\t -!#-~])"?[\t ,;|]*$'
  if (grepl(pattern, line, ignore.case = TRUE, perl = TRUE)) {
    sub(pattern, "\\1", line, ignore.case = TRUE, perl = TRUE)
  }
}

text_source <- function(file, asked) {
  top <- text_top(file, top_rows(asked))
  headless <- isFALSE(asked$header)
  if (headless) {
    top <- with_made_up_header(top, asked)
  }
  # The rows of the file above its body.
  above <- function(header) max(header - headless, file$declares)
  read <- function(header, skipped, typed) {
    width <- max(which(nzchar(top[header, ])))
    body <- text_body(file, above(header), if (headless) width, asked$n_max)
    on.exit(if (body$plain != file$plain) unlink(body$plain))
    read_columns(body, width, skipped, typed)
  }
  list(
    top = top, read = read, unit = "Line",
    line = function(header) scan_rows(file, above(header))$lines,
    decimal = if (file$sep == ",") ".", delimited = TRUE,
    plain_quotes = file$escape == ""
  )
}

parse_text <- function(format, ...) {
  as.list(data.table::fread(
    ...,
    sep = format$sep, quote = if (format$escape == "") "" else '"', dec = ".",
    header = TRUE, fill = TRUE, na.strings = NULL, integer64 = "character",
    encoding = "UTF-8", showProgress = FALSE, data.table = FALSE, tz = "UTC",
    nThread = check_threads()
  ))
}

numbered_header <- function(width, sep) {
  paste0(paste0("V", seq_len(width), collapse = sep), "\n")
}

text_top <- function(file, rows) {
  found <- scan_rows(file, rows)
  lines <- first_lines(file, found$end)
  # Stray quotes matter only if they turn out to be in the table.
  odd <- c(found$stray, found$doubtful)
  lines[odd] <- gsub('"', "", lines[odd], fixed = TRUE)
  if (file$declares) {
    lines[1] <- ""
  }
  # A made-up header, as wide as any row, keeps leading empty rows in place.
  seps <- nchar(lines) - nchar(gsub(file$sep, "", lines, fixed = TRUE))
  width <- sum(utils::tail(sort(seps), found$lines - found$rows + 1)) + 2
  text <- paste0(
    numbered_header(width, file$sep), paste0(lines, "\n", collapse = "")
  )
  if (found$backslash) {
    text <- rawToChar(hide_backslashes(charToRaw(text), file$escape))
  }
  top <- parse_text(file, text = text, colClasses = "character") |>
    suppressWarnings() |>
    with_file_errors("read", file$path)
  if (found$backslash) {
    top <- lapply(top, show_backslashes)
  }
  top <- matrix(unlist(top, use.names = FALSE), ncol = length(top))
  if (file$escape != "") {
    top <- undouble_quotes(top)
  }
  array(trim_spaces(top), dim(top))
}

# The file, with the lines to `skip` above its header and the rows `found` below
# it. To add a header of some `width`, or keep fread from what follows the
# `most` rows, they are copied.
text_body <- function(file, above, width, most) {
  start <- scan_rows(file, above)
  header <- scan_rows(file, above - is.null(width))
  check_quotes(start, after = header$lines)
  found <- scan_rows(file, most %||% Inf, start$end)
  check_quotes(found, before = start$lines)
  body <- c(file, list(skip = header$lines, found = found))
  escaped <- found$backslash || start$backslash
  if (is.null(width) && !escaped && found$end == file.size(file$plain)) {
    return(body)
  }
  names <- if (is.null(width)) "" else numbered_header(width, file$sep)
  copy <- tempfile()
  marked <- identical(readBin(file$plain, "raw", 3), charToRaw("\ufeff"))
  from <- max(header$end, 3 * marked)
  copy_bytes(file$plain, from, found$end, copy, charToRaw(names)) |>
    with_file_errors("read", file$path)
  if (escaped) {
    bytes <- readBin(copy, "raw", file.size(copy)) |>
      hide_backslashes(file$escape)
    with_file_errors(writeBin(bytes, copy), "read", file$path)
  }
  replace(body, c("plain", "skip"), list(copy, 0))
}

copy_bytes <- function(path, from, to, copy, prefix) {
  input <- file(path, "rb")
  on.exit(close(input))
  output <- file(copy, "wb")
  on.exit(close(output), add = TRUE)
  writeBin(prefix, output)
  seek(input, from)
  for (size in diff(c(seq(from, to, by = 2^22), to))) {
    writeBin(readBin(input, "raw", size), output)
  }
}

read_columns <- function(body, width, skipped, typed) {
  parsed <- with_file_errors(parse_text(
    body,
    file = body$plain, skip = body$skip,
    drop = if (length(skipped) > 0) skipped,
    colClasses = list(character = setdiff(seq_len(width), c(skipped, typed)))
  ), "read", body$path)
  check_all_rows(length(parsed[[1]]), body$found, body$path)
  if (body$found$backslash) {
    parsed <- lapply(parsed, show_backslashes)
  }
  columns <- vector("list", length(parsed) + length(skipped))
  columns[setdiff(seq_along(columns), skipped)] <- parsed
  # Beyond whole numbers and ISO dates, fread's guesses are not safe: "1.200"
  # may be twelve hundred.
  guessed <- vapply(columns[typed], function(x) {
    (is.double(x) && !is.object(x)) || (is.logical(x) && !all(is.na(x)))
  }, logical(1))
  if (!any(guessed)) {
    return(columns)
  }
  read_columns(body, width, skipped, typed[!guessed])
}
