# A source is a table of any origin, as the later steps see it:
#   top       a character matrix of its first rows, the header among them;
#   read      function(header, skipped, typed): the columns below row `header`,
#             with NULL for those in `skipped`. Columns in `typed` may come back
#             as numbers or dates; from a file, the others are text;
#   line      function(header): the line before the first row of those columns;
#   unit      what a user calls a line;
#   decimal   the decimal mark to assume where the numbers do not tell.

top_rows <- function(options) {
  (options$skip %||% 0) + 300
}

check_path <- function(path, arg = "path") {
  path <- path.expand(check_string(path, arg))
  if (!file.exists(path) || dir.exists(path)) {
    abort_lumpy("There is no file {.file {path}}.", "file")
  }
  path
}

# The kind of file is told from its first bytes, since names mislead.
# `use` gets the table while its decoded copy, if any, still exists.
read_file <- function(path, options, use = read_table) {
  path <- check_path(path)
  options$notes <- new_notes()
  bytes <- with_file_errors(readBin(path, "raw", 4), "read", path)
  kind <- paste(bytes, collapse = "")
  if (kind == "50415231") {
    table <- find_table(list(parquet_source(path)), options)
  } else if (kind %in% c("504b0304", "d0cf11e0")) {
    table <- find_sheet(path, kind == "504b0304", options)
  } else {
    decoded <- tempfile()
    on.exit(unlink(decoded))
    plain <- decode_text(path, decoded, options)
    table <- find_table(text_sources(plain, path, options), options)
  }
  use(table, options)
}

read_frame <- function(data, options) {
  options$notes <- new_notes()
  options$in_memory <- TRUE
  if (inherits(data, "tbl_ts")) {
    options <- tsibble_options(data, options)
  }
  groups <- attr(data, if (inherits(data, "tbl_ts")) "key" else "groups")
  groups <- setdiff(names(groups), c(".rows", options$time))
  if (is.null(options$item) && length(groups) > 0) {
    options$item <- groups
    options$keep_key <- TRUE
  }
  told <- lengths(options[c("item", "time", "quantity", "period")]) > 0
  options$quiet <- options$quiet %||% all(told)
  read_table(find_table(list(frame_source(data)), options), options)
}

tsibble_options <- function(data, options) {
  keys <- setdiff(names(attr(data, "key")), ".rows")
  options$time <- options$time %||% as.vector(attr(data, "index"))
  options["item"] <- list(options$item %||% if (length(keys) == 0) FALSE)
  measures <- setdiff(names(data), c(keys, options$time))
  if (length(measures) == 1) {
    options$quantity <- options$quantity %||% measures
  }
  options
}

# The names are row 1, so that a frame with a title still finds its header.
frame_source <- function(data) {
  columns <- as.list(data)
  plain <- vapply(columns, function(x) {
    (is.atomic(x) && is.null(dim(x)) && !is.complex(x) && !is.raw(x)) ||
      inherits(x, "POSIXlt")
  }, logical(1))
  columns <- columns[plain]
  shown <- seq_len(min(nrow(data), 300))
  top <- lapply(columns, function(x) as_text(x[shown]))
  list(
    top = rbind(
      trim(rlang::names2(columns)),
      matrix(as.character(unlist(top)), length(shown), length(columns))
    ),
    read = function(header, skipped, typed) {
      if (header > 1) {
        columns <- lapply(columns, vctrs::vec_slice, -seq_len(header - 1))
      }
      replace(unname(columns), skipped, list(NULL))
    },
    line = function(header) header - 1, unit = "Row"
  )
}

# 64-bit codes keep their digits only with bit64; without it they are refused.
parquet_source <- function(path) {
  exact <- rlang::is_installed("bit64") &&
    "read_int64_type" %in% names(formals(nanoparquet::parquet_options))
  types <- if (exact) list(read_int64_type = "bit64::integer64")
  options <- do.call(nanoparquet::parquet_options, as.list(types))
  data <- nanoparquet::read_parquet(path, options = options) |>
    with_file_errors("read", path)
  frame_source(data)
}

# The first source with a layout. If none has, the first one's error.
find_table <- function(sources, options) {
  failure <- NULL
  for (source in sources) {
    if (is.function(source)) source <- source()
    layout <- try_lumpy(find_layout(source$top, options))
    if (!is_error(layout)) {
      return(list(source = source, layout = layout))
    }
    if (inherits(layout, "lumpy_error_ambiguous")) stop(layout)
    failure <- failure %||% layout
  }
  stop(failure)
}
