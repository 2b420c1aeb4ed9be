# The user's expressions on a table's columns.

# A `filter` or `returns` is held as its expression and the values that this
# uses, with no environment, so that it can be saved or sent to a worker. If it
# lists the functions that are `allowed`, it sees nothing else of base R.
as_filter <- function(x, arg) {
  env <- if (rlang::is_quosure(x)) rlang::quo_get_env(x) else baseenv()
  expr <- rlang::quo_squash(x)
  if (inherits(expr, "lumpy_filter")) {
    return(expr)
  }
  if (!is.language(expr) && !rlang::is_bool(expr)) {
    abort_argument(
      expr, arg, "a condition on the table's columns",
      "Write it without quotes, as in {.code filter = Type == \"sale\"}."
    )
  }
  held_expression(expr, env)
}

held_expression <- function(expr, env) {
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

# `compute` as a named list of such expressions. The user writes a call of
# list(), or gives a list of expressions that are quoted.
as_computations <- function(x, arg) {
  env <- baseenv()
  if (rlang::is_quosure(x)) {
    env <- rlang::quo_get_env(x)
    x <- if (rlang::quo_is_call(x, "list")) {
      rlang::call_args(rlang::quo_squash(x))
    } else {
      tryCatch(rlang::eval_tidy(x), error = \(error) NA)
    }
  }
  if (is.null(x)) {
    return(NULL)
  }
  if (!rlang::is_bare_list(x) || !rlang::is_named(x)) {
    abort_argument(
      x, arg, "a list of named expressions",
      "Write it as {.code compute = list(net = Sold - Returned)}."
    )
  }
  lapply(x, function(expr) {
    if (inherits(expr, "lumpy_filter")) expr else held_expression(expr, env)
  })
}

# Combines a new `condition` with an existing filter, so that both must hold.
and_filter <- function(filter, condition) {
  if (is.null(condition) || is.null(filter) || isTRUE(filter$expr)) {
    return(condition)
  }
  filter$expr <- call("&", filter$expr, condition)
  filter
}
