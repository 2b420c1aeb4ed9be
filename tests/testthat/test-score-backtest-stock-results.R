# Demand has a chance of 0.4, and a size of 1 plus a Poisson count.
draw <- function(n, scale = 1) {
  rbinom(n, 1, min(1, 0.4 * scale)) * (1 + rpois(n, 2))
}
y <- withr::with_seed(1, matrix(draw(140 * 90), 140))
believing <- function(scale) {
  paths <- withr::with_seed(2, matrix(draw(45 * 500, scale), 45))
  \(y, h) paths[seq_len(h), , drop = FALSE]
}
methods <- lapply(c(low = 0.6, true = 1, high = 1.6), believing)

test_that("the true distribution has the least loss, under every goal", {
  price <- rep(c(1, 3, 10), 30)
  goals <- list(
    list(service_level = 0.8), list(fill_rate = 0.8),
    list(fill_rate = 0.8, count = "demands"),
    list(service_level = 0.8, lost_sales = TRUE),
    list(fill_rate = 0.8, lost_sales = TRUE),
    list(holding_cost = 1, shortage_cost = 15),
    list(fill_rate = 0.85, price = price, optimise = TRUE),
    list(fill_rate = 0.85, price = price, optimise = TRUE, count = "demands")
  )
  for (goal in goals) {
    replay <- do.call(backtest_stock, c(
      list(y, c(methods, "zero"), 3, review_period = 6, holdout = 120), goal
    ))
    replay <- replay[replay$method != "normal rule", ]
    expect_equal(
      replay$method[replay$tied], "true",
      label = deparse1(names(goal))
    )
  }
})

test_that("the loss of a target is a pinball loss, as worked by hand", {
  # With a level of 2, demands of 1, 4 and 0 leave 1, -2 and 2.
  history <- c(0, 1, 0, 1, 1, 4, 0)
  two <- list(two = \(y, h) matrix(2, h, 2))
  loss <- function(...) {
    backtest_stock(history, two, 0, review_period = 1, holdout = 3, ...)$loss
  }
  expect_equal(loss(0.9), (0.1 * 3 + 0.9 * 2) / 3)
  expect_equal(loss(fill_rate = 0.9, count = "demands"), (0.1 + 0.9 * 2) / 3)
  # Unit by unit, they leave 1, and then 1, 0, -1 and -2.
  expect_equal(loss(fill_rate = 0.9), (0.1 * 2 + 0.9 * 3) / 3)
  expect_equal(loss(0.9, lost_sales = TRUE), loss(0.9))
})

test_that("each target has its own ties", {
  sure <- \(units) \(y, h) matrix(units, h, 2)
  replay <- backtest_stock(
    y, list(none = sure(0), six = sure(6)), 0, c(0.3, 0.99),
    review_period = 1
  )
  expect_equal(replay$tied, c(TRUE, FALSE, FALSE, TRUE))
})

test_that("a saving is over the items that the method planned", {
  fussy <- \(y, h) if (y[1] == 9) NA else rep(mean(y), h)
  saving <- function(y, price) {
    attr(suppressWarnings(backtest_stock(
      y, list(fussy = fussy), 2, c(0.5, 0.9, 0.9999),
      review_period = 1, price = price, current_level = 8
    )), "saving")[1, ]
  }
  expect_equal(
    saving(cbind(y[, 1], c(9, y[-1, 2])), c(1, 100)), saving(y[, 1], 1)
  )
})
