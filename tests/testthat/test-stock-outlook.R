# What methods that give only a rate may claim.

test_that("a biased method still stocks enough for a steady item", {
  fit <- fit_demand(rep(100, 36), "sba")
  plan <- plan_stock(fit, 2, review_period = 1)
  expect_equal(plan$expected_demand, 285)
  expect_true(plan$stock_level %in% 300:330)
  withr::local_seed(1)
  y <- matrix(round(rnorm(48 * 200, 1000, 20)), 48)
  replay <- backtest_stock(y, "sba", 2, 0.95, review_period = 1)
  expect_gte(replay$achieved_service, 0.9)
})

test_that("sizes that have all been 1 may yet be 2", {
  withr::local_seed(1)
  plan <- plan_stock(fit_demand(matrix(rpois(24 * 5000, 0.3), 24)), 1, 0.99)
  expect_lt(max(plan$expected_service[plan$stock_level > 0]), 1)
  expect_gte(mean(ppois(plan$stock_level, 0.3)), 0.985)
})

test_that("on a short history, what is claimed is achieved", {
  withr::local_seed(1)
  y <- matrix(rbinom(45000, 1, 0.3) * (1 + rpois(45000, 3)), 9)
  for (method in c("hes", "tsb", "ses")) {
    plan <- plan_stock(fit_demand(y[1:6, ], method), 3)
    met <- colSums(y[7:9, ]) <= plan$stock_level
    expect_lt(abs(mean(plan$expected_service - met, na.rm = TRUE)), 0.03)
  }
})

test_that("where nothing can be claimed, the plan says so", {
  y <- cbind(
    launched = rep(c(0, 100), c(78, 6)), unsold = 0,
    unseen = rep(c(10, NA), c(48, 36)), usual = 0:1
  )
  plan <- plan_stock(fit_demand(y), 3)
  expect_equal(
    plan$status, c("forecast lags demand", "no demand", "stale", "ok")
  )
  expect_equal(is.na(plan$expected_service), c(TRUE, TRUE, FALSE, FALSE))
  expect_true(is.na(plan_stock(fit_demand(y, "zero"), 3)$expected_fill_rate[4]))
})
