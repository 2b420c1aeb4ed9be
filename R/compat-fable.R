#' A lumpy model for fable
#'
#' @description
#' `HES()` lets you use lumpy's methods in `fabletools::model()`, beside fable's
#' own models. It fits Hyperbolic-Exponential Smoothing, or another method of
#' [fit_demand()].
#'
#' ```r
#' fits <- fabletools::model(sales, hes = HES(units), tsb = HES(units, "tsb"))
#' forecast(fits, h = 3)
#' ```
#'
#' @details
#' The model supports `forecast()`, with the distributions of
#' [demand_quantiles()], and `fitted()`, `residuals()`, `generate()`, `refit()`,
#' `stream()`, `tidy()`, `glance()` and `report()`. `refit()` keeps the
#' smoothing factors unless `reestimate = TRUE`.
#'
#' The series must be regular and have no gaps: use `tsibble::fill_gaps()`, with
#' 0 for no demand or `NA` for not observed. fable fits one item at a time, so
#' for a large catalogue [fit_demand()] on the tsibble is far faster.
#'
#' @section Transforming and combining:
#' Demand may be scaled, as in `HES(units / 12)`. After a nonlinear
#' transformation, such as `log1p()`, fabletools approximates the mean. It does
#' so badly where most periods are zero, so `forecast()` warns.
#'
#' Combining or reconciling models keeps only the means, as fabletools does for
#' any distribution that is not normal. A `sum()` of forecasts treats the
#' periods as independent; [demand_quantiles()] allows for their dependence.
#'
#' @param y The column of demand, unquoted.
#' @param method String: a method of [fit_demand()]. For the pooled method, give
#'   a fit of the whole catalogue, whose model is then applied to each item.
#' @param ... Arguments of [fit_demand()], such as `alpha`, `tune` or `season`.
#' @return A model definition.
#' @examplesIf requireNamespace("fabletools", quietly = TRUE)
#' sales <- tsibble::tsibble(
#'   month = 1:36, units = c(simulate_demand(periods = 36, seed = 1)),
#'   index = month
#' )
#' fits <- fabletools::model(sales, hes = HES(units), tsb = HES(units, "tsb"))
#' forecast(fits, h = 2)
#' tidy(fits)
#' @export
HES <- function(y, method = "hes", ...) { # nolint: object_name_linter.
  check_installed("fabletools", "`HES()`")
  if (inherits(method, "lumpy_fit")) {
    method <- check_fit(method, "method")
  }
  settings <- c(list(method = method), check_settings(list(...)))
  # Bad settings are better reported once, here, than once per item.
  suppressWarnings(do.call(fit_demand, c(list(0), settings)))
  model <- fabletools::new_model_class(
    "HES",
    train = function(...) {
      trained <- train_model(...)
      # R6 binds `self` to the model's definition.
      trained$curved <- is_nonlinear(get("self"))
      trained
    },
    check = check_series,
    specials = fabletools::new_specials(xreg = function(...) {
      abort_lumpy("{.fn HES} takes no trend or other regressor. For seasons,
                   give it {.code season = TRUE}.")
    })
  )
  fabletools::new_model_definition(
    model, !!rlang::enquo(y),
    settings = settings
  )
}

check_series <- function(.data) {
  if (!tsibble::is_regular(.data) || any(tsibble::has_gaps(.data)$.gaps)) {
    abort_lumpy(c(
      "The series must be regular, with no gaps.",
      i = "Use {.fn tsibble::fill_gaps}, with 0 where nothing was sold."
    ), "data")
  }
}

response_of <- function(.data) {
  check_series(.data)
  if (length(tsibble::measured_vars(.data)) != 1) {
    abort_lumpy("{.fn HES} takes one column of demand.", "data")
  }
  .data[[tsibble::measured_vars(.data)]][order(index_of(.data))]
}

index_of <- function(.data) {
  .data[[tsibble::index_var(.data)]]
}

train_model <- function(.data, specials, settings, ...) {
  fit <- do.call(fit_demand, c(list(series_of(.data)), settings))
  new_model(fit, settings, .data)
}

# The response as a catalogue of one item. It keeps the tsibble's dates if they
# fit one of lumpy's calendars.
series_of <- function(.data) {
  x <- to_demand(response_of(.data))
  times <- typed_times(sort(index_of(.data)))
  if (!is.null(times)) {
    period <- times$period %||% infer_period(times$values)
    calendar <- calendar_from(times$values, period)
    if (all(position_of(calendar, times$values) == seq_len(nrow(x)))) {
      x$calendar <- calendar
    }
  }
  x
}

# Whether the definition transforms demand other than by a + b y.
is_nonlinear <- function(definition) {
  response <- fabletools::model_lhs(definition)
  if (is.symbol(response)) {
    return(FALSE)
  }
  # fabletools exposes the parsed transformation only on a fitted model, so an
  # empty model is fitted to get it.
  empty <- fabletools::new_model_class(
    train = function(...) list(), .env = definition$env
  )
  model <- fabletools::new_model_definition(
    empty, !!response,
    .env = definition$specials
  )
  transform <- fabletools::estimate(definition$data, model)$transformation[[1]]
  environment(transform) <- rlang::new_environment(
    as.list(definition$data), environment(transform)
  )
  at <- function(y) suppressWarnings(transform(rep(y, nrow(definition$data))))
  !isTRUE(all.equal(at(101) - at(1), 100 * (at(2) - at(1))))
}

# `last` keeps the last two times, so that stream() can check that new data
# follows on without a gap.
new_model <- function(fit, settings, .data, before = NULL, curved = FALSE) {
  last <- utils::tail(vctrs::vec_c(before, sort(index_of(.data))), 2)
  structure(
    list(fit = fit, settings = settings, last = last, curved = curved),
    class = "lumpy_model"
  )
}
