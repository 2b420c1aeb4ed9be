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

test_that("a level under a steady demand claims nothing", {
  fit <- fit_demand(rep(100, 36), "sba")
  for (goal in list(list(service_level = 0.8), list(fill_rate = 0.95))) {
    plan <- do.call(plan_stock, c(list(fit, 2, review_period = 1), goal))
    expect_lt(plan$stock_level, 300)
    expect_equal(plan$status, "forecast lags demand")
    expect_true(is.na(plan$expected_service) && is.na(plan$expected_fill_rate))
  }
  expect_equal(plan_stock(fit, 3)$status, "ok")
  expect_equal(plan_stock(fit_demand(rep(100, 36)), 3, 0.5)$status, "ok")
})

test_that("a forecast that followed a fall does not lag", {
  y <- cbind(rep(c(100, 0), c(30, 9)), rep(c(100, 2), c(30, 9)))
  for (method in c("adida", "imapa")) {
    expect_equal(plan_stock(fit_demand(y, method), 3)$status, c("ok", "ok"))
  }
})
