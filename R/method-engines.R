# The calls into the core that differ between kinds of method. Each works on
# the first `periods` rows of a matrix, so that a backtest copies nothing.

state_fields <- function(method) {
  own <- setdiff(method_info(method)$parts, c("alpha", "beta"))
  c(own, "idle", "rate", "demands", "periods")
}

# The spec, with whatever it leaves open learned from the data.
learn <- function(values, periods, spec, threads) {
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
    pooled = cpp_pooled_state(values, periods, spec$model, threads),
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

# The columns from which the core builds each item's distribution: see
# src/core/outlook.h. Only methods that give a bare rate need `state`.
outlook <- function(values, periods, spec, state, threads) {
  if (spec$method == "pooled") {
    return(cpp_pooled_outlook(values, periods, spec$model, threads))
  }
  alpha <- replace(spec$alpha, is.na(spec$alpha), 0)
  # The periods of evidence behind the chance of a demand: HES's pseudocounts,
  # or the length of the average that smoothing is as steady as.
  memory <- if (!is.null(state$interval)) {
    replace(2 / spec$beta * state$interval + state$idle, is.na(state$size), Inf)
  } else if (!is.null(state$probability)) {
    (2 - spec$beta) / spec$beta
  } else {
    (2 - alpha) / alpha
  }
  cpp_rate_outlook(
    values, periods, state$rate, state$size %||% NA_real_, alpha, memory,
    threads
  )
}

fit_outlook <- function(fit, threads) {
  outlook(fit$data$values, nrow(fit$data), fit$spec, fit$state, threads)
}
