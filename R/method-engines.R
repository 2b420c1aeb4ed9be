# The calls into the core that differ between kinds of method. Each works on
# the first `periods` rows of a matrix, so that a backtest copies nothing.

state_fields <- function(method) {
  own <- setdiff(method_info(method)$parts, c("alpha", "beta"))
  c(own, "idle", "rate", "demands", "periods")
}

# The spec, with whatever it leaves open learned from the data.
learn_spec <- function(values, periods, spec, threads) {
  if (spec$method == "pooled" && is.null(spec$model)) {
    spec$model <- learn_pooled(values, periods, threads)
  }
  if (!is.null(spec$tuning)) {
    spec <- tune_factors(values, periods, spec, threads)
  }
  spec
}

# The start may look at the first `window` periods.
final_state <- function(values, periods, spec, threads, window = periods) {
  state <- switch(method_info(spec$method)$engine,
    smoothing = cpp_smooth_state(values, periods, window, spec, threads),
    pooled = cpp_pooled_state(
      values, periods, spec$model, allow_avx2(), threads
    ),
    aggregation = cpp_aggregate_state(
      values, periods, spec$method == "imapa", allow_avx2(), threads
    )
  )
  state[state_fields(spec$method)]
}

fitted_values <- function(fit, threads) {
  values <- fit$data$values
  spec <- fit$spec
  switch(method_info(spec$method)$engine,
    smoothing = cpp_smooth_fitted(values, fit$window, spec, threads),
    pooled = cpp_pooled_fitted(values, spec$model, threads),
    aggregation = cpp_aggregate_fitted(
      values, spec$method == "imapa", allow_avx2(), threads
    )
  )
}

# The forecasts of the h periods after a state, as an h x items matrix. Nothing
# else may assume how a forecast changes with the horizon. Only a pooled `model`
# makes it change.
forecasts_ahead <- function(values, periods, spec, state, h, threads) {
  if (!is.null(spec$model) && h > 1) {
    return(
      cpp_pooled_forecasts(
        values, periods, spec$model, h, allow_avx2(), threads
      )
    )
  }
  forecasts <- if (h > 1) rep(state$rate, each = h) else state$rate
  dim(forecasts) <- c(h, length(state$rate))
  forecasts
}
