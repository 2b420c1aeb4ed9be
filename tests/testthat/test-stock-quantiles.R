predictive_of <- function(chance, size, spread = 0, whole = 1,
                       chance_variance = 0.05, size_variance = 0) {
  c(as.list(environment()), unseen = 0, lag = 0)
}

# Brute force: draw the chance and the level, then every period.
slow_totals <- function(o, lead_time, n = 4e4) {
  chance <- rbeta(
    n, o$chance / o$chance_variance, (1 - o$chance) / o$chance_variance
  )
  excess <- o$size - o$whole
  shape <- excess^2 / (o$size_variance * o$size^2)
  level <- if (o$size_variance > 0) rgamma(n, shape, shape) else rep(1, n)
  ratio <- o$spread * o$size^2 / excess
  rowSums(replicate(lead_time, (runif(n) < chance) * if (o$whole == 1) {
    1 + rnbinom(n, level * excess / (ratio - 1), 1 / ratio)
  } else {
    rgamma(n, level * excess / ratio, scale = ratio)
  }))
}

cases <- list(
  small = list(predictive_of(0.3, 3, 0.8), 6),
  unsure = list(predictive_of(0.5, 6, 0.7, size_variance = 0.05), 8),
  large = list(predictive_of(0.4, 1e9, 0.6, size_variance = 0.02), 5),
  fractions = list(predictive_of(0.2, 0.03, 2, whole = 0), 12),
  long = list(predictive_of(0.4, 40, 1, size_variance = 0.01), 200)
)

test_that("distributions agree with brute-force simulation", {
  withr::local_seed(1)
  for (case in cases) {
    totals <- slow_totals(case[[1]], case[[2]])
    at <- unname(quantile(totals, c(0.1, 0.5, 0.8, 0.95, 0.99), type = 1))
    ours <- c(cpp_cdf(case[[1]], case[[2]], at, 1))
    expect_lt(max(abs(ours - ecdf(totals)(at))), 0.01)

    paths <- cpp_paths(case[[1]], "a", 2e4, case[[2]], 1)
    simulated <- colSums(matrix(paths, case[[2]]))
    expect_lt(max(abs(ecdf(simulated)(at) - ecdf(totals)(at))), 0.015)
  }
})

test_that("the exact sums equal R's distributions", {
  n <- 1:4
  weights <- choose(4, n) * beta(6 + n, 18 - n) / beta(6, 14)
  mixture <- function(f, at) {
    vapply(at, function(x) 1 - sum(weights * (1 - f(x))), double(1))
  }
  at <- c(0, 1, 2, 5, 9, 14, 40)
  ours <- function(...) c(cpp_cdf(predictive_of(0.3, ...), 4, at, 1))
  expect_equal(ours(3, 6 / 9), mixture(\(x) pnbinom(x - n, n, 1 / 3), at))
  expect_equal(ours(3, 1 / 9), mixture(\(x) pbinom(x - n, 4 * n, 0.5), at))
  expect_equal(ours(2.5, 0, whole = 0), mixture(\(x) x >= 2.5 * n, at))
  for (shape in c(0.01, 0.7, 30, 140, 5000)) {
    expect_equal(
      ours(4.5, 1 / shape, whole = 0),
      mixture(\(x) pgamma(x, n * shape, shape / 4.5), at),
      tolerance = 1e-6
    )
  }
})

test_that("the approximation for large sizes is close to the exact sum", {
  at <- c(300, 1000, 3000, 9000)
  sure <- predictive_of(1, 1001, 1.5)
  exact <- pnbinom(at - 2, mu = 2000, size = 2000 / (1.5 * 1001^2 / 1000 - 1))
  expect_lt(max(abs(cpp_cdf(sure, 2, at, 1) - exact)), 1e-3)
})

test_that("every method's distribution has its forecast as the mean", {
  y <- random_catalogue(12, 30, missing = 0.05)
  for (method in setdiff(names(method_table()), "function")) {
    fit <- fit_demand(y, method)
    tail <- 1 - cpp_cdf(fit_predictive(fit, 1, 3), 3, as.double(0:3000), 1)
    means <- colSums(matrix(forecast(fit, 3)$forecast, 3))
    expect_equal(colSums(tail), means, tolerance = 1e-5)
  }
})

test_that("quantiles are whole, never negative, rising and least", {
  y <- random_catalogue(30, 24)
  probs <- c(1e-9, 0.1, 0.5, 0.5 + 1e-12, 0.9, 0.999, 1 - 1e-12)
  for (method in c("hes", "ses", "pooled")) {
    for (by in c(1, 1e-200, 0.37, 50, 1e9, 1e90)) {
      fit <- fit_demand(y * by, method)
      q <- matrix(demand_quantiles(fit, probs, 1:30 * 5)$quantile, 7)
      expect_true(all(is.finite(q) & q >= 0) && all(diff(q) >= 0))
      expect_equal(all(q == round(q)), by >= 1)
    }
  }
  for (case in cases[-4]) {
    q <- c(cpp_quantiles(case[[1]], case[[2]], 0.9, 1))
    around <- cpp_cdf(case[[1]], case[[2]], c(q - max(1, q * 1e-8), q), 1)
    expect_true(around[1] < 0.9 && around[2] >= 0.9)
  }
})

test_that("small cases have their hand-worked quantiles", {
  q <- function(y, ...) {
    demand_quantiles(fit_demand(y, init = "first"), ...)$quantile
  }
  expect_equal(q(rep(0:1, 200), c(0.7, 0.9), 2), c(1, 2))
  expect_equal(q(rep(c(rep(0, 49), 1), 20), 0.95), 0)
  expect_equal(q(rep(2.5, 20), c(0.1, 0.9), 4), c(10, 10), tolerance = 1e-6)
  expect_equal(q(cbind(0, NA, c(5, 5)), 0.9, c(3, 3, 0)), c(0, NA, 0))
  expect_refusal(q(worked, 95), "Write 95% as 0.95")
  expect_refusal(demand_quantiles(fit_demand(worked), delay = 1.5), "whole")
})

test_that("simulated paths follow the quantiles, and the seed", {
  fit <- fit_demand(random_catalogue(60, 30), "pooled")
  some <- fit_demand(fit$data[, 1:3], fit)
  paths <- simulate(some, nsim = 5000, seed = 1, h = 4)
  expect_named(paths, c("item", "sim", "period", "quantity"))
  totals <- tapply(paths$quantity, paths[c("sim", "item")], sum)
  expect_equal(unname(colMeans(totals)), 4 * tidy(some)$rate, tolerance = 0.03)
  q <- demand_quantiles(some, 0.9, 4)$quantile
  expect_lte(max(abs(apply(totals, 2, quantile, 0.9) - q)), 1)

  alone <- simulate(fit_demand(fit$data[, 2], fit), 5000, seed = 1, h = 4)
  expect_equal(alone, paths[paths$item == "p2", ])
})

test_that("paths and quantiles agree on wild and on steady demand", {
  wild <- fit_demand(c(rep(0:1, 23), 1000, 0), "ses")
  steady <- fit_demand(rep(5, 48), "sba")
  for (fit in list(wild, steady)) {
    totals <- colSums(matrix(simulate(fit, 4e4, 1, 6)$quantity, 6))
    at <- demand_quantiles(fit, c(0.5, 0.9), 6)$quantile
    ours <- c(cpp_cdf(fit_predictive(fit, 1), 6, at, 1))
    expect_lt(max(abs(ecdf(totals)(at) - ours)), 0.03)
  }
  expect_true(plan_stock(steady, 6, 0.99)$stock_level %in% 30:33)
})

test_that("each period of a path has one period's distribution", {
  o <- predictive_of(0.5, 4, 0.75)
  first <- matrix(cpp_paths(o, "a", 4e4, 8, 1), 8)[c(1, 8), ]
  expected <- 0.5 + 0.5 * pgeom(-1:9, 0.25)
  expect_lt(max(abs(ecdf(first)(0:10) - expected)), 0.01)
})

test_that("the count of demands holds over 10,000 periods", {
  o <- predictive_of(0.9, 1, chance_variance = 0)
  # So many counts are taken in groups, which may cost a unit.
  ours <- c(cpp_quantiles(o, 1e4, c(0.05, 0.95), 1))
  expect_lte(max(abs(ours - qbinom(c(0.05, 0.95), 1e4, 0.9))), 1)
})

test_that("paths of the tiniest sizes are those of larger ones, scaled", {
  paths <- function(scale) {
    fit <- fit_demand(scale * c(0.5, 0, 1.25, 0.75, 0, 2.5))
    simulate(fit, 20, seed = 1, h = 4)$quantity / scale
  }
  expect_equal(paths(2^-900), paths(2^-10))
})
