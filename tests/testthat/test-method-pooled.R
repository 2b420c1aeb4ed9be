drawn <- draw_pooled(3000, 60, known_model)
pool <- fit_demand(drawn, "pooled")
# Slow items with whole sizes, as in a store of spare parts.
spares <- fit_demand(simulate_demand(1500, 84, 0.1, seed = 1), "pooled")
plan_of <- function(y, fit = spares, ...) {
  plan_stock(fit_demand(y, fit), 2, review_period = 1, ...)
}

test_that("the filters agree with the plain R model", {
  y <- cbind(drawn[, 1:12], ceiling(drawn[, 13:16]), rep(c(3, 90), c(50, 10)))
  y[c(2, 30:33, 59), 1:6] <- NA
  y <- y[, colSums(y > 0, na.rm = TRUE) > 0]
  for (growth in c(0, -0.004)) {
    m <- replace(known_model, c("growth", "whole"), list(growth, -250 * growth))
    fit <- fit_with_model(y, m)
    chances <- apply(rbind(y, NA), 2, \(one) slow_chances(one, m)$chances)
    sizes <- apply(y, 2, slow_sizes, m)
    expect_equal(tidy(fit)$probability, chances[61, ], tolerance = 1e-9)
    # Time passes for each class as a whole, not for each noise.
    expect_equal(tidy(fit)$size, sapply(sizes, `[[`, "size"), tolerance = 3e-3)

    ours <- function(sizes) {
      models <- list(unlist(m))
      c(cpp_pooled_likelihood(y, NULL, no_shift, models, sizes, 60, 512, 1))
    }
    terms <- dbinom(y > 0, 1, chances[-61, ], log = TRUE)
    expect_equal(ours(FALSE), colSums(terms, na.rm = TRUE), tolerance = 1e-9)
    expect_equal(
      ours(TRUE) - colSums(y > 0, na.rm = TRUE) * log(2 * pi) / 2,
      sapply(sizes, `[[`, "likelihood"),
      tolerance = 1e-6
    )
  }
})

test_that("the number of demands in a lead time is the chain's", {
  # With sizes of exactly 1, the total is the number of demands.
  tiny <- list(size = 0.01, size_variance = 0.04, outlier = 1e-12, whole = 1)
  m <- modifyList(known_model, tiny)
  chain <- slow_chain(m)
  counts <- rbind(
    slow_chances(rep(0, 5), m)$state %*% chain$move %*% chain$move
  )
  for (t in 1:6) {
    sold <- sweep(counts, 2, chain$chance, "*")
    counts <- (rbind(counts - sold, 0) + rbind(0, sold)) %*% chain$move
  }
  predictive <- fit_predictive(fit_with_model(rep(0, 5), m), 1, delay = 2)
  expect_equal(c(cpp_cdf(predictive, 6, 0:6 + 0, 1)), cumsum(rowSums(counts)))
})

test_that("parameters are recovered from values far from the prior's", {
  m <- modifyList(known_model, list(
    centre = 0.75, width = 0.08, step = 0.4, bias = -1.2, pull = 6,
    dormant = 0.4, launch = 0.1, death = 0.02, noise = 0.2, noise_width = 0.3,
    drift = 0.05, settle = 0.25, outlier = 0.2, shape = 0.9, pause = 0.03
  ))
  y <- draw_pooled(4000, 60, m)
  found <- fit_demand(y, "pooled")$spec$model
  start <- pooled_prior(y)
  truth <- unlist(m)
  expect_within <- function(names, factor) {
    off <- function(model) abs(log(abs(model[names] / truth[names])))
    expect_lt(max(off(found)), log(factor))
    # The search would fail this if it stayed where it starts.
    expect_gt(min(off(start)), log(factor))
  }
  expect_within(c("centre", "dormant", "launch", "death", "noise"), 1.15)
  expect_within(
    c("width", "step", "bias", "pull", "noise_width", "outlier"), 1.3
  )
  expect_within(c("drift", "shape", "pause"), 1.3)
  # The filter takes its own estimate of the base for the truth.
  expect_within("settle", 2.5)
  sizes <- c("size", "size_variance")
  expect_equal(
    found[sizes] / truth[sizes], c(1, 1), tolerance = 0.08, ignore_attr = TRUE
  )

  for (growth in c(0, 0.01)) {
    m <- modifyList(known_model, list(growth = growth, settle = 1e-9))
    found <- fit_demand(draw_pooled(2000, 60, m), "pooled")$spec$model
    expect_lt(abs(found[["growth"]] - growth), 0.002)
  }
})

test_that("a few items or a period more hardly move the parameters", {
  y <- draw_pooled(9000, 61, known_model)
  levels <- function(history) {
    plan_of(
      y[, 1:2000], fit_demand(history, "pooled"), fill_rate = 0.95
    )$stock_level
  }
  for (names in list(NULL, paste0("p", 1:9000))) {
    colnames(y) <- names
    before <- levels(y[1:60, -(1:90 * 100)])
    expect_lt(quantile(abs(levels(y) - before) / (before + 1), 0.99), 0.03)
  }
})

test_that("a search that runs out of rounds says so", {
  y <- drawn[, 1:20]
  expect_warning(
    learn_part(y, NULL, no_shift, pooled_prior(y), FALSE, 1L, rounds = 1L),
    class = "lumpy_warning_converge"
  )
})

test_that("a swing that all items share is no trend", {
  growth <- function(path) {
    fit_demand(outer(path, 1:20), "pooled", season = FALSE)$spec$model["growth"]
  }
  expect_equal(growth(rep(c(10, 20, 10), c(18, 4, 2))), c(growth = 0))
  # A rise of 1 a period, on a mean of 112.5.
  expect_equal(growth(100 + 1:24), c(growth = 1 / 112.5), tolerance = 0.01)
})

test_that("its quantiles are right on the model's own demand", {
  early <- fit_demand(drawn[1:54, ], pool)
  probs <- c(0.8, 0.95, 0.99)
  q <- demand_quantiles(early, probs, 6)$quantile
  covered <- rowMeans(matrix(rep(colSums(drawn[55:60, ]), each = 3) <= q, 3))
  expect_lt(max(abs(covered - probs) / sqrt(1 - probs)), 0.07)
  # A few huge items would decide a plain sum.
  weight <- rep(1 / (5 + tidy(early)$size), each = 6)
  expect_equal(
    sum(weight * forecast(early, 6)$forecast), sum(weight * drawn[55:60, ]),
    tolerance = 0.06
  )
})

test_that("steadiness, launch, death, revival and steps need no rules", {
  steady <- plan_of(rep(100, 84))
  expect_true(steady$stock_level %in% 300:345)
  expect_lt(plan_of(rep(100, 84), fill_rate = 0.99)$stock_level, 345)
  withr::local_seed(1)
  expect_true(plan_of(rpois(84, 100))$stock_level %in% 315:365)

  expected <- function(...) plan_of(rep(...))$expected_demand
  expect_gt(expected(c(0, 100), c(72, 12)), 270)
  expect_gt(expected(c(0, 100), c(78, 6)), 230)
  expect_lt(expected(c(100, 0), c(24, 60)), 6)
  expect_gt(expected(c(100, 0, 100), c(24, 52, 8)), 240)
  expect_equal(expected(c(10, 1000), c(72, 12)), 3000, tolerance = 0.15)
  expect_gt(plan_of(rep(c(10, 1000), c(78, 6)))$stock_level, 3000)
  for (before in c(30, 100, 1000)) {
    fallen <- plan_of(rep(c(before, 10), c(72, 12)), fill_rate = 0.95)
    expect_equal(fallen$expected_demand, 30, tolerance = 0.15)
    expect_true(fallen$stock_level %in% 29:36)
  }
})

test_that("an item's record overrules a catalogue that is nothing like it", {
  # Single units, that come less and less often, in much the same size.
  tame <- fit_with_model(1, modifyList(known_model, list(
    centre = 0.4, step = 0.2, bias = -1, pull = 4.5, size = 1.8,
    size_variance = 0.04, noise = 0.45, noise_width = 0.2, drift = 1e-4,
    outlier = 0.007, whole = 1
  )))
  rate <- function(...) tidy(fit_demand(c(...), tame))$rate
  withr::local_seed(1)
  for (high in c(20, 100, 1e3, 1e7)) {
    expect_equal(rate(rep(high, 40), rep(2, 8)), 2, tolerance = 0.1)
    expect_equal(rate(rep(2, 40), rep(high, 16)), high, tolerance = 0.1)
    expect_lt(rate(rpois(40, high), sample(3, 12, TRUE)), 3)
  }
  expect_equal(rate(rep(100, 40), 1), 100, tolerance = 0.05)
  standing <- forecasts(fit_demand(rep(100, 51), tame), 12)
  expect_true(standing[1] > 95 && all(standing > 85 & standing < 101))
  # One order is all that is known of the size.
  once <- tidy(fit_demand(c(rep(0, 50), 1e4), tame))$size
  expect_equal(once, 1e4, tolerance = 0.1)
})

test_that("a gap in an item's sales may be a pause, which keeps its pace", {
  slow <- c(rep(c(0, 0, 0, 1), 15), rep(0, 12), 1)
  fast <- c(rep(1, 60), rep(0, 12), 1)
  chances <- function(pause) {
    m <- modifyList(known_model, list(pause = pause))
    tidy(fit_with_model(cbind(slow, fast), m))$probability
  }
  expect_equal(chances(0.01)[1], 0.25, tolerance = 0.15)
  expect_true(chances(0.01)[2] > 0.75 && chances(1e-12)[2] < 0.6)
})

test_that("one outlier moves neither its own item nor the others", {
  usual <- rep(c(8, 0, 12, 10), 21)
  level <- plan_of(usual)$stock_level
  for (at in c(60, 84)) {
    for (outlier in c(1e3, 1e9)) {
      expect_lt(plan_of(replace(usual, at, outlier))$stock_level, 1.3 * level)
    }
  }
  y <- drawn[, 1:300]
  wild <- cbind(y, c(rep(1, 55), rep(1e12, 5)), c(1e-9, rep(0, 58), 1e9), 1e4)
  stock <- function(y) {
    sum(plan_stock(fit_demand(y, "pooled"), 3)$stock_level[1:300])
  }
  expect_equal(stock(wild), stock(y), tolerance = 0.05)
})

test_that("a swing in size fades where the catalogue's swings do", {
  swing <- c(counts(rep(c(20, 40), c(56, 4))))
  ahead <- function(settle) {
    m <- modifyList(known_model, list(drift = 0.2, settle = settle))
    forecasts(fit_with_model(swing, m), 12)
  }
  fading <- ahead(0.29)
  expect_true(fading[1] > 30 && fading[12] < 28)
  expect_gt(ahead(1e-9)[12], 30)
})

test_that("items that seem large or small are forecast without bias", {
  withr::local_seed(1)
  sizes <- rep(rlnorm(3000, 2, 1.2), each = 48)
  wild <- ifelse(runif(length(sizes)) < 0.2, 1, 0.3)
  y <- matrix(
    rbinom(length(sizes), 1, 0.15) * sizes * rlnorm(wild, 0, wild), 48
  )
  truth <- 0.15 * sizes[1:3000 * 48] * (0.2 * exp(0.5) + 0.8 * exp(0.045))
  seen <- cut(colSums(y) / pmax(1, colSums(y > 0)), c(0, 2, 50, Inf))
  bias <- tapply(rates(y, "pooled"), seen, sum) / tapply(truth, seen, sum)
  expect_lt(max(abs(bias - 1)), 0.07)
})

test_that("an unobserved period passes time", {
  y <- drawn[, which.max(colSums(drawn > 0))]
  now <- fit_demand(y, pool)
  later <- fit_demand(c(y, rep(NA, 24)), pool)
  expect_equal(tidy(later)$rate, forecast(now, 25)$forecast[25])
  range_of <- function(...) demand_quantiles(..., c(0.1, 0.9), 3)$quantile
  expect_equal(range_of(later), range_of(now, delay = 24))
  expect_gt(diff(range_of(later)), diff(range_of(now)))
  expect_equal(tidy(later)$status, "stale")
})

test_that("what was learned applies to other items, new ones included", {
  expect_equal(rates(drawn[, 7:9], pool), tidy(pool)$rate[7:9])
  new <- fit_demand(cbind(new = NA), pool)
  expect_equal(tidy(new)$rate, mean(drawn[2, ]), tolerance = 0.2)
  expect_equal(tidy(new)$status, "no data")

  monthly <- fit_with_model(ts(drawn[, 1], 2020, frequency = 12), known_model)
  printed <- paste(capture.output(print(monthly)), collapse = " ")
  expect_match(
    gsub("\\s+", " ", printed),
    "42% of months.*about 12 units.*year, 4.7%.*12% of a swing.*in 36 is"
  )
  expect_refusal(fit_demand(ts(1:4, 2020, frequency = 4), monthly), "quarters")
})

test_that("update() and fitted() keep the same model", {
  y <- drawn[1:30, 1:100]
  early <- fit_demand(y[1:20, ], "pooled")
  late <- update(early, y[21:30, ])
  expect_equal(tidy(late)$rate, rates(y, early))
  expect_equal(unname(fitted(late)[21, ]), tidy(early)$rate)
})

test_that("a catalogue of one, or with no demand, gets a sensible forecast", {
  expect_equal(rates(rep(c(0, 0, 6), 20), "pooled"), 2, tolerance = 0.15)
  expect_equal(rates(rep(7, 30), "pooled"), 7, tolerance = 0.03)
  expect_equal(suppressWarnings(rates(5, "pooled")), 5, tolerance = 0.3)
  none <- fit_demand(cbind(c(0, 0), NA), "pooled")
  expect_equal(c(tidy(none)$rate, plan_stock(none, 2)$stock_level), rep(0, 4))
  expect_gt(tidy(update(none, c(50, 50)))$rate[1], 1)
})

test_that("items of wildly different sizes can share a catalogue", {
  for (sizes in list(c(1, 1e99), c(1e-300, 1), c(0.25, 1e9, 1e99))) {
    for (periods in c(1, 5)) {
      y <- matrix(rep(sizes, each = periods), periods)
      expect_true(all(is.finite(suppressWarnings(rates(y, "pooled")))))
    }
    expect_equal(max(rates(y, "pooled")) / max(sizes), 1, tolerance = 0.3)
  }
})

test_that("threads, order and the processor change nothing, nor do units", {
  y <- drawn[1:30, 1:700]
  one <- rates(y, "pooled", threads = 1)
  expect_identical(rates(y, "pooled", threads = 2), one)
  expect_identical(rev(rates(y[, 700:1], "pooled")), one)
  for (narrower in list(c(lumpy.avx2 = FALSE), c(lumpy.avx512 = FALSE))) {
    expect_identical(withr::with_options(narrower, rates(y, "pooled")), one)
  }
  for (by in c(1e-7, 1e9)) {
    expect_equal(rates(y * by, "pooled") / by, one, tolerance = 1e-4)
  }
})

test_that("it runs in an experiment", {
  result <- run_experiment(
    c("pooled", "hes"),
    warmup = 50, periods = 10, runs = 200, seed = 1
  )
  y <- simulate_demand(200, 60, seed = 1)
  f <- fitted(update(fit_demand(y[1:50, ], "pooled"), y[51:60, ]))
  expect_equal(result$estimate[3], metric_mmr(c(y[51:60, ]), c(f[51:60, ])))
})

test_that("an item that has yet to sell is sized like the catalogue's", {
  m <- replace(known_model, c("size_variance", "outlier"), list(4, 1e-9))
  density <- function(z) dlnorm(z, log(12), 2)
  total <- function(f) integrate(f, 0, m$largest, rel.tol = 1e-8)$value
  expect_equal(
    tidy(fit_with_model(c(0, NA), m))$size,
    total(\(z) z * density(z)) / total(density),
    tolerance = 1e-4
  )
  spread <- sapply(exp(-6:24 / 4), \(mean) counts(rep(mean, 36), 1))
  for (y in list(cbind(rep(1e4, 36), 0:1), spread)) {
    y <- unname(cbind(NA, rep(c(NA, 0), c(30, 6)), y))
    fit <- fit_demand(y, "pooled")
    levels <- plan_stock(fit, 3, fill_rate = 0.95)$stock_level
    expect_lt(max(levels[1:2]), 2 * max(levels[-(1:2)]))
  }
})

test_that("no size is forecast far beyond the largest that is allowed", {
  y <- cbind(c(1e-300, 1e99, 1e99, 1e-300, 1e99), 1, c(1e99, 1, 1e-300, 1, 1))
  x <- add_events(y, offer = c(1, 0, 1, 1, 0))
  m <- replace(known_model, c("size", "largest", "growth"), c(1e99, 1e99, 2))
  expect_lt(max(tidy(fit_with_model(x, m))$size), 1e102)
})

test_that("a model learned from one period says that it knows little", {
  y <- matrix(c(0, 3, 8), 1)
  expect_warning(fit_demand(y, "pooled"), class = "lumpy_warning_short")
  expect_silent(fit_demand(y, fit_demand(rbind(y, 2), "pooled")))
})

test_that("no usual size is printed for items that have none", {
  said <- function(y) {
    paste(capture.output(print(fit_demand(y, "pooled"))), collapse = " ")
  }
  expect_match(said(cbind(rep(1000, 12), 0:1)), "its own amount")
  expect_match(said(matrix(0:1, 12, 30)), "about 1 unit at")
})

test_that("the search finds optim()'s mode, even where the model is wrong", {
  # Counts this scattered make the scores' outer product far too large.
  withr::local_seed(1)
  design <- cbind(1, matrix(rnorm(1500), 500))
  y <- rnbinom(500, mu = exp(design %*% c(3, 0.5, -0.5, 0)), size = 0.5)
  terms <- function(x) dpois(y, exp(design %*% x), log = TRUE)
  sd <- c(2, 1, 1, 0.01)
  slow <- optim(
    c(3, 0, 0, 0), \(x) sum((x / sd)^2) / 2 - sum(terms(x)),
    method = "BFGS", control = list(reltol = 1e-14, parscale = sd)
  )
  found <- cpp_posterior_mode(
    rep(0, 4), \(points) apply(sd * points, 2, terms), 40, 1e-6
  )
  expect_true(found$found)
  expect_equal(sd * found$x, slow$par, tolerance = 1e-3)
})

test_that("plain Poisson demand is forecast without bias", {
  withr::local_seed(1)
  for (rate in list(1, 3, 10, rep(rgamma(2000, 2), each = 60))) {
    y <- matrix(rpois(60 * 2000, rate), 60)
    forecasts <- forecast(fit_demand(y, "pooled"), 12)$forecast
    expect_equal(mean(forecasts), mean(y), tolerance = 0.015)
  }
})

test_that("sample paths have each period's forecast as their mean", {
  for (whole in 0:1) {
    m <- modifyList(known_model, list(growth = -0.02, whole = whole))
    y <- draw_pooled(60, 24, m)
    fit <- fit_with_model(if (whole) ceiling(y) else y, m)
    paths <- simulate(fit, 1500, seed = 1, h = 36)
    ahead <- forecast(fit, 36)
    drawn <- tapply(paths$quantity, paths$period, mean)
    expect_lt(
      max(abs(drawn / tapply(ahead$forecast, ahead$period, mean) - 1)), 0.04
    )
  }
})
