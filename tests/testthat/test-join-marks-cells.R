# Thirty items that sell 20 a month for three years, and 40 at 30% off, whatever
# their price. Of the three months ahead, the second has that cut for all.
cuts <- withr::with_seed(1, matrix(1 - 0.3 * rbinom(39 * 30, 1, 0.2), 39))
cuts[35:39, ] <- c(1, 1, 1, 0.7, 1)
sales <- dated(counts(ifelse(cuts[1:36, ] < 1, 40, 20)))
months <- months_from("2021-01-01", 39)
prices <- cuts * rep(round(1.2^(1:30), 1), each = 39)
dimnames(prices) <- list(format(months), demand_items(sales))
price_lines <- function(dates = months) {
  data.frame(
    item = rep(colnames(prices), each = length(dates)), date = dates,
    price = c(prices[findInterval(dates, months), ])
  )
}
lines <- price_lines()

# Of the ten cheapest items, the next ten and the dearest.
expect_ahead <- function(x, right = c(20, 40, 20)) {
  fit <- if (is_demand(x)) fit_demand(x) else x
  found <- rowsum(t(forecasts(fit, 3)), rep(1:3, each = 10)) / 10
  expect_lt(max(abs(t(found) / right - 1)), 0.08)
}
expect_prices <- function(x, right = prices) {
  found <- event_values(x$events[[1]], nrow(right), ncol(right))
  expect_equal(found, unname(right))
}

test_that("a cut in price does the same for cheap items and dear ones", {
  x <- add_events(sales, price = prices)
  expect_ahead(x)
  expect_output(print(fit_demand(x)), "at 0.7 times its last value")
  for (slip in c(0.01, -1, 1e6)) {
    expect_ahead(add_events(sales, price = replace(prices, 39 * 29 + 5, slip)))
  }
})

test_that("prices are read from lines in any state", {
  twice <- rbind(lines, lines[lines$date > months[24], ])
  changes <- lines[c(TRUE, diff(lines$price) != 0) | lines$date == months[1], ]
  text <- transform(lines, price = as.character(price))
  renamed <- setNames(lines, c("item", "date", "unit_price"))
  path <- withr::local_tempfile(fileext = ".csv")
  write.csv(setNames(twice, names(renamed)), path, row.names = FALSE)
  for (given in list(lines, twice, changes, text, renamed, path)) {
    expect_prices(quietly(add_events(sales, price = given)))
  }
})

test_that("a blank price is the one before, or else the first", {
  right <- prices
  right[c(1, 38), ] <- prices[c(2, 37), ]
  blank <- replace(prices, row(prices) %in% c(1, 38), 0)
  expect_prices(add_events(sales, price = blank), right)
  expect_prices(add_events(sales, list_price = blank[-1, ]), right)
  expect_false(add_events(sales, promo_price = blank)$events$promo_price$held)
  expect_warning(
    x <- add_events(sales, a = replace(prices, 38, 0)),
    class = "lumpy_warning_blank"
  )
  expect_prices(x, replace(prices, 38, prices[37]))
})

test_that("prices by the day or week are averaged over the days they cover", {
  days <- seq(months[1], months[37] + 14, 1)
  priced <- function(lines) quietly(add_events(sales, price = lines))
  x <- priced(price_lines(days))
  expect_prices(x, prices[c(1:37, 37), ])
  mondays <- seq(as.Date("2021-01-04"), months[37], 7)
  flat <- transform(price_lines(mondays), price = 9.99)
  expect_equal(nrow(priced(flat)$events$price$marks), 0)
  change <- data.frame(date = months[c(1, 37)] + c(0, 10), price = c(62, 31))
  found <- event_values(priced(change)$events$price, 39, 1)
  expect_equal(found[36:39], c(62, (10 * 62 + 21 * 31) / 31, 31, 31))
})

test_that("prices may be given in parts, and corrected", {
  part <- function(x, rows, items = 1:30) {
    add_events(x, price = prices[rows, items, drop = FALSE])
  }
  expect_prices(part(part(sales, 1:30), 28:39))
  expect_prices(part(part(sales, 1:39), 1:12))
  expect_prices(part(part(sales, 1:39, 1), 1:39, 2:30))
  expect_ahead(part(part(sales, 1:39, 1), 1:39))
  expect_prices(part(part(sales, 1:36), 38), prices[1:38, ])
})

test_that("a fit follows a new last price", {
  fit <- fit_demand(add_events(sales, price = prices[1:36, ]))
  expect_ahead(add_events(fit, price = prices[37:38, ]), c(20, 40, 40))
  fit <- fit_demand(add_events(sales[1:30, ], price = prices[1:30, ]))
  later <- add_events(sales[31:36, ], price = prices[31:38, ])
  expect_ahead(update(fit, later), c(20, 40, 40))
})

test_that("a fit's prices are not applied on another scale, nor in silence", {
  fit <- fit_demand(add_events(sales, price = prices))
  one <- add_events(sales[, 30], price = prices[, 30, drop = FALSE])
  ahead <- forecasts(fit_demand(one, fit), 2)
  expect_equal(ahead[2] / ahead[1], 2, tolerance = 0.05)
  expect_warning(fit_demand(sales, fit), class = "lumpy_warning_event")
  flags <- add_events(sales, price = cuts < 1)
  expect_refusal(fit_demand(flags, fit), "not one here", "data")
})

test_that("a price's spell ends when it says, over whatever holds then", {
  x <- add_events(sales[, 1], price = rep(10, 36) + 1:36 %% 2)
  after <- function(...) {
    x <- quietly(add_events(x, price = data.frame(...)))
    c(event_values(x$events$price, 40, 1))[36:40]
  }
  expect_equal(
    after(from = "2024-02-01", to = "2024-02-29", price = 7),
    c(10, 10, 7, 10, 10)
  )
  # Half of April is at 4.
  expect_equal(
    after(from = "2024-04-16", to = "2024-04-30", price = 4),
    c(10, 10, 10, 10, 7)
  )
  expect_equal(
    after(
      from = c("2024-01-01", "2024-03-01"), to = c("2099-12-31", "2024-03-31"),
      price = c(8, 5)
    ),
    c(10, 8, 8, 5, 8)
  )
  list <- data.frame(from = "2021-01-01", to = "2099-12-31", price = 5)
  expect_equal(quietly(add_events(sales, price = list))$events$price$last, 1)
})

test_that("no later price changes an earlier forecast, or a backtest", {
  with_last <- function(last) {
    prices[39, ] <- last * prices[39, ]
    add_events(sales, price = prices)
  }
  for (method in c("hes", "pooled")) {
    results <- lapply(c(1, 0.5, 300), function(last) {
      x <- with_last(last)
      replay <- backtest_stock(
        x, method, 1, 0.9, review_period = 1, holdout = 6
      )
      list(forecasts(fit_demand(x, method), 2), replay$mean_stock)
    })
    expect_equal(results[[2]], results[[1]], tolerance = 1e-6)
    expect_equal(results[[3]], results[[1]], tolerance = 1e-6)
  }
})

test_that("a price beyond the history's counts as the nearest within it", {
  fit <- fit_demand(add_events(sales, price = prices[1:36, ]))
  cut <- function(by) add_events(fit, price = prices[37:38, ] * c(1, by / 0.7))
  expect_ahead(cut(0.2), c(20, 40, 40))
  expect_ahead(update(cut(0.2), rep(20, 30)), c(40, 40, 40))
})

test_that("an old number's prices reach its heir only until that sells", {
  sold <- cbind(old = rep(1:0, each = 3), new = rep(0:1, each = 3))
  given <- cbind(old = c(9, 8, 9, 3, 3, 3), new = c(5, 5, 5, 6, 7, 6))
  x <- replace_items(add_events(sold, price = given), "old", "new")
  expect_equal(c(event_values(x$events$price, 6, 1)), c(9, 8, 9, 6, 7, 6))
})
