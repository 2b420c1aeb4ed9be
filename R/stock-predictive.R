# Each item's predictive distribution, in the form in which the core takes it:
# see src/model_forecasts.h.

# Those after the first `periods` rows, where the method has `state`. They start
# after `delay` periods, and serve for up to `ahead` more.
item_predictive <- function(x, periods, spec, state, threads, ahead,
                            delay = 0) {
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

# Were all coming multipliers 1. Each item has one from each of h periods. `y`
# is from core_demand().
ordinary_predictive <- function(x, y, periods, spec, state, threads, h,
                                delay = 0, ahead = h) {
  if (spec$method == "pooled") {
    posterior <- cpp_pooled_posteriors(
      y, periods, spec$model, delay, h, vector_bits(), threads
    )
    return(list(model = spec$model, posterior = posterior))
  }
  if (spec$method == "ma") {
    # The factors whose smoothing is as steady as those averages.
    spec[c("alpha", "beta")] <- 2 / (spec$order + 1)
  }
  found <- NULL
  if (spec$method == "function") {
    found <- function_results(x, periods, spec, state, ahead)
    spec <- spread_spec
    state <- cpp_smooth_state(y, periods, periods, spec, threads)
    state$rate <- found$rate
  }
  predictive <- cpp_rate_predictive(y, periods, spec, state, threads)
  predictive$results <- found$results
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

# The distribution of each item in each of h periods alone. `fit` need have only
# its `data`, `spec` and `state`, after so many `periods`.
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

# The quantiles that go with forecasts_ahead(), of each period alone: a row per
# probability, and a column per item and period.
quantiles_ahead <- function(fit, probs, h, threads = check_threads(), ...) {
  cpp_quantiles(period_predictive(fit, h, threads, ...), 1, probs, threads)
}
