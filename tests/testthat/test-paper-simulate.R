expect_follows <- function(sizes, pmf) {
  cut <- max(which(pmf * length(sizes) > 20))
  seen <- tabulate(pmin(sizes, cut + 1), cut + 1)
  p <- c(pmf[1:cut], 1 - sum(pmf[1:cut]))
  expect_gt(suppressWarnings(chisq.test(seen, p = p))$p.value, 1e-3)
}

test_that("sizes follow their probability functions", {
  draw <- function(...) c(simulate_demand(100, 2000, 1, ..., seed = 1))
  k <- 1:200
  for (l in c(0.001, 0.5, 0.9)) {
    expect_follows(draw("logarithmic", l), -l^k / (k * log(1 - l)))
  }
  for (g in c(0.2, 0.8)) {
    expect_follows(draw("geometric", g), (1 - g) * g^(k - 1))
  }
  expect_equal(unique(draw("constant", 2.5)), 2.5)
})

test_that("the chance of a demand follows the pattern", {
  chance <- function(pattern) {
    y <- simulate_demand(4e4, 5, 0.6, pattern = pattern, warmup = 1, seed = 2)
    rowMeans(y > 0)
  }
  near <- function(a, b) expect_lt(max(abs(a - b)), 0.01)
  near(chance("stationary"), 0.6)
  near(chance("decreasing"), c(0.6, 0.6, 0.45, 0.3, 0.15, 0))
  near(chance("obsolescence"), c(0.6, 0.6, 0.6, 0, 0, 0))
  each <- simulate_demand(2, 3, c(0, 1), "constant", c(4, 7))
  expect_equal(each, cbind(rep(0, 3), 7))
})

test_that("periods and items are independent", {
  y <- simulate_demand(500, 500, 0.5, seed = 3) > 0
  expect_lt(abs(cor(c(y[-1, ]), c(y[-500, ]))), 0.008)
  expect_lt(abs(cor(c(y[, -1]), c(y[, -500]))), 0.008)
})

test_that("seeds decide the draws, and threads do not", {
  draw <- function(...) simulate_demand(items_for_threads(100, 8), 100, ...)
  expect_identical(draw(seed = 5, threads = 1), draw(seed = 5, threads = 2))
  expect_false(identical(draw(seed = 5), draw(seed = 6)))
  expect_identical(withr::with_seed(1, draw()), withr::with_seed(1, draw()))
  withr::local_seed(1)
  expect_false(identical(draw(), draw()))
  before <- .Random.seed
  draw(seed = 5)
  expect_identical(.Random.seed, before)
})
