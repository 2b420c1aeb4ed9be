# The ways in: from a file or from data in R, to a catalogue.

read_file <- function(path, asked) {
  announce(with_notes(use_file(path, asked, read_table)))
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
  use(table, asked)
}

# A frame of which all was said is read in silence, unless there are notes.
read_frame <- function(data, asked, quiet = FALSE) {
  asked <- with_reading(asked, frame_reading(data, asked))
  told <- lengths(asked[c("item", "time", "quantity", "period")]) > 0
  read <- with_notes(
    read_table(find_table(list(frame_source(data)), asked), asked)
  )
  announce(read, quiet || all(told))
}

announce <- function(read, quiet = FALSE) {
  found <- read$value
  if (!quiet || length(read$notes) > 0) {
    report_reading(found$catalogue, found$reading, found$unused, read$notes)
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
    keep_key = is.null(asked$item) && length(keys) > 0, time = time,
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
