# The calls into the core that differ between kinds of method. Each works on
# the first `periods` rows of a catalogue, so that a backtest copies nothing.

state_fields <- function(method) {
  own <- setdiff(method_info(method)$parts, c("alpha", "beta"))
  last <- switch(method, auto = "choice", pooled = "dormant")
  c(own, "idle", "rate", "demands", "periods", last)
}

# Completes a method's spec with what must be learned from the data: seasons and
# events, the pooled model, and tuned factors.
learn_spec <- function(x, periods, spec, threads) {
  if (sees_catalogue(spec[["forecaster"]])) {
    for (k in seq_along(spec[["members"]])) {
      spec$members[[k]] <- learn_spec(x, periods, spec$members[[k]], threads)
      spec$members[[k]]$window <- periods
    }
    return(spec)
  }
  spec$pattern <- learn_pattern(x, periods, spec, threads)
  if (spec$method == "pooled" && is.null(spec$model)) {
    spec <- learn_pooled(x, periods, spec, threads)
  }
  if (!is.null(spec$tuning)) {
    spec <- tune_factors(x, periods, spec, threads)
  }
  spec
}

# Carries a spec over to a longer history. Only the closed days are updated.
extend_spec <- function(x, periods, spec) {
  spec$pattern <- with_closed_days(spec$pattern, x, periods)
  spec
}

# Each item's state after `periods` periods. Initial values are estimated from
# the first `window` periods. The state is seasonally adjusted: it describes a
# period whose multiplier is 1. For `ahead`, see function_state().
final_state <- function(x, periods, spec, threads, window = periods,
                        ahead = NULL) {
  y <- core_demand(x, spec$pattern, periods)
  if (is_called(spec$method)) {
    return(function_state(x, y, periods, spec, threads, ahead))
  }
  state <- switch(method_info(spec$method)$engine,
    smoothing = cpp_smooth_state(y, periods, window, spec, threads),
    auto = auto_state(y, periods, window, spec, threads),
    moving = cpp_moving_state(y, periods, spec$order, threads),
    pooled = cpp_pooled_state(
      y, periods, spec$model, item_shifts(spec$effects, x), vector_bits(),
      threads
    ),
    aggregation = cpp_aggregate_state(
      y, periods, spec$method == "imapa", vector_bits(), threads
    )
  )
  state[state_fields(spec$method)]
}

fitted_values <- function(fit, threads) {
  spec <- fit$spec
  y <- core_demand(fit$data, spec$pattern, nrow(fit$data))
  switch(method_info(spec$method)$engine,
    smoothing = cpp_smooth_fitted(y, fit$window, spec, threads),
    auto = by_choice(fit$state$choice, spec, function(spec) {
      cpp_smooth_fitted(y, fit$window, spec, threads)
    }),
    "function" = function_fitted(fit$data, spec),
    moving = cpp_moving_fitted(y, spec$order, threads),
    pooled = cpp_pooled_fitted(
      y, spec$model, item_shifts(spec$effects, fit$data), threads
    ),
    aggregation = cpp_aggregate_fitted(
      y, spec$method == "imapa", vector_bits(), threads
    )
  )
}

# The forecasts of the h periods after a state, as an h x items matrix. Other
# code must not assume that forecasts are the same at every horizon: with a
# pooled `model`, a user's function or a `pattern`, they are not.
forecasts_ahead <- function(x, periods, spec, state, h, threads) {
  y <- core_demand(x, spec$pattern, periods, h)
  if (!is.null(spec$model) && h > 1) {
    forecasts <- cpp_pooled_forecasts(
      y, periods, spec$model, item_shifts(spec$effects, x), h, vector_bits(),
      threads
    )
  } else if (!is.null(spec$forecaster) && h > 1) {
    forecasts <- function_results(x, periods, spec, state, h, FALSE)$means
  } else {
    forecasts <- if (h > 1) rep(state$rate, each = h) else state$rate
    if (!is.matrix(forecasts)) dim(forecasts) <- c(h, length(state$rate))
  }
  multipliers <- multiplier_matrix(y, periods, h, threads)
  if (is.null(multipliers)) forecasts else forecasts * multipliers
}
