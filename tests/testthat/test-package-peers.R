peers <- readRDS(test_path("fixtures", "peers.rds"))$cases

test_that("the frozen results are there for each method and period", {
  expect_gt(length(peers), 10)
  for (case in peers) {
    theirs <- case$tsintermittent
    expect_setequal(names(theirs), c("croston", "sba", "sbj", "tsb", "ses"))
    expect_equal(unique(lengths(theirs)), length(case$y) + 1)
  }
})

test_that("the first start gives tsintermittent's forecasts and fits", {
  for (case in peers) {
    from <- which(case$y > 0)[1] + 1
    for (method in names(case$tsintermittent)) {
      fit <- fit_demand(case$y, method, case$alpha, case$beta, "first")
      ours <- c(fitted(fit), forecast(fit)$forecast)
      gap <- (ours - case$tsintermittent[[method]])[from:length(ours)]
      expect_lt(max(abs(gap)), 1e-10)
    }
  }
})

test_that("the first start gives forecast::croston()'s forecasts", {
  for (case in peers) {
    ours <- forecast_croston(case$y, alpha = case$alpha, init = "first")
    expect_lt(abs(ours - case$forecast), 1e-10)
  }
})

test_that("cases that trip other tools have their hand-worked results", {
  first <- function(method, y) forecast_with(method, y, init = "first")
  expect_equal(first("croston", c(0, 0, 0)), 0)
  expect_equal(first("croston", c(0, 0, 4, 0, 0)), 4 / 3)
  expect_equal(first("croston", c(4, 4, 5)), 4.1)
  expect_equal(first("croston", c(0, 2, 0, 10)), 1.4)
  dying <- c(0, 1, rep(0, 8))
  expect_equal(first("croston", dying), 0.5)
  expect_equal(first("hes", dying), 1 / 2.4)
  expect_equal(first("tsb", dying), 0.1 * 0.9^8)
})
