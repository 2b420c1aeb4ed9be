# A fit: a catalogue, a method with its settings, and each item's last state.

fit_format <- 6L

# The method's initial values are estimated from the first `window` periods.
new_fit <- function(x, spec, window, threads) {
  state <- final_state(x, nrow(x), spec, threads, window)
  structure(
    list(
      format = fit_format, data = x, spec = spec, window = window,
      state = state
    ),
    class = "lumpy_fit"
  )
}

fit_forecasts <- function(fit, h, threads = check_threads()) {
  forecasts_ahead(fit$data, nrow(fit$data), fit$spec, fit$state, h, threads)
}

fit_status <- function(fit) {
  status <- rep("ok", ncol(fit$data))
  status[fit$spec$tuning$thin] <- "too thin to tune"
  status[stale_items(fit$data)] <- "stale"
  status[fit$state$demands == 0] <- "no demand"
  status[is.na(fit$state$rate)] <- "failed"
  status[fit$state$periods == 0] <- "no data"
  status
}

# How many periods count as recent.
latest_periods <- function(x) {
  max(3, nrow(x) %/% 10)
}

# Items not observed recently.
stale_items <- function(x) {
  last <- utils::tail(seq_len(nrow(x)), latest_periods(x))
  unseen <- which(is.na(submatrix(x$values, nrow(x))))
  unseen[colSums(!is.na(submatrix(x$values, last, unseen))) == 0]
}

# The fit of some of the items. A method that sees the catalogue keeps the
# `whole` of it.
slice_fit <- function(fit, items) {
  if (sees_catalogue(fit$spec[["forecaster"]])) {
    fit$spec$whole <- fit$spec[["whole"]] %||% fit$data
  }
  fit$data <- fit$data[, items]
  fit$state <- lapply(fit$state, `[`, items)
  fit$spec <- slice_factors(fit$spec, items)
  if (!is.null(fit$spec$tuning)) {
    fit$spec$tuning$thin <- which(items %in% fit$spec$tuning$thin)
  }
  fit
}

# Validates a fit and returns it in the current format. An outdated pooled fit
# is made again, unless `model` is FALSE because the caller needs only the
# saved forecasts.
check_fit <- function(fit, arg = "fit", model = TRUE) {
  if (missing(fit) || !inherits(fit, "lumpy_fit")) {
    abort_argument(fit, arg, "a result of `fit_demand()`")
  }
  check_format(fit, "fit", fit_format)
  check_parts("fit", data = is_demand(fit[["data"]]))
  fit$data <- check_demand(fit$data)
  n <- ncol(fit$data)
  if (fit$format < fit_format) {
    fit <- upgrade_fit(fit)
  }
  spec <- fit[["spec"]]
  check_parts(
    "fit",
    method = spec$method %in% names(method_table()),
    alpha = is_factor_of(spec, "alpha", n),
    beta = is_factor_of(spec, "beta", n),
    init = identical(check_init(spec$init), spec$init),
    model = has_its_model(spec), covariates = has_its_covariates(spec),
    order = identical(
      spec$order, if (spec$method == "ma") check_order(spec$order)
    ),
    forecaster = has_its_function(spec),
    seen = is.null(spec$seen) || rlang::is_scalar_integerish(spec$seen, TRUE),
    season = is.null(spec$season) || rlang::is_bool(spec$season),
    pattern = is.null(spec$pattern) || is_pattern(spec$pattern),
    window = fit$window %in% seq_len(nrow(fit$data)),
    tuning = is.null(spec$tuning) || is_tuning(spec$tuning, spec$method, n),
    state = is_state(fit$state, spec$method, n)
  )
  if (model && isTRUE(spec$outdated)) relearn(fit) else fit
}

has_its_model <- function(spec) {
  if (is.null(spec$model)) {
    return(spec$method != "pooled" || isTRUE(spec$outdated))
  }
  spec$method == "pooled" && is_pooled_model(spec$model)
}

has_its_covariates <- function(spec) {
  is.character(spec$covariates %||% "") && is.list(spec$effects %||% list()) &&
    all(vapply(spec$effects, is_effect, NA))
}

has_its_function <- function(spec) {
  if (!is_called(spec$method)) {
    return(is.null(spec$forecaster))
  }
  is_own_method(spec$forecaster) && rlang::is_string(spec$label) &&
    identical(check_seed(spec$seed), spec$seed)
}

# Up to format 5 the pooled filter's means were biased, so a fit is marked as
# outdated. Up to format 4 the model had other parameters, so it is dropped. Up
# to format 3 no layer of a pattern is `relative`, which needs no change.
upgrade_fit <- function(fit) {
  if (is.list(fit$spec) && identical(fit$spec$method, "pooled")) {
    if (fit$format < 5) fit$spec$model <- NULL
    fit$spec$outdated <- TRUE
    fit$state$dormant <- numeric(ncol(fit$data))
  }
  replace(fit, "format", fit_format)
}

relearn <- function(fit) {
  if (!is.null(fit$spec$model)) {
    fit$spec$outdated <- NULL
    return(new_fit(fit$data, fit$spec, fit$window, check_threads()))
  }
  inform_lumpy(c(
    "This fit is of an earlier pooled model, so the model is learned again from
     its catalogue.",
    i = "To do that only once, fit {.code fit$data} anew and save the result."
  ))
  x <- fit$data
  fit$spec$outdated <- NULL
  spec <- learn_spec(x, nrow(x), fit$spec, check_threads())
  new_fit(x, spec, fit$window, check_threads())
}

is_factor_of <- function(spec, name, n) {
  x <- spec[[name]]
  used <- name %in% method_factors(spec$method)
  is.double(x) && length(x) %in% c(1, n) &&
    all(if (used) x >= 0 & x <= 1 else is.na(x))
}

is_tuning <- function(tuning, method, n) {
  by_lead_time <- identical(tuning$loss, "lead_time")
  # Rebuilding the tuning spec runs the checks of fit_demand()'s arguments.
  remade <- tuning_spec(
    tuning$tune, tuning$loss, tuning$bounds,
    if (by_lead_time) tuning$lead_time, tuning$free
  )
  all(
    !is.null(remade), tuning$lead_time == remade$lead_time,
    length(tuning$lead_time) == 1,
    is.character(tuning$free), tuning$free %in% method_factors(method),
    is.integer(tuning$thin), cpp_is_within(tuning$thin, 1, n),
    !anyNA(tuning$thin)
  )
}

is_state <- function(state, method, n) {
  fields <- state_fields(method)
  # A user's function may fail on any item.
  if (is_called(method)) state$rate[is.na(state$rate)] <- 0
  identical(names(state), fields) && all(lengths(state) == n) &&
    all(vapply(fields, is_state_field, logical(1), state)) &&
    all(state$choice %in% seq_along(auto_methods))
}

# The rate may be NA only for an item with no observed period. Estimates such as
# the size may be NA only where the rate is not positive. The upper limits leave
# room for rounding.
is_state_field <- function(field, state) {
  x <- state[[field]]
  most <- if (field == "probability") 1 + 1e-9 else 1e3 * limits$demand
  seen <- switch(field,
    rate = state$periods,
    idle = ,
    demands = ,
    choice = ,
    dormant = ,
    periods = NULL,
    # Where "auto" chose SES, there is no size or interval.
    state$rate * ((state$choice %||% 2) > 1)
  )
  is.double(x) && cpp_is_within(x, 0, most) &&
    (!anyNA(x) || !is.null(seen) && all(seen[is.na(x)] == 0, na.rm = TRUE))
}
