y <- simulate_demand(25, 36, probability = 6:30 / 30, seed = 1)
colnames(y) <- sprintf("%03d", 1:25)
x <- as_demand(ts(y, 2021, frequency = 12))
made <- backtest(x, "tsb", 3, at = c(20, 27, 33), by = "forecast")
made <- made[c("item", "origin", "horizon", "forecast")]
measures <- c("bias", "rmsse", "rate_rmsse", "rmsse_m5")

test_that("stored means score as they did, from the table's own origins", {
  own <- as.list(backtest(x, "tsb", 3, at = c(20, 27, 33)))[measures]
  scores <- function(table, ...) {
    as.list(backtest(x, stored_method(table), ...))[measures]
  }
  expect_equal(scores(made[rev(seq_len(nrow(made))), ]), own)
  expect_equal(scores(made, window = 12), own)
  numbered <- transform(made, origin = c(20, 27, 33)[factor(origin)])
  expect_equal(scores(numbered), own)
  expect_equal(scores(transform(made, origin = origin + 27)), own)
  expect_equal(scores(transform(made, item = as.integer(item))), own)

  path <- withr::local_tempfile(fileext = ".csv")
  write.csv2(transform(made, origin = format(origin, "%Y-%m")), path)
  expect_equal(scores(path), own)
  writexl::write_xlsx(setNames(made, toupper(names(made))), path)
  expect_equal(scores(path), own)
})

test_that("stored paths give quantiles and plans", {
  table <- expand.grid(
    draw = letters[1:10], horizon = 1:3, item = colnames(y), origin = 36
  )
  table$quantity <- as.integer(table$draw) * table$horizon
  fit <- fit_demand(y, stored_method(table))
  expect_equal(forecast(fit, 2)$forecast, rep(c(5.5, 11), 25))
  expect_equal(plan_stock(fit, 3, 0.8)$stock_level, rep(8 * 6, 25))
  expect_true(all(is.na(fitted(fit))))
  expect_refusal(plan_stock(fit, 4), "for the horizon 4", "origin")
})

test_that("stored quantiles score as they are, and give no totals", {
  probs <- c(0.025, 0.5, 0.9, 0.995)
  table <- expand.grid(prob = probs, horizon = 1:2, item = colnames(y))
  table$origin <- 34
  for (quantiles in list(c(0, 1, 4, 20), c(0.2, 0.7, 3.3, 18.5))) {
    table$quantile <- quantiles
    method <- stored_method(table)
    found <- backtest(y, method, by = c("horizon", "prob"), probs = probs)
    scale <- colMeans(abs(diff(y[1:34, ])))
    expected <- mapply(function(horizon, k) {
      error <- y[34 + horizon, ] - quantiles[k]
      mean((error * (probs[k] - (error < 0)) / scale)[scale > 0])
    }, rep(1:2, each = 4), 1:4)
    expect_equal(found$pinball, expected)
  }
  expect_refusal(backtest(y, method), "quantiles of single periods", "method")
  fit <- fit_demand(y[1:34, ], method)
  expect_equal(demand_quantiles(fit, 0.9, delay = 1)$quantile, rep(3.3, 25))
  expect_refusal(plan_stock(fit, 2), "total of 2", "method")
})

test_that("what is missing is named", {
  method <- stored_method(made[made$item != "007", ])
  expect_warning(backtest(x, method), "\"007\": The table lacks a forecast")
  expect_refusal(
    backtest(x, method, at = 30), "no forecast from the origin 2023-06-01",
    "origin"
  )
})

test_that("a bad row is named", {
  refused <- function(table, words) {
    expect_refusal(backtest(x, stored_method(table)), words, "data")
  }
  with_cell <- function(name, value) {
    made[[name]] <- replace(as.character(made[[name]]), 9, value)
    made
  }
  refused(made[c(1:20, 5), ], "Row 21 .* repeats")
  refused(with_cell("origin", "2030-01-01"), "Row 9 .* not in the data")
  refused(with_cell("origin", "soon"), "Row 9 .* no date")
  refused(with_cell("origin", "2022-08-15"), "Row 9 .* same period")
  refused(with_cell("horizon", "0"), "Row 9 .* horizon")
  refused(with_cell("forecast", "lots"), "Row 9 .* not a number")
  refused(with_cell("item", ""), "Row 9 .* no item")
  refused(made[-3], "must have the columns")
  refused(made[0, ], "no rows")
  crossing <- data.frame(
    item = "001", origin = 20, horizon = 1, prob = c(0.9, 0.5), quantile = 1:2
  )
  refused(crossing, "Row 1 .* below that of a lower")
  refused(transform(crossing, prob = 100 * prob), "Row 1 .* probability")

  path <- withr::local_tempfile(fileext = ".csv")
  write.csv(made[c(1:20, 5), ], path, row.names = FALSE)
  refused(path, "Row 22 ")
  writeLines(append(readLines(path), c("", ",,,"), 3), path)
  refused(path, "Row 24 ")
  expect_refusal(
    stored_method(transform(made, origin = "03/04/2022")), "as 2026-03-31"
  )
})
