#' Forecast a series, or each column of a matrix
#'
#' @description
#' These functions forecast intermittent demand by Hyperbolic-Exponential
#' Smoothing (HES), or by Croston's method and its variants. They take a numeric
#' vector or matrix, and return one.
#'
#' ```r
#' forecast_hes(c(0, 4, 0, 0, 0, 7, 0, 2, 0, 0, 0), h = 3)
#' ```
#'
#' A forecast is the average demand per period, and is the same for every later
#' period: 0.4 means about 4 units in 10 periods.
#'
#' @section Methods:
#' The methods keep smoothed estimates of the size `z` of a demand, the interval
#' `x` between demands and the probability `p` of a demand. They also count `k`,
#' the number of zero periods since the last demand. Each period updates these:
#'
#' * On a demand `y`: `z += alpha (y - z)`, `x += beta (k + 1 - x)`,
#'   `p += beta (1 - p)`, then `k = 0`.
#' * On a zero: `k += 1` and `p -= beta p`.
#' * On `NA`: nothing changes.
#'
#' | method | name | forecast |
#' |---|---|---|
#' | `hes` | Hyperbolic-Exponential Smoothing | `z / (x + beta k / 2)` |
#' | `croston` | Croston | `z / x` |
#' | `sba` | Syntetos-Boylan approximation | `(1 - beta/2) z / x` |
#' | `sy` | Syntetos | `(1 - beta/2) z / (x - beta/2)` |
#' | `sbj` | Shale-Boylan-Johnston | `(1 - beta / (2 - beta)) z / x` |
#' | `esld` | linear decay | `(z / x) max(0, 1 - beta k / (2 x))` |
#' | `tsb` | Teunter-Syntetos-Babai | `p z` |
#' | `ses` | simple exponential smoothing | `y`, smoothed every period |
#' | `ls` | Levén-Segerstedt | `y / (k + 1)`, smoothed on each demand |
#'
#' Of these, only HES, ESLD, TSB and SES lower their forecast when an item stops
#' selling. ESLD is due to Prestwich, Tarim and Rossi (2021); its formula here
#' is from secondary sources.
#'
#' @section Starts:
#' `init` sets the initial values.
#'
#' * `"average"`: before period 1, `z` is the mean demand size and `x` is the
#'   number of periods per demand, both over the whole history. It is the
#'   default because it forecasts short histories better.
#' * `"first"`: `z` is the first demand and `x` is its position; `p` and the SES
#'   level start from period 1. This is the textbook start, and that of the
#'   forecast and tsintermittent packages.
#' * `c(size = , interval = )`: your own `z` and `x` before period 1.
#'
#' With `"average"` and with numbers, `p` starts at `1 / x`, and the SES and
#' Levén-Segerstedt levels at `z / x`.
#'
#' @param y Numeric vector of demand per period, oldest first, or a numeric
#'   periods x items matrix. `NA` is a period that was not observed.
#' @param h Whole number: how many periods to forecast.
#' @param alpha,beta Numbers from 0 to 1: the smoothing factors, one for all
#'   items or one per item (matched by name if named). `alpha` smooths sizes and
#'   levels; `beta` smooths intervals and probabilities.
#' @param init `"average"`, `"first"`, or a named numeric vector
#'   `c(size = , interval = )`. See Starts.
#' @param threads Whole number of threads. `NULL` means the option
#'   `lumpy.threads`, or 2. Results do not depend on it.
#' @param ... Must be empty. A misspelt argument is an error.
#' @return A numeric vector of length `h`, or an `h` x items matrix if `y` is a
#'   matrix. An item with only `NA` gets `NA`. An item with only zeros gets 0,
#'   unless the method was started from a numeric `init`.
#' @references Prestwich, Tarim, Rossi and Hnich (2014). Forecasting
#'   intermittent demand by hyperbolic-exponential smoothing.
#'   \doi{10.48550/arXiv.1307.6102}
#' @seealso [fit_demand()] for fitted values, states, tuning and stock.
#' @examples
#' y <- c(0, 4, 0, 0, 0, 7, 0, 2, 0, 0, 0)
#' forecast_hes(y, h = 3)
#' forecast_croston(y, alpha = 0.1, beta = 0.2, init = "first")
#'
#' # HES notices when demand stops; Croston's method does not.
#' parts <- cbind(alive = rep(c(0, 3), 20), dead = rep(c(3, 0), c(10, 30)))
#' forecast_hes(parts, init = "first")
#' forecast_croston(parts, init = "first")
#' @export
forecast_hes <- function(y, h = 1, alpha = 0.1, beta = alpha,
                         init = "average", threads = NULL, ...) {
  check_dots(...)
  forecast_series("hes", y, h, alpha, beta, init, threads)
}

#' @rdname forecast_hes
#' @export
forecast_croston <- function(y, h = 1, alpha = 0.1, beta = alpha,
                             init = "average", threads = NULL, ...) {
  check_dots(...)
  forecast_series("croston", y, h, alpha, beta, init, threads)
}

#' @rdname forecast_hes
#' @export
forecast_sba <- function(y, h = 1, alpha = 0.1, beta = alpha,
                         init = "average", threads = NULL, ...) {
  check_dots(...)
  forecast_series("sba", y, h, alpha, beta, init, threads)
}

#' @rdname forecast_hes
#' @export
forecast_sy <- function(y, h = 1, alpha = 0.1, beta = alpha,
                        init = "average", threads = NULL, ...) {
  check_dots(...)
  forecast_series("sy", y, h, alpha, beta, init, threads)
}

#' @rdname forecast_hes
#' @export
forecast_sbj <- function(y, h = 1, alpha = 0.1, beta = alpha,
                         init = "average", threads = NULL, ...) {
  check_dots(...)
  forecast_series("sbj", y, h, alpha, beta, init, threads)
}

#' @rdname forecast_hes
#' @export
forecast_esld <- function(y, h = 1, alpha = 0.1, beta = alpha,
                          init = "average", threads = NULL, ...) {
  check_dots(...)
  forecast_series("esld", y, h, alpha, beta, init, threads)
}

#' @rdname forecast_hes
#' @export
forecast_tsb <- function(y, h = 1, alpha = 0.1, beta = alpha,
                         init = "average", threads = NULL, ...) {
  check_dots(...)
  forecast_series("tsb", y, h, alpha, beta, init, threads)
}

#' @rdname forecast_hes
#' @export
forecast_ses <- function(y, h = 1, alpha = 0.1, init = "average",
                         threads = NULL, ...) {
  check_dots(...)
  forecast_series("ses", y, h, alpha, alpha, init, threads)
}

#' @rdname forecast_hes
#' @export
forecast_ls <- function(y, h = 1, alpha = 0.1, init = "average",
                        threads = NULL, ...) {
  check_dots(...)
  forecast_series("ls", y, h, alpha, alpha, init, threads)
}

forecast_series <- function(method, y, h, alpha, beta, init, threads) {
  y <- as_series_input(y)
  h <- check_series_horizon(h, y)
  spec <- method_spec(method, alpha, beta, init, item_count(y), item_names(y))
  rate <- cpp_smooth_rate(y, spec, check_threads(threads)) |>
    with_demand_check(y, "y")
  series_forecasts(list(rate = rate), y, h)
}

forecast_by_spec <- function(spec, y, h, threads) {
  y <- as_series_input(y)
  h <- check_series_horizon(h, y)
  state <- final_state(y, NROW(y), spec, check_threads(threads)) |>
    with_demand_check(y, "y")
  series_forecasts(state, y, h)
}

as_series_input <- function(y) {
  if (!missing(y) && is_demand(y)) as.matrix(y) else as_values(y, "y")
}

check_series_horizon <- function(h, y) {
  h <- check_horizon(h)
  check_cells(c(h, item_count(y)), "Use a smaller {.arg h}.")
  h
}

# A matrix for a matrix, and a vector for a vector.
series_forecasts <- function(state, y, h) {
  forecasts <- forecasts_ahead(y, NROW(y), NULL, state, h, 1L)
  if (!is.matrix(y)) {
    return(as.vector(forecasts))
  }
  if (!is.null(colnames(y))) colnames(forecasts) <- colnames(y)
  forecasts
}
