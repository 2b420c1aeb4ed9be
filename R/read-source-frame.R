# Data frames, and Parquet files by way of them.

# The names are row 1, so that a frame with a title still finds its header.
frame_source <- function(data, in_memory = TRUE) {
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
      trim_spaces(rlang::names2(columns)),
      matrix(as.character(unlist(top)), length(shown), length(columns))
    ),
    read = function(header, skipped, typed) {
      if (header > 1) {
        columns <- lapply(columns, vctrs::vec_slice, -seq_len(header - 1))
      }
      replace(unname(columns), skipped, list(NULL))
    },
    line = function(header) header - 1, unit = "Row",
    in_memory = in_memory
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
  frame_source(data, in_memory = FALSE)
}
