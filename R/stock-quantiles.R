#' Quantiles of total demand over a lead time
#'
#' Every method has a predictive distribution whose mean is its forecast. The
#' number of demands is beta-binomial. Given that number, the total of whole
#' sizes is a shifted negative binomial (or binomial, if sizes barely vary),
#' summed exactly; for large or fractional sizes it is a gamma variable with the
#' same mean and variance. `vignette("stock")` states the model.
#'
#' Quantiles are never negative, never fall as the probability rises, and are
#' whole numbers for an item whose history is. Only `method = "pooled"` learns
#' how far demand drifts, so prefer it for stock.
#'
#' @param fit A `lumpy_fit` from [fit_demand()].
#' @param probs Numeric vector of probabilities above 0 and below 1.
#' @param lead_time Whole number of periods: one for all items, one per item
#'   (matched by name if named), or a string that names a column of
#'   [item_data()]. An item with `NA` gets `NA`. Values from a column are
#'   rounded up.
#' @inheritParams forecast_hes
#' @return A tibble of `item`, any keys, `lead_time`, `prob` and `quantile`.
#' @seealso [plan_stock()], [simulate.lumpy_fit()]
#' @examples
#' y <- simulate_demand(3, 48, probability = c(0.1, 0.4, 0.8), seed = 1)
#' demand_quantiles(fit_demand(y), c(0.5, 0.95), lead_time = c(6, 3, 3))
#' @export
demand_quantiles <- function(fit, probs = c(0.5, 0.8, 0.95), lead_time = 1,
                             threads = NULL, ...) {
  check_dots(...)
  check_fit(fit)
  x <- fit$data
  probs <- check_probability(probs, "probs", single = FALSE)
  lead_time <- item_periods(lead_time, "lead_time", x)
  check_cells(c(length(probs), ncol(x), 4), "Ask for fewer {.arg probs}.")
  threads <- check_threads(threads)
  found <- cpp_quantiles(fit_outlook(fit, threads), lead_time, probs, threads)
  item_frame(
    x,
    lead_time = rep(as.integer(lead_time), each = length(probs)), prob = probs,
    quantile = as.vector(found), each = length(probs)
  )
}

#' Simulate future demand from a fit
#'
#' The total of a path has the distribution of [demand_quantiles()] for a lead
#' time of `h`. It is shared among the path's demands at random, so that shorter
#' stretches have the right mean and about the right spread.
#'
#' @param object A `lumpy_fit` from [fit_demand()].
#' @param nsim Whole number of paths per item.
#' @param seed Whole number, or `NULL` to follow [set.seed()]. An item's paths
#'   depend on its name, and not on the other items.
#' @inheritParams forecast_hes
#' @return A tibble of `item`, any keys, `sim`, `period` and `quantity`.
#' @examples
#' simulate(fit_demand(c(0, 4, 0, 0, 0, 7, 0, 2)), nsim = 2, seed = 1, h = 3)
#' @export
simulate.lumpy_fit <- function(object, nsim = 1, seed = NULL, h = 1, ...) {
  check_dots(...)
  check_fit(object, "object")
  x <- object$data
  nsim <- check_count(nsim, "nsim")
  h <- check_horizon(h)
  check_cells(c(ncol(x), nsim, h, 4), "Use a smaller {.arg nsim} or {.arg h}.")
  paths <- cpp_paths(
    fit_outlook(object, check_threads()), enc2utf8(demand_items(x)), nsim, h,
    check_seed(seed)
  )
  item_frame(
    x,
    sim = rep(seq_len(nsim), each = h), period = future_periods(x, h),
    quantity = paths, each = nsim * h
  )
}
