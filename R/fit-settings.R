# Settings are the arguments of fit_demand() that a user gave, as a list. What
# is absent from it is open to tuning, or takes its default.

setting_names <- c(
  "method", "alpha", "beta", "init", "tune", "loss", "bounds", "lead_time"
)

# The settings that `method` brings, overruled by those given. Asking to tune
# frees the factors that came with it.
with_settings <- function(method, given, x) {
  settings <- method_settings(method, x)
  if (!is.null(given[["tune"]]) && !identical(given[["tune"]], "none")) {
    settings[c("alpha", "beta")] <- NULL
  }
  utils::modifyList(settings, given)
}

method_settings <- function(method, x) {
  if (is_backtest(method)) {
    best_settings(method)
  } else if (inherits(method, "lumpy_fit")) {
    learned_settings(check_fit(method, "method"), x)
  } else {
    list(method = method)
  }
}

# What a fit learned for its whole catalogue, to be applied to x. Factors that
# were tuned item by item are tuned again.
learned_settings <- function(fit, x) {
  periods <- c(fit$data$calendar$period, x$calendar$period)
  if (!"index" %in% periods && periods[1] != periods[2]) {
    abort_lumpy(
      "{.arg method} was fitted to {periods[1]}s, and the data has
       {periods[2]}s.", "data"
    )
  }
  spec <- fit$spec
  by_item <- identical(spec$tuning$tune, "item")
  fixed <- setdiff(method_factors(spec$method), if (by_item) spec$tuning$free)
  if (any(lengths(spec[fixed]) > 1)) {
    abort_lumpy("{.arg method} has factors per item, which fit no other items.")
  }
  settings <- c(spec[c("method", fixed, "init")], list(model = spec$model))
  if (by_item) {
    by_lead_time <- spec$tuning$loss == "lead_time"
    kept <- c("tune", "loss", "bounds", if (by_lead_time) "lead_time")
    settings <- c(settings, spec$tuning[kept])
  }
  settings
}

check_settings <- function(settings) {
  unknown <- setdiff(rlang::names2(settings), setting_names)
  if (length(unknown) > 0) {
    abort_lumpy(c(
      if (nzchar(unknown[1])) {
        "There is no argument {.arg {unknown[1]}}."
      } else {
        "A method's settings must have names."
      },
      i = "A method can be given {.arg {setting_names[-1]}}."
    ))
  }
  settings
}

settings_spec <- function(settings, x) {
  get <- function(name) {
    settings[[name]] %||% eval(formals(fit_demand)[[name]], baseenv())
  }
  method <- check_method(get("method"))
  tuning <- tuning_spec(
    get("tune"), get("loss"), get("bounds"), get("lead_time"),
    free = setdiff(method_factors(method), names(settings))
  )
  if (is.null(tuning) && get("tune") != "none" && length(
    method_factors(method)
  )) {
    warn_lumpy("Every factor is given, so there is nothing to tune.", "fixed")
  }
  beta <- settings[["beta"]] %||% if (is.null(tuning)) get("alpha") else 0.1
  spec <- method_spec(
    method, get("alpha"), beta, get("init"), ncol(x), demand_items(x)
  )
  spec$tuning <- tuning
  spec$model <- settings[["model"]]
  spec
}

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
