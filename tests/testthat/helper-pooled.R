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
  step <- rep(c(m$step, m$top_step), c(13, 1))
  steps[cbind(2:15, 3:16)] <- step * up[2:15]
  steps[cbind(3:16, 2:15)] <- step * (1 - up[3:16])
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
  like <- 0.98 * noise$prior
  plain <- of$first(like * (1 - m$bulk), log(m$size), m$size_variance)
  bulk <- of$first(
    like * m$bulk, log(m$size * m$bulk_factor), m$size_variance + 1
  )
  both <- slow_merge(plain, bulk)
  square <- (plain$w * plain$z^2 + bulk$w * bulk$z^2) / both$w
  both$v <- both$v + log(pmax(1, square / both$z^2))
  usual <- slow_merge(
    both, list(w = 0.02 * slow_anything * noise$prior, z = y, v = of$noise)
  )
  list(
    means = list(
      usual = usual, shifted = replace(usual, "w", 0), before = usual
    ),
    record = rbind(shift = c(n = 0, E = 0, k = 0, X = 0), freak = 0)
  )
}

# An item's own chance of a shift or a freak, from its `record` of that event.
slow_own <- function(chance, record, m) {
  prone <- (1 + m$variety * record[["n"]]) / (1 + m$variety * record[["E"]])
  plogis(qlogis(chance) + log(prone))
}

# The `mean` and the variance `v` of the log factor of each of its next events.
slow_factors <- function(record, m) {
  usual <- c(shift = m$surge - m$shift_variance / 2, freak = 0)
  v <- c(shift = m$shift_variance, freak = 1.3)
  between <- m$habit * v
  within <- v - between
  left <- 1 / (1 / between + record[, "k"] / within)
  list(
    mean = left * (usual / between + record[, "X"] / within), v = within + left
  )
}

slow_size_step <- function(s, record, y, d, m, noise) {
  of <- slow_accounts(y, m, noise)
  carried <- min(d, m$span)
  s <- lapply(s, function(mean) {
    mean$z <- mean$z * exp(m$growth * noise$rho * carried)
    mean$v <- mean$v + m$drift * noise$rho * carried
    mean
  })
  all <- lapply(s$usual[c("z", "v")], weighted.mean, s$usual$w)
  common <- 1 - slow_own(m$freak, record["freak", ], m) * noise$e
  own <- slow_factors(record, m)
  above <- log(y / all$z)
  alike <- (1 - common) * 0.98 * dnorm(above, own$mean[2], sqrt(own$v[2]))
  freak <- alike + (1 - common) * 0.02 * slow_anything
  may_shift <- 1 - (1 - m$shift)^carried
  shifts <- noise$e * slow_own(may_shift, record["shift", ], m)
  stays <- (1 - m$settle)^d
  lasts <- slow_lasts(m, s$shifted$z, s$before$z)
  w0 <- s$usual$w * common
  w1 <- s$shifted$w * common
  afresh <- noise$prior * sum(w0 * shifts)
  steps <- of$first(
    0.98 * afresh, log(all$z) - all$v / 2 + own$mean[[1]], all$v + own$v[[1]]
  )
  starts <- slow_merge(
    steps, list(w = 0.02 * afresh * exp(-2 * abs(above)), z = y, v = of$noise)
  )
  either <- s$usual$w + s$shifted$w
  waits <- s$shifted$w * alike * sum(s$shifted$w)
  goes_on <- slow_merge(
    of$ordinary(w1 * stays, s$shifted), replace(s$shifted, "w", list(waits))
  )
  means <- list(
    usual = slow_merge(
      of$ordinary(w0 * (1 - shifts), s$usual),
      replace(s$usual, "w", list(pmax(0, either * freak - waits))),
      of$ordinary(w1 * (1 - stays) * lasts, s$shifted),
      of$ordinary(w1 * (1 - stays) * (1 - lasts), s$before)
    ),
    shifted = slow_merge(starts, goes_on),
    before = slow_merge(
      c(starts["w"], all), replace(s$before, "w", goes_on["w"])
    )
  )
  total <- sum(means$usual$w, means$shifted$w)
  measured <- c(sum(steps$w), sum(either * alike)) / total
  list(means = means, record = record + cbind(
    c(sum(starts$w), sum(either * alike)) / total,
    c(may_shift * sum(s$usual$w * noise$e), m$freak * sum(either * noise$e)),
    measured, measured * above
  ))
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
    now <- if (i == 1) {
      slow_size_start(sold / g[at[i]], m, noise)
    } else {
      d <- at[i] - at[i - 1]
      slow_size_step(s, now$record, sold / g[at[i]], d, m, noise)
    }
    s <- now$means
    total <- sum(s$usual$w, s$shifted$w)
    likelihood <- likelihood + log(total)
    s <- lapply(s, function(mean) replace(mean, "w", list(mean$w / total)))
  }
  d <- length(y) + 1 - max(at)
  class_of <- function(mean) weighted.mean(mean$z, s$shifted$w + 1e-200)
  lasts <- slow_lasts(m, class_of(s$shifted), class_of(s$before))
  in_force <- lasts + (1 - lasts) * (1 - m$settle)^d
  shift <- slow_own(m$shift, now$record["shift", ], m)
  freak <- slow_own(m$freak, now$record["freak", ], m)
  own <- slow_factors(now$record, m)
  more <- expm1(own$mean + own$v / 2)
  turnover <- 1 - (1 - shift) * (1 - m$settle)
  passing <- (1 - m$lasting) * shift * (1 - (1 - turnover)^d) / turnover
  unshifted <- s$usual$w * s$usual$z + s$shifted$w * (1 - in_force) * s$before$z
  means <- unshifted * (1 + noise$e * passing * more[[1]]) +
    s$shifted$w * in_force * s$shifted$z
  factors <- exp(m$growth * noise$rho * d) * (1 + freak * noise$e * more[[2]])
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
  bulk <- happens(m$bulk)
  z <- before <- m$size * m$bulk_factor^bulk *
    exp(rnorm(items, 0, sqrt(m$size_variance + bulk)))
  own <- lapply(m[c("shift", "freak")], function(chance) {
    plogis(qlogis(chance) + log(rgamma(items, 1 / m$variety, 1 / m$variety)))
  })
  habits <- list(shift = rnorm(items), freak = rnorm(items))
  normal <- function(event) {
    sqrt(m$habit) * habits[[event]] + sqrt(1 - m$habit) * rnorm(items)
  }
  shifted <- logical(items)
  y <- matrix(0, periods, items)
  for (t in seq_len(periods)) {
    u <- draws[cbind(sample(1e4, items, TRUE), j)]
    freak <- ifelse(shifted, before, z) * exp(sqrt(1.3) * normal("freak"))
    size <- ifelse(
      happens(own$freak * noise$e[j]), freak, z * exp(u) / noise$c[j]
    )
    y[t, ] <- happens(chain$chance[state]) * size
    state <- pmin(33, 1 + rowSums(moves[state, ] < runif(items)))

    drift <- lognormal(m$drift * noise$rho[j]) * exp(m$growth * noise$rho[j])
    ends <- shifted & happens(m$settle)
    starts <- !shifted & happens(own$shift * noise$e[j])
    before <- ifelse(starts, z, before) * drift
    z <- z * drift
    z <- ifelse(ends & !happens(slow_lasts(m, z, before)), before, z)
    step <- sqrt(m$shift_variance) * normal("shift") - m$shift_variance / 2
    leap <- rexp(items, 2) * sample(c(-1, 1), items, TRUE)
    z <- z * exp(starts * ifelse(happens(0.02), leap, m$surge + step))
    j <- ifelse(starts, pick(noise$prior), j)
    shifted <- starts | shifted & !ends
  }
  y
}

known_model <- list(
  centre = 0.45, width = 0.15, step = 0.1, bias = -0.3, pull = 2, jump = 0.003,
  pause = 0.02, resume = 0.2, dormant = 0.2, launch = 0.05, death = 0.004,
  size = 12, size_variance = 0.6, bulk = 0.1, bulk_factor = 3, noise = 0.35,
  noise_width = 0.4, shape = 0.3, drift = 0.003, growth = 0, freak = 0.03,
  shift = 0.01, surge = 0.4, shift_variance = 0.8, settle = 0.15,
  lasting = 0.4, variety = 0.7, habit = 0.3, span = 60, largest = 200,
  top_step = 0.01, whole = 0, sold = 1, former = 0
)

# A fit of y under these parameters.
fit_with_model <- function(y, m) {
  holder <- fit_demand(c(1, 1), "pooled")
  holder$spec$model <- unlist(m)
  fit_demand(y, holder)
}
