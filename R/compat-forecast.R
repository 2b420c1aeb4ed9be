#' Hand one item's forecast to the forecast package
#'
#' @description
#' `as_forecast()` converts one item's forecast to the class that the forecast
#' package uses. The result works with `forecast::accuracy()`, `autoplot()`,
#' `tsCV()` and `checkresiduals()`.
#'
#' ```r
#' as_forecast(fit_demand(sales), h = 3, item = "SEAL-002")
#' ```
#'
#' @details
#' The prediction intervals are central quantiles of one period's demand, so
#' they are never negative. You need the forecast package to print or plot the
#' result, but not to make it.
#'
#' @inheritParams demand_quantiles
#' @param h Whole number: how many periods to forecast.
#' @param level Numeric vector: the intervals' coverage in percent, as the
#'   forecast package has it. Values all below 1 are taken as probabilities.
#' @param item String or whole number: the item, if the fit has several.
#' @return A list of class `forecast`.
#' @examplesIf requireNamespace("forecast", quietly = TRUE)
#' y <- ts(simulate_demand(periods = 48, seed = 1), 2020, frequency = 12)
#' as_forecast(fit_demand(y), h = 3)
#' errors <- forecast::tsCV(y[, 1], \(y, h) as_forecast(fit_demand(y), h))
#' @export
as_forecast <- function(fit, h = 1, level = c(80, 95), item = NULL, ...) {
  check_dots(...)
  fit <- check_fit(fit)
  h <- check_horizon(h)
  level <- sort(check_numbers(level, "level", 0, 100, open = TRUE))
  if (all(level < 1)) {
    level <- 100 * level
  }
  check_cells(c(h, length(level), 2), "Use fewer levels.")
  at <- pick_items(fit$data, item %||% seq_len(ncol(fit$data)), "item")
  check_one_item(at)
  named <- has_item_names(fit$data) || ncol(fit$data) > 1
  fit <- slice_fit(fit, at)
  x <- fit$data
  base <- ts_base(x$calendar)
  series <- function(values, after = 0) {
    stats::ts(values, base[1] + after / base[2], frequency = base[2])
  }
  bound <- function(probs) {
    bounds <- t(quantiles_ahead(fit, probs, h))
    series(
      matrix(bounds, h, dimnames = list(NULL, paste0(level, "%"))), nrow(x)
    )
  }
  structure(
    list(
      method = method_info(fit$spec$method)$label, model = fit, level = level,
      mean = series(as.vector(fit_forecasts(fit, h)), nrow(x)),
      lower = bound(0.5 - level / 200), upper = bound(0.5 + level / 200),
      x = series(as.vector(x$values)),
      series = if (named) demand_items(x) else "demand",
      fitted = series(as.vector(fitted(fit))),
      residuals = series(as.vector(residuals(fit)))
    ),
    class = "forecast"
  )
}

# The degrees of freedom that forecast::checkresiduals() takes off.
#' @exportS3Method forecast::modeldf
modeldf.lumpy_fit <- function(object, ...) { # nolint: object_name_linter.
  length(object$spec$tuning$free)
}

# The start and frequency of a `ts` on this calendar.
ts_base <- function(calendar) {
  months <- period_months[calendar$period]
  calendar$ts %||% if (!is.na(months)) {
    unname(c(month_number(calendar$start) / 12, 12 / months))
  } else if (is_dated(calendar)) {
    c(1, if (calendar$period == "day") 7 else 52)
  } else {
    c(calendar$start, 1)
  }
}
