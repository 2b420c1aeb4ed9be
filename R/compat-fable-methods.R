# What fabletools calls on a model from HES().

# lintr does not know the generics of suggested packages.
# nolint start: object_name_linter.

#' @export
forecast.lumpy_model <- function(object, new_data, specials = NULL, ...) {
  if (isTRUE(object$curved)) {
    warn_lumpy(c(
      "The mean of transformed demand is an approximation, and may be far off.",
      i = "Give {.fn HES} the demand as it is: it allows for zeros and skew."
    ), "transformed")
  }
  demand_distributions(object$fit, nrow(new_data))
}

#' @export
fitted.lumpy_model <- function(object, ...) {
  as.vector(fitted(object$fit))
}

#' @export
residuals.lumpy_model <- function(object, ...) {
  as.vector(residuals(object$fit))
}

#' @exportS3Method generics::generate
generate.lumpy_model <- function(x, new_data, specials = NULL, ...) {
  if (".innov" %in% names(new_data)) {
    abort_lumpy("{.fn HES} draws from its model, and has no bootstrap.")
  }
  paths <- tsibble::key_rows(new_data)
  h <- max(lengths(paths))
  drawn <- matrix(simulate(x$fit, length(paths), h = h)$quantity, h)
  new_data$.sim <- NA_real_
  wanted <- row(drawn) <= lengths(paths)[col(drawn)]
  new_data$.sim[unlist(paths)] <- drawn[wanted]
  new_data
}

#' @exportS3Method generics::refit
refit.lumpy_model <- function(object, new_data, specials = NULL,
                              reestimate = FALSE, ...) {
  settings <- object$settings
  if (!check_flag(reestimate, "reestimate")) {
    object$fit$spec$tuning <- NULL
    settings <- list(method = object$fit)
  }
  fit <- train_model(new_data, specials, settings)$fit
  new_model(fit, object$settings, new_data, curved = object$curved)
}

#' @exportS3Method fabletools::stream
stream.lumpy_model <- function(object, new_data, specials = NULL, ...) {
  times <- vctrs::vec_c(object$last, sort(index_of(new_data)))
  if (is.unsorted(times, strictly = TRUE)) {
    abort_lumpy("{.arg new_data} must start after the series ends.", "data")
  }
  check_series(tsibble::tsibble(time = times, index = "time"))
  fit <- update(object$fit, response_of(new_data))
  new_model(fit, object$settings, new_data, object$last, object$curved)
}

#' @export
tidy.lumpy_model <- function(x, ...) {
  row <- tidy(x$fit)
  values <- unlist(row[method_info(x$fit$spec$method)$parts])
  tibble::tibble(
    term = as.character(names(values)), estimate = as.double(values)
  )
}

#' @exportS3Method generics::glance
glance.lumpy_model <- function(x, ...) {
  errors <- stats::na.omit(residuals(x))
  tibble::tibble(
    tidy(x$fit)[c("method", "rate", "idle", "status")],
    MSE = ratio(sum(errors^2), length(errors))
  )
}

#' @exportS3Method fabletools::model_sum
model_sum.lumpy_model <- function(x) {
  toupper(x$fit$spec$method)
}

#' @exportS3Method fabletools::report
report.lumpy_model <- function(object, ...) {
  cat("\n")
  print(object$fit)
}

# nolint end
