#' Simulate future demand from a fit
#'
#' @description
#' `simulate()` draws possible paths of each item's future demand. This call
#' draws 100 paths of 12 periods for each item:
#'
#' ```r
#' simulate(fit, nsim = 100, h = 12, seed = 1)
#' ```
#'
#' @details
#' The total of a path has the distribution of [demand_quantiles()] for a lead
#' time of `h`. That total is shared among the path's demands at random, so that
#' shorter stretches have the right mean and about the right spread. If the
#' method is your own function and it returns sample paths, the draws come from
#' those.
#'
#' Items are simulated independently of each other, even from a global method's
#' joint paths. So a sum over items varies less than it would if they rose and
#' fell together.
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
  object <- check_fit(object, "object")
  x <- object$data
  nsim <- check_count(nsim, "nsim")
  h <- check_horizon(h)
  check_cells(c(ncol(x), nsim, h, 4), "Use a smaller {.arg nsim} or {.arg h}.")
  paths <- cpp_paths(
    fit_predictive(object, check_threads(), h), demand_items(x), nsim, h,
    check_seed(seed)
  )
  item_frame(
    x,
    sim = rep(seq_len(nsim), each = h), period = future_periods(x, h),
    quantity = paths, each = nsim * h
  )
}
