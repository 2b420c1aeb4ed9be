# Accounts for every line of a text file, before fread sees it: at a stray
# quote it may drop lines in silence, or crash. A `file` has the user's `path`,
# the `plain` text's, and the `sep`, `escape` and `trust` of cpp_scan_rows().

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

# A quote within quotes is doubled, or in some exports follows a backslash.
with_quoting <- function(file, sep, asked) {
  file$sep <- sep
  file$trust <- !is.null(asked$quote)
  if (identical(asked$quote, "")) {
    return(file)
  }
  ways <- lapply(c('"', "\\"), function(x) replace(file, "escape", x))
  strays <- vapply(ways, function(way) {
    length(scan_rows(way, top_rows(asked))$stray)
  }, integer(1))
  ways[[which.min(strays)]]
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

# Asks about the first odd quote that a scan `found` after its line `after`.
# `before` lines of the file precede the scan.
check_quotes <- function(found, before = 0, after = 0) {
  odd <- c(found$stray, found$doubtful)
  if (!any(odd > after)) {
    return(invisible())
  }
  first <- min(odd[odd > after])
  line <- paste("Line", with_commas(before + first))
  answers <- list("Quotes are ordinary characters" = list(quote = ""))
  if (first %in% found$stray) {
    ask_user(c(
      paste(line, "has a quote that opens a field, but none that ends it."),
      i = "If other fields are in quotes, correct that line."
    ), answers)
  }
  ask_user(
    paste(line, "opens a quoted field that takes in what look like rows."),
    c(answers, list("It is one field" = list(quote = '"')))
  )
}

# At \" fread guesses which way quotes are escaped, and may crash if it changes
# its mind. So an escape becomes "", and any other backslash before a quote is
# hidden as a control character.
hide_backslashes <- function(bytes, escape) {
  at <- grepRaw("\\", bytes, fixed = TRUE, all = TRUE)
  escapes <- escape == "\\" & data.table::rowid(at - seq_along(at)) %% 2 == 1
  wanted <- bytes[at + 1] == 0x22
  replace(bytes, at[wanted], as.raw(ifelse(escapes, 0x22, 0x1f))[wanted])
}

show_backslashes <- function(x) {
  if (is.character(x)) {
    x[] <- gsub("\x1f", "\\", as_utf8(x), fixed = TRUE)
  }
  x
}
