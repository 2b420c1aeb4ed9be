#' Forecast by aggregating over time
#'
#' @description
#' These methods forecast intermittent demand by first summing it into longer
#' periods, of which few are zero. ADIDA (the aggregate-disaggregate
#' intermittent demand approach) uses blocks as long as the mean interval
#' between demands, and smooths their totals. IMAPA (the intermittent multiple
#' aggregation prediction algorithm) averages that forecast over every block
#' length from 1 up to ADIDA's.
#'
#' ```r
#' forecast_adida(c(0, 4, 0, 0, 0, 7, 0, 2, 0, 0, 0), h = 3)
#' ```
#'
#' @details
#' The block length `L` is the position of the last demand divided by the number
#' of demands, rounded. Of `n` periods, the oldest `n %% L` are dropped. Simple
#' exponential smoothing starts from the first block, with the smoothing factor
#' in \[0.1, 0.3\] that has the least squared error, and its forecast is divided
#' by `L`. These are the definitions of Python's statsforecast; tsintermittent's
#' `imapa()` is a different method.
#'
#' In [fit_demand()], a period's fitted value comes from the blocks before its
#' own, but the block length and the factor are chosen from the whole history.
#'
#' @inheritParams forecast_hes
#' @inherit forecast_hes return
#' @references
#' ADIDA: Nikolopoulos, Syntetos, Boylan, Petropoulos and Assimakopoulos (2011).
#' IMAPA: Petropoulos and Kourentzes (2015).
#' @examples
#' y <- c(0, 4, 0, 0, 0, 7, 0, 2, 0, 0, 0)
#' forecast_adida(y)
#' forecast_imapa(y, h = 2)
#' @export
forecast_adida <- function(y, h = 1, threads = NULL, ...) {
  check_dots(...)
  forecast_by_spec(list(method = "adida"), y, h, threads)
}

#' @rdname forecast_adida
#' @export
forecast_imapa <- function(y, h = 1, threads = NULL, ...) {
  check_dots(...)
  forecast_by_spec(list(method = "imapa"), y, h, threads)
}
