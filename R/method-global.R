#' Methods that learn across items, run elsewhere, or combine others
#'
#' @description
#' Each of these functions makes a method, which goes wherever a method's name
#' goes: in [fit_demand()], [backtest()] and [backtest_stock()].
#'
#' * `global_method()` takes a function that forecasts all items at once.
#' * `stored_method()` takes forecasts that another tool has made.
#' * `combined_method()` mixes the distributions of other methods.
#'
#' ```r
#' scores <- backtest(sales, list("hes", theirs = stored_method("lgbm.csv")),
#'                    by = "item")
#' compare_methods(scores)
#' ```
#'
#' Means and sample paths are used as [those of a function][lumpy-functions]
#' are, except that lumpy adds no seasons or events to them.
#'
#' @section A global method:
#' `f(x, h)` gets the [catalogue][demand] up to the origin, with its dates and
#' item data. Demand in a stock-out is scaled up, or `NA`. Events are known in
#' advance: `as.matrix(x, event = "offer", h = h)` has one for the history and
#' the coming periods.
#'
#' `f` returns an `h` x items matrix of means, or an `h` x items x draws array
#' of sample paths. If it names its items, their order does not matter. An item
#' with an `NA` fails, and an error fails them all. `f` is called for each
#' origin, forecast and plan, and always on the whole catalogue, so
#' [forecast_files()] refuses it.
#' @section Stored forecasts:
#' The table has the columns `item`, `origin` and `horizon`, and one of these:
#'
#' | columns | what they hold |
#' |---|---|
#' | `forecast` | the mean demand of that period |
#' | `draw`, `quantity` | a sample path's label, and its demand in that period |
#' | `prob`, `quantile` | a probability, and that period's quantile |
#'
#' `origin` is the last period that the forecast saw: a date in it, or its
#' number. A `horizon` of 1 is the period after that. `backtest(by =
#' "forecast")` gives such a table. Unless you say otherwise, [backtest()] takes
#' its origins and its `h` from the table.
#'
#' A repeated row, quantiles that cross, or an origin that is not in the data is
#' an error that names the row. So is an origin or a horizon that is needed and
#' absent. An item that lacks a forecast fails, with a warning that names it.
#'
#' Quantiles are joined by straight lines, and the distribution ends at the
#' outermost, so its mean is only approximate. They say nothing of the total of
#' several periods, and are refused where that is needed. Score them with
#' `h = 1` or `by = "horizon"`.
#' @section A combination:
#' Its forecast is the weighted mean of its members'. Its distribution is their
#' mixture, as 1,000 sample paths that the members share by their weights. Each
#' member learns its own factors, model and seasons. Further arguments of
#' [fit_demand()] apply to all of them.
#' @param f Function of a catalogue `x` and a whole number of periods `h`.
#' @param table Data frame, or the path of a file that [read_demand()] could
#'   open.
#' @param ... Two or more methods, in any form that a list of methods in
#'   [backtest()] takes.
#' @param weights Numbers, one for each method, or `NULL` for equal weights.
#' @return A `lumpy_method`.
#' @examples
#' y <- simulate_demand(100, 48, probability = 1:100 / 150, seed = 1)
#' shrunk <- global_method(function(x, h) {
#'   means <- colMeans(as.matrix(x))
#'   matrix(0.9 * means + 0.1 * mean(means), h, ncol(x), byrow = TRUE)
#' })
#' elsewhere <- backtest(y, "tsb", h = 3, by = "forecast")
#' backtest(y, list(
#'   shrunk = shrunk, elsewhere = stored_method(elsewhere),
#'   both = combined_method("hes", "wss")
#' ), seed = 1)
#' @export
global_method <- function(f) {
  if (missing(f) || !is.function(f)) {
    abort_argument(f, "f", "a function of a catalogue and a horizon")
  }
  check_method(f, "f")
  new_method("global", f = f)
}

#' @export
print.lumpy_method <- function(x, ...) {
  print_wrapped(method_kinds[[x$kind]], ", for fit_demand() or backtest().")
  invisible(x)
}

#' @export
method_caller.lumpy_global <- function(method, x, periods, spec, h, ...) { # nolint
  whole <- spec[["whole"]] %||% x
  past <- new_demand(
    unconstrained(whole, 0, periods, check_threads()), whole$calendar,
    demand_items(whole), whole$keys, whole$extra
  )
  past$events <- whole$events
  called <- call_on_each(
    \(y, h) method$f(past, h), matrix(0), max(h),
    cpp_random_states("", spec$seed, periods)
  )
  result <- called$results[[1]]
  if (rlang::is_na(result)) {
    result <- matrix(NA_real_, max(h), ncol(whole))
  }
  items <- result_items(result, max(h), past, spec$label)
  array_caller(result, match(demand_items(x), items), h, called$reason)
}

# The items that a global method's `result` is for, in its order.
result_items <- function(result, h, x, label) {
  shape <- dim(result)
  fits <- (is.numeric(result) || is.logical(result)) && length(result) > 0 &&
    length(shape) %in% 2:3 && all(shape[1:2] == c(h, ncol(x)))
  if (!fits) {
    abort_lumpy(c(
      "Method {.val {label}} must return a {h} x {ncol(x)} matrix of means, or
       an array of that size times its draws.",
      x = "It returned {describe_shape(result)}."
    ), "method")
  }
  names <- dimnames(result)[[2]]
  if (setequal(names, demand_items(x))) names else demand_items(x)
}

# The caller for forecasts that are in an array of periods x items, and perhaps
# draws. `columns` has each item's place in it. Those that fail get the
# `reason`.
array_caller <- function(values, columns, h, reason) {
  storage.mode(values) <- "double"
  dim(values) <- c(dim(values), 1L)[1:3]
  function(at) {
    list(results = cpp_split_paths(values, columns[at], h[at]), reason = reason)
  }
}
