# The pooled model in plain R, from vignette("pooled"). `m` is a list of its
# parameters.

slow_prior <- function(x, mean, sd) {
  0.98 * dnorm(x, mean, sd) / sum(dnorm(x, mean, sd)) + 0.02 / length(x)
}

# States 1 to 16 sell, 17 to 32 are paused, and 33 is dormant.
slow_chain <- function(m) {
  x <- 0:15 / 15
  first <- c(0, slow_prior(x[-1], m$centre, m$width))
  up <- plogis(m$bias - m$pull * (x - m$centre))
  steps <- matrix(0, 16, 16)
  step <- rep(c(m$step, 1e-3), c(13, 1))
  steps[cbind(2:15, 3:16)] <- step * up[2:15]
  steps[cbind(3:16, 2:15)] <- step * (1 - up[3:16])
  diag(steps) <- 1 - rowSums(steps)
  steps <- (1 - 5e-5) * steps
  alive <- cbind((1 - m$pause) * steps + 5e-5 / 16, m$pause * steps)
  none <- numeric(16)
  list(
    move = rbind(
      cbind((1 - m$death) * alive, m$death),
      cbind(0.15 * diag(16), 0.85 * diag(16), 0),
      c(m$launch * c(0.1, 0.9 * first[-1]), none, 1 - m$launch)
    ),
    start = c((1 - m$dormant) * first, none, m$dormant),
    chance = c(1e-4, 0.999 * sin(pi * x[-1] / 2)^2, none, 1e-4)
  )
}

# The chance of a demand in each period, and the state after the last.
slow_chances <- function(y, m) {
  chain <- slow_chain(m)
  state <- chain$start
  chances <- numeric(length(y))
  for (t in seq_along(y)) {
    chances[t] <- sum(state * chain$chance)
    if (!is.na(y[t])) state <- state * dbinom(y[t] > 0, 1, chain$chance)
    state <- c(state %*% chain$move) / sum(state)
  }
  list(chances = chances, state = state)
}

slow_noise <- function(m) {
  sd <- 0.05 * 1.6^(0:7)
  density <- function(u, sd) {
    exp(-((1 - m$shape) * u^2 + 2 * m$shape * (exp(u) - 1 - u)) / (2 * sd^2))
  }
  total <- function(f) {
    sapply(sd, function(s) {
      weighted <- \(u) f(u) * density(u, s)
      integrate(weighted, -16 * s, 10 * s, rel.tol = 1e-9)$value
    })
  }
  mass <- total(\(u) 1)
  c <- total(exp) / mass
  prior <- slow_prior(log(sd), log(m$noise), m$noise_width)
  e <- sd^2 / (sd^2 + 0.1)
  list(
    sd = sd, prior = prior, e = e, mean_e = sum(prior * e), c = c,
    h = sqrt(2 * pi) * sd / mass, mean = total(\(u) u + 1) / mass - 1 - log(c),
    density = density
  )
}

# An account is a weight `w`, a mean `z` and a log variance `v`, for each noise.
slow_merge <- function(...) {
  part <- function(name) sapply(list(...), \(x) rep_len(x[[name]], 8))
  w <- part("w") + 1e-250
  list(
    w = rowSums(w), z = rowSums(w * part("z")) / rowSums(w),
    v = rowSums(w * part("v")) / rowSums(w)
  )
}

# After d periods. A mean without a base is not drawn towards one.
slow_aged <- function(mean, d, m, noise, base = NULL) {
  pulled <- m$settle * noise$e * d
  kept <- if (is.null(base)) 1 else exp(-pulled)
  carried <- noise$e * min(d, m$span)
  mean$z <- (kept * mean$z + (1 - kept) * c(base, 0)[1]) *
    exp(m$growth * carried / noise$mean_e)
  mean$v <- kept^2 * mean$v + m$drift * carried / (1 + 2 * pulled)
  mean
}

slow_anything <- 0.1 / sqrt(2 * pi)

# `r` is the variance of the demand's noise.
slow_first_size <- function(y, r, m, noise) {
  own <- c(m$first_noise, m$noise)[1]
  prior <- slow_prior(log(noise$sd), log(own), m$noise_width)
  s <- m$size_variance + r
  error <- log(y / m$size) - noise$mean
  v <- m$size_variance * r / s
  usual <- slow_merge(
    list(
      w = 0.98 * prior * dnorm(error, 0, sqrt(s)),
      z = m$size * exp(m$size_variance / s * error + v / 2), v = v
    ),
    list(w = 0.02 * prior * slow_anything, z = y, v = r)
  )
  list(usual = usual, changed = replace(usual, "w", 0), taken = 0)
}

# `r_gain` is the variance of the noise with the rounding taken at the base.
slow_next_size <- function(usual, changed, y, r, r_gain, m, noise) {
  ordinary <- function(mean, share) {
    s <- mean$v + r
    common <- 1 - (m$outlier + 2e-4) * noise$e
    u <- log(noise$c * y / mean$z)
    d <- (1 - m$shape) * (u + mean$v / 2)^2 + 2 * m$shape * (exp(u) - 1 - u)
    density <- noise$h / sqrt(2 * pi * s) * exp(-d / (2 * s))
    gain <- mean$v / (mean$v + r_gain)
    list(
      w = share * mean$w * common * density,
      z = mean$z + gain * (y - mean$z), v = gain * r_gain
    )
  }
  above <- log(y / sum(usual$w * usual$z, changed$w * changed$z))
  outlier <- m$outlier * noise$e *
    (0.98 * dnorm(above) + 0.02 * slow_anything)
  sure <- sum(changed$w)
  taken <- slow_merge(
    ordinary(changed, sure),
    replace(changed, "w", list(sure * changed$w * outlier))
  )
  changes <- sum((usual$w + changed$w) * 2e-4 * noise$e) * exp(-2 * abs(above))
  list(
    usual = slow_merge(
      ordinary(usual, 1), taken,
      replace(usual, "w", list((usual$w + (1 - sure) * changed$w) * outlier))
    ),
    changed = slow_merge(
      list(w = changes * noise$prior, z = y, v = r), ordinary(changed, 1 - sure)
    ),
    taken = sum(taken$w)
  )
}

# The log likelihood of the log sizes, and the mean size in the next period.
# Each period's sizes are `g` times the usual.
slow_sizes <- function(y, m, g = rep(1, length(y))) {
  noise <- slow_noise(m)
  likelihood <- base <- n <- last <- 0
  for (t in which(y > 0)) {
    r <- noise$sd^2 / min(1, g[t]) + m$whole * (y[t] %% 1 == 0) / (12 * y[t]^2)
    s <- if (last == 0) {
      slow_first_size(y[t] / g[t], r, m, noise)
    } else {
      slow_next_size(
        slow_aged(s$usual, t - last, m, noise, base),
        slow_aged(s$changed, t - last, m, noise), y[t] / g[t], r,
        noise$sd^2 / min(1, g[t]) + m$whole / (12 * max(1, g[t] * base)^2),
        m, noise
      )
    }
    total <- sum(s$usual$w, s$changed$w)
    likelihood <- likelihood + log(total)
    s$usual$w <- s$usual$w / total
    s$changed$w <- s$changed$w / total
    n <- n * (1 - s$taken / total) + 1
    size <- sum(s$usual$w * s$usual$z, s$changed$w * s$changed$z)
    base <- min(base + (size - base) / n, 2 * size)
    last <- t
  }
  ahead <- lapply(s[1:2], slow_aged, length(y) + 1 - last, m, noise, base)
  raised <- 1 + m$outlier * noise$e * (exp(0.5) - 1)
  size <- sum(sapply(ahead, \(case) case$w * case$z * raised))
  list(likelihood = likelihood, size = size)
}

# The effect of each `band` on y, with its variance, and the variance `tau2` of
# the effects.
slow_effects <- function(y, band) {
  table <- anova(lm(y ~ factor(band)))
  within <- table[2, "Mean Sq"]
  n <- c(table(band))
  excess <- table[1, "Mean Sq"] - within * (1 + 2 * sqrt(sum(2 / table$Df)))
  tau2 <- max(0, excess) * table$Df[1] / (sum(n) - sum(n^2) / sum(n))
  variance <- 1 / (1 / tau2 + n / within)
  sums <- c(tapply(y - mean(y), band, sum))
  list(mean = variance * sums / within, variance = variance, tau2 = tau2)
}

# The parameters for an item whose covariates give the shift s, of variance u.
slow_shifted <- function(m, s, u) {
  modifyList(m, list(
    size = m$size * exp(s), first_noise = m$noise * exp(m$noise_slope * s),
    size_variance = m$size_variance * exp(m$variance_slope * s) + u
  ))
}

# A catalogue drawn from the model, with sizes that are not rounded.
draw_pooled <- function(items, periods, m, seed = 1) {
  withr::local_seed(seed)
  chain <- slow_chain(m)
  noise <- slow_noise(m)
  pick <- function(prior) sample(length(prior), items, TRUE, prior)
  lognormal <- function(v) exp(rnorm(items, -v / 2, sqrt(v)))
  grid <- seq(-8, 6, by = 0.002)
  draws <- sapply(noise$sd, function(s) {
    s * sample(grid, 1e4, TRUE, noise$density(s * grid, s))
  })
  moves <- t(apply(chain$move, 1, cumsum))
  state <- pick(chain$start)
  j <- pick(noise$prior)
  e <- noise$e[j]
  z <- base <- rlnorm(items, log(m$size), sqrt(m$size_variance))
  y <- matrix(0, periods, items)
  for (t in seq_len(periods)) {
    outlier <- runif(items) < m$outlier * e
    u <- draws[cbind(sample(1e4, items, TRUE), j)]
    size <- z * ifelse(outlier, rlnorm(items), exp(u) / noise$c[j])
    y[t, ] <- (runif(items) < chain$chance[state]) * size
    state <- pmin(33, 1 + rowSums(moves[state, ] < runif(items)))
    base <- pmin(base + (z - base) / t, 2 * z)
    z <- (base + (z - base) * exp(-m$settle * e)) *
      lognormal(m$drift * e / (1 + 2 * m$settle * e)) *
      exp(m$growth * e / noise$mean_e)
  }
  y
}

known_model <- list(
  centre = 0.45, width = 0.15, step = 0.1, bias = -0.3, pull = 2, pause = 0.004,
  dormant = 0.2, launch = 0.05, death = 0.004, size = 12, size_variance = 0.6,
  noise = 0.35, noise_width = 0.4, shape = 0.3, drift = 0.003, settle = 0.02,
  growth = 0, outlier = 0.05, span = 60, largest = 200, whole = 0
)

# A fit of y under these parameters.
fit_with_model <- function(y, m) {
  holder <- fit_demand(c(1, 1), "pooled")
  holder$spec$model <- unlist(m)
  fit_demand(y, holder)
}
