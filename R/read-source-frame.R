# Data frames, and Parquet files by way of them.

# The names are row 1, so that a frame with a title still finds its header.
frame_source <- function(data, in_memory = TRUE) {
  columns <- lapply(data, readable_column)
  dropped <- vapply(columns, is.null, logical(1))
  names <- trim_spaces(rlang::names2(columns))
  # A blank column in its place keeps the positions of the others.
  columns[dropped] <- lapply(which(dropped), function(j) rep(NA, nrow(data)))
  shown <- seq_len(min(nrow(data), 300))
  top <- lapply(columns, function(x) as_text(x[shown]))
  list(
    top = rbind(
      replace(names, dropped, ""),
      matrix(as.character(unlist(top)), length(shown), length(columns))
    ),
    read = function(header, skipped, typed) {
      if (any(dropped)) {
        add_note(
          "Left out, as not text, numbers or dates: ", quoted(names[dropped]),
          "."
        )
      }
      if (header > 1) {
        columns <- lapply(columns, vctrs::vec_slice, -seq_len(header - 1))
      }
      replace(unname(columns), skipped, list(NULL))
    },
    line = function(header) header - 1, unit = "Row",
    in_memory = in_memory
  )
}

# A plain vector, or NULL.
readable_column <- function(x) {
  load_bit64(x)
  if (inherits(x, "POSIXlt")) {
    x
  } else if (!is.null(dim(x))) {
    NULL
  } else if (is.list(x)) {
    bytes_as_text(unclass(x))
  } else if (is.atomic(x) && !is.complex(x) && !is.raw(x)) {
    x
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
parquet_source <- function(path) {
  type <- if (rlang::is_installed("bit64")) "integer64" else "double"
  options <- nanoparquet::parquet_options(read_int64_type = type)
  data <- nanoparquet::read_parquet(path, options = options) |>
    with_file_errors("read", path)
  # A time with no zone is stored as in UTC, and would be shown in R's own.
  data[] <- lapply(data, function(x) {
    zoneless <- inherits(x, "POSIXct") && !any(nzchar(attr(x, "tzone")))
    if (zoneless) .POSIXct(as.double(x), "UTC") else x
  })
  frame_source(data, in_memory = FALSE)
}
