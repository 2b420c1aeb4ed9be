# The ways in: from a file or from data in R, to a catalogue.

# `earlier` is the reading of a table that this one follows.
read_file <- function(path, asked, earlier = NULL, quiet = FALSE) {
  announce(use_file_like(path, asked, earlier, read_table), quiet)
}

# The result of use_file() with its notes, or all the questions that it raises.
use_file_like <- function(path, asked, earlier, use) {
  check_path(path)
  read <- function(asked) with_notes(use_file(path, asked, use))
  opening <- paste0("read_demand(", deparse1(path))
  read_like(\(asked) with_questions(read, asked, opening), asked, earlier)
}

# Calls use(table, asked) while the file's decoded copy, if any, still exists.
# The kind of file is told from its first bytes, since names mislead.
use_file <- function(path, asked, use) {
  path <- check_path(path)
  bytes <- with_file_errors(readBin(path, "raw", 4), "read", path)
  kind <- paste(bytes, collapse = "")
  if (kind == "50415231") {
    table <- find_table(list(parquet_source(path)), asked)
  } else if (kind %in% c("504b0304", "d0cf11e0")) {
    table <- find_sheet(path, kind == "504b0304", asked)
  } else {
    decoded <- tempfile()
    on.exit(unlink(decoded))
    plain <- decode_text(path, decoded, asked)
    table <- find_table(text_sources(plain, path, asked), asked)
  }
  in_table(use(table, asked))
}

# Marks an error as coming from a table whose layout was found.
in_table <- function(expr) {
  tryCatch(expr, lumpy_error = function(e) stop(replace(e, "in_table", TRUE)))
}

# A frame of which all was said is read in silence, unless there are notes.
read_frame <- function(data, asked, earlier = NULL, quiet = FALSE) {
  check_tsibble(data)
  asked <- with_reading(asked, frame_reading(data, asked))
  told <- lengths(asked[c("item", "time", "quantity", "period")]) > 0
  read <- function(asked) {
    with_notes({
      table <- find_table(list(frame_source(data)), asked)
      in_table(read_table(table, asked))
    })
  }
  opening <- paste0("as_demand(", frame_code())
  earlier <- earlier[!names(earlier) %in% c(file_arguments, "skip")]
  read_like(\(asked) with_questions(read, asked, opening), asked, earlier) |>
    announce(quiet || all(told))
}

# The periods between those of a tsibble of every second month are not zeros.
check_tsibble <- function(data) {
  steps <- if (inherits(data, "tbl_ts")) unlist(unclass(attr(data, "interval")))
  steps <- steps[names(steps) %in% c(period_choices, "unit")]
  if (any(steps > 1 & names(steps) != "day")) {
    abort_lumpy(c(
      "The tsibble's times are {max(steps)} periods apart.",
      i = "Number its periods 1, 2, 3; or, if those between had no demand, pass
           a plain data frame."
    ), "ambiguous")
  }
}

# The code by which the user passed this frame, if it is short.
frame_code <- function() {
  frame <- entry_frame()
  passed <- intersect(c("data", "new_data", "actual", "x"), names(frame))
  code <- if (length(passed) > 0) {
    eval(call("substitute", as.name(passed[1])), frame)
  }
  short <- is.language(code) && nchar(deparse1(code)) < 80
  if (short) deparse1(code) else "data"
}

announce <- function(read, quiet = FALSE) {
  found <- read$value
  if (!quiet || length(read$notes) > 0) {
    report_reading(found$catalogue, found$table, read$notes)
  }
  found$catalogue
}

# What a tsibble or a grouped frame says about its own columns.
frame_reading <- function(data, asked) {
  tsibble <- inherits(data, "tbl_ts")
  time <- asked$time %||% if (tsibble) as.vector(attr(data, "index"))
  groups <- names(attr(data, if (tsibble) "key" else "groups"))
  groups <- setdiff(groups, ".rows")
  keys <- setdiff(groups, time)
  measures <- setdiff(names(data), c(groups, time))
  list(
    item = if (length(keys) > 0) keys else if (tsibble) FALSE,
    keep_key = if (is.null(asked$item) && length(keys) > 0) TRUE,
    in_frame = TRUE, time = time,
    quantity = if (tsibble && length(measures) == 1) measures
  )
}

# A catalogue from anything that needs no further arguments.
to_demand <- function(x, arg = "x") {
  check_is_data(x, arg)
  if (is_demand(x)) {
    return(check_demand(x))
  }
  if (is.data.frame(x)) {
    return(read_frame(x, check_asked()))
  }
  read_matrix(x, arg)
}

check_is_data <- function(x, arg) {
  if (missing(x) || !(is_demand(x) || is.data.frame(x) || is_series_like(x))) {
    abort_argument(
      x, arg, "a catalogue, a data frame, or a numeric vector or matrix",
      "A file is read with {.fn read_demand}."
    )
  }
}
