parts <- priced_parts()
items <- item_data(parts)
by_price <- fit_demand(parts, "pooled", covariates = "price")
sizes_by <- function(x, ...) {
  tidy(fit_demand(x, "pooled", covariates = c(...)))$size
}
log_sizes <- apply(as.matrix(parts), 2, \(y) log(mean(y[which(y > 0)])))

test_that("the effects and the filter agree with the plain R model", {
  kind <- rep(letters[1:4], c(150, 100, 40, 13))
  kind[c(3, 260)] <- NA
  sold <- !is.na(log_sizes)
  x <- with_column(parts, kind = kind)[, sold]
  kind <- kind[sold]
  fit <- fit_demand(x, "pooled", covariates = "kind", season = FALSE)
  slow <- slow_effects(log_sizes[sold][!is.na(kind)], kind[!is.na(kind)])
  # The effects are measured from the mean of all items that have sold.
  offset <- mean(log_sizes[sold][!is.na(kind)]) - mean(log_sizes[sold])
  shift <- slow$mean + (1 - slow$variance / slow$tau2) * offset
  effect <- fit$spec$effects[[1]]
  expect_equal(effect$spread, slow$tau2)
  expect_equal(effect$mean, unname(shift))
  expect_equal(effect$variance, unname(slow$variance))

  m <- as.list(fit$spec$model)
  expect_gt(abs(m$variance_slope), 0.1)
  some <- c(1, 3, 200, 260, 280, ncol(x))
  expected <- sapply(some, function(i) {
    own <- if (is.na(kind[i])) {
      slow_shifted(m, 0, slow$tau2)
    } else {
      slow_shifted(m, shift[[kind[i]]], slow$variance[[kind[i]]])
    }
    slow_sizes(as.matrix(x)[, i], own)$size
  })
  expect_equal(tidy(fit)$size[some] / expected, rep(1, 6), tolerance = 3e-3)
})

test_that("numbers are cut into bands, and interpolated on a log scale", {
  # Twelve items in three bands, whose medians are 1, 100 and 10,000.
  price <- rep(100^(0:2), each = 4) * c(0.5, 0.8, 1.25, 2)
  size <- rep(c(900, 30, 1), each = 4) * c(1, 2)
  y <- rbind(c(size, rep(NA, 5)), 0, deparse.level = 0)
  colnames(y) <- letters[1:17]
  x <- with_column(as_demand(y), price = c(price, 10, 1e-3, 1e9, 0, NA))
  effects <- fit_demand(x, "pooled", covariates = "price")$spec$effects
  slow <- slow_effects(log(size), rep(1:3, each = 4))
  shifts <- item_shifts(effects, x, 13:17)
  band <- unname(slow$mean)
  expect_equal(shifts$mean, c(mean(band[1:2]), band[c(1, 3)], 0, 0))
  expect_equal(shifts$variance[4:5], rep(slow$tau2, 2))
})

test_that("a dear part with no history sells like other dear parts", {
  expect_gt(sizes_by(parts)[301], 20)
  expect_lt(max(tidy(by_price)$size[301:303]), 3)
  expect_lt(sizes_by(parts, "unit")[301], 20)
  expect_equal(
    sizes_by(parts, "unit", "price"), sizes_by(parts, "price", "unit")
  )
})

test_that("a column that says nothing changes nothing", {
  x <- with_column(parts, same = 1, blank = NA, own = items$item)
  for (column in c("noise", "same", "blank", "own")) {
    expect_identical(sizes_by(x, column), sizes_by(parts))
  }
  expect_identical(sizes_by(parts, "price", "noise"), tidy(by_price)$size)
  for (y in list(0, c(1, 2), cbind(a = 1:2, b = 0))) {
    one <- with_column(as_demand(y), price = 3)
    expect_equal(
      suppressWarnings(sizes_by(one, "price")), suppressWarnings(sizes_by(one))
    )
  }
})

test_that("a price means the same in any currency, and as text", {
  price <- replace(items$price, 5, NA)
  x <- with_column(parts, plain = price, cents = 100 * price)
  x$extra$text <- replace(sub(".", ",", price, fixed = TRUE), 5, "ask")
  x$extra$zero <- replace(price, 5, 0)
  for (column in c("cents", "text", "zero")) {
    expect_equal(sizes_by(x, column), sizes_by(x, "plain"), tolerance = 1e-6)
  }
})

test_that("printing says what was learned", {
  fit <- fit_demand(parts, "pooled", covariates = c("unit", "noise"))
  means <- tapply(log_sizes, items$unit, mean, na.rm = TRUE)
  text <- paste(capture.output(fit), collapse = " ")
  times <- as.double(sub(".*Demands are (\\d+) times.*", "\\1", text))
  expect_equal(times, exp(means[["metre"]] - means[["each"]]), tolerance = 0.1)
  expect_match(text, '"unit" is "metre" as where it is\\s+"each"')
  expect_match(text, '"noise" says nothing')
  dated <- with_column(parts, since = as.Date("2020-01-01") + rank(items$price))
  expect_output(
    print(fit_demand(dated, "pooled", covariates = "since")), "is\\s+2020-01-2"
  )
})

test_that("a new item gets its prior when its covariates are joined", {
  later <- data.frame(item = c("P1", "P2"), month = "2024-01", quantity = 1)
  fit <- quietly(update(by_price, later))
  added <- function(fit, price) {
    row <- data.frame(item = c("P1", "added"), price = c(items$price[1], price))
    suppressWarnings(quietly(add_item_data(fit, row, add_new = TRUE)))
  }
  size <- \(fit) tidy(fit)$size[304]
  expect_lt(size(added(fit, 900)), 3)
  expect_gt(size(added(fit, 0.3)), 300)
  expect_equal(size(added(added(fit, 900), 0.3)), size(added(fit, 0.3)))
})

test_that("a fit's effects apply to other items, and can be learned again", {
  some <- parts[, c(1, 290, 301)]
  expect_equal(
    tidy(fit_demand(some, by_price))$size, tidy(by_price)$size[c(1, 290, 301)]
  )
  expect_warning(
    bare <- fit_demand(as.matrix(some), by_price), "\"price\", which the data",
    class = "lumpy_warning_missing"
  )
  expect_gt(tidy(bare)$size[3], 20)
  expect_equal(
    tidy(fit_demand(parts, by_price, covariates = "unit"))$size,
    sizes_by(parts, "unit")
  )
})

test_that("backtests learn the effects from the past alone", {
  x <- parts[, 1:300]
  found <- backtest(
    x, c("pooled", "hes"), 3, 1,
    by = "forecast", covariates = "price"
  )
  early <- fit_demand(x[1:45, ], "pooled", covariates = "price")
  expect_equal(
    found$forecast[found$method == "pooled"], forecast(early, 3)$forecast
  )
  held <- function(...) {
    backtest_stock(
      parts[37:48, ], "pooled", 1,
      fill_rate = 0.95, price = "price", ...
    )$investment[1]
  }
  expect_lt(held(covariates = "price"), held())
})

test_that("files are planned with one regression for all of them", {
  y <- as.matrix(parts)[, 1:300]
  rows <- data.frame(
    item = colnames(y)[col(y)], period = c(row(y)), quantity = c(y),
    price = items$price[col(y)]
  )
  paths <- withr::local_tempfile(pattern = c("a", "b"), fileext = ".csv")
  Map(write.csv, split(rows, c(col(y)) > 200), paths, row.names = FALSE)
  found <- quietly(forecast_files(paths, "pooled", covariates = "price"))
  fit <- fit_demand(quietly(as_demand(rows)), "pooled", covariates = "price")
  whole <- forecast(fit)
  expect_equal(
    found$forecast[match(whole$item, found$item)], whole$forecast,
    tolerance = 1e-3
  )
})

test_that("covariates must be columns, and need the pooled method", {
  expect_refusal(
    fit_demand(parts, "pooled", covariates = "cost"), "no column \"cost\""
  )
  expect_refusal(fit_demand(parts, "pooled", covariates = 1), "must be names")
  expect_warning(
    fit_demand(parts, covariates = "price"),
    class = "lumpy_warning_unused"
  )
  by_price$spec$effects[[1]]$mean[2] <- NA
  expect_refusal(forecast(by_price), "damaged: its covariates", "format")
})
