# What R knows about each method. Smoothing methods come from the table in
# src/core/methods/methods.h, whose bit flags are in the order of `state_parts`.

state_parts <- c("alpha", "beta", "size", "interval", "probability", "level")

cache <- new.env(parent = emptyenv())

method_table <- function() {
  if (is.null(cache$methods)) {
    core <- cpp_methods()
    flags <- 2L^(seq_along(state_parts) - 1L)
    smoothing <- Map(function(label, parts) {
      list(
        label = label, engine = "smoothing",
        parts = state_parts[bitwAnd(parts, flags) > 0]
      )
    }, core$label, core$parts)
    aggregation <- function(label) {
      list(label = label, engine = "aggregation", parts = "block")
    }
    drawing <- function(label) {
      list(label = label, engine = "function", parts = character())
    }
    cache$methods <- c(stats::setNames(smoothing, core$name), list(
      adida = aggregation("Aggregate-disaggregate approach"),
      imapa = aggregation("Multiple aggregation"),
      ma = list(
        label = "Croston's method with moving averages", engine = "moving",
        parts = c("size", "interval")
      ),
      auto = list(
        label = "SES, Croston or SBA for each item", engine = "auto",
        parts = c("alpha", "beta", "size", "interval")
      ),
      pooled = list(
        label = "Pooled method", engine = "pooled",
        parts = c("size", "probability")
      ),
      wss = drawing("Willemain, Smart and Schwarz's bootstrap"),
      empirical = drawing("The item's past periods, resampled"),
      "function" = drawing("Your own method")
    ))
  }
  cache$methods
}

method_info <- function(method) {
  method_table()[[method]]
}

method_factors <- function(method) {
  intersect(c("alpha", "beta"), method_info(method)$parts)
}

method_kinds <- c(
  global = "A method that forecasts all items at once",
  stored = "Stored forecasts", combined = "A combination of methods",
  bootstrap = "A bootstrap"
)

new_method <- function(kind, ...) {
  structure(
    list(kind = kind, ...),
    class = c(paste0("lumpy_", kind), "lumpy_method")
  )
}

# Whether a method is the user's, and not a name.
is_own_method <- function(method) {
  is.function(method) || inherits(method, "lumpy_method")
}

# Whether the method sees the catalogue itself, so that lumpy learns no seasons
# or events for it.
sees_catalogue <- function(method) {
  inherits(method, c("lumpy_global", "lumpy_stored", "lumpy_combined"))
}

# Whether the method returns its own means or sample paths, and keeps no state.
is_called <- function(method) {
  method_info(method)$engine == "function"
}

# Checks a method, and returns the name of its entry in method_table().
check_method <- function(method, arg = "method") {
  if (inherits(method, "lumpy_method")) {
    return("function")
  }
  if (!is.function(method)) {
    names <- setdiff(names(method_table()), "function")
    is_path <- rlang::is_string(method) && grepl("[.]", method)
    if (is_path || is.data.frame(method)) {
      abort_argument(
        method, arg, "a method", "Give stored forecasts to {.fn stored_method}."
      )
    }
    return(check_choice(method, arg, names))
  }
  taken <- names(formals(args(method) %||% identity))
  if (length(taken) < 2 && !"..." %in% taken) {
    abort_lumpy(c(
      "A function in {.arg {arg}} must take a history and a horizon.",
      i = "Write it as {.code function(y, h)}."
    ))
  }
  "function"
}

# The method's label in results.
method_name <- function(spec) {
  spec[["label"]] %||% spec$method
}

# The name by which a method of the user's was passed, or else its kind.
function_label <- function(method, expression) {
  if (is_own_method(method) && is.name(expression)) {
    as.character(expression)
  } else if (inherits(method, "lumpy_method")) {
    method$kind
  }
}

# A spec is a list of a method's name and settings. This one has the smoothing
# factors and initial values, checked for n items. A factor that the method does
# not have is NA.
method_spec <- function(method, alpha, beta, init, n, items) {
  factors <- list(
    alpha = check_factor(alpha, "alpha", n, items),
    beta = check_factor(beta, "beta", n, items)
  )
  factors[setdiff(names(factors), method_factors(method))] <- NA_real_
  c(list(method = method), factors, list(init = check_init(init)))
}

check_factor <- function(x, arg, n, items) {
  check_numbers(
    per_item(x, arg, n, items), arg, 0, 1,
    hint = "It is the weight of the newest observation; 0.1 is usual."
  )
}

check_init <- function(init) {
  if (rlang::is_string(init) && init %in% c("average", "first")) {
    return(unname(init))
  }
  fields <- c("size", "interval")
  if (!is.numeric(init) || !identical(sort(names(init)), sort(fields))) {
    abort_argument(
      init, "init", '"average", "first" or c(size = , interval = )'
    )
  }
  c(
    size = check_numbers(
      init[["size"]], 'init["size"]', 0, limits$demand,
      open = TRUE
    ),
    interval = check_numbers(
      init[["interval"]], 'init["interval"]', 1, limits$demand
    )
  )
}
