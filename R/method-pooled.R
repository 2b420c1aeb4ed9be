# The pooled model is a named vector of the parameters that vignette("pooled")
# describes. Those of the chance of a demand and those of its size are learned
# apart, each as the mode of their posterior.

# The model is learned from a sample of about this many cells (periods x items),
# and its size parameters from about this many demands.
pooled_cells <- 5e5
pooled_demands <- 5e4

# The parameters, listed under the transformation that makes them unbounded for
# the search. Each number is the standard deviation of the parameter's normal
# prior on that scale.
chance_parameters <- list(
  plain = c(centre = 0.25, bias = 1, pull = 4), log = c(width = 1),
  logit = c(step = 1.5, pause = 1.5, dormant = 1.5, launch = 1.5, death = 1.5)
)
size_parameters <- list(
  log = c(size = 1, noise = 1, noise_width = 0.7, drift = 1.5),
  variance = c(size_variance = 1), fading = c(settle = 1.5),
  logit = c(shape = 1.5, outlier = 1.5)
)

# Only a model whose covariates shift the sizes has these.
slope_parameters <- c(variance_slope = 0.3, noise_slope = 0.3)

size_parameters_of <- function(model) {
  sloped <- any(names(slope_parameters) %in% names(model))
  c(size_parameters, if (sloped) list(plain = slope_parameters))
}

# Bounds on `size_variance`. The lower leaves a new item some uncertainty, even
# if all known items have the same size. The upper keeps the mean size finite.
min_variance <- 0.03
max_variance <- 100

# The upper bound on `settle`, the rate at which an item's mean size reverts to
# its base. Faster reversion could not be told apart from noise.
max_settle <- 0.3

# The listed `parameters` of a model, transformed to their unbounded scales.
to_scales <- function(model, parameters) {
  to <- list(
    plain = identity, log = log, logit = stats::qlogis,
    fading = \(x) stats::qlogis(x / max_settle),
    variance = \(x) stats::qlogis((x - min_variance) / max_variance)
  )
  unlist(
    unname(Map(\(sd, f) f(model[names(sd)]), parameters, to[names(parameters)]))
  )
}

# The inverse of to_scales(): the model with those parameters set from `x`.
from_scales <- function(x, model, parameters) {
  from <- list(
    plain = identity, log = exp, logit = stats::plogis,
    fading = \(x) stats::plogis(x) * max_settle,
    variance = \(x) stats::plogis(x) * max_variance + min_variance
  )
  for (scale in names(parameters)) {
    names <- names(parameters[[scale]])
    model[names] <- from[[scale]](x[names])
  }
  model
}

# The centre of the prior. The rates of rare events, such as an item's death,
# are set per history and not per period, so that they suit days as well as
# months. Each item's covariates `shift` its log size.
pooled_prior <- function(y, shift = 0) {
  span <- max(nrow(y), 24)
  sold <- colSums(y > 0, na.rm = TRUE)
  sizes <- log(colSums(y, na.rm = TRUE) / sold)[sold > 0]
  left <- sizes - rep_len(shift, ncol(y))[sold > 0]
  chance <- (sum(sold) + 0.5) / (sum(!is.na(y)) + 1)
  variance <- max(2 * min_variance, stats::mad(left)^2, na.rm = TRUE)
  variance <- min(variance, max_variance / 4)
  c(
    centre = asin(sqrt(chance)) / (pi / 2), width = 0.2, step = 4 / span,
    bias = 0, pull = 1, pause = 0.1 / span, dormant = 0.08, launch = 1 / span,
    death = 0.2 / span,
    size = exp(if (any(sold > 0)) stats::median(left) - variance / 2 else 0),
    size_variance = variance, noise = 0.5, noise_width = 0.6, shape = 0.2,
    drift = 0.2 / span, settle = 0.6 / span, growth = size_growth(y),
    outlier = 0.03, span = span,
    largest = if (any(sold > 0)) exp(max(sizes)) else 0,
    whole = mean(cpp_profiles(y, 1L)$whole) > 0.5
  )
}

# The trend in demand sizes, shrunk towards 0 by its standard error. That error
# is measured between items or, if greater, between the four quarters of the
# history, since a fluctuation that all items share is no trend. Growth is not
# fitted by likelihood, which would also use it to make up for sizes that are
# not lognormal, and so bias the mean.
size_growth <- function(y) {
  y[which(y == 0)] <- NA
  whole <- size_slope(y)
  periods <- seq_len(nrow(y))
  slopes <- vapply(
    split(periods, ceiling(4 * periods / nrow(y))),
    \(quarter) size_slope(y[quarter, , drop = FALSE])$slope, 0
  )
  variance <- max(
    whole$variance, stats::var(slopes) / length(slopes), na.rm = TRUE
  )
  whole$slope * max(0, 1 - ratio(2 * variance, whole$slope^2), na.rm = TRUE)
}

# The slope over time of sizes relative to their item's mean, and its sampling
# variance, clustered by item. Both are 0 if under five items have two demands.
size_slope <- function(sizes) {
  of_items <- function(x) rep(colMeans(x, na.rm = TRUE), each = nrow(x))
  time <- row(sizes) + 0 * sizes
  time <- time - of_items(time)
  products <- colSums(time * (sizes / of_items(sizes)), na.rm = TRUE)
  squares <- colSums(time^2, na.rm = TRUE)
  if (sum(squares > 0) < 5) {
    return(list(slope = 0, variance = 0))
  }
  slope <- sum(products) / sum(squares)
  variance <- sum((products - slope * squares)^2) / sum(squares)^2
  list(slope = slope, variance = variance)
}

# The `size` at which the prior agrees with the items' mean sizes when they
# first sell. Like growth, its mode would also make up for sizes that are not
# lognormal. Where items are alike, that would bias every item's mean.
matched_size <- function(y, shift, model, threads) {
  past <- cpp_profiles(y, threads)
  m <- as.list(model)
  selling <- past$periods - past$leading - past$idle - 1
  noise <- m$noise^2 / past$demands
  gaps <- log(past$size / m$size) - shift + (noise - m$growth * selling) / 2
  spread <- m$size_variance * exp(shift * c(m$variance_slope, 0)[1]) + noise
  # The chance that an item is not from the prior's flat component.
  typical <- 1 / (1 + 0.002 * sqrt(spread) * exp(gaps^2 / (2 * spread)))
  outliers <- m$outlier * typical_exposure(m) * expm1(0.5)
  gap <- sum(typical * gaps, na.rm = TRUE) / max(1, sum(typical, na.rm = TRUE))
  m$size * exp(gap - min_variance / 2) / (1 + outliers)
}

typical_exposure <- function(m) {
  m$noise^2 / (m$noise^2 + 0.1)
}

# The spec with its `model`, and the `effects` of any covariates.
learn_pooled <- function(x, periods, spec, threads) {
  items <- sample_items(x, periods, sample_size(periods, pooled_cells), threads)
  y <- submatrix(x$values, seq_len(periods), items)
  all <- core_demand(x, spec$pattern, periods)
  m <- multiplier_matrix(all, 0, periods, threads, items)
  y[which(m == 0)] <- NA
  if (length(spec$covariates) > 0) {
    sizes <- cpp_profiles(y, threads)$size
    spec$effects <- learn_effects(x, items, spec$covariates, sizes)
  }
  shifts <- lapply(item_shifts(spec$effects, x, items), rep_len, ncol(y))
  model <- pooled_prior(y, shifts$mean)
  if (length(spec$effects) > 0) model <- c(model, 0 * slope_parameters)
  model <- learn_part(y, m, shifts, model, FALSE, threads)
  if (!is.null(m)) {
    m <- cpp_pooled_factors(y, m, model, vector_bits(), threads)
    of_sizes <- c("size", "size_variance", "growth", "largest")
    model[of_sizes] <- pooled_prior(ratio(y, m), shifts$mean)[of_sizes]
  }
  sold <- colSums(y > 0, na.rm = TRUE)
  # The sample is in pseudo-random order, so its first items are a sample too.
  some <- which(sold > 0)
  some <- some[cumsum(sold[some]) <= pooled_demands | seq_along(some) <= 100]
  if (length(some) > 0) {
    model <- learn_part(
      y[, some, drop = FALSE], m[, some, drop = FALSE],
      lapply(shifts, `[`, some), model, TRUE, threads
    )
    relative <- if (is.null(m)) y else ratio(y, m)
    model[["size"]] <- matched_size(relative, shifts$mean, model, threads)
  }
  replace(spec, "model", list(model))
}

# Finds the posterior mode of the size parameters if `sizes` is TRUE, and else
# of those for the chance of a demand. `m` is NULL or the multipliers; for
# `sizes`, only the part of them that scales sizes. To save time the search
# starts on a sixteenth of the items, goes on with a quarter, and ends on all.
learn_part <- function(y, m, shifts, model, sizes, threads, rounds = 50L) {
  free <- if (sizes) size_parameters_of(model) else chance_parameters
  centre <- to_scales(model, free)
  sd <- unlist(free, use.names = FALSE)
  model_at <- function(x) from_scales(centre + sd * x, model, free)
  mode <- list(x = 0 * sd)
  for (items in unique(pmin(ncol(y), pmax(30, ncol(y) %/% c(16, 4, 1))))) {
    some <- y[, seq_len(items), drop = FALSE]
    their <- m[, seq_len(items), drop = FALSE]
    shifted <- lapply(shifts, utils::head, items)
    # The search estimates curvature from separate terms of the likelihood.
    # Splitting histories into blocks gives it enough terms, even for one item.
    block <- as.integer(min(nrow(y), ceiling(length(some) / 500)))
    likelihoods <- function(points) {
      cpp_pooled_likelihood(
        some, their, shifted, apply(points, 2, model_at, simplify = FALSE),
        sizes, block, vector_bits(), threads
      )
    }
    mode <- cpp_posterior_mode(
      mode$x, likelihoods, rounds, if (items < ncol(y)) 0.5 else 0.05
    )
  }
  if (!mode$found) {
    warn_lumpy(c(
      "The search for the pooled model's parameters stopped after {rounds}
       rounds, while it was still improving.",
      i = "The fit can be used, but a small change in the data may move it."
    ), "converge")
  }
  model_at(mode$x)
}

warn_one_period <- function(x) {
  if (nrow(x) == 1) {
    warn_lumpy(c(
      "One period cannot show how an item's demand varies, so the service that
       a plan claims may be too high.",
      i = "Give more history, or as {.arg method} a pooled fit of like items."
    ), "short")
  }
}

is_pooled_model <- function(model) {
  scaled <- suppressWarnings(c(
    to_scales(model, chance_parameters),
    to_scales(model, size_parameters_of(model))
  ))
  facts <- model[c("growth", "span", "whole", "largest")]
  is.double(model) && length(model) == length(scaled) + length(facts) && all(
    abs(scaled) < 700, is.finite(facts), model[["span"]] >= 1,
    model[["whole"]] %in% 0:1, abs(model[["centre"]]) <= 3,
    abs(model[["growth"]]) <= 2, model[["largest"]] >= 0
  )
}
