# A catalogue or a fit may have come from a file, or have been edited. These
# checks stand between it and the core. A new format is migrated here.

check_format <- function(x, what, current) {
  format <- if (is.list(x)) x[["format"]]
  if (!rlang::is_scalar_integerish(format, finite = TRUE) || format < 1) {
    abort_damaged(what, "format")
  }
  if (format > current) {
    abort_lumpy(c(
      "This {what} was saved by a newer version of lumpy.",
      x = "It has format {format}; this version reads up to format {current}.",
      i = "Update lumpy to open it."
    ), "format")
  }
}

abort_damaged <- function(what, part) {
  abort_lumpy(c(
    "This {what} is damaged: its {.field {part}} is not as lumpy left it.",
    i = "Make it again from the data."
  ), "format")
}

# Each argument in `...` is a test of the part that it is named for. They run
# in order, so a test may rely on the ones before it.
check_parts <- function(what, ...) {
  for (i in seq_len(...length())) {
    if (!isTRUE(tryCatch(...elt(i), error = function(e) FALSE))) {
      abort_damaged(what, ...names()[i])
    }
  }
}

check_demand <- function(x) {
  check_format(x, "catalogue", demand_format)
  values <- x[["values"]]
  fits <- function(part) is.null(part) || NROW(part) == ncol(values)
  check_parts(
    "catalogue",
    values = is.double(values) && is.matrix(values) && length(values) > 0 &&
      cpp_is_demand(values, check_threads()),
    calendar = is_calendar(x[["calendar"]]),
    items = fits(x$items) && is.character(x$items %||% ""),
    keys = fits(x$keys),
    extra = fits(x$extra)
  )
  invisible(x)
}

is_calendar <- function(x) {
  isTRUE(x$period %in% c(period_choices, "index")) &&
    isTRUE(is.finite(x$start)) && all(is.finite(x$ts)) &&
    inherits(x$start, if (is_dated(x)) "Date" else "integer")
}

check_fit <- function(fit, arg = "fit") {
  if (missing(fit) || !inherits(fit, "lumpy_fit")) {
    abort_argument(fit, arg, "a result of `fit_demand()`")
  }
  check_format(fit, "fit", fit_format)
  check_parts("fit", data = is_demand(fit[["data"]]))
  check_demand(fit$data)
  n <- ncol(fit$data)
  spec <- fit[["spec"]]
  check_parts(
    "fit",
    method = spec$method %in% names(method_table()),
    alpha = is_factor_of(spec, "alpha", n),
    beta = is_factor_of(spec, "beta", n),
    init = identical(check_init(spec$init), spec$init),
    model = spec$method != "pooled" || is_pooled_model(spec$model),
    window = fit$window %in% seq_len(nrow(fit$data)),
    tuning = is.null(spec$tuning) || is_tuning(spec$tuning, n),
    state = is_state(fit$state, state_fields(spec$method), n)
  )
  invisible(fit)
}

is_factor_of <- function(spec, name, n) {
  x <- spec[[name]]
  used <- name %in% method_factors(spec$method)
  is.double(x) && length(x) %in% c(1, n) &&
    all(if (used) x >= 0 & x <= 1 else is.na(x))
}

is_tuning <- function(tuning, n) {
  rlang::is_string(tuning$tune, c("item", "catalogue")) &&
    rlang::is_string(tuning$loss, losses) && is.character(tuning$free) &&
    is.integer(tuning$thin) && all(tuning$thin %in% seq_len(n))
}

is_state <- function(state, fields, n) {
  identical(names(state), fields) && all(lengths(state) == n) &&
    all(vapply(state, is.double, logical(1))) &&
    all(is.finite(state$rate) & state$rate >= 0 | state$periods == 0)
}
