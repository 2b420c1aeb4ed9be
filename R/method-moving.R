#' Croston's method with moving averages
#'
#' @description
#' This variant of Croston's method uses moving averages in place of exponential
#' smoothing. The forecast is the mean size of the last `order` demands, divided
#' by the mean of the last `order` intervals between demands.
#'
#' ```r
#' forecast_ma(c(0, 4, 0, 0, 0, 7, 0, 2, 0, 0, 0), order = 2)
#' ```
#'
#' @details
#' It equals tsintermittent's `crost.ma()` with `w = order`. An item with fewer
#' than `order` demands uses those that it has, and one with none is forecast as
#' 0.
#'
#' @inheritParams forecast_hes
#' @param order One whole number: how many demands to average. Or two, for the
#'   `sizes` and for the `intervals`, in that order or by those names.
#' @inherit forecast_hes return
#' @examples
#' forecast_ma(c(0, 4, 0, 0, 0, 7, 0, 2, 0, 0, 0), order = 2)
#' @export
forecast_ma <- function(y, h = 1, order = 5, threads = NULL, ...) {
  check_dots(...)
  spec <- list(method = "ma", order = check_order(order))
  forecast_by_spec(spec, y, h, threads)
}

check_order <- function(order) {
  parts <- pmatch(names(order), c("sizes", "intervals"))
  order <- check_numbers(order, "order", 1, limits$periods, whole = TRUE)
  if (length(order) > 2) {
    abort_argument(order, "order", "one whole number, or two")
  }
  rep_len(if (identical(parts, 2:1)) rev(order) else order, 2)
}
