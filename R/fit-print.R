#' @rdname forecast.lumpy_fit
#' @export
print.lumpy_fit <- function(x, n = 6, ...) {
  x <- check_fit(x, "x", model = FALSE)
  n <- check_count(n, "n")
  unit <- period_noun(x$data$calendar)
  print_wrapped(
    method_title(x$spec), " for ", describe_demand(x$data), "."
  )
  if (x$spec$method == "pooled") {
    print_wrapped(describe_pooled(x$spec$model, unit))
    print_wrapped(describe_covariates(x$spec, x$data))
  } else {
    print_wrapped(describe_settings(x$spec))
  }
  print_wrapped(describe_pattern(x))
  cat("\n")
  print(forecast_preview(x, n), row.names = FALSE, right = FALSE)
  if (ncol(x$data) > n) {
    print_wrapped(
      "... and ", counted(ncol(x$data) - n, "more item"), ": see tidy()."
    )
  }
  cat("\n")
  print_wrapped(
    "A forecast is the average demand per ", unit, ": 0.4 means about 4 ",
    "units in 10 ", unit, "s. Idle counts the ", unit, "s since a demand."
  )
  odd <- table(fit_status(x))
  odd <- odd[names(odd) != "ok"]
  if (length(odd) > 0) {
    print_wrapped(
      "Items to look at: ", toString(paste(with_commas(odd), names(odd))), "."
    )
  }
  invisible(x)
}

method_title <- function(spec) {
  sprintf("%s (\"%s\")", method_info(spec$method)$label, method_name(spec))
}

describe_settings <- function(spec) {
  factors <- vapply(method_factors(spec$method), function(name) {
    ends <- unique(signif(range(spec[[name]]), 3))
    paste(name, paste(ends, collapse = " to "))
  }, character(1))
  if (!is.null(spec$order)) {
    return(sprintf(
      "It averages the last %g sizes and %g intervals.",
      spec$order[1], spec$order[2]
    ))
  }
  if (length(factors) == 0) {
    return("It has no smoothing factors to set.")
  }
  start <- if (is.character(spec$init)) {
    paste(spec$init, "start")
  } else {
    sprintf("start at size %g and interval %g", spec$init[1], spec$init[2])
  }
  tuning <- spec$tuning
  paste0(
    "Settings: ", toString(c(factors, start)), ".",
    if (!is.null(tuning)) {
      sprintf(
        " Tuned %s for %s, by the loss \"%s\".",
        paste(tuning$free, collapse = " and "),
        if (tuning$tune == "item") "each item" else "the catalogue", tuning$loss
      )
    }
  )
}

forecast_preview <- function(fit, n) {
  shown <- seq_len(min(n, ncol(fit$data)))
  data.frame(
    item = demand_items(fit$data)[shown],
    forecast = format(
      round(fit_forecasts(fit, 1)[shown], 3),
      big.mark = ",", decimal.mark = ".", width = 8, scientific = 6
    ),
    idle = format(fit$state$idle[shown], width = 4),
    status = fit_status(fit)[shown]
  )
}
