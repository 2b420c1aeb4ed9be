# An outlook is what is known of each item's future, as the columns from which
# the core builds its distributions: see src/core/outlook.h.

# The outlook after the first `periods` rows, where the method has `state`.
item_outlooks <- function(values, periods, spec, state, threads) {
  if (spec$method == "pooled") {
    cpp_pooled_outlook(values, periods, spec$model, threads)
  } else {
    cpp_rate_outlook(values, periods, spec, state, threads)
  }
}

fit_outlook <- function(fit, threads) {
  item_outlooks(fit$data$values, nrow(fit$data), fit$spec, fit$state, threads)
}

# The distributions that go with forecasts_ahead(): the outlook of each of the
# next h periods alone. Periods vary fastest, then items.
outlooks_ahead <- function(fit, h, threads) {
  lapply(fit_outlook(fit, threads), rep, each = h)
}

# Their quantiles, as a matrix with a row per probability.
quantiles_ahead <- function(fit, probs, h, threads = check_threads()) {
  cpp_quantiles(outlooks_ahead(fit, h, threads), 1, probs, threads)
}
