#' Forecasts, states and fitted values of a fit
#'
#' @description
#' These functions get the results out of a fit. `forecast()` gives the
#' forecasts of the coming periods, and `tidy()` gives each item's estimates and
#' status. `fitted()` and `residuals()` give the one-step forecasts of the
#' history and their errors.
#'
#' ```r
#' fit <- fit_demand(sales)
#' forecast(fit, h = 3)
#' tidy(fit)
#' ```
#'
#' @param object,x A `lumpy_fit` from [fit_demand()].
#' @param n Whole number: the most items to print.
#' @inheritParams forecast_hes
#' @return
#' `forecast()` gives a tibble of `item`, any keys, `method`, `period` and
#' `forecast`, the average demand expected in that period. `period` is a date
#' if the catalogue has dates, and otherwise an integer.
#'
#' `tidy()` gives one row per item: `item`, any keys, `method` (for `"auto"`,
#' the item's own), `alpha` and `beta` (`NA` where the method has no such
#' factor), the parts of the state that the method uses (`size`, `interval`,
#' `probability`, `level`, or the aggregation methods' `block` length), `idle`
#' (periods since the last demand), `rate` (the next period's forecast) and
#' `status`. With a season, events or stock-outs, the state is adjusted to an
#' ordinary period, and `idle` leaves out periods in which almost no demand was
#' expected.
#'
#' | status | meaning |
#' |---|---|
#' | `"ok"` | an ordinary forecast |
#' | `"no demand"` | only zeros |
#' | `"no data"` | no period was observed |
#' | `"stale"` | unobserved for 3 periods, or the history's last tenth if more |
#' | `"too thin to tune"` | too little demand to tune, so default factors |
#' | `"failed"` | a [function][lumpy-functions] gave no forecast |
#'
#' `summary()` gives the range and quartiles of those numbers over the items.
#'
#' `fitted()` gives the periods x items matrix of one-step-ahead forecasts,
#' computed when asked for, and `residuals()` gives demand minus those. With
#' `init = "first"` they are `NA` until the method has started. Otherwise the
#' fitted values of the built-in methods have seen the whole history, through
#' their initial values, and through any tuned factors, pooled model and
#' seasons. So judge a method with [backtest()], and not by its residuals.
#' @examples
#' parts <- cbind(bolt = c(0, 2, 0, 1, 0), seal = c(5, 0, 0, 0, 0), new = 0)
#' fit <- fit_demand(parts)
#' fit
#' forecast(fit, h = 2)
#' tidy(fit)
#' fitted(fit)
#' residuals(fit)
#' @export
forecast.lumpy_fit <- function(object, h = 1, ...) {
  check_dots(...)
  object <- check_fit(object, "object", model = FALSE)
  h <- check_horizon(h)
  x <- object$data
  check_cells(c(h, ncol(x), 4), "Use a smaller {.arg h}.")
  forecasts <- fit_forecasts(object, h)
  dim(forecasts) <- NULL # as.vector() would copy them.
  item_frame(
    x,
    method = method_name(object$spec), period = future_periods(x, h),
    forecast = forecasts, each = h
  )
}

#' @rdname forecast.lumpy_fit
#' @export
tidy.lumpy_fit <- function(x, ...) {
  check_dots(...)
  x <- check_fit(x, "x", model = FALSE)
  hidden <- c("demands", "periods", "choice", "dormant")
  state <- x$state[setdiff(names(x$state), hidden)]
  method <- method_name(x$spec)
  beta <- x$spec$beta
  if (x$spec$method == "auto") {
    method <- auto_methods[x$state$choice]
    beta <- ifelse(method == "ses", NA_real_, beta)
  }
  state$idle <- as.integer(state$idle)
  state$rate <- as.vector(fit_forecasts(x, 1))
  item_frame(
    x$data,
    method = method, alpha = x$spec$alpha, beta = beta, !!!state,
    status = fit_status(x)
  )
}

#' @rdname forecast.lumpy_fit
#' @export
fitted.lumpy_fit <- function(object, threads = NULL, ...) {
  check_dots(...)
  object <- check_fit(object, "object")
  label_matrix(fitted_values(object, check_threads(threads)), object$data)
}

#' @rdname forecast.lumpy_fit
#' @export
residuals.lumpy_fit <- function(object, threads = NULL, ...) {
  object <- check_fit(object, "object")
  one_step <- fitted(object, threads = threads, ...)
  errors <- as.matrix(object$data) - one_step
  errors[is.na(errors)] <- NA
  errors
}

#' @rdname forecast.lumpy_fit
#' @export
summary.lumpy_fit <- function(object, ...) {
  state <- tidy(object, ...)
  summary(state[intersect(names(state), c(state_parts, "idle", "rate"))])
}
