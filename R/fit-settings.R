# Settings are the arguments of fit_demand() that a user gave, as a list. What
# is absent from it is open to tuning, or takes its default.

setting_names <- c(
  "method", "alpha", "beta", "init", "tune", "loss", "bounds", "lead_time",
  "season", "groups", "order", "seed", "covariates"
)

# The settings that `method` stands for, overridden by those `given`. Asking to
# tune discards the factors that came with `method`. Giving `groups` discards
# its pattern, and giving `covariates` its pooled model.
with_settings <- function(method, given, x) {
  settings <- method_settings(method, x)
  if (!is.null(given[["tune"]]) && !identical(given[["tune"]], "none")) {
    settings[c("alpha", "beta")] <- NULL
  }
  if (!is.null(given[["groups"]])) {
    settings$pattern <- NULL
  }
  if (!is.null(given[["covariates"]])) {
    settings[c("model", "effects")] <- NULL
  }
  utils::modifyList(settings, given)
}

# The settings that a method's name, a fit or a backtest stands for.
method_settings <- function(method, x) {
  UseMethod("method_settings")
}

#' @export
method_settings.default <- function(method, x) {
  list(method = method)
}

# What a fit learned for its whole catalogue, to be applied to x. Factors that
# were tuned item by item are tuned again.
#' @export
method_settings.lumpy_fit <- function(method, x) {
  fit <- check_fit(method, "method")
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
  settings <- c(spec[c("method", fixed, "init")], list(
    model = spec$model, season = isTRUE(spec$season), pattern = spec$pattern,
    order = spec$order, label = spec$label, seed = spec$seed,
    seen = periods_seen(fit, x), covariates = spec$covariates,
    effects = spec$effects
  ))
  if (spec$method == "function") settings$method <- spec$forecaster
  if (by_item) {
    by_lead_time <- spec$tuning$loss == "lead_time"
    kept <- c("tune", "loss", "bounds", if (by_lead_time) "lead_time")
    settings <- c(settings, spec$tuning[kept])
  }
  settings
}

# The last period of x that the fit used to learn a pooled model, shared factors
# or a pattern; or NULL. Scoring up to that period would be data leakage.
# Without dates, x counts as the same data only if a history in it matches the
# fit's.
periods_seen <- function(fit, x) {
  spec <- fit$spec
  learned <- !is.null(spec$model) || identical(spec$tuning$tune, "catalogue") ||
    length(spec$pattern$layers) > 0
  last <- max(if (learned) fit$window, spec[["seen"]], 0)
  if (last == 0) {
    return(NULL)
  }
  if (is_dated(x$calendar) && is_dated(fit$data$calendar)) {
    position_of(x$calendar, period_at(fit$data$calendar, last))
  } else if (shares_history(x$values, fit$data$values)) {
    last
  }
}

# Whether some item of `b` has the same history as the most often sold of the
# first 100 items of `a`, over the periods that both have.
shares_history <- function(a, b) {
  rows <- seq_len(min(nrow(a), nrow(b)))
  some <- submatrix(a, rows, seq_len(min(100, ncol(a))))
  history <- some[, which.max(colSums(some > 0, na.rm = TRUE))]
  alike <- seq_len(ncol(b))
  for (t in order(-history, na.last = NA)) {
    alike <- alike[which(submatrix(b, t, alike) == history[t])]
  }
  length(alike) > 0 && sum(history > 0, na.rm = TRUE) > 1
}

# Signals that the spec was learned from periods later than `periods`. As a
# condition, this reaches a backtest even from inside a user's function.
signal_seen <- function(spec, periods) {
  if (isTRUE(spec[["seen"]] > periods)) rlang::signal("", "lumpy_seen")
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

# The settings of one method in a list of them, over those that are `shared`.
one_method <- function(settings, shared, x) {
  if (!is.list(settings) || is.object(settings)) {
    settings <- list(method = settings)
  }
  if (length(settings) > 0 && !nzchar(rlang::names2(settings)[1])) {
    names(settings) <- c("method", rlang::names2(settings)[-1])
  }
  method <- settings[["method"]]
  if (!inherits(method, "lumpy_fit")) check_method(method, "methods")
  own <- check_settings(as.list(settings))
  unused <- intersect(names(own), c("alpha", "beta", "init", "tune", "order"))
  if (is_own_method(method) && length(unused) > 0) {
    abort_lumpy(c(
      "A function in {.arg methods} is not given {.arg {unused}}.",
      i = "Set that inside the function."
    ))
  }
  own <- utils::modifyList(shared, own[names(own) != "method"])
  with_settings(method, own, x)
}
