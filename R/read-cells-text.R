# Delimited text, parsed by data.table. At a stray quote fread() may drop lines
# without warning, or crash, so cpp_scan_rows() first counts the rows and checks
# their quotes. Here a `file` is a list of the user's `path`, the path of the
# decoded `plain` text, and the arguments `sep`, `escape` and `trust` of
# cpp_scan_rows().

# A file for each separator that the text may use, likeliest first.
text_formats <- function(plain, path, asked) {
  file <- list(plain = plain, path = path, sep = "", escape = "", trust = TRUE)
  lines <- first_lines(file, scan_rows(file, top_rows(asked))$end)
  # Excel takes a first line such as sep=; for the separator.
  pattern <- '(?i)^"?sep=([\t -!#-~])"?[\t ,;|]*$'
  file$declares <- grepl(pattern, lines[1], perl = TRUE)
  given <- asked$sep %||%
    if (file$declares) sub(pattern, "\\1", lines[1], perl = TRUE)
  bare <- if (identical(asked$quote, "")) lines else gsub('"[^"]*"', "", lines)
  seps <- given %||% c("\t", ";", "|", ",")
  share <- vapply(seps, \(x) mean(grepl(x, bare[bare != ""], fixed = TRUE)), 0)
  likely <- seps[order(-share)][seq_len(sum(share > 0, na.rm = TRUE))]
  if (!isTRUE(max(share) > 0.5)) likely <- union(likely, given %||% c(" ", ";"))
  file$trust <- !is.null(asked$quote)
  lapply(likely, function(sep) {
    # A quote within quotes is doubled, or in some exports follows a backslash.
    escapes <- if (identical(asked$quote, "")) "" else c('"', "\\")
    ways <- lapply(escapes, \(x) replace(file, c("sep", "escape"), c(sep, x)))
    strays <- lapply(ways, \(way) scan_rows(way, top_rows(asked))$stray)
    ways[[which.min(lengths(strays))]]
  })
}

scan_rows <- function(file, most = Inf, from = 0) {
  with_file_errors(cpp_scan_rows(
    enc2native(file$plain), from, most, file$sep, file$escape, file$trust
  ), "read", file$path)
}

# The lines before an offset. readLines() would also end one at a CR.
first_lines <- function(file, end) {
  bytes <- readBin(file$plain, "raw", end)
  text <- rawToChar(bytes[bytes != 0 & bytes != 0x0d])
  lines <- strsplit(paste0(text, "\n"), "\n", fixed = TRUE, useBytes = TRUE)
  sub("^\ufeff", "", as_utf8(lines[[1]]))
}

text_source <- function(file, asked) {
  top <- with_made_up_header(text_top(file, top_rows(asked)), asked)
  # The rows of the file above its body.
  above <- function(header) max(header - isFALSE(asked$header), file$declares)
  list(
    top = top, kind = "text", decimal = if (file$sep == ",") ".",
    line = function(header) scan_rows(file, above(header))$lines,
    read = function(header, skipped, typed) {
      width <- max(which(nzchar(top[header, ])))
      text_body(file, above(header), width, skipped, typed, asked)
    }
  )
}

text_top <- function(file, rows) {
  found <- scan_rows(file, rows)
  lines <- first_lines(file, found$end)
  # Stray quotes matter only if they turn out to be in the table.
  odd <- c(found$stray, found$doubtful)
  lines[odd] <- gsub('"', "", lines[odd], fixed = TRUE)
  lines[1][file$declares] <- ""
  # A made-up header, as wide as any row, keeps leading empty rows in place.
  seps <- nchar(lines) - nchar(gsub(file$sep, "", lines, fixed = TRUE))
  width <- sum(utils::tail(sort(seps), found$lines - found$rows + 1)) + 2
  bytes <- c(
    numbered_header(width, file$sep),
    hide_backslashes(charToRaw(paste0(lines, "\n", collapse = "")), file$escape)
  )
  top <- parse_text(file, text = rawToChar(bytes), colClasses = "character") |>
    suppressWarnings() |>
    with_file_errors("read", file$path)
  cells <- unescape(unlist(top, use.names = FALSE), file$escape)
  matrix(as_text(cells), ncol = length(top))
}

numbered_header <- function(width, sep) {
  charToRaw(paste0(paste0("V", seq_len(width), collapse = sep), "\n"))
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

# Reads the columns below the first `above` rows, the last of which is a header
# with `width` fields. If fread() cannot take the file as it is, it gets a copy
# of just the rows of data, under a made-up header as wide as the widest of
# them.
text_body <- function(file, above, width, skipped, typed, asked) {
  start <- scan_rows(file, above)
  header <- scan_rows(file, above - !isFALSE(asked$header))
  check_quotes(start, after = header$lines)
  found <- scan_rows(file, asked$n_max %||% Inf, start$end)
  check_quotes(found, before = start$lines)
  parse <- function(path, skip) {
    parse_columns(file, path, skip, found, width, skipped, typed)
  }
  as_it_is <- !isFALSE(asked$header) && !found$backslash && !start$backslash &&
    found$end == file.size(file$plain)
  columns <- if (as_it_is) try_lumpy(parse(file$plain, header$lines))
  if (as_it_is && !is_error(columns)) {
    return(columns)
  }
  marked <- identical(readBin(file$plain, "raw", 3), charToRaw("\ufeff"))
  from <- max(start$end, 3 * marked)
  bytes <- read_bytes(file$plain, from, found$end - from)
  seps <- findInterval(find_bytes(file$sep, bytes), find_bytes("\n", bytes))
  copy <- tempfile()
  on.exit(unlink(copy))
  widest <- max(width, tabulate(seps + 1) + 1)
  append_bytes(numbered_header(widest, file$sep), copy)
  parse(append_bytes(hide_backslashes(bytes, file$escape), copy), 0)
}

parse_columns <- function(file, path, skip, found, width, skipped, typed) {
  parsed <- with_file_errors(parse_text(
    file,
    file = path, skip = skip, drop = if (length(skipped) > 0) skipped,
    colClasses = list(character = setdiff(seq_len(width), c(skipped, typed)))
  ), "read", file$path)
  check_all_rows(length(parsed[[1]]), found, file$path)
  if (found$quoted) parsed <- lapply(parsed, unescape, file$escape)
  columns <- vector("list", length(parsed) + length(skipped))
  columns[setdiff(seq_along(columns), skipped)] <- parsed
  # Beyond whole numbers and ISO dates, fread's guesses are not safe: "1.200"
  # may be twelve hundred.
  guessed <- vapply(columns[typed], function(x) {
    (is.double(x) && !is.object(x)) || (is.logical(x) && !all(is.na(x)))
  }, logical(1))
  if (any(guessed)) {
    parse_columns(file, path, skip, found, width, skipped, typed[!guessed])
  } else {
    columns
  }
}

# Empty rows at the end may or may not be among the `rows` that were parsed.
check_all_rows <- function(rows, found, path) {
  if (rows < found$filled || rows > found$rows) {
    abort_lumpy(c(
      "{.file {path}} has {counted(found$filled, 'row')}, but
       {with_commas(rows)} were read.",
      i = "Look for a stray quote or line break, or save the file again."
    ), "file")
  }
}

# Asks the user about the first stray or doubtful quote that a scan `found`
# after its line `after`. `before` is the number of lines in the file before the
# scan began.
check_quotes <- function(found, before = 0, after = 0) {
  odd <- c(found$stray, found$doubtful)
  first <- min(odd[odd > after], Inf)
  stray <- first %in% found$stray
  if (is.finite(first)) {
    ask_user(
      paste("Line {with_commas(before + first)}", if (stray) {
        "has a quote that opens a field, but none that ends it. If other fields
         are in quotes, correct that line."
      } else {
        "opens a quoted field that takes in what look like rows."
      }),
      answers_for(
        "quote", c("", if (!stray) '"'),
        c("Quotes are ordinary characters", "It is one field")
      )
    )
  }
}

# On meeting \" fread() guesses how quotes are escaped, and may crash if it
# later revises the guess. So an escaped quote is rewritten as "", and any other
# backslash before a quote is replaced by a control character.
hide_backslashes <- function(bytes, escape) {
  at <- find_bytes("\\", bytes)
  escapes <- escape == "\\" & data.table::rowid(at - seq_along(at)) %% 2 == 1
  wanted <- bytes[at + 1] == 0x22 & escape != ""
  replace(bytes, at[wanted], as.raw(ifelse(escapes, 0x22, 0x1f))[wanted])
}

# Restores the backslashes that hide_backslashes() replaced, and undoubles the
# quotes that fread() leaves doubled in a quoted field.
unescape <- function(x, escape) {
  at <- if (is.character(x)) grep('["\x1f]', x, perl = TRUE, useBytes = TRUE)
  if (length(at) > 0) {
    text <- gsub("\x1f", "\\", as_utf8(x[at]), fixed = TRUE)
    x[at] <- if (escape == "") text else gsub('""', '"', text, fixed = TRUE)
  }
  x
}
