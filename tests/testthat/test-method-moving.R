test_that("the last sizes are averaged over the last intervals", {
  # Sizes 4, 7 and 2 came after intervals of 2, 4 and 2.
  expect_equal(forecast_ma(worked, 2, order = 2), c(4.5, 4.5) / 3)
  expect_equal(forecast_ma(worked, order = c(1, 3)), 2 / (8 / 3))
  expect_equal(forecast_ma(worked, order = 9), 13 / 8)
  expect_equal(c(forecast_ma(cbind(0, NA_real_))), c(0, NA))
  fit <- fit_demand(append(worked, NA, 3), "ma", order = 2)
  expect_equal(c(fitted(fit)), rep(c(NA, 2, 5.5 / 3, 1.5), c(2, 5, 2, 3)))
  expect_equal(tidy(update(fit, 6))$rate, 4 / 3)
  expect_equal(rates(worked, fit), 1.5)
  expect_equal(plan_stock(fit, 4)$expected_demand, 6)
  expect_refusal(forecast_ma(worked, order = 1:3), "`order`")
})

test_that("it equals tsintermittent's crost.ma()", {
  skip_if_not_installed("tsintermittent")
  y <- random_catalogue(30, 60)
  y <- y[, colSums(y > 0) > 6]
  for (order in list(1, 4, c(2, 6))) {
    theirs <- apply(y, 2, tsintermittent::crost.ma, h = 1, w = order)
    expect_equal(
      c(forecast_ma(y, order = order)), unname(sapply(theirs, `[[`, "frc.out"))
    )
    inside <- sapply(theirs, `[[`, "frc.in")
    ours <- fitted(fit_demand(y, "ma", order = order))
    expect_equal(ours[!is.na(inside)], inside[!is.na(inside)])
  }
})

test_that("the two orders may be given by name", {
  y <- c(0, 4, 0, 0, 0, 7, 0, 2, 0)
  expect_equal(c(forecast_ma(y, order = c(intervals = 1, sizes = 3))), 13 / 6)
  expect_equal(c(forecast_ma(y, order = c(sizes = 3, intervals = 1))), 13 / 6)
})
