y <- simulate_demand(60, 40, probability = 1:60 / 60, seed = 1)
colnames(y) <- paste0("P", 1:60)
x <- with_column(as_demand(y[, -(1:4)]), shop = rep(c("b", "a"), c(10, 46)))
two <- c("naive", "mean")

test_that("a group's scores are those of its items alone", {
  found <- backtest(x, two, 3, by = c("shop", "horizon", "origin"))
  expect_named(found[1:4], c("shop", "method", "origin", "horizon"))
  by_shop <- backtest(x, two, 3, by = "shop")
  for (shop in c("a", "b")) {
    own <- x[, item_data(x)$shop == shop]
    for (origin in c(31, 37)) {
      alone <- backtest(own, two, 3, at = origin, by = "horizon")
      rows <- found[found$shop == shop & found$origin == origin, ]
      expect_equal(as.list(rows)[names(alone)], as.list(alone)[names(alone)])
    }
    expect_equal(
      by_shop$tied[by_shop$shop == shop],
      backtest(own, two, 3)$tied
    )
  }
  expect_s3_class(ggplot2::ggplot_build(autoplot(found)), "ggplot_built")
  expect_equal(fit_demand(x, found)$spec$method, "mean")
})

test_that("classes are those before the first origin", {
  found <- backtest(x, "hes", 3, by = c("item", "class"))
  expect_equal(found$class, classify_demand(x[1:31, ])$class)
  sums <- backtest(x, "hes", 3, by = "class")
  expect_equal(sums$mase, unname(c(tapply(found$mase, found$class, mean))))
  expect_refusal(backtest(x, by = "store"), "\"shop\"")
  expect_refusal(backtest(x, by = c("forecast", "item")), "anything else")
})

test_that("a row is tied by its own losses", {
  # One method is right at the first origin, and the other at the second.
  steps <- matrix(rep(c(1, 2, 3, 5), 25), 4) + rep(1:25 / 100, each = 4)
  sure <- \(units) \(y, h) rep(units, h)
  found <- backtest(steps, list(a = sure(3), b = sure(5)), 1, 2, "origin")
  expect_equal(found$tied, c(TRUE, FALSE, FALSE, TRUE))
})

test_that("M5's RMSSE takes roots first, and scales from the first demand", {
  late <- cbind(c(0, 0, 0, 4, 2, 5, 1), c(1, 3, 1, 3, 1, 3, 7))
  found <- backtest(late, "naive", origins = 1)
  expect_equal(found$rmsse_m5, mean(c(4 / sqrt(13 / 2), 4 / 2)))
  expect_equal(found$rmsse, sqrt(mean(c(16 / (29 / 5), 16 / 4))))
})

test_that("the CRPS of sample paths is that of scoringRules", {
  for (case in readRDS(test_path("fixtures", "scores.rds"))$crps) {
    # The history has a mean absolute change of 1, and the case's kind of unit.
    history <- c(0, 1, 0, 1) + 0.5 * any(case$draws %% 1 > 0)
    crps <- function(by) {
      paths <- \(y, h) case$draws
      backtest(c(history, case$actual), paths, 3, 1, by)$crps
    }
    expect_equal(crps("method"), case$total)
    expect_equal(crps("horizon"), case$each)
  }
})

test_that("the CRPS of a model is the integral of its cdf", {
  for (unit in c(1, 0.37, 4000)) {
    own <- y[, c(10, 30, 60)] * unit
    for (method in c("hes", "pooled")) {
      found <- backtest(own, method, 4, 1, "item")$crps
      predictive <- fit_predictive(fit_demand(own[1:36, ], method), 1, 4)
      step <- if (unit == 1) 1 else unit / 50
      grid <- seq(0, 1500 * unit, step) + (unit != 1) * step / 2
      gaps <- cpp_cdf(predictive, 4, grid, 1) -
        outer(grid, colSums(own[37:40, ]), `>=`)
      expected <- step * colSums(gaps^2) / colMeans(abs(diff(own[1:36, ])))
      expect_equal(
        found / unname(expected), rep(1, 3),
        tolerance = if (unit == 1) 1e-6 else 2e-3
      )
    }
  }
})

test_that("calibration spreads a total over its step of the cdf", {
  # The chances of 0, 1 and 2 are 0.6, 0.3 and 0.1, and the totals are 0, 1, 5.
  paths <- \(y, h) matrix(rep(0:2, c(6, 3, 1)), h)
  counts <- rbind(0, 1, 0, c(0, 1, 5))
  probs <- c(0.3, 0.7, 0.95)
  found <- backtest(counts, paths, 1, 1, "prob", probs = probs)
  expect_equal(found$calibration, c(0.5, 1 + 1 / 3, 2) / 3)
  expect_equal(found$coverage, c(1, 2, 2) / 3)
  expect_equal(found$pinball, c(6 * 0.3, 0.3 + 4 * 0.7, 0.15 + 3 * 0.95) / 3)
  plot <- autoplot(found)
  expect_equal(ggplot2::layer_data(plot)$y, found$calibration - probs)
})

test_that("the bootstraps have the distributions that they should", {
  cdf <- function(y, method, h, levels) {
    fit <- fit_demand(matrix(y, length(y), 40), method, seed = 1)
    rowMeans(cpp_cdf(fit_predictive(fit, 1, h), h, as.double(levels), 1))
  }
  for (case in readRDS(test_path("fixtures", "scores.rds"))$wss) {
    expect_lt(max(abs(cdf(case$y, "wss", 1, 0:250) - case$first)), 0.01)
    expect_lt(max(abs(cdf(case$y, "wss", 4, 0:250) - case$total)), 0.01)
  }
  history <- c(0, 3, NA, 0, 0, 1, 0, 8)
  seen <- history[-3]
  expect_equal(cdf(history, "empirical", 1, 0:8), ecdf(seen)(0:8))
  pairs <- ecdf(outer(seen, seen, `+`))(0:16)
  expect_lt(max(abs(cdf(history, "empirical", 2, 0:16) - pairs)), 0.005)
  ahead <- forecast(fit_demand(history, "empirical"), 2)
  expect_equal(ahead$forecast, rep(12 / 7, 2))
})
