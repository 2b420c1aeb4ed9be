#' Quantiles of total demand over a lead time
#'
#' Every method has a predictive distribution whose mean is its forecast: a
#' mixture over the number of demands and the class of their sizes. Given those,
#' the total of whole sizes is a shifted negative binomial (or binomial, if
#' sizes barely vary), summed exactly; for large or fractional sizes it is a
#' gamma variable with the same mean and variance. `vignette("policies")` states
#' the model.
#'
#' Quantiles are never negative, never fall as the probability rises, and are
#' whole numbers for an item whose history is. Only `method = "pooled"` learns
#' how far demand drifts, so prefer it for stock.
#'
#' @param fit A `lumpy_fit` from [fit_demand()].
#' @param probs Numeric vector of probabilities above 0 and below 1.
#' @param lead_time Number of periods, whole or not, or of
#'   `lead_time_unit`: one for all items, one per item (matched by name if
#'   named), or a string that names a column of [item_data()]. An item with `NA`
#'   gets `NA`.
#' @param lead_time_unit `"period"`, `"day"`, `"week"`, `"month"`, `"quarter"`
#'   or `"year"`: one for all items, one per item, or the name of a column of
#'   units. `"working day"` and `"hour"` (round the clock) serve too. It
#'   overrules a unit in a column's name. See "Units of time" in [lumpy-terms].
#' @param delay Whole number of periods, in any form that `lead_time` takes: the
#'   total is over the periods that start after these.
#' @inheritParams forecast_hes
#' @return A tibble of `item`, any keys, `lead_time` (in periods), `prob` and
#'   `quantile`.
#' @seealso [plan_stock()], [simulate.lumpy_fit()]
#' @examples
#' y <- simulate_demand(3, 48, probability = c(0.1, 0.4, 0.8), seed = 1)
#' demand_quantiles(fit_demand(y), c(0.5, 0.95), lead_time = c(6, 3, 3))
#' @export
demand_quantiles <- function(fit, probs = c(0.5, 0.8, 0.95), lead_time = 1,
                             threads = NULL, ..., lead_time_unit = NULL,
                             delay = 0) {
  check_dots(...)
  fit <- check_fit(fit)
  x <- fit$data
  probs <- check_probability(probs, "probs", single = FALSE)
  lead_time <- item_periods(lead_time, lead_time_unit, "lead_time", x)
  check_cells(c(length(probs), ncol(x), 4), "Ask for fewer {.arg probs}.")
  threads <- check_threads(threads)
  delay <- item_periods(delay, "period", "delay", x)
  check_numbers(c(0, delay[!is.na(delay)]), "delay", 0, Inf, whole = TRUE)
  predictive <- fit_predictive(
    fit, threads, lead_time, replace(delay, is.na(delay), 0)
  )
  found <- cpp_quantiles(predictive, lead_time + 0 * delay, probs, threads)
  item_frame(
    x,
    lead_time = rep(as_periods(lead_time), each = length(probs)), prob = probs,
    quantile = as.vector(found), each = length(probs)
  )
}
