# The first step for every table: from a file or a frame to a source of cells.
#   top      a character matrix of its first rows, the header among them;
#   read     function(header, skipped, typed): the columns below row `header`,
#            with NULL for those in `skipped`. From a text file, only those in
#            `typed` may come back as numbers or dates;
#   line     function(header): the line before the first row of those columns;
#   kind     "text", "sheet", "parquet" or "frame";
#   decimal  the decimal mark to assume where the numbers do not tell.

# What is kept while a table is read again and again: the `scratch` file for a
# decoded copy of its text, and the `sheets` of workbooks. The file is deleted
# when the caller returns.
new_cell_store <- function(frame = parent.frame()) {
  store <- rlang::env(scratch = tempfile(), sheets = list())
  cleanup <- call("unlink", store$scratch)
  do.call(on.exit, list(cleanup, TRUE), envir = frame)
  store
}

# Calls find(source, asked) on the cells of a frame or of one file, and returns
# the table that it finds. The kind of file is told from its first bytes, since
# its name may mislead.
find_table <- function(data, asked, find, store) {
  if (is.data.frame(data)) {
    if (length(data) == 0) abort_no_table()
    return(find(frame_source(data), asked))
  }
  bytes <- with_file_errors(readBin(data, "raw", 4), "read", data)
  kind <- paste(bytes, collapse = "")
  if (kind == "50415231") {
    find(frame_source(read_parquet(data), "parquet"), asked)
  } else if (kind %in% c("504b0304", "d0cf11e0")) {
    sheets <- read_sheets(data, kind == "504b0304", asked, store)
    find_in_sheets(sheets, asked, find)
  } else {
    find_in_text(decode_text(data, store$scratch, asked), data, asked, find)
  }
}

# Tries each separator that the file may use, likeliest first.
find_in_text <- function(plain, path, asked, find) {
  failure <- NULL
  for (file in text_formats(plain, path, asked)) {
    table <- try_lumpy(find(text_source(file, asked), asked))
    if (!is_error(table)) {
      return(table)
    }
    if (inherits(table, "lumpy_error_ambiguous")) stop(table)
    failure <- failure %||% table
  }
  stop(failure)
}

# Chooses the sheet that holds the table. A sheet whose headers name the roles
# ranks highest, then one whose quantity column was `guessed` from its values,
# and then one in which a needed column could not be found without asking.
find_in_sheets <- function(sheets, asked, find) {
  sources <- lapply(sheets, sheet_source, asked)
  rank <- if (length(sheets) == 1) 1 else vapply(sources, function(source) {
    found <- follow_answers(\(asked) with_notes(find(source, asked)), asked)
    if (is_error(found$outcome)) {
      return(0)
    }
    lacking <- !vapply(found$questions, inherits, TRUE, "lumpy_error_ambiguous")
    if (any(lacking)) 1 else 3 - isTRUE(found$outcome$value$guessed)
  }, double(1))
  best <- which(rank == max(rank))
  if (length(best) > 1 && max(rank) > 1) {
    ask_user(
      "Sheets {.val {names(sheets)[best]}} could each be the table.",
      c(
        answers_for("sheet", utils::head(names(sheets)[best], 6), "Read one"),
        list("Read them as one table" = list(sheet = names(sheets)[best]))
      )
    )
  }
  best <- best[which.max(vapply(sources[best], \(x) sum(nzchar(x$top)), 0L))]
  add_note("From sheet ", quoted(names(sheets)[best]), ".")
  find(sources[[best]], asked)
}
