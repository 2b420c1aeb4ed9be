# The pooled model in plain R, from vignette("pooled"). `m` is a list of its
# parameters.

slow_prior <- function(x, mean, sd) {
  0.98 * dnorm(x, mean, sd) / sum(dnorm(x, mean, sd)) + 0.02 / length(x)
}

# States 1-16 sell, 17-32 are paused, and 33 is dormant.
slow_chain <- function(m) {
  x <- 0:15 / 15
  first <- c(0, slow_prior(x[-1], m$centre, m$width))
  fresh <- c(0.1, 0.9 * first[-1])
  up <- plogis(m$bias - m$pull * (x - m$centre))
  steps <- matrix(0, 16, 16)
  steps[cbind(2:15, 3:16)] <- m$step * up[2:15]
  steps[cbind(3:16, 2:15)] <- m$step * (1 - up[3:16])
  diag(steps) <- 1 - rowSums(steps)
  steps <- steps * (1 - m$death) * (1 - m$jump)
  jumps <- outer(rep((1 - m$death) * m$jump, 16), fresh)
  paused <- m$pause / (m$pause + m$resume)
  list(
    move = rbind(
      cbind(steps * (1 - m$pause) + jumps, steps * m$pause, m$death),
      cbind(diag(m$resume, 16), diag(1 - m$resume, 16), 0),
      c(m$launch * fresh, rep(0, 16), 1 - m$launch)
    ),
    start = c((1 - m$dormant) * outer(first, c(1 - paused, paused)), m$dormant),
    chance = c(1e-4, 0.999 * sin(pi * x[-1] / 2)^2, rep(0, 16), 1e-4)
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
  list(
    sd = sd, prior = slow_prior(log(sd), log(m$noise), m$noise_width), c = c,
    h = sqrt(2 * pi) * sd / mass, mean = total(\(u) u + 1) / mass - 1 - log(c),
    rho = sd / m$noise, e = pmin(1, (sd / m$noise)^2), density = density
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

slow_accounts <- function(y, m, noise) {
  r <- noise$sd^2 + noise$more
  list(
    noise = r,
    ordinary = function(w, mean) {
      s <- mean$v + r
      u <- log(noise$c * y / mean$z)
      d <- (1 - m$shape) * (u + mean$v / 2)^2 + 2 * m$shape * (exp(u) - 1 - u)
      list(
        w = w * noise$h / sqrt(2 * pi * s) * exp(-d / (2 * s)),
        z = mean$z + mean$v / s * (y - mean$z), v = mean$v * r / s
      )
    },
    first = function(w, log_median, v) {
      error <- log(y) - log_median - noise$mean
      left <- v * r / (v + r)
      list(
        w = w * dnorm(error, 0, sqrt(v + r)),
        z = exp(log_median + v / (v + r) * error + left / 2), v = left
      )
    }
  )
}

slow_anything <- 0.1 / sqrt(2 * pi)

slow_lasts <- function(m, shifted, before) {
  plogis(qlogis(m$lasting) + 2 * pmax(0, log(before / shifted)))
}

slow_size_start <- function(y, m, noise) {
  of <- slow_accounts(y, m, noise)
  usual <- slow_merge(
    of$first(0.98 * noise$prior, log(m$size), m$size_variance),
    list(
      w = 0.02 * slow_anything * noise$prior,
      z = y * exp(of$noise / 2 - noise$mean), v = of$noise
    )
  )
  list(usual = usual, shifted = replace(usual, "w", 0), before = usual)
}

slow_size_step <- function(s, y, d, m, noise) {
  of <- slow_accounts(y, m, noise)
  carried <- min(d, m$span)
  s <- lapply(s, function(mean) {
    mean$z <- mean$z * exp(m$growth * noise$rho * carried)
    mean$v <- mean$v + m$drift * noise$rho * carried
    mean
  })
  all <- lapply(s$usual[c("z", "v")], weighted.mean, s$usual$w)
  common <- 1 - m$freak * noise$e
  freak <- (1 - common) *
    (0.98 * dnorm(log(y), log(all$z), sqrt(1.3)) + 0.02 * slow_anything)
  shifts <- noise$e * (1 - (1 - m$shift)^carried)
  stays <- (1 - m$settle)^d
  lasts <- slow_lasts(m, s$shifted$z, s$before$z)
  w0 <- s$usual$w * common
  w1 <- s$shifted$w * common
  starts <- of$first(
    noise$prior * sum(w0 * shifts), log(all$z) + m$surge - (all$v + 1) / 2,
    all$v + 1
  )
  goes_on <- slow_merge(
    of$ordinary(w1 * stays, s$shifted),
    replace(s$shifted, "w", list(s$shifted$w * freak))
  )
  list(
    usual = slow_merge(
      of$ordinary(w0 * (1 - shifts), s$usual),
      replace(s$usual, "w", list(s$usual$w * freak)),
      of$ordinary(w1 * (1 - stays) * lasts, s$shifted),
      of$ordinary(w1 * (1 - stays) * (1 - lasts), s$before)
    ),
    shifted = slow_merge(starts, goes_on),
    before = slow_merge(
      c(starts["w"], all), replace(s$before, "w", goes_on["w"])
    )
  )
}

# The log likelihood of the log sizes, and the mean size in the next period.
# Each period's sizes are `g` times the usual.
slow_sizes <- function(y, m, g = rep(1, length(y))) {
  noise <- slow_noise(m)
  at <- which(y > 0)
  likelihood <- 0
  for (i in seq_along(at)) {
    sold <- y[at[i]]
    noise$more <- noise$sd^2 * (1 / min(1, g[at[i]]) - 1) +
      (sold == round(sold)) / (12 * sold^2)
    s <- if (i == 1) {
      slow_size_start(sold / g[at[i]], m, noise)
    } else {
      slow_size_step(s, sold / g[at[i]], at[i] - at[i - 1], m, noise)
    }
    total <- sum(s$usual$w, s$shifted$w)
    likelihood <- likelihood + log(total)
    s <- lapply(s, function(mean) replace(mean, "w", list(mean$w / total)))
  }
  d <- length(y) + 1 - max(at)
  class_of <- function(mean) weighted.mean(mean$z, s$shifted$w + 1e-200)
  lasts <- slow_lasts(m, class_of(s$shifted), class_of(s$before))
  in_force <- lasts + (1 - lasts) * (1 - m$settle)^d
  means <- s$usual$w * s$usual$z +
    s$shifted$w * (in_force * s$shifted$z + (1 - in_force) * s$before$z)
  turnover <- 1 - (1 - m$shift) * (1 - m$settle)
  passing <- (1 - m$lasting) * m$shift * (1 - (1 - turnover)^d) / turnover
  factors <- exp(m$growth * noise$rho * d) *
    (1 + noise$e * passing * expm1(m$surge)) *
    (1 + m$freak * noise$e * expm1(1.3 / 2))
  list(likelihood = likelihood, size = sum(means * factors))
}

# A catalogue drawn from the model, with sizes that are not rounded.
draw_pooled <- function(items, periods, m, seed = 1) {
  withr::local_seed(seed)
  chain <- slow_chain(m)
  noise <- slow_noise(m)
  pick <- function(prior) sample(length(prior), items, TRUE, prior)
  happens <- function(chance) runif(items) < chance
  lognormal <- function(v) exp(rnorm(items, -v / 2, sqrt(v)))
  grid <- seq(-8, 6, by = 0.002)
  draws <- sapply(noise$sd, function(s) {
    s * sample(grid, 1e4, TRUE, noise$density(s * grid, s))
  })
  moves <- t(apply(chain$move, 1, cumsum))
  state <- pick(chain$start)
  j <- pick(noise$prior)
  z <- before <- m$size * exp(rnorm(items, 0, sqrt(m$size_variance)))
  shifted <- logical(items)
  y <- matrix(0, periods, items)
  for (t in seq_len(periods)) {
    u <- draws[cbind(sample(1e4, items, TRUE), j)]
    freak <- ifelse(shifted, before, z) * exp(rnorm(items, 0, sqrt(1.3)))
    size <- ifelse(
      happens(m$freak * noise$e[j]), freak, z * exp(u) / noise$c[j]
    )
    y[t, ] <- happens(chain$chance[state]) * size
    state <- pmin(33, 1 + rowSums(moves[state, ] < runif(items)))

    drift <- lognormal(m$drift * noise$rho[j]) * exp(m$growth * noise$rho[j])
    ends <- shifted & happens(m$settle)
    starts <- !shifted & happens(m$shift * noise$e[j])
    before <- ifelse(starts, z, before) * drift
    z <- z * drift
    z <- ifelse(ends & !happens(slow_lasts(m, z, before)), before, z)
    z <- ifelse(starts, z * exp(m$surge) * lognormal(1), z)
    j <- ifelse(starts, pick(noise$prior), j)
    shifted <- starts | shifted & !ends
  }
  y
}

known_model <- list(
  centre = 0.45, width = 0.15, step = 0.1, bias = -0.3, pull = 2, jump = 0.003,
  pause = 0.02, resume = 0.2, dormant = 0.2, launch = 0.05, death = 0.004,
  size = 12, size_variance = 0.8, noise = 0.35, noise_width = 0.4, shape = 0.3,
  drift = 0.003, growth = 0, freak = 0.03, shift = 0.01, settle = 0.15,
  surge = 0.4, lasting = 0.4, span = 60, largest = 200, whole = 0, sold = 1
)

# A fit of y under these parameters.
fit_with_model <- function(y, m) {
  holder <- fit_demand(1, "pooled")
  holder$spec$model <- unlist(m)
  fit_demand(y, holder)
}
