#' Quantiles of total demand over a lead time
#'
#' @description
#' `demand_quantiles()` says how high each item's total demand over the coming
#' periods may go. This call gives the median of the next three periods' demand,
#' and the amount that has a 95% chance of being enough:
#'
#' ```r
#' demand_quantiles(fit, probs = c(0.5, 0.95), lead_time = 3)
#' ```
#'
#' Only `method = "pooled"` learns how far demand drifts, so prefer it for
#' stock.
#'
#' @details
#' Every method has a predictive distribution whose mean is its forecast. It is
#' a mixture over the number of demands and the class of their sizes. Given
#' those, the total of whole sizes is a shifted negative binomial (or binomial,
#' if sizes barely vary), which is summed exactly. For large or fractional
#' sizes, it is a gamma variable with the same mean and variance.
#' `vignette("policies")` states the model.
#'
#' Quantiles are never negative and never fall as the probability rises. They
#' are whole numbers if the item's history is, but for a few stray decimals.
#'
#' @param fit A `lumpy_fit` from [fit_demand()].
#' @param probs Numeric vector of probabilities above 0 and below 1.
#' @param lead_time Numbers: the [time][lumpy-terms] over which demand is
#'   totalled.
#' @param lead_time_unit Strings: the [unit][lumpy-terms] of `lead_time`, such
#'   as `"day"`.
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
