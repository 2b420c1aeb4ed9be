# Each item's predictive distribution, in the form in which the core takes it:
# see src/model_forecasts.h.

# The predictive distributions after the first `periods` periods, when the
# method has `state`. They describe demand that starts `delay` periods later,
# for up to `ahead` periods.
item_predictive <- function(x, periods, spec, state, threads, ahead,
                            delay = 0) {
  check_has_totals(spec, whole_periods(ahead))
  ahead <- whole_periods(ahead) + delay
  y <- core_demand(x, spec$pattern, periods, max(ahead))
  predictive <- ordinary_predictive(
    x, y, periods, spec, state, threads, 1L, delay, ahead
  )
  if (is.list(y)) {
    predictive$multipliers <- y$multipliers
    predictive$skip <- as.double(periods + delay)
  }
  c(predictive, bits = vector_bits())
}

whole_periods <- function(times) {
  ceiling(pmax(1, times, na.rm = TRUE))
}

# The predictive distributions before seasons and events are applied, as if all
# coming multipliers were 1. Each item has h of them, one starting in each of
# the next h periods. `y` is from core_demand().
ordinary_predictive <- function(x, y, periods, spec, state, threads, h,
                                delay = 0, ahead = h) {
  if (spec$method == "pooled") {
    posterior <- cpp_pooled_posteriors(
      y, periods, spec$model, item_shifts(spec$effects, x), delay, h,
      vector_bits(), threads
    )
    return(list(model = spec$model, posterior = posterior))
  }
  if (spec$method == "ma") {
    # The smoothing factors that give the same variance as a moving average of
    # this order.
    spec[c("alpha", "beta")] <- 2 / (spec$order + 1)
  }
  found <- NULL
  fractional <- is_stored(spec$forecaster) && isTRUE(spec$forecaster$fractional)
  if (is_called(spec$method)) {
    found <- function_results(x, periods, spec, state, ahead)
    spec <- spread_spec
    state <- cpp_smooth_state(y, periods, periods, spec, threads)
    state$rate <- found$rate
  }
  predictive <- cpp_rate_predictive(y, periods, spec, state, threads)
  predictive$results <- found$results
  # Rounding would move stored quantiles.
  if (fractional) predictive$whole[] <- 0
  if (h > 1) predictive <- lapply(predictive, rep, each = h)
  if (!is.null(found)) {
    predictive$delay <- rep_len(delay + seq_len(h) - 1, h * ncol(x))
  }
  predictive
}

fit_predictive <- function(fit, threads, ahead = 1, ...) {
  x <- fit$data
  item_predictive(x, nrow(x), fit$spec, fit$state, threads, ahead, ...)
}

# The predictive distribution of each item's demand in each single one of the
# next h periods. `fit` need have only its `data`, `spec` and `state`, as they
# were after the first `periods` periods.
period_predictive <- function(fit, h, threads, periods = nrow(fit$data)) {
  y <- core_demand(fit$data, fit$spec$pattern, periods, h)
  predictive <- ordinary_predictive(
    fit$data, y, periods, fit$spec, fit$state, threads, h
  )
  predictive$multiplier <- as.vector(multiplier_matrix(y, periods, h, threads))
  predictive
}

one_predictive <- function(predictive, at) {
  each <- setdiff(names(predictive), "model")
  replace(predictive, each, lapply(predictive[each], function(part) {
    if (is.matrix(part)) part[, at, drop = FALSE] else part[at]
  }))
}

# The quantiles of each single period's demand, to go with forecasts_ahead().
# There is a row per probability, and a column per item and period.
quantiles_ahead <- function(fit, probs, h, threads = check_threads(), ...) {
  cpp_quantiles(period_predictive(fit, h, threads, ...), 1, probs, threads)
}
