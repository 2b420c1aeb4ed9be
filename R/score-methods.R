# The methods that a backtest compares, each as settings of fit_demand().

# A named list of settings, from names of methods and lists of settings.
# `shared` applies to each that does not say otherwise.
method_list <- function(methods, shared) {
  if (!missing(methods) && is_backtest(methods)) {
    methods <- attr(methods, "settings")
  }
  if (missing(methods) || !(is.character(methods) || is.list(methods)) ||
    length(methods) == 0) {
    abort_argument(methods, "methods", "method names, or a list of settings")
  }
  if ("method" %in% names(methods)) {
    methods <- list(as.list(methods))
  }
  settings <- lapply(methods, one_method, check_settings(shared))
  labels <- rlang::names2(settings)
  unnamed <- !nzchar(labels)
  labels[unnamed] <- vapply(settings[unnamed], `[[`, character(1), "method")
  if (anyDuplicated(labels)) {
    abort_lumpy(c(
      "{.arg methods} has {.val {labels[duplicated(labels)][1]}} twice.",
      i = "Name each: {.code list(slow = list(method = ...), fast = ...)}."
    ))
  }
  stats::setNames(settings, labels)
}

one_method <- function(settings, shared) {
  if (!is.list(settings) || is.object(settings)) {
    settings <- list(method = settings)
  }
  if (length(settings) > 0 && !nzchar(rlang::names2(settings)[1])) {
    names(settings) <- c("method", rlang::names2(settings)[-1])
  }
  check_method(settings[["method"]], "methods")
  utils::modifyList(shared, check_settings(as.list(settings)))
}

default_lead_time <- function(settings, lead_time) {
  if (identical(settings[["loss"]], "lead_time")) {
    settings$lead_time <- settings[["lead_time"]] %||% lead_time
  }
  settings
}
