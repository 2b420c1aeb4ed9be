y <- ts(c(simulate_demand(1, 48, 0.4, seed = 1)), 2020, frequency = 12)
train <- window(y, end = c(2022, 12))

test_that("the object continues the series, with its quantiles as bounds", {
  fit <- fit_demand(train)
  fc <- as_forecast(fit, 12, level = 0.9)
  expect_equal(tsp(fc$mean), c(2023, 2023 + 11 / 12, 12))
  expect_equal(fc$x, train)
  expect_equal(
    unname(c(fc$lower[1, ], fc$upper[12, ])),
    demand_quantiles(fit, c(0.05, 0.95))$quantile
  )
  two <- fit_demand(cbind(a = 1:3, b = 2))
  expect_refusal(as_forecast(two), "one item")
  expect_equal(as_forecast(two, item = "b")$mean, ts(2, 4))
})

test_that("the forecast package's own tools work on it", {
  suppressMessages(skip_if_not_installed("forecast"))
  withr::local_options(lifecycle_verbosity = "quiet")
  fc <- as_forecast(fit_demand(train), 12)
  errors <- y[37:48] - forecast_hes(train)
  expect_equal(forecast::accuracy(fc, y)["Test set", "MAE"], mean(abs(errors)))
  history <- drawn(forecast::autoplot(fc), "GeomLine")[[1]]
  expect_equal(history$y, c(train))
  expect_output(print(fc), "Jan 2023")
  capture.output(test <- forecast::checkresiduals(fc, lag = 6, plot = FALSE))
  expect_equal(test$p.value, Box.test(fc$residuals, 6, "Ljung-Box")$p.value)

  cv <- forecast::tsCV(y, function(y, h) as_forecast(fit_demand(y), h))
  expect_equal(cv[1:47], y[-1] - sapply(1:47, \(t) forecast_hes(y[1:t])))
})

test_that("loading forecast before or after lumpy changes nothing", {
  skip_on_cran()
  suppressMessages(skip_if_not_installed("forecast"))
  for (order in list(c("lumpy", "forecast"), c("forecast", "lumpy"))) {
    printed <- in_new_r(bquote({
      for (name in .(order)) library(name, character.only = TRUE)
      fit <- fit_demand(c(0, 2, 0, 10), "croston", init = "first")
      cat(forecast(fit)$forecast, accuracy(fit, 2)$mmr)
      cat("", class(forecast(ts(1:9)))[1], inherits(autoplot(fit), "ggplot"))
    }))
    expect_equal(printed, "1.4 0.3 forecast TRUE")
  }
})

for (peer in c("forecast", "fable", "fabletools", "tsintermittent")) {
  test_that(paste("no export masks one of", peer), {
    suppressMessages(skip_if_not_installed(peer))
    shared <- intersect(getNamespaceExports("lumpy"), getNamespaceExports(peer))
    differs <- function(name) {
      !identical(getExportedValue("lumpy", name), getExportedValue(peer, name))
    }
    expect_equal(Filter(differs, shared), character())
  })
}

test_that("a dated catalogue becomes a monthly series", {
  x <- read_lines(c("SKU,2024-11,2024-12", "A,1,2"))
  expect_equal(tsp(as_forecast(fit_demand(x))$mean), c(2025, 2025, 12))
})

test_that("a missing package is named", {
  expect_refusal(check_installed("absent.pkg", "This"), "absent.pkg", "package")
})
