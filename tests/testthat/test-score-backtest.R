y <- random_catalogue(40, 30) + c(1, rep(0, 29))

test_that("scores are those of fits made at each origin", {
  scores <- backtest(y, c("hes", "tsb"), 4, 2, "origin", against = "tsb")
  expect_equal(scores$origin, c(22, 26, 22, 26))
  actual <- y[23:26, ]
  hes <- forecast_hes(y[1:22, ], h = 4)
  tsb <- forecast_tsb(y[1:22, ], h = 4)
  scale <- colMeans(diff(y[1:22, ])^2)
  expect_equal(
    unlist(scores[1, c("bias", "mmr", "rmsse", "rate_rmsse", "rgrmse", "pb")]),
    c(
      bias = mean(metric_bias(actual, hes, y[1:22, ])),
      mmr = sum(abs(hes - actual)) / sum(actual),
      rmsse = sqrt(mean(colMeans((hes - actual)^2) / scale)),
      rate_rmsse = sqrt(mean(colMeans(hes - actual)^2 / scale)),
      rgrmse = exp(mean(log(abs((hes - actual) / (tsb - actual))))),
      pb = 100 * mean(abs(hes - actual) < abs(tsb - actual))
    )
  )
  expect_equal(backtest(y, "naive", 3)$u2, 1)
})

test_that("pinball loss and coverage are those of the lead-time quantiles", {
  scores <- backtest(y, "tsb", 5, 1, probs = c(0.6, 0.9))
  q <- demand_quantiles(fit_demand(y[1:25, ], "tsb"), c(0.6, 0.9), 5)
  miss <- rep(colSums(y[26:30, ]), each = 2) - q$quantile
  scale <- rep(colMeans(abs(diff(y[1:25, ]))), each = 2)
  expect_equal(scores$pinball, mean(miss * (q$prob - (miss < 0)) / scale))
  expect_equal(scores$coverage, mean(miss <= 0))
})

test_that("methods, items and origins add up to the same scores", {
  run <- function(by) backtest(y, "hes", 2, 4, by, step = 1)
  expect_equal(run("origin")$origin, 25:28)
  for (by in c("item", "origin")) {
    expect_equal(mean(run(by)$mase), run("method")$mase)
    expect_equal(sqrt(mean(run(by)$rate_rmsse^2)), run("method")$rate_rmsse)
  }
})

test_that("nothing after an origin changes what is forecast there", {
  # With the hold-out at zero, an item's bias is its scaled forecast. Raising
  # the hold-out by 1000 must then shift the bias by that and nothing else.
  scale <- colMeans(abs(diff(y[1:24, ])))
  forecasts <- function(level, ...) {
    y[25:30, ] <- level
    scores <- backtest(y, all_methods, 6, 1, "item", ...)
    scores$bias * scale + level
  }
  for (tune in c("none", "item", "catalogue")) {
    for (loss in c("mse", "mar", "lead_time")) {
      expect_equal(
        forecasts(1000, tune = tune, loss = loss),
        forecasts(0, tune = tune, loss = loss)
      )
    }
    alone <- sapply(all_methods, function(method) {
      fit <- suppressWarnings(fit_demand(y[1:24, ], method, tune = tune))
      colMeans(matrix(forecast(fit, 6)$forecast, 6))
    })
    expect_equal(unname(forecasts(0, tune = tune)), c(alone))
  }
})

test_that("methods can be configured, and the winner fitted", {
  rising <- matrix(1:30, 30, 3)
  scores <- backtest(rising, list(
    "zero",
    slow = list(method = "ses", alpha = 0.05), fast = list("ses", alpha = 0.9)
  ))
  expect_equal(scores$method, c("zero", "slow", "fast"))
  expect_output(print(scores), "1. fast.*2. slow.*3. zero")
  expect_equal(rates(rising, scores), rates(rising, "ses", alpha = 0.9))
  expect_output(print(scores["mase"]), "mase")
  expect_refusal(backtest(y, c("hes", "hes")), "twice")
  expect_refusal(backtest(y, "hes", alhpa = 1), "no argument `alhpa`")
  expect_refusal(backtest(y, "hes", against = "tsb"), "`against`")
  expect_refusal(backtest(y, "hes", h = 10), "need 32 periods", "data")
})

test_that("an odd item is counted and stops nothing", {
  odd <- cbind(y, flat = 2, none = NA)
  expect_warning(scores <- backtest(odd, "hes"), "2 items")
  expect_equal(c(scores$scored, scores$unscored), c(120, 6))
  expect_equal(scores$rmsse, backtest(y, "hes")$rmsse)
})

test_that("each kind of result plots its scores, the best method on top", {
  kinds <- c(method = "method", item = "item", origin = "origin")
  scores <- lapply(kinds, function(by) backtest(y, by = by))
  plots <- lapply(scores, autoplot)
  lapply(plots, expect_drawn)

  bars <- drawn(plots$method, "GeomCol")[[1]]
  expect_equal(bars$xmin, rep(0, 5))
  expect_equal(bars$xmax, scores$method$rate_rmsse)
  expect_equal(bars$xmax[order(-bars$y)], sort(bars$xmax))

  worst_first <- scores$method$method[order(bars$y)]
  medians <- tapply(scores$item$rate_rmsse, scores$item$method, median)
  expect_equal(
    drawn(plots$item, "GeomBoxplot")[[1]]$xmiddle,
    as.vector(medians[worst_first])
  )

  points <- drawn(plots$origin, "GeomPoint")[[1]]
  expect_equal(points$x, scores$origin$origin)
  expect_equal(points$y, scores$origin$rate_rmsse)
})
