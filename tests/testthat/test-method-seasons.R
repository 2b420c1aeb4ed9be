test_that("Easter is where the calendar has it", {
  known <- c("1954-04-18", "1981-04-19", "2008-03-23", "2024-03-31",
             "2025-04-20", "2038-04-25")
  expect_equal(format(easter(as.integer(substr(known, 1, 4)))), known)
})

test_that("a shop that shuts at weekends is not forecast to sell then", {
  week <- c(10, 10, 10, 10, 10, 0, 0)
  x <- dated(counts(rep(week, 30), 20), "day", "2024-01-01")
  for (method in c("pooled", "hes", "tsb", "imapa")) {
    fit <- fit_demand(x, method, season = TRUE)
    expect_lt(max(forecasts(fit, 7)[6:7, ]), 0.05)
    expect_equal(rowMeans(forecasts(fit, 7)), week, tolerance = 0.08)
    # A Poisson count of mean 50 needs 62.
    expect_equal(median(plan_stock(fit, 7)$stock_level), 62, tolerance = 0.1)
  }
})

test_that("closed days tell nothing, and those of every year come again", {
  days <- seq(as.Date("2021-01-01"), as.Date("2024-03-27"), by = "day")
  snow <- max(days) - 0:1
  easters <- as.Date(c("2021-04-04", "2022-04-17", "2023-04-09"))
  shut <- days %in% c(snow, easters) | format(days, "%m-%d") == "12-25"
  x <- dated(counts(20 * !shut, 12), "day")
  fit <- fit_demand(x[days < snow[2], ], "ses", 0.3, season = TRUE)
  fit <- update(fit, x[days >= snow[2], ])
  f <- forecast(fit, 400)
  expect_equal(
    format(unique(f$period[f$forecast == 0])),
    c("2024-03-31", "2024-12-25", "2025-04-20")
  )
  expect_equal(mean(tidy(fit)$rate), 20, tolerance = 0.1)
  expect_output(print(fit), "Closed on 8 days")
  expect_equal(demand_quantiles(fit, 0.99, delay = 3)$quantile, rep(0, 12))

  # One item's silence is its own.
  alone <- fit_demand(x[, 1], "ses", 0.3, season = TRUE)
  expect_lt(tidy(alone)$rate, 13)
})

test_that("days without a sale in a sparse ledger are not closures", {
  withr::local_seed(2)
  ledger <- data.frame(
    date = as.Date("2022-01-01") + sample(0:1095, 2000, TRUE),
    part = paste0("P", sample(250, 2000, TRUE)), quantity = 1
  )
  fit <- fit_demand(quietly(as_demand(ledger)), season = TRUE)
  expect_length(fit$spec$pattern$closed, 0)
})
