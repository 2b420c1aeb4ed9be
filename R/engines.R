# The calls into the core that differ between kinds of method. Each works on
# the first `periods` rows of a matrix, so that a backtest copies nothing.

state_fields <- function(method) {
  own <- setdiff(method_info(method)$parts, c("alpha", "beta"))
  c(own, "idle", "rate", "demands", "periods")
}

# The spec, with whatever it leaves open learned from the data.
learn <- function(values, periods, spec, threads) {
  if (is.null(spec$tuning)) {
    return(spec)
  }
  tune_factors(values, periods, spec, threads)
}

# The start may look at the first `window` periods.
final_state <- function(values, periods, spec, threads, window = periods) {
  state <- switch(method_info(spec$method)$engine,
    smoothing = cpp_smooth_state(values, periods, window, spec, threads),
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
    aggregation = cpp_aggregate_fitted(
      values, spec$method == "imapa", allow_avx2(), threads
    )
  )
}
