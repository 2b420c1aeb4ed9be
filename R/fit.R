#' Fit a method to every item of a catalogue
#'
#' @param x A [demand] object, or anything that [as_demand()] takes.
#' @param method String: a suffix of the [forecast_hes()] family.
#' @inheritParams forecast_hes
#' @return A `lumpy_fit`: see [forecast.lumpy_fit()].
#' @examples
#' fit_demand(c(0, 4, 0, 0, 0, 7, 0, 2, 0, 0, 0))
#' @export
fit_demand <- function(x, method = "hes", alpha = 0.1, beta = alpha,
                       init = "average", threads = NULL, ...) {
  check_dots(...)
  threads <- check_threads(threads)
  x <- to_demand(x)
  method <- check_method(method)
  spec <- method_spec(method, alpha, beta, init, ncol(x), demand_items(x))
  new_fit(x, spec, nrow(x), threads)
}

fit_format <- 1L

# `window` is the number of periods that the start was taken from.
new_fit <- function(x, spec, window, threads) {
  state <- final_state(x$values, nrow(x), window, spec, threads)
  structure(
    list(
      format = fit_format, data = x, spec = spec, window = window,
      state = state
    ),
    class = "lumpy_fit"
  )
}

state_fields <- function(method) {
  own <- setdiff(method_info(method)$parts, c("alpha", "beta"))
  c(own, "idle", "rate", "demands", "periods")
}

final_state <- function(values, periods, window, spec, threads) {
  state <- cpp_smooth_state(values, periods, window, spec, threads)
  state[state_fields(spec$method)]
}

fitted_values <- function(fit, threads) {
  cpp_smooth_fitted(fit$data$values, fit$window, fit$spec, threads)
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
  slice <- function(x) if (length(x) == 1) x else x[items]
  fit$data <- fit$data[, items]
  fit$state <- lapply(fit$state, `[`, items)
  fit$spec[c("alpha", "beta")] <- lapply(fit$spec[c("alpha", "beta")], slice)
  if (!is.null(fit$spec$tuning)) {
    fit$spec$tuning$thin <- which(items %in% fit$spec$tuning$thin)
  }
  fit
}
