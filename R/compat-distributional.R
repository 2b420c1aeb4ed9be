# One period's demand as a distribution of the distributional package. It holds
# the item's predictive distribution, and the core does the rest.

# A distribution for each of the next h periods, from a fit of one item.
demand_distributions <- function(fit, h) {
  fit <- check_fit(fit)
  if (is.na(fit$state$rate)) {
    return(rep(distributional::dist_missing(), h))
  }
  forecasts <- period_predictive(fit, h, 1L)
  distributional::new_dist(
    predictive = lapply(seq_len(h), one_predictive, predictive = forecasts),
    class = "dist_lumpy"
  )
}

# lintr does not know the generics of suggested packages.
# nolint start: object_name_linter.

#' @export
format.dist_lumpy <- function(x, digits = 2, ...) {
  o <- cpp_period_moments(x[["predictive"]])
  sprintf(
    "lumpy(%s x %s)", format(o$chance, digits = digits),
    format(o$size, digits = digits)
  )
}

#' @export
mean.dist_lumpy <- function(x, ...) {
  o <- cpp_period_moments(x[["predictive"]])
  o$chance * o$size
}

#' @exportS3Method distributional::covariance
covariance.dist_lumpy <- function(x, ...) {
  cpp_period_moments(x[["predictive"]])$variance
}

#' @export
quantile.dist_lumpy <- function(x, p, ...) {
  p <- replace(as.double(p), which(p < 0 | p > 1), NA)
  as.vector(cpp_quantiles(x[["predictive"]], 1, p, 1L))
}

#' @exportS3Method distributional::cdf
cdf.dist_lumpy <- function(x, q, ...) {
  as.vector(cpp_cdf(x[["predictive"]], 1, as.double(q), 1L))
}

# For whole units this is the probability mass. For fractional demand it is the
# mass at zero, and a numerical derivative of the cdf above zero.
#' @export
density.dist_lumpy <- function(x, at, ...) {
  o <- cpp_period_moments(x[["predictive"]])
  between <- function(a, b) cdf.dist_lumpy(x, b) - cdf.dist_lumpy(x, a)
  if (o$whole == 1) {
    return(between(at - 1, at) * (at == round(at)))
  }
  width <- 1e-6 * pmax(abs(at), 1e-9 * o$size)
  between(at - width, at + width * (at != 0)) / ifelse(at == 0, 1, 2 * width)
}

#' @exportS3Method generics::generate
generate.dist_lumpy <- function(x, times, ...) {
  times <- check_count(times, "times", min = 0)
  drawn <- cpp_paths(x[["predictive"]], "", times, 1L, check_seed(NULL))
  # distributional adds distributions exactly only if their draws are integers.
  whole <- cpp_period_moments(x[["predictive"]])$whole == 1 &&
    all(drawn <= .Machine$integer.max)
  if (whole) as.integer(drawn) else drawn
}

# distributional adds other distributions on a grid that excludes the lower
# limit of the support. That limit is put just below 0, to keep the mass at 0.
#' @exportS3Method distributional::support
support.dist_lumpy <- function(x, ...) {
  region <- NextMethod()
  limits <- vctrs::field(region, "lim")[[1]]
  if (limits[1] == 0) {
    vctrs::field(region, "lim") <- list(c(-.Machine$double.xmin, limits[2]))
  }
  region
}

# nolint end
