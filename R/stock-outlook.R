# An outlook is what is known of each item's future, in the form from which the
# core builds its distributions: see src/outlooks.h.

# The outlook after the first `periods` rows, where the method has `state`. With
# `h`, each item has one from the start of each of h periods. Those start after
# `delay` periods.
item_outlooks <- function(values, periods, spec, state, threads, h = 1L,
                          delay = 0) {
  if (spec$method == "pooled") {
    posterior <- cpp_pooled_posteriors(
      values, periods, spec$model, delay, h, allow_avx2(), threads
    )
    return(list(model = spec$model, posterior = posterior))
  }
  outlook <- cpp_rate_outlook(values, periods, spec, state, threads)
  if (h > 1) lapply(outlook, rep, each = h) else outlook
}

fit_outlook <- function(fit, threads, ...) {
  x <- fit$data
  item_outlooks(x$values, nrow(x), fit$spec, fit$state, threads, ...)
}

one_outlook <- function(outlook, at) {
  if (is.null(outlook$posterior)) {
    return(lapply(outlook, `[`, at))
  }
  replace(outlook, "posterior", list(outlook$posterior[, at, drop = FALSE]))
}

# The quantiles that go with forecasts_ahead(), of each period alone: a row per
# probability, and a column per item and period.
quantiles_ahead <- function(fit, probs, h, threads = check_threads()) {
  cpp_quantiles(fit_outlook(fit, threads, h), 1, probs, threads)
}
