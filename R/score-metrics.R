#' Measures of forecast accuracy
#'
#' @description
#' These functions measure the error of any forecasts against actual demand.
#' They take plain vectors, or matrices with a column for each item.
#'
#' ```r
#' history <- c(0, 4, 0, 0, 0, 7, 0, 2)
#' metric_rmsse(actual = c(0, 0, 3), forecast_hes(history, h = 3), history)
#' ```
#'
#' On sparse demand, a forecast of zero tends to have the best MAE, MASE and
#' MMR. Choose methods by squared errors or by pinball loss instead.
#'
#' @details
#' In the formulas, `e` is the error `forecast - actual`, and `b` is the error
#' of the baseline.
#'
#' | measure | formula | range | best |
#' |---|---|---|---|
#' | `metric_mae()` | `mean(abs(e))` | 0 up | 0 |
#' | `metric_mase()` | `mean(abs(e)) / mean(abs(diff(history)))` | 0 up | 0 |
#' | `metric_bias()` | `mean(e) / mean(abs(diff(history)))` | any | 0 |
#' | `metric_rmsse()` | `sqrt(mean(e^2) / mean(diff(history)^2))` | 0 up | 0 |
#' | `metric_mmr()` | `sum(abs(e)) / sum(actual)` | 0 up | 0 |
#' | `metric_pis()` | `sum(cumsum(e))`, periods in stock | any | 0 |
#' | `metric_pinball()` | `mean(pmax((1 - prob) e, -prob e))` | 0 up | 0 |
#' | `metric_crps()` | `mean(abs(d - actual) - abs(d - d2) / 2)` | 0 up | 0 |
#' | `metric_u2()` | `sqrt(sum(e^2) / sum(b^2))` | 0 up | under 1 |
#' | `metric_rgrmse()` | `exp(mean(log(abs(e / b))))` | above 0 | under 1 |
#' | `metric_pb()` | `100 * mean(abs(e) < abs(b))` | 0 to 100 | over 50 |
#'
#' In the continuous ranked probability score (CRPS), `d` and `d2` each run over
#' all of a period's `draws`, so it scores their empirical distribution.
#'
#' Periods in which a value is `NA` are left out, and so are those in which
#' `metric_rgrmse()` meets an error of exactly zero. A measure that would
#' divide by zero, as with a constant history, is `NA`. The history's changes
#' are those from one observed period to the next.
#'
#' MMR is the ratio of the mean absolute error to mean demand, RGRMSE is the
#' relative geometric root mean squared error, and PB is the percentage of
#' periods in which the forecast is better than the baseline. The column headed
#' MASE in the HES paper's tables is signed: it is `metric_bias()`.
#'
#' @param actual Numeric vector of what happened, or a numeric periods x items
#'   matrix.
#' @param forecast,baseline Numeric, of the shape of `actual`, or one value per
#'   item, or one value. For Theil's U2 the baseline is the previous period's
#'   demand.
#' @param history Numeric vector or matrix of the periods before `actual`, with
#'   the same items.
#' @param prob Number from 0 to 1: the probability of which `forecast` is the
#'   quantile.
#' @param draws Numeric matrix with a column for each draw, and a row for each
#'   value of `actual`, item after item. Or an array of periods x items x draws.
#' @inheritParams forecast_hes
#' @return A number, or one per column of a matrix.
#' @references
#' MASE: Hyndman and Koehler (2006). MMR: Kolassa and Schütz (2007). Periods in
#' stock: Wallström and Segerstedt (2010). CRPS: Gneiting and Raftery (2007).
#' U2, RGRMSE and percentage better as in Prestwich, Tarim, Rossi and Hnich
#' (2014), \doi{10.48550/arXiv.1307.6102}.
#' @examples
#' history <- c(0, 4, 0, 0, 0, 7, 0, 2)
#' actual <- c(0, 0, 3, 0)
#' hes <- forecast_hes(history, h = 4)
#' metric_mae(actual, hes)
#' metric_mase(actual, hes, history)
#' metric_bias(actual, hes, history)
#' metric_rmsse(actual, hes, history)
#' metric_mmr(actual, hes)
#' metric_pis(actual, hes)
#' metric_pinball(actual, 4, prob = 0.9)
#' metric_crps(actual, matrix(history, 4, 8, byrow = TRUE))
#' metric_u2(actual, hes, baseline = c(2, 0, 0, 3))
#' metric_rgrmse(actual, hes, forecast_tsb(history))
#' metric_pb(actual, hes, forecast_tsb(history))
#' @name metrics
NULL

#' @rdname metrics
#' @export
metric_mae <- function(actual, forecast, ...) {
  check_dots(...)
  e <- error_sums(actual, forecast)
  by_column(ratio(e$absolute, e$count), e)
}

#' @rdname metrics
#' @export
metric_mase <- function(actual, forecast, history, ...) {
  check_dots(...)
  e <- error_sums(actual, forecast)
  scale <- history_scales(history, actual)$absolute
  by_column(ratio(e$absolute, e$count * scale), e)
}

#' @rdname metrics
#' @export
metric_bias <- function(actual, forecast, history, ...) {
  check_dots(...)
  e <- error_sums(actual, forecast)
  scale <- history_scales(history, actual)$absolute
  by_column(ratio(e$error, e$count * scale), e)
}

#' @rdname metrics
#' @export
metric_rmsse <- function(actual, forecast, history, ...) {
  check_dots(...)
  e <- error_sums(actual, forecast)
  scale <- history_scales(history, actual)$squared
  by_column(sqrt(ratio(e$squared, e$count * scale)), e)
}

#' @rdname metrics
#' @export
metric_mmr <- function(actual, forecast, ...) {
  check_dots(...)
  e <- error_sums(actual, forecast)
  by_column(ratio(e$absolute, e$actual), e)
}

#' @rdname metrics
#' @export
metric_pis <- function(actual, forecast, ...) {
  check_dots(...)
  e <- error_sums(actual, forecast)
  by_column(replace(e$in_stock, e$count == 0, NA), e)
}

#' @rdname metrics
#' @export
metric_pinball <- function(actual, forecast, prob, ...) {
  check_dots(...)
  actual <- as_scored(actual, "actual")
  sums <- cpp_pinball(
    actual, as_matching(forecast, actual, "forecast"),
    check_probability(prob, "prob", open = FALSE), check_threads()
  )
  by_column(ratio(sums$loss, sums$count), list(items = colnames(actual)))
}

#' @rdname metrics
#' @export
metric_crps <- function(actual, draws, ...) {
  check_dots(...)
  actual <- as_scored(actual, "actual")
  sums <- cpp_crps(actual, as_draws(draws, actual), check_threads())
  by_column(ratio(sums$loss, sums$count), list(items = colnames(actual)))
}

#' @rdname metrics
#' @export
metric_u2 <- function(actual, forecast, baseline, ...) {
  check_dots(...)
  sums <- comparison_sums(actual, forecast, baseline)
  by_column(u2_of(sums), sums)
}

#' @rdname metrics
#' @export
metric_rgrmse <- function(actual, forecast, baseline, ...) {
  check_dots(...)
  sums <- comparison_sums(actual, forecast, baseline)
  by_column(rgrmse_of(sums), sums)
}

#' @rdname metrics
#' @export
metric_pb <- function(actual, forecast, baseline, ...) {
  check_dots(...)
  sums <- comparison_sums(actual, forecast, baseline)
  by_column(pb_of(sums), sums)
}

u2_of <- function(sums) sqrt(ratio(sums$squared, sums$baseline_squared))
rgrmse_of <- function(sums) exp(ratio(sums$log_ratio, sums$ratios))
pb_of <- function(sums) 100 * ratio(sums$better, sums$count)

by_column <- function(measure, sums) {
  stats::setNames(measure, sums$items)
}

error_sums <- function(actual, forecast) {
  actual <- as_scored(actual, "actual")
  forecast <- as_matching(forecast, actual, "forecast")
  sums <- cpp_errors(actual, forecast, check_threads())
  c(sums, list(items = colnames(actual)))
}

comparison_sums <- function(actual, forecast, baseline) {
  actual <- as_scored(actual, "actual")
  sums <- cpp_comparison(
    actual, as_matching(forecast, actual, "forecast"),
    as_matching(baseline, actual, "baseline"), check_threads()
  )
  c(sums, list(items = colnames(actual)))
}

history_scales <- function(history, actual) {
  history <- as_scored(history, "history")
  check_same_items(history, actual, "history", item_count(history))
  cpp_scales(history, NROW(history), check_threads())
}

as_scored <- function(x, arg) {
  x <- as_values(x, arg)
  check_not_huge(x, arg)
  x
}

as_matching <- function(x, actual, arg) {
  x <- as_scored(x, arg)
  if (is.matrix(x) && length(x) > 1) {
    check_same_items(x, actual, arg, ncol(x))
    fits <- nrow(x) %in% c(1, NROW(actual))
  } else if (is.matrix(actual) && ncol(actual) > 1 && length(x) > 1) {
    check_same_items(t(x), actual, arg, length(x))
    fits <- TRUE
  } else {
    fits <- length(x) %in% c(1, length(actual))
  }
  if (!fits) {
    abort_lumpy(c(
      "{.arg {arg}} must have one period, or as many as {.arg actual}.",
      x = "It has {NROW(x)}, and {.arg actual} has {NROW(actual)}."
    ))
  }
  x
}

# Checks the draws, and reshapes them to a row for each value of `actual`.
as_draws <- function(draws, actual) {
  if (missing(draws) || !is_plain_number(draws)) {
    abort_argument(draws, "draws", "a numeric matrix")
  }
  shape <- utils::head(dim(draws), -1)
  rows <- prod(shape)
  cells <- c(NROW(actual), NCOL(actual))
  if (rows != length(actual) || length(shape) > 1 && any(shape[1:2] != cells)) {
    abort_lumpy(c(
      "{.arg draws} must have a row for each value of {.arg actual}.",
      x = "Its size is {paste(dim(draws) %||% length(draws), collapse = ' x ')},
           and {.arg actual} is {cells[1]} x {cells[2]}."
    ))
  }
  if (length(shape) == 2) {
    items <- matrix(0, 0, shape[2], dimnames = list(NULL, dimnames(draws)[[2]]))
    check_same_items(items, actual, "draws", shape[2])
  }
  as_scored(matrix(draws, rows), "draws")
}

check_same_items <- function(x, actual, arg, n) {
  if (n != item_count(actual)) {
    abort_lumpy(c(
      "{.arg {arg}} must have the items of {.arg actual}.",
      x = "It has {with_commas(n)}, and {.arg actual} has
           {with_commas(item_count(actual))}."
    ))
  }
  differ <- which(colnames(x) != colnames(actual))
  if (length(differ) > 0) {
    abort_lumpy(c(
      "{.arg {arg}} must have the items of {.arg actual}, in the same order.",
      x = "It has {.val {colnames(x)[differ[1]]}} in place of
           {.val {colnames(actual)[differ[1]]}}."
    ))
  }
}
