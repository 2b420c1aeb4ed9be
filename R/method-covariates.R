# The regression of items' log mean sizes on their covariates, which shifts each
# item's prior in the pooled model: see vignette("pooled").
#
# A column's `effect` is a list of its `column`, the `labels` of its categories
# or the `knots` of its bands of numbers, and for each of those a `mean` and a
# `variance`. `spread` is the variance for a value that is missing or new.

no_shift <- list(mean = 0, variance = 0)

# The effects of the `covariates`, learned from these `items` of x, which have
# the mean `sizes`. Each is fitted in turn to what the others leave unexplained.
# A column that explains nothing is dropped.
learn_effects <- function(x, items, covariates, sizes) {
  sold <- which(sizes > 0)
  columns <- sort(covariates, method = "radix")
  values <- lapply(columns, function(column) {
    covariate_values(column, x, items[sold], is_amount(column, x, items[sold]))
  })
  bands <- lapply(values, covariate_bands)
  left <- log(sizes[sold]) - mean(log(sizes[sold]))
  parts <- effects <- lapply(bands, \(band) 0)
  for (k in rep(seq_along(bands), if (length(bands) > 1) 10 else 1)) {
    left <- left + parts[[k]]
    effects[[k]] <- c(
      column = columns[k], bands[[k]]$effect,
      shrunk_means(left, bands[[k]]$band)
    )
    parts[[k]] <- effect_shifts(effects[[k]], values[[k]])$mean
    left <- left - parts[[k]]
  }
  effects <- Filter(\(effect) effect$spread > 0, effects)
  if (length(effects) > 0) effects
}

# A column's values for some items, or for all, as numbers if `numeric`.
covariate_values <- function(column, x, items, numeric) {
  values <- group_columns(x)[[column]] %||% rep(NA, ncol(x))
  if (!is.null(items)) values <- values[items]
  if (!numeric) {
    return(if (is.numeric(values)) as_text(values) else values)
  }
  if (is.double(values)) values <- as.double(values)
  loose_numbers(values, x$reading$decimal)
}

# Whether a column has numbers or dates, or text that is mostly numbers. A key,
# or a code with leading zeros, is a category.
is_amount <- function(column, x, items) {
  values <- x$extra[[column]][items]
  if (!is.character(values)) {
    return(is.numeric(values) || is.double(values))
  }
  numbers <- loose_numbers(values, x$reading$decimal)
  !any(grepl("^0[0-9]", values)) && sum(!is.na(numbers)) > sum(is.nan(numbers))
}

# Sorts the values into bands. Each category is a band, and n numbers are cut at
# their quantiles into about the cube root of n. Amounts such as prices are on a
# log scale, on which 0 is a missing value.
covariate_bands <- function(values) {
  if (!is.numeric(values)) {
    text <- as_text(values)
    labels <- sort(unique(text[nzchar(text)]), method = "radix")
    return(list(effect = list(labels = labels), band = match(text, labels)))
  }
  known <- values[is.finite(values)]
  count <- ceiling(length(known)^(1 / 3))
  many <- length(unique(known)) > count
  effect <- list(log = many && all(known >= 0))
  scaled <- covariate_scale(values, effect)
  band <- (rank(scaled, "keep") - 0.5) / sum(!is.na(scaled))
  if (many) band <- floor(count * band)
  band <- match(band, sort(unique(band)))
  effect$knots <- as.double(tapply(scaled, band, stats::median))
  list(effect = effect, band = band)
}

covariate_scale <- function(values, effect) {
  if (effect$log) values <- log(pmax(0, values))
  replace(values, !is.finite(values), NA)
}

# The posterior of each band's mean in a one-way model with random effects.
# Their variance, `spread`, is estimated by the analysis of variance, less two
# standard errors, so that it is 0 for a column that is only noise.
shrunk_means <- function(y, band) {
  y <- y[!is.na(band)]
  band <- band[!is.na(band)]
  k <- max(0L, band)
  if (k < 2 || length(y) <= k) {
    return(list(mean = numeric(k), variance = numeric(k), spread = 0))
  }
  n <- tabulate(band)
  means <- group_sums(y, band, k) / n
  within <- max(0.03, sum((y - means[band])^2) / (sum(n) - k))
  between <- sum(n * (means - mean(y))^2) / (k - 1)
  chance <- within * (1 + 2 * sqrt(2 / (k - 1) + 2 / (sum(n) - k)))
  spread <- max(0, between - chance) * (k - 1) / (sum(n) - sum(n^2) / sum(n))
  weight <- n * spread / (n * spread + within)
  list(mean = weight * means, variance = (1 - weight) * spread, spread = spread)
}

# What one column's values add to the `mean` and the `variance` of log size.
effect_shifts <- function(effect, values) {
  if (effect$spread == 0) {
    return(no_shift)
  }
  if (is.null(effect$knots)) {
    cells <- distinct_text(values)
    at <- match(cells$values, effect$labels)[cells$id]
    mean <- effect$mean[at]
  } else {
    values <- covariate_scale(values, effect)
    at <- findInterval(values, effect$knots[-1]) + 1L
    slope <- c(diff(effect$mean) / diff(effect$knots), 0)
    mean <- effect$mean[at] + slope[at] * pmax(0, values - effect$knots[at])
  }
  unknown <- which(is.na(at))
  list(
    mean = replace(mean, unknown, 0),
    variance = replace(effect$variance[at], unknown, effect$spread)
  )
}

# The sums of those over the `effects`, for some items of the catalogue x, or
# for all.
item_shifts <- function(effects, x, items = NULL) {
  Reduce(function(sums, effect) {
    values <- covariate_values(effect$column, x, items, !is.null(effect$knots))
    Map(`+`, sums, effect_shifts(effect, values))
  }, effects, no_shift)
}

is_effect <- function(effect) {
  numbers <- c(effect$mean, effect$variance, effect$spread, effect$knots)
  bands <- length(effect$knots %||% effect$labels)
  all(
    rlang::is_string(effect$column), is.double(numbers), is.finite(numbers),
    lengths(effect[c("mean", "variance", "spread")]) == c(bands, bands, 1),
    abs(effect$mean) < 700, effect$variance >= 0, effect$spread > 0,
    if (is.null(effect$knots)) {
      is.character(effect$labels)
    } else {
      c(rlang::is_bool(effect$log), diff(effect$knots) > 0)
    }
  )
}
