#' Forecast by aggregating over time
#'
#' ADIDA sums demand into blocks as long as the mean interval between demands,
#' so that few are empty, and smooths those. IMAPA averages that forecast over
#' every block length from 1 up to it.
#'
#' The block length `L` is the last demand's position over the number of
#' demands, rounded. The oldest `n %% L` periods are dropped. Simple exponential
#' smoothing starts from the first block, with the factor in \[0.1, 0.3\] that
#' has the least squared error, and its forecast is divided by `L`. These are
#' the definitions of Python's statsforecast; tsintermittent's `imapa()` is
#' another method.
#'
#' In [fit_demand()], a fitted value comes from the blocks before its own, with
#' the length and factor of the whole history.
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
