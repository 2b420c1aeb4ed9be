test_that("a plan covers the lead time and the review period", {
  fit <- fit_demand(random_catalogue(20, 30))
  plan <- plan_stock(fit, 1:20, 0.9, review_period = 2)
  expect_equal(plan$stock_level, demand_quantiles(fit, 0.9, 3:22)$quantile)
  expect_equal(plan$expected_demand, 3:22 * tidy(fit)$rate)
  expect_equal(plan$safety_stock, plan$stock_level - plan$expected_demand)
  expect_equal(plan$expected_service >= 0.9, rep(TRUE, 20))
})

test_that("steady demand has its hand-worked plan and order", {
  fit <- fit_demand(cbind(a = rep(5, 20), b = 5, none = 0))
  plan <- plan_stock(fit, 3, on_hand = c(-2, 20, 0), on_order = 4)
  expect_equal(plan$stock_level, c(15, 15, 0))
  expect_equal(plan$order_quantity, c(13, 0, 0))
  # A size not yet seen may come, and no demand gives no ground for a claim.
  expect_true(all(plan$expected_fill_rate[1:2] > 0.95))
  expect_true(all(plan$expected_fill_rate[1:2] < 1))
  expect_equal(plan$expected_fill_rate[3], NA_real_)
  expect_warning(plan <- plan_stock(fit, 0), "both 0")
  expect_equal(plan$stock_level, c(0, 0, 0))
})

test_that("the fill rate is that of simulated cycles", {
  for (by in c(1, 0.37, 1e6)) {
    fit <- fit_demand(
      by * c(simulate_demand(1, 200, 0.5, seed = 1)),
      alpha = 0.02
    )
    plan <- plan_stock(fit, 3, fill_rate = 0.9, review_period = 2)
    paths <- matrix(simulate(fit, 1e5, seed = 1, h = 5)$quantity, 5)
    short <- function(rows) pmax(0, colSums(paths[rows, ]) - plan$stock_level)
    fill <- 1 - sum(short(1:5) - short(1:3)) / sum(paths[4:5, ])
    expect_equal(plan$expected_fill_rate, fill, tolerance = 0.01)
    expect_true(fill > 0.89 && fill < 0.92)
  }
})

test_that("bad targets and lead times are refused, and odd items are not", {
  fit <- fit_demand(cbind(a = worked, b = worked))
  expect_refusal(plan_stock(fit), "`lead_time` must be given")
  expect_refusal(plan_stock(fit, 2, 95), "Write 95% as 0.95")
  expect_refusal(plan_stock(fit, 2, 0.9, 0.9), "only one")
  expect_refusal(plan_stock(fit, c(2, -1)), 'Item "b" has -1')
  expect_refusal(plan_stock(fit, 2, on_order = 1), "needs `on_hand`")
  expect_refusal(
    plan_stock(fit, 9000, review_period = 9000), "plus `review_period`", "limit"
  )
  expect_warning(plan <- plan_stock(fit, c(2, NA)), '1 item, such as "b"')
  expect_equal(is.na(plan$stock_level), c(FALSE, TRUE))
})

test_that("an item sold singly never meets all demand while it can run out", {
  y <- replace(c(rep(c(1, 1, 0, 0, 0, 0), 12), 0), 1:2, c(10, 7))
  fit <- fit_demand(y, "pooled")
  predictive <- fit_predictive(fit, 1, 15)
  # The expected shortfall is the sum of the chances of each further unit.
  short <- function(periods, level) {
    sum(1 - cpp_cdf(predictive, periods, as.double(level:500), 1))
  }
  for (target in c(0.9, 0.995, 0.9999)) {
    plan <- plan_stock(fit, 14, fill_rate = target, review_period = 1)
    unmet <- \(level) short(15, level) - short(14, level)
    share <- unmet(plan$stock_level) / unmet(0)
    expect_equal((1 - plan$expected_fill_rate) / share, 1, tolerance = 1e-4)
  }
  expect_equal(plan$expected_demand, sum(forecast(fit, 15)$forecast))
})

test_that("a cycle that opens short meets nothing, whatever the lead time", {
  y <- simulate_demand(300, 48, 0.3, seed = 1)
  y[cbind(rep(45:48, 25), 1:100)] <- 3 * 1:100
  fit <- fit_demand(y, "pooled")
  for (lead_time in as.double(1:8)) {
    plan <- plan_stock(fit, lead_time, fill_rate = 0.9999, review_period = 1)
    cdf <- cpp_cdf(fit_predictive(fit, 1), lead_time, plan$stock_level, 1)
    expect_lte(max(plan$expected_fill_rate - diag(cdf)), 1e-12)
  }
})
