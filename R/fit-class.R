# A fit: a catalogue, a method with its settings, and each item's last state.

fit_format <- 1L

# `window` is the number of periods that the start was taken from.
new_fit <- function(x, spec, window, threads) {
  state <- final_state(x$values, nrow(x), spec, threads, window)
  structure(
    list(
      format = fit_format, data = x, spec = spec, window = window,
      state = state
    ),
    class = "lumpy_fit"
  )
}

fit_status <- function(fit) {
  status <- rep("ok", ncol(fit$data))
  status[fit$spec$tuning$thin] <- "too thin to tune"
  status[fit$state$demands == 0] <- "no demand"
  status[fit$state$periods == 0] <- "no data"
  status
}

# The fit of some of the items.
slice_fit <- function(fit, items) {
  fit$data <- fit$data[, items]
  fit$state <- lapply(fit$state, `[`, items)
  fit$spec <- slice_factors(fit$spec, items)
  if (!is.null(fit$spec$tuning)) {
    fit$spec$tuning$thin <- which(items %in% fit$spec$tuning$thin)
  }
  fit
}

# Returns the fit in the current format.
check_fit <- function(fit, arg = "fit") {
  if (missing(fit) || !inherits(fit, "lumpy_fit")) {
    abort_argument(fit, arg, "a result of `fit_demand()`")
  }
  check_format(fit, "fit", fit_format)
  check_parts("fit", data = is_demand(fit[["data"]]))
  fit$data <- check_demand(fit$data)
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
  fit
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
