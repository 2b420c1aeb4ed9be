y <- random_catalogue(3, 40, seed = 3)

test_that("results pipe into dplyr", {
  skip_if_not_installed("dplyr")
  best <- backtest(y, c("zero", "mean")) |>
    dplyr::arrange(rate_rmsse) |>
    dplyr::slice(1) |>
    dplyr::pull(method)
  expect_equal(best, "mean")
  expect_equal(sum(dplyr::count(classify_demand(y), class)$n), 3)
})

test_that("grouped frames keep their keys", {
  skip_if_not_installed("dplyr")
  grouped <- dplyr::group_by(
    data.frame(shop = 1:2, item = factor("a"), period = 1, qty = 3:4),
    shop, item
  )
  state <- tidy(quietly(fit_demand(grouped)))
  expect_equal(as.list(state[1:3]), list(
    item = c("1 / a", "2 / a"), shop = 1:2, item_key = factor(c("a", "a"))
  ))
})

skip_if_not_installed("fable")

sales <- tsibble::tsibble(
  part = colnames(y)[col(y)], units = c(y),
  month = tsibble::yearmonth("2020 Jan") + c(row(y)) - 1,
  key = "part", index = "month"
)
cut <- tsibble::yearmonth("2022 Jun")
early <- sales[sales$month <= cut, ]
late <- sales[sales$month > cut, ]
fits <- fabletools::model(early, hes = HES(units, alpha = 0.2))
ours <- fit_demand(y[1:30, ], alpha = 0.2)

test_that("forecasts are lumpy's, as real distributions", {
  fc <- forecast(fits, h = 1)
  expect_equal(fc$.mean, tidy(ours)$rate)
  expect_equal(quantile(fc$units, 0.9), demand_quantiles(ours, 0.9)$quantile)
  expect_equal(fabletools::hilo(fc$units, 80)$upper, quantile(fc$units, 0.9))

  one <- fc$units[1]
  mass <- density(one, 0:500)[[1]]
  expect_equal(cumsum(mass)[4], distributional::cdf(one, 3))
  expect_equal(sum(mass * 0:500), mean(one))
  expect_equal(sum(mass * (0:500 - mean(one))^2), distributional::variance(one))
  withr::local_seed(1)
  draws <- generics::generate(one, 2e4)[[1]]
  expect_equal(mean(draws), mean(one), tolerance = 0.05)
})

test_that("fable's verbs work", {
  expect_equal(fitted(fits)$.fitted, c(fitted(ours)))
  expect_equal(residuals(fits)$.resid, c(residuals(ours)))
  terms <- tidy(fits)
  expect_equal(terms$estimate[terms$term == "size"], tidy(ours)$size)
  expect_equal(generics::glance(fits)$MSE, unname(colMeans(residuals(ours)^2)))
  expect_output(fabletools::report(fits[1, ]), "Model: HES.*average demand")

  paths <- generics::generate(fits, h = 4, times = 500, seed = 1)
  means <- as.vector(tapply(paths$.sim, paths$part, mean))
  expect_equal(means, tidy(ours)$rate, tolerance = 0.15)
})

test_that("stream() updates, and refit() keeps or relearns the factors", {
  mean_of <- function(fits) forecast(fits, h = 1)$.mean
  streamed <- fabletools::stream(fits, late)
  expect_equal(mean_of(streamed), tidy(update(ours, y[31:40, ]))$rate)
  skipping <- late[late$month > cut + 1, ]
  expect_refusal(fabletools::stream(fits, skipping), "gaps", "data")
  expect_refusal(fabletools::stream(fits, early), "start after", "data")

  tuned <- fabletools::model(early, HES(units, "tsb", tune = "item"))
  old <- tidy(fit_demand(y[1:30, ], "tsb", tune = "item"))
  expect_equal(
    mean_of(generics::refit(tuned, sales)), rates(y, "tsb", old$alpha, old$beta)
  )
  expect_equal(
    mean_of(generics::refit(tuned, sales, reestimate = TRUE)),
    rates(y, "tsb", tune = "item")
  )
})

test_that("it sits beside CROSTON() in one accuracy table", {
  pooled <- fit_demand(y[1:30, ], "pooled")
  both <- fabletools::model(
    early,
    hes = HES(units), pooled = HES(units, pooled),
    croston = fable::CROSTON(units)
  )
  table <- accuracy(forecast(both, h = 10), sales)
  errors <- y[31:40, ] - forecast(pooled, 10)$forecast
  expect_equal(
    table$MAE[table$.model == "pooled"], unname(colMeans(abs(errors)))
  )
  expect_true(all(is.finite(table$RMSE)) && nrow(table) == 9)
})

test_that("gaps and bad settings are refused", {
  expect_warning(fabletools::model(early[c(1:5, 7:9), ], HES(units)), "no gaps")
  expect_warning(fabletools::model(early, HES(units ~ month)), "no trend")
  expect_refusal(HES(units, alpha = 2), "`alpha`")
})

test_that("tsibbles keep their keys", {
  result <- forecast(quietly(fit_demand(early, alpha = 0.2)))
  expect_equal(result$part, colnames(y))
  expect_equal(result$forecast, tidy(ours)$rate)
  expect_equal(result$period, rep(as.Date("2022-07-01"), 3))
})

spiky <- tsibble::tsibble(
  t = 1:48, y = rep(c(0, 0, 0, 20, 0, 0, 0, 0, 35, 0, 0, 5), 4), days = 2:49,
  kg = y / 8, index = "t"
)
ahead <- function(model, h = 1) forecast(fabletools::model(spiky, model), h = h)

test_that("a sum of distributions keeps its mass at zero", {
  skip_if_not_installed("distributional", "0.9.0")
  whole <- ahead(HES(y), 3)$y
  none <- distributional::cdf(whole[1], 0)^3
  expect_equal(distributional::cdf(sum(whole), 0), none)
  expect_equal(quantile(sum(whole), 0.99 * none), 0)

  # Fractions, and scaled forecasts, are added on a grid, which smears zero.
  for (model in list(HES(kg), HES(y / 8))) {
    two <- ahead(model, 2)
    two <- sum(two[[fabletools::distribution_var(two)]])
    expect_equal(distributional::cdf(two, 0.3), none^(2 / 3), tolerance = 0.02)
  }
})

test_that("a scaled mean is right, and any other comes with a warning", {
  plain <- ahead(HES(y))$.mean
  expect_equal(expect_silent(ahead(HES(y / 8)))$.mean, plain)
  expect_equal(expect_silent(ahead(HES(3 * y)))$.mean, plain)
  withr::local_package("fabletools")
  lambda <- 0.3
  models <- list(
    HES(log1p(y)), HES(log(y + 1)), HES(sqrt(y)), HES(box_cox(y + 1, lambda))
  )
  for (model in models) {
    expect_warning(ahead(model), "mean of transformed")
  }
  refitted <- generics::refit(fabletools::model(spiky, models[[1]]), spiky)
  expect_warning(forecast(refitted, h = 1), "mean of transformed")
  expect_silent(fabletools::model(spiky, HES(y / days)))
})

test_that("a function's sample paths are a distribution too", {
  skip_if_not_installed("distributional")
  paths <- \(y, h) outer(seq_len(h), c(0, 0, 2, 6))
  found <- demand_distributions(fit_demand(rep(c(0, 2), 6), paths), 2)
  expect_equal(mean(found), c(2, 4))
  expect_equal(distributional::variance(found), c(6, 24))
  expect_equal(format(found[1]), "lumpy(0.5 x 4)")
  expect_equal(density(found, 0), c(0.5, 0.5))
  expect_setequal(distributional::generate(found, 200)[[2]], c(0, 4, 12))
})
