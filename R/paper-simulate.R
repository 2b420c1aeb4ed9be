#' Simulate intermittent demand
#'
#' @description
#' `simulate_demand()` draws demand for any number of items, as in the
#' experiments of the HES paper. Each period has a demand with some probability,
#' independently of the others, and each demand has a random size.
#'
#' ```r
#' simulate_demand(items = 100, periods = 36, probability = 0.3, seed = 1)
#' ```
#'
#' @details
#' The sizes have one of these distributions:
#'
#' | `sizes` | chance of size `k` | `size_parameter` if `NULL` |
#' |---|---|---|
#' | `"logarithmic"` | `-l^k / (k log(1 - l))` | `l = 0.9` |
#' | `"geometric"` | `(1 - g) g^(k - 1)` | `g = 0.8` |
#' | `"constant"` | always `size_parameter` | 1 |
#'
#' A larger `l` or `g` gives lumpier demand. This is the geometric distribution
#' that reproduces the paper's tables; the paper's text swaps `g` and `1 - g`.
#'
#' @param items,periods Whole numbers: the size of the catalogue.
#' @param probability Number from 0 to 1, for all items or one per item: the
#'   chance of a demand in a period.
#' @param sizes String: `"logarithmic"`, `"geometric"` or `"constant"`.
#' @param size_parameter Number, for all items or one per item. See Details.
#' @param pattern String. `"stationary"` keeps the probability; `"decreasing"`
#'   takes it in a straight line to 0 in the last period; `"obsolescence"` sets
#'   it to 0 after half the periods.
#' @param seed Whole number, or `NULL` to follow [set.seed()].
#' @param warmup Whole number of stationary periods before the pattern begins.
#' @inheritParams forecast_hes
#' @return A numeric matrix of `warmup + periods` rows and `items` columns.
#'   Column `i` is the demand of run `i` of [run_experiment()] with that seed.
#' @examples
#' simulate_demand(3, 12, probability = 0.5, pattern = "obsolescence", seed = 1)
#' @export
simulate_demand <- function(items = 1, periods = 120, probability = 0.2,
                            sizes = "logarithmic", size_parameter = NULL,
                            pattern = "stationary", seed = NULL, warmup = 0,
                            threads = NULL, ...) {
  check_dots(...)
  items <- check_count(items, "items")
  scenario <- new_scenario(
    probability, sizes, size_parameter, pattern, periods, warmup, items
  )
  check_cells(
    c(items, scenario$warmup + scenario$periods), "Ask for fewer items."
  )
  cpp_simulate_demand(scenario, items, check_seed(seed), check_threads(threads))
}

# Both are in the order of the enumerations in src/core/scenario.h.
default_sizes <- c(logarithmic = 0.9, geometric = 0.8, constant = 1)
patterns <- c("stationary", "decreasing", "obsolescence")

new_scenario <- function(probability, sizes, size_parameter, pattern, periods,
                         warmup, items = 1) {
  sizes <- check_choice(sizes, "sizes", names(default_sizes))
  each <- function(x, arg) unname(per_item(unname(x), arg, items, NULL))
  list(
    probability = check_probability(
      each(probability, "probability"), "probability",
      single = FALSE, open = FALSE
    ),
    sizes = match(sizes, names(default_sizes)) - 1L,
    size_parameter = check_numbers(
      each(size_parameter %||% default_sizes[sizes], "size_parameter"),
      "size_parameter", 0, if (sizes == "constant") limits$demand else 1,
      open = TRUE
    ),
    pattern = match(check_choice(pattern, "pattern", patterns), patterns) - 1L,
    periods = check_count(periods, "periods", max = limits$simulated),
    warmup = check_count(warmup, "warmup", 0, limits$simulated)
  )
}
