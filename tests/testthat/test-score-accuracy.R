test_that("scores have their hand-worked values", {
  past <- cbind(a = c(0, 4, 0, 2), b = c(1, 0, 1, 1), flat = 3)
  fit <- fit_demand(past, "ses", alpha = 0, init = c(size = 2, interval = 1))
  later <- cbind(a = c(0, 3), b = c(1, 0), flat = c(3, 3))
  expect_warning(
    all <- accuracy(fit, later), '"flat"',
    class = "lumpy_warning_unscored"
  )
  # Errors: a 2, -1; b 1, 2; flat -1, -1. Scales: a 10/3 and 12; b 2/3 and 2/3.
  expect_equal(as.list(all), list(
    method = "ses", bias = (0.15 + 2.25) / 2, mase = (0.45 + 2.25) / 2,
    mmr = 8 / 10, u2 = sqrt(12 / 6), rmsse = sqrt((2.5 / 12 + 3.75) / 2),
    rate_rmsse = sqrt((0.25 / 12 + 3.375) / 2), scored = 2L, unscored = 1L,
    rmsse_m5 = (sqrt(2.5 / 10) + sqrt(3.75)) / 2
  ))
  each <- suppressWarnings(accuracy(fit, later, by = "item"))
  expect_equal(each$mase, c(0.45, 2.25, NA))
  expect_equal(each$mmr, c(1, 3, 1 / 3))
})

test_that("the outcome must be given", {
  expect_refusal(accuracy(fit_demand(worked)), "`actual` must be")
})

test_that("items that the fit lacks are reported and left out", {
  fit <- fit_demand(cbind(a = worked))
  expect_warning(scores <- accuracy(fit, cbind(b = 9, a = 1)), "the fit lacks")
  expect_equal(scores, accuracy(fit, 1))
})
