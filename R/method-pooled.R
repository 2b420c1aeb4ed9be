# The pooled model is a named vector of the parameters that vignette("pooled")
# describes. Those of the chance of a demand and those of its size are learned
# apart, each as the mode of their posterior.

pooled_cells <- 2e5
pooled_demands <- 15000
stage_shares <- c(1 / 16, 1 / 4, 1)
stage_items <- c(10, 30, 100)
stage_rounds <- c(12, 8, 6)
# A stage ends early with a round that gains less log posterior per demand.
least_gain <- 1e-3

# Frequent promotions can pass for freaks, at a lesser mode of the posterior, so
# the search also starts from here.
promoted <- c(shift = 0.1, surge = 1, settle = 0.6, lasting = 0.1)

# Each parameter is searched on a scale without bounds, where its prior is
# normal with this standard deviation.
chance_parameters <- list(
  plain = c(centre = 0.25, bias = 1, pull = 4), log = c(width = 1),
  logit = c(
    step = 1.5, top_step = 2, jump = 1.5, pause = 1.5, resume = 1.5,
    dormant = 1.5, launch = 1.5, death = 1.5
  )
)
size_parameters <- list(
  plain = c(surge = 0.5),
  log = c(
    size = 1, bulk_factor = 0.5, noise = 1, noise_width = 0.7, drift = 1.5,
    variety = 1
  ),
  variance = c(size_variance = 1),
  logit = c(
    bulk = 1.5, shape = 1.5, freak = 1, shift = 1.5, shift_variance = 1.5,
    settle = 1, lasting = 1, habit = 1.5
  )
)

# No catalogue shows that a further item must have just the size of its others.
# The upper limit keeps the mean size finite.
least_variance <- 0.03
most_variance <- 100

# Some of a model's `parameters`, on their scales.
to_scales <- function(model, parameters) {
  to <- list(
    plain = identity, log = log, logit = stats::qlogis,
    variance = \(x) stats::qlogis((x - least_variance) / most_variance)
  )
  unlist(
    unname(Map(\(sd, f) f(model[names(sd)]), parameters, to[names(parameters)]))
  )
}

# The model with those parameters set from `x`.
from_scales <- function(x, model, parameters) {
  from <- list(
    plain = identity, log = exp, logit = stats::plogis,
    variance = \(x) stats::plogis(x) * most_variance + least_variance
  )
  for (scale in names(parameters)) {
    names <- names(parameters[[scale]])
    model[names] <- from[[scale]](x[names])
  }
  model
}

# The centre of the prior. Rare events are expected so many times in a history,
# whatever the length of a period.
pooled_prior <- function(y) {
  span <- max(nrow(y), 24)
  sold <- colSums(y > 0, na.rm = TRUE)
  sizes <- log(colSums(y, na.rm = TRUE) / sold)[sold > 0]
  chance <- (sum(sold) + 0.5) / (sum(!is.na(y)) + 1)
  variance <- max(2 * least_variance, stats::mad(sizes)^2, na.rm = TRUE)
  variance <- min(variance, most_variance / 4)
  c(
    centre = asin(sqrt(chance)) / (pi / 2), width = 0.2, step = 4 / span,
    top_step = 0.5 / span, bias = 0, pull = 1, jump = 0.1 / span,
    pause = 0.1 / span, resume = 6 / span, dormant = 0.08, launch = 1 / span,
    death = 0.1 / span,
    size = exp(if (any(sold > 0)) stats::median(sizes) - variance / 2 else 0),
    size_variance = variance, bulk = 0.1, bulk_factor = 2.7, noise = 0.5,
    noise_width = 0.6, shape = 0.2, drift = 0.1 / span, growth = size_growth(y),
    freak = 0.01, shift = 0.1 / span, surge = 0, shift_variance = 0.75,
    settle = 0.3, lasting = 0.3, variety = 1, habit = 0.2,
    span = span, largest = exp(if (any(sold > 0)) max(sizes) else 0),
    whole = mean(colSums(y != round(y), na.rm = TRUE) > 0) < 0.5,
    sold = any(sold > 0), former = 0
  )
}

# The slope of sizes, shrunk by its standard error: that among the items or, if
# it is greater, that among the quarters of the history, since a swing that all
# items share is no trend. The likelihood would also use growth to make up for
# sizes that are not lognormal, and so bias the mean.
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

# The slope over time of sizes relative to their item's mean, and its variance
# among the items. It is 0 if fewer than five have two sizes.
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

learn_pooled <- function(x, periods, pattern, threads) {
  items <- sample_items(x$values, periods, pooled_cells, threads)
  y <- submatrix(x$values, seq_len(periods), items)
  # In this order, every k-th item makes a stratified sample.
  ranks <- order(colSums(y > 0, na.rm = TRUE), colSums(y, na.rm = TRUE))
  items <- items[ranks]
  y <- y[, ranks, drop = FALSE]
  all <- core_demand(x, pattern, periods)
  m <- multiplier_matrix(all, 0, periods, threads, items)
  y[which(m == 0)] <- NA
  prior <- pooled_prior(y)
  model <- learn_part(y, m, prior, FALSE, length(y) / pooled_cells, threads)
  if (!is.null(m)) {
    m <- cpp_pooled_factors(y, m, model, vector_bits(), threads)
    of_sizes <- c("size", "size_variance", "growth", "largest")
    model[of_sizes] <- pooled_prior(ratio(y, m))[of_sizes]
  }
  sold <- colSums(y > 0, na.rm = TRUE)
  if (all(sold == 0)) {
    return(model)
  }
  learn_part(
    y[, sold > 0, drop = FALSE], m[, sold > 0, drop = FALSE], model, TRUE,
    sum(sold) / pooled_demands, threads
  )
}

# `m` is NULL or the multipliers; for `sizes`, the part that falls on those.
# `excess` is how many times more data there is than is needed. Most rounds of
# the search are spent on a small share of it, and the last on all.
learn_part <- function(y, m, model, sizes, excess, threads) {
  free <- if (sizes) size_parameters else chance_parameters
  centre <- to_scales(model, free)
  starts <- list(centre)
  if (sizes) {
    starts[[2]] <- to_scales(replace(model, names(promoted), promoted), free)
  }
  shares <- pmin(1, pmax(stage_shares / excess, stage_items / ncol(y)))
  for (share in unique(shares)) {
    items <- diff(floor(share * 0:ncol(y) + 0.5)) > 0
    some <- y[, items, drop = FALSE]
    their <- m[, items, drop = FALSE]
    # Blocks of periods let even one item show how sharp its likelihood is.
    block <- as.integer(min(nrow(y), ceiling(length(some) / 500)))
    likelihoods <- function(points) {
      models <- lapply(points, from_scales, model, free)
      cpp_pooled_likelihood(
        some, their, models, sizes, block, vector_bits(), threads
      )
    }
    modes <- lapply(
      starts, posterior_mode,
      likelihoods = likelihoods, centre = centre,
      sd = unlist(free, use.names = FALSE),
      rounds = sum(stage_rounds[shares == share]),
      tolerance = max(0.1, least_gain * sum(some > 0, na.rm = TRUE))
    )
    best <- which.max(vapply(modes, `[[`, 0, "value"))
    starts <- list(modes[[best]]$x)
  }
  from_scales(starts[[1]], model, free)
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
    to_scales(model, chance_parameters), to_scales(model, size_parameters)
  ))
  facts <- model[c("growth", "span", "whole", "sold", "former", "largest")]
  is.double(model) && length(model) == length(scaled) + length(facts) && all(
    abs(scaled) < 700, is.finite(facts), model[["span"]] >= 1,
    facts[3:5] %in% 0:1, abs(model[["centre"]]) <= 3,
    abs(model[["growth"]]) <= 2, model[["largest"]] > 0
  )
}
