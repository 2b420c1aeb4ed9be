#' Score a fit against what happened next
#'
#' @description
#' `accuracy()` compares a fit's forecasts with the demand in the periods after
#' its last, and gives the usual measures of forecast error.
#'
#' ```r
#' fit <- fit_demand(sales[1:36, ])
#' accuracy(fit, sales[37:48, ])
#' ```
#'
#' To compare several methods, or to score from several origins, use
#' [backtest()].
#'
#' @section Scores:
#' | column | meaning |
#' |---|---|
#' | `bias` | mean of forecast - actual, scaled as `mase` is |
#' | `mase` | mean absolute error scaled by the history's mean absolute change |
#' | `mmr` | total absolute error, divided by total demand |
#' | `u2` | root mean squared error, relative to that of the naive forecast |
#' | `rmsse` | root mean squared error scaled by the history's squared changes |
#' | `rate_rmsse` | the same for the error of average demand over the periods |
#' | `rmsse_m5` | the mean of each item's own root mean squared scaled error |
#' | `scored`, `unscored` | forecasts in, and left out of, the scaled measures |
#'
#' For stock, choose a method by `rate_rmsse`, since stock must cover the total
#' demand of several periods. A forecast of zero often has the best `mase` and
#' `mmr`.
#'
#' Every period is forecast from the origin. So is the naive forecast of `u2`,
#' which repeats the last observed demand. With one period, `u2` is the one-step
#' U2 of [metrics].
#'
#' Scaled measures are averaged over items, so that large items do not dominate.
#' For `rmsse`, each item's mean squared error is divided by its mean squared
#' change, and the root is taken after averaging. An item whose history never
#' changes has no scale: it is left out and counted, with one warning.
#'
#' `rmsse_m5` is the measure of the M5 competition, without its weights. It
#' takes the root for each item and origin before averaging, and its scale
#' starts at the item's first demand. On sparse demand that favours forecasts
#' that are too low, so it can name another winner than `rmsse`, which the true
#' mean minimises.
#'
#' @param object A `lumpy_fit` from [fit_demand()].
#' @param actual The path of a file, a data frame, a matrix or anything else
#'   that [update.lumpy_fit()] takes, with the periods after the fit's last. If
#'   it overlaps the fit's history, as a refreshed export does, only the later
#'   periods are scored.
#' @param by String: `"method"` for one row, or `"item"` for one per item.
#' @inheritParams forecast_hes
#' @return A tibble of `method` and the scores, after `item` and any keys if
#'   `by = "item"`.
#' @examples
#' parts <- cbind(bolt = c(0, 2, 0, 1, 0, 3), seal = c(5, 0, 0, 0, 4, 0))
#' fit <- fit_demand(parts[1:4, ])
#' accuracy(fit, parts[5:6, ])
#' accuracy(fit, parts[5:6, ], by = "item")
#' @export
accuracy.lumpy_fit <- function(object, actual, by = "method", threads = NULL,
                               ...) {
  check_dots(...)
  object <- check_fit(object, "object", model = FALSE)
  by <- check_choice(by, "by", c("method", "item"))
  x <- object$data
  threads <- check_threads(threads)
  actual <- actual_after(x, actual, "fit", threads)
  basis <- scoring_basis(x, nrow(x), actual, threads)
  terms <- score_terms(basis, fit_forecasts(object, nrow(actual)))
  warn_unscored(terms$unscored - terms$failed, demand_items(x))
  if (isTRUE(object$spec$seen > nrow(x))) warn_leakage()
  score_frame(
    list(method = method_name(object$spec)),
    if (by == "item") terms else lapply(terms, sum), if (by == "item") x
  )
}

# The demand in the periods after x's last, as periods x items. `what` has x.
actual_after <- function(x, actual, what, threads) {
  joined <- line_up(x, actual, "actual")
  later <- periods_after(x, joined, "actual")
  if (nrow(later) == 0) {
    abort_no_later(x, "actual")
  }
  if (ncol(later) > ncol(x)) {
    warn_lumpy(
      "{.arg actual} has {counted(ncol(later) - ncol(x), 'item')} that the
       {what} lacks, left out of the scores.", "unscored"
    )
  }
  marked <- with_later_marks(x, joined)
  later <- new_demand(later, x$calendar) |>
    with_marks_of(marked, seq_len(ncol(later)), nrow(x))
  actual <- unconstrained(later, 0, nrow(later), threads)
  actual[, seq_len(ncol(x)), drop = FALSE]
}
