# The arguments `filter` and `returns`. Each is held as its expression and the
# values that this uses, with no environment, so that it can be saved or sent to
# a worker.

# From a quosure, or from an expression that uses only columns and base R.
as_filter <- function(x, arg) {
  if (is_filter(x)) {
    return(x)
  }
  env <- if (rlang::is_quosure(x)) rlang::quo_get_env(x) else baseenv()
  expr <- rlang::quo_squash(x)
  if (!is.language(expr) && !rlang::is_bool(expr)) {
    abort_argument(
      expr, arg, "a condition on the table's columns",
      "Write it without quotes, as in {.code filter = Type == \"sale\"}."
    )
  }
  names <- unique(all.names(expr))
  values <- lapply(stats::setNames(nm = names), function(name) {
    value <- tryCatch(get0(name, env), error = function(e) NULL)
    if (!identical(value, get0(name, baseenv()))) value
  })
  structure(
    list(expr = expr, values = Filter(Negate(is.null), values)),
    class = "lumpy_filter"
  )
}

is_filter <- function(x) {
  inherits(x, "lumpy_filter")
}

# A filter that also asks for `condition`.
and_filter <- function(filter, condition) {
  if (is.null(filter) || isTRUE(filter$expr)) {
    return(condition)
  }
  filter$expr <- call("&", filter$expr, condition)
  filter
}

# The positions of the columns that a filter may use.
filter_columns <- function(filter, names) {
  words <- function(e) {
    if (is.call(e)) lapply(as.list(e), words) else as.character(e)
  }
  which(names %in% unlist(words(filter$expr)) & nzchar(names))
}

# Which of `size` rows a filter keeps. As in dplyr, NA leaves a row out.
filter_rows <- function(filter, arg, columns, size, names) {
  kept <- tryCatch(
    rlang::eval_tidy(
      filter$expr, columns, list2env(filter$values, parent = baseenv())
    ),
    error = function(e) {
      abort_columns(
        c("{.arg {arg}} cannot be applied.", x = "{conditionMessage(e)}"),
        names, "Put a name with spaces between backticks.", "argument"
      )
    }
  )
  if (!is.logical(kept) || !length(kept) %in% c(1, size)) {
    abort_argument(kept, arg, "TRUE or FALSE for each row")
  }
  rep_len(kept & !is.na(kept), size)
}
