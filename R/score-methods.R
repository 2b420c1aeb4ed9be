# The methods that a backtest compares, each as settings of fit_demand().

# A list of settings for each method, named by its label. `shared` has defaults
# for all of them. `expression` is the user's unevaluated argument, from which a
# lone function gets its label.
method_list <- function(methods, shared, x, expression = NULL) {
  shared <- check_settings(shared)
  if (!missing(methods) && is_backtest(methods)) {
    return(lapply(attr(methods, "settings"), utils::modifyList, x = shared))
  }
  methods <- listed_methods(methods, expression)
  settings <- lapply(methods, one_method, shared, x)
  labels <- rlang::names2(settings)
  unnamed <- !nzchar(labels)
  labels[unnamed] <- vapply(settings[unnamed], function(own) {
    own[["label"]] %||% function_label(own$method, NULL) %||%
      check_method(own$method)
  }, character(1))
  check_method_labels(labels)
  labelled <- Map(function(own, label) {
    if (is_own_method(own$method)) own$label <- label
    own
  }, settings, labels)
  stats::setNames(labelled, labels)
}

# Turns any form of the argument `methods` into one element per method.
listed_methods <- function(methods, expression) {
  if (is_one_method(methods)) {
    return(stats::setNames(list(methods), function_label(methods, expression)))
  }
  if (missing(methods) || !(is.character(methods) || is.list(methods)) ||
    length(methods) == 0) {
    abort_argument(methods, "methods", "method names, or a list of methods")
  }
  if (is.data.frame(methods)) {
    grid_methods(factor_grid(methods))
  } else if ("method" %in% names(methods)) {
    list(as.list(methods))
  } else {
    methods
  }
}

is_one_method <- function(x) {
  !missing(x) && (is_own_method(x) || inherits(x, "lumpy_fit"))
}

check_method_labels <- function(labels) {
  if (anyDuplicated(labels)) {
    abort_lumpy(c(
      "{.arg methods} has {.val {labels[duplicated(labels)][1]}} twice.",
      i = "Name each: {.code list(slow = list(method = ...), fast = ...)}."
    ))
  }
}

# A table of `method`, `alpha` and `beta`, in which a factor that a method lacks
# is NA. No row is there twice.
factor_grid <- function(table) {
  method <- table[["method"]]
  if (!is.character(method) && !is.factor(method) || length(method) == 0) {
    abort_argument(table, "methods", "a grid with a column of method names")
  }
  method <- as.character(method)
  lapply(unique(method), check_method, "methods")
  grid <- tibble::tibble(method = method, alpha = table[["alpha"]] %||% 0.1)
  grid$beta <- table[["beta"]] %||% grid$alpha
  for (name in c("alpha", "beta")) {
    used <- vapply(method, \(m) name %in% method_factors(m), logical(1))
    given <- grid[[name]][used]
    grid[[name]] <- NA_real_
    if (any(used)) grid[[name]][used] <- check_numbers(given, name, 0, 1)
  }
  vctrs::vec_unique(grid)
}

# Labelled as in "tsb(0.1, 0.02)".
grid_methods <- function(grid) {
  methods <- lapply(vctrs::vec_chop(grid), Filter, f = Negate(is.na))
  names(methods) <- vapply(methods, function(row) {
    factors <- paste(sprintf("%.15g", unlist(row[-1])), collapse = ", ")
    if (ncol(row) > 1) sprintf("%s(%s)", row$method, factors) else row$method
  }, character(1))
  lapply(methods, as.list)
}

default_lead_time <- function(settings, lead_time) {
  if (identical(settings[["loss"]], "lead_time")) {
    settings$lead_time <- settings[["lead_time"]] %||% lead_time
  }
  settings
}
