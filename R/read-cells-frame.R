# Data frames, and Parquet files by way of them.

# The names are row 1, so that a frame with a title still finds its header.
frame_source <- function(data, kind = "frame") {
  columns <- lapply(data, readable_column)
  dropped <- vapply(columns, is.null, logical(1))
  names <- as_text(rlang::names2(columns))
  if (any(dropped)) {
    add_note(
      "Left out, as not text, numbers or dates: ", quoted(names[dropped]), "."
    )
  }
  # A blank column in its place keeps the positions of the others.
  columns[dropped] <- list(rep(NA, nrow(data)))
  top <- text_rows(columns, min(nrow(data), 300))
  list(
    top = rbind(replace(names, dropped, ""), top), kind = kind,
    read = \(header, skipped, typed) rows_below(columns, header - 1, skipped),
    line = function(header) header - 1
  )
}

text_rows <- function(columns, n) {
  cells <- lapply(columns, function(x) as_text(x[seq_len(n)]))
  matrix(as.character(unlist(cells)), n, length(columns))
}

rows_below <- function(columns, row, skipped) {
  columns <- replace(unname(columns), skipped, list(NULL))
  if (row > 0) lapply(columns, `[`, -seq_len(row)) else columns
}

# A plain vector, or NULL.
readable_column <- function(x) {
  load_bit64(x)
  if (inherits(x, "POSIXlt")) {
    typed_times(x)$values
  } else if (is.null(dim(x)) && !is.complex(x) && !is.raw(x)) {
    if (is.list(x)) bytes_as_text(unclass(x)) else x
  }
}

# Parquet files and databases may hold text as bytes, padded with zeros. Other
# bytes, such as a UUID's, are spelt in hexadecimal. NULL for any other list.
bytes_as_text <- function(x) {
  if (!is.raw(Find(Negate(is.null), x))) {
    return(NULL)
  }
  id <- vctrs::vec_group_id(x)
  values <- x[!duplicated(id)]
  if (!all(vapply(values, \(b) is.raw(b) || is.null(b), logical(1)))) {
    return(NULL)
  }
  text <- vapply(values, function(bytes) {
    bytes <- as.raw(bytes)[seq_len(max(0, which(bytes != 0)))]
    control <- bytes < 0x20 & !bytes %in% charToRaw("\t\r\n")
    if (any(control)) NA_character_ else rawToChar(bytes)
  }, character(1))
  if (anyNA(text) || !all(validUTF8(text))) {
    text <- vapply(values, paste, character(1), collapse = "")
  }
  marked_utf8(text)[id]
}

# 64-bit codes keep their digits only with bit64; without it they are refused.
read_parquet <- function(path) {
  type <- if (rlang::is_installed("bit64")) "integer64" else "double"
  options <- nanoparquet::parquet_options(read_int64_type = type)
  data <- nanoparquet::read_parquet(path, options = options) |>
    with_file_errors("read", path)
  # A time with no zone is stored as in UTC, and would be shown in R's own.
  data[] <- lapply(data, function(x) {
    zoneless <- inherits(x, "POSIXct") && !any(nzchar(attr(x, "tzone")))
    if (zoneless) .POSIXct(as.double(x), "UTC") else x
  })
  # Unsigned 32-bit numbers come as signed ones.
  schema <- nanoparquet::read_parquet_schema(path)
  unsigned <- schema$name[schema$converted_type %in% "UINT_32"]
  for (name in intersect(unsigned, names(data))) {
    if (is.integer(data[[name]])) data[[name]] <- data[[name]] %% 2^32
  }
  data
}
