#' Run a simulation experiment
#'
#' @description
#' `run_experiment()` compares forecasting methods on simulated demand. Each run
#' simulates a series, warms the methods up on its first part, and scores their
#' one-step forecasts of the periods that follow. All methods and smoothing
#' factors see the same demand. The defaults are the protocol of the HES paper.
#'
#' ```r
#' run_experiment(c("hes", "tsb"), pattern = "obsolescence", seed = 1)
#' ```
#'
#' @details
#' Each measure is a ratio, whose numerator and denominator are summed over all
#' runs before dividing. `bias` and `mase` are scaled by the mean absolute
#' change during the warm-up, and the baseline of `u2` is the previous period's
#' demand: see [metrics]. Standard errors come from the variation between runs,
#' by the delta method. Memory does not grow with the number of runs.
#'
#' An issue point is a period with a demand, when stock is issued and an order
#' may be placed. `at = "issue"` scores only the forecasts made then, against
#' the demand of the next period.
#'
#' @param methods Character vector of methods of [fit_demand()], other than
#'   `"adida"`, `"imapa"`, `"ma"` and `"auto"`. `"pooled"` is learned from the
#'   warm-up of the first runs. It can also be a data frame of `method`, `alpha`
#'   and `beta`, with a row for each combination to run. Or it can be a
#'   [function][lumpy-functions], or a list of method names and functions, whose
#'   names in the list become the labels. A function is called for each run and
#'   scored period, with all the demand before that period.
#' @param alpha,beta Numeric vectors of smoothing factors from 0 to 1. Every
#'   pair is run. `beta = NULL` sets `beta` to `alpha`. Both are ignored if
#'   `methods` is a data frame.
#' @param probability Number from 0 to 1: the chance of a demand in a period.
#' @param size_parameter Number: see [simulate_demand()].
#' @param warmup,periods,runs Whole numbers: the periods before scoring (at
#'   least 2), the periods scored, and the runs.
#' @param at String: `"all"` periods, or `"issue"` points only.
#' @param against String or `NULL`: a method with which to compare each row, by
#'   `rgrmse` and `pb`. A row is compared with that method at the same factors,
#'   unless the method was run with only one set of factors.
#' @inheritParams simulate_demand
#' @inheritParams forecast_hes
#' @return A tibble of `method`, `alpha`, `beta`, `metric` (`"bias"`, `"mase"`,
#'   `"mmr"`, `"u2"`, and with `against`, `"rgrmse"` and `"pb"`), `estimate`
#'   and its Monte Carlo standard error `se`.
#' @seealso [reproduce_paper()]
#' @examples
#' run_experiment(
#'   c("hes", "tsb"),
#'   beta = c(0.05, 0.3), pattern = "obsolescence", seed = 1
#' )
#' @export
run_experiment <- function(methods = c("croston", "sba", "sy", "tsb", "hes"),
                           alpha = 0.1, beta = NULL, probability = 0.2,
                           sizes = "logarithmic", size_parameter = NULL,
                           pattern = "stationary", warmup = 10000,
                           periods = 120, runs = 100,
                           init = c(size = 1, interval = 1), at = "all",
                           against = NULL, seed = NULL, threads = NULL, ...) {
  check_dots(...)
  grid <- experiment_grid(methods, alpha, beta, substitute(methods))
  grid$against <- comparison_rows(grid, against)
  check_count(warmup, "warmup", 2, limits$simulated)
  scenario <- new_scenario(
    probability, sizes, size_parameter, pattern, periods, warmup
  )
  threads <- check_threads(threads)
  check_cells(c(nrow(grid), periods, threads), "Use a smaller grid.")
  runs <- check_count(runs, "runs", max = limits$simulated)
  issue_points <- check_choice(at, "at", c("all", "issue")) == "issue"
  seed <- check_seed(seed)
  start <- list(init = check_init(init), model = NULL)
  if ("pooled" %in% grid$method) {
    learned_from <- min(runs, max(1, pooled_cells %/% (warmup + periods)))
    y <- cpp_simulate_demand(scenario, learned_from, seed, threads)
    start$model <- learn_pooled(to_demand(y), warmup, list(), threads)$model
  }

  batch <- max(8, min(256, 1e6 %/% nrow(grid)))
  moments <- 0
  bar <- cli::cli_progress_bar("Simulating", total = runs)
  gathering_failures({
    for (done in seq(0, runs - 1, by = batch)) {
      n <- min(batch, runs - done)
      given <- function_forecasts(grid, scenario, done, n, seed, threads)
      moments <- moments + ratio_moments(cpp_experiment(
        scenario, grid, start, issue_points, done, given, seed, threads
      ))
      cli::cli_progress_update(n, id = bar)
    }
    result <- experiment_result(grid, moments, runs)
    result[!is.null(against) | !result$metric %in% c("rgrmse", "pb"), ]
  })
}

# A row for each method and pair of factors, with its `label`, and for a
# function its `forecaster`.
experiment_grid <- function(methods, alpha, beta, expression) {
  if (is.data.frame(methods)) {
    grid <- factor_grid(methods)
    grid$label <- grid$method
  } else {
    if (is.factor(methods)) methods <- as.character(methods)
    methods <- as.list(listed_methods(methods, expression))
    check_cells(
      c(length(methods), length(alpha), max(1, length(beta)), 100),
      "Use a smaller grid."
    )
    grids <- Map(crossed_factors, methods, rlang::names2(methods), list(
      expand.grid(
        beta = check_numbers(beta %||% 0, "beta", 0, 1),
        alpha = check_numbers(alpha, "alpha", 0, 1)
      )[c("alpha", if (!is.null(beta)) "beta")]
    ))
    grids <- unique(unname(grids))
    check_method_labels(vapply(grids, \(grid) grid$label[1], character(1)))
    grid <- vctrs::vec_rbind(!!!grids)
  }
  recursive <- Filter(
    \(m) m$engine %in% c("smoothing", "pooled"), method_table()
  )
  lapply(
    setdiff(grid$method, "function"), check_choice, "methods", names(recursive)
  )
  grid
}

crossed_factors <- function(method, label, factors) {
  name <- check_method(method, "methods")
  grid <- if (is_called(name)) {
    tibble::tibble(
      forecaster = list(method), method = "function", alpha = NA_real_,
      beta = NA_real_
    )
  } else {
    factor_grid(cbind(method = name, factors))
  }
  if (!nzchar(label)) label <- function_label(method, NULL) %||% name
  grid$label <- label
  grid
}

# The forecasts of the user's functions for the n runs after the first `done`.
# The matrix has a column per run, and a row for each scored period of each row
# of the grid. It has no rows if no method is a function.
function_forecasts <- function(grid, scenario, done, n, seed, threads) {
  rows <- which(grid$method == "function")
  if (length(rows) == 0) {
    return(matrix(0, 0, n))
  }
  periods <- scenario$periods
  check_cells(
    c(n, scenario$warmup + periods * (1 + nrow(grid))), "Use fewer periods."
  )
  x <- new_demand(
    cpp_simulate_demand(scenario, n, seed, threads, done), numbered_calendar(),
    paste("run", done + seq_len(n))
  )
  given <- matrix(NA_real_, periods * nrow(grid), n)
  for (row in rows) {
    settings <- list(
      method = grid$forecaster[[row]], label = grid$label[row], seed = seed
    )
    spec <- learn_spec(x, scenario$warmup, settings_spec(settings, x), threads)
    for (t in cli::cli_progress_along(seq_len(periods), "Forecasting")) {
      given[(row - 1) * periods + t, ] <- run_function(
        x, scenario$warmup + t - 1L, spec, 1, rep(TRUE, n)
      )$means
    }
  }
  given
}

comparison_rows <- function(grid, against) {
  if (is.null(against)) {
    return(NA_integer_)
  }
  check_choice(against, "against", unique(grid$label))
  rows <- which(grid$label == against)
  if (length(rows) == 1) {
    return(rows)
  }
  factors <- grid[method_factors(grid$method[rows[1]])]
  rows[vctrs::vec_match(factors, factors[rows, ])]
}

ratio_moments <- function(runs) {
  a <- runs$above
  b <- runs$below
  cbind(
    a = rowSums(a), b = rowSums(b),
    aa = rowSums(a * a), ab = rowSums(a * b), bb = rowSums(b * b)
  )
}

# The measures are in the order of src/core/experiment.h.
experiment_result <- function(grid, moments, runs) {
  m <- as.data.frame(moments)
  estimate <- ratio(m$a, m$b)
  spread <- pmax(0, m$aa - 2 * estimate * m$ab + estimate^2 * m$bb)
  se <- ratio(sqrt(spread * runs / (runs - 1)), m$b)

  measures <- c("bias", "mase", "mmr", "u2", "rgrmse", "pb")
  metric <- rep(measures, nrow(grid))
  is <- function(name) metric == name
  estimate[is("u2")] <- sqrt(estimate[is("u2")])
  estimate[is("rgrmse")] <- exp(estimate[is("rgrmse")])
  slope <- rep(1, length(metric))
  slope[is("u2")] <- ratio(0.5, estimate[is("u2")])
  slope[is("rgrmse")] <- estimate[is("rgrmse")]
  unit <- ifelse(is("pb"), 100, 1)
  grid$method <- grid$label
  tibble::tibble(
    vctrs::vec_rep_each(grid[c("method", "alpha", "beta")], length(measures)),
    metric = metric, estimate = estimate * unit, se = se * slope * unit
  )
}
