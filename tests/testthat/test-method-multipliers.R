test_that("the methods see demand relative to the multipliers", {
  m <- c(1, 2, 0.5, 1, 0.01, 4, 1, 1, 2, 1, 0.5)
  # It sold only at peaks, so periods under half the mean are skipped.
  relative <- replace(worked / m, c(3, 5, 11), NA)
  for (method in setdiff(all_methods, "pooled")) {
    plain <- fit_demand(relative, method)
    fit <- with_multipliers(worked, plain, c(m, 3, 0.5))
    expect_equal(c(forecasts(fit, 2)), tidy(plain)$rate * c(3, 0.5))
    expect_equal(tidy(fit)$rate, tidy(plain)$rate * 3)
    expect_equal(c(fitted(fit)), c(fitted(plain)) * m)
  }
})

# The pooled state after y, and each period's chance and share of its multiplier
# that falls on the size.
slow_uneven <- function(y, m, chain, state = chain$start) {
  chances <- factors <- numeric(length(m))
  for (t in seq_along(m)) {
    chance <- c(slow_faster(chain$chance[-33], m[t]), chain$chance[33] * m[t])
    chances[t] <- sum(state * chance)
    factors[t] <- m[t] * sum(state * chain$chance) / chances[t]
    if (!is.na(y[t])) state <- state * dbinom(y[t] > 0, 1, chance)
    state <- c(state %*% chain$move) / sum(state)
  }
  list(state = state, chances = chances, factors = factors)
}

test_that("the pooled filter under multipliers agrees with plain R", {
  m <- rep(c(0.5, 1, 3, 0.2), 10)
  y <- draw_pooled(20, 40, known_model)
  y <- y[, which.max(colSums(y > 0))]
  busy <- sqrt(mean(m^2))
  chain <- slow_chain(known_model)
  slow <- slow_uneven(y, m / busy, chain)
  sizes <- slow_sizes(y, known_model, slow$factors)
  fit <- with_multipliers(y, fit_with_model(y, known_model), m)
  expect_equal(
    tidy(fit)$rate, sum(slow$state * chain$chance) * sizes$size / busy,
    tolerance = 1e-3
  )
  expect_equal(tidy(fit)$probability, sum(slow$state * chain$chance))
})

test_that("a lead time's total is that of the periods actually ahead", {
  # Sizes barely vary, so the total shows which periods had a demand.
  exact <- modifyList(known_model, list(
    noise = 0.05, noise_width = 0.01, drift = 1e-9, outlier = 1e-9
  ))
  y <- rep(c(100.5, 100.5, 0), 20)
  ahead <- c(1.5, 8, 1)
  fit <- with_multipliers(y, fit_with_model(y, exact), c(rep(1, 60), ahead))
  chain <- slow_chain(exact)
  state <- slow_chances(y, exact)$state
  sizes <- 100.5 * slow_uneven(rep(NA, 3), ahead, chain, state)$factors
  paths <- as.matrix(expand.grid(0:1, 0:1, 0:1))
  chances <- apply(paths, 1, function(sold) {
    prod(dbinom(sold, 1, slow_uneven(sold, ahead, chain, state)$chances))
  })
  totals <- c(paths %*% sizes)

  grid <- seq(0, 2000, by = 0.5)
  above <- 1 - c(cpp_cdf(fit_predictive(fit, 1, 3), 3, grid, 1))
  expect_equal(1 - above[1], chances[1])
  expect_equal(sum(above) / 2, sum(chances * totals), tolerance = 0.005)
  expect_equal(sum(above * grid), sum(chances * totals^2), tolerance = 0.01)
  expect_equal(plan_stock(fit, 3)$expected_demand, sum(forecasts(fit, 3)))
})

test_that("multipliers next to 1 give the distribution of ordinary periods", {
  y <- random_catalogue(30, 40)
  for (method in c("pooled", "hes")) {
    flat <- fit_demand(y, method)
    near <- with_multipliers(y, flat, rep(c(1, 1 + 1e-9), c(40, 8)))
    cdf <- function(fit) cpp_cdf(fit_predictive(fit, 1, 8), 8, 0:60 + 0, 1)
    expect_lt(
      max(abs(cdf(near) - cdf(flat))), if (method == "hes") 0.01 else 1e-6
    )
  }
})

test_that("paths have each period's mean, and the quantiles of their total", {
  y <- cbind(counts(rep(30, 40)), random_catalogue(2, 40, seed = 3))
  ahead <- c(0.05, 4, 1, 0.5)
  for (method in c("pooled", "tsb")) {
    fit <- with_multipliers(y, fit_demand(y, method), c(rep(1, 40), ahead))
    paths <- array(simulate(fit, 2e4, 1, h = 4)$quantity, c(4, 2e4, 3))
    expect_equal(paths, round(paths))
    means <- apply(paths, c(1, 3), mean)
    expect_lt(max(abs(means - forecasts(fit, 4)) / (means + 0.3)), 0.08)
    expect_equal(
      c(apply(colSums(paths), 2, quantile, c(0.5, 0.9), type = 1)),
      demand_quantiles(fit, c(0.5, 0.9), 4)$quantile,
      tolerance = 0.03
    )
  }
})

test_that("a summer item is stocked before its season, and not after", {
  summer <- rep(c(0, 0, 0, 0, 0, 30, 40, 30, 0, 0, 0, 0), 5)
  x <- dated(cbind(summer, counts(rep(2, 60), 100)))
  for (method in c("pooled", "hes", "tsb")) {
    fit <- fit_demand(x[1:53, ], method, season = TRUE)
    expect_true(plan_stock(fit, 3)$stock_level[1] %in% 98:135, label = method)
    expect_lte(plan_stock(update(fit, x[54:56, ]), 3)$stock_level[1], 2)
  }
  weeks <- dated(counts(rep(rep(c(0, 9, 0), c(20, 13, 19)), 4), 3), "week")
  expect_false(any(classify_demand(weeks)$obsolete))
})

test_that("an item that sells only in promotions is stocked for them", {
  on <- rep(rep(0:1, c(18, 2)), 6)
  x <- add_events(counts(0.02 + 50 * on[1:118], 20), promotion = on)
  level <- plan_stock(fit_demand(x, "pooled"), 2)$stock_level
  # A Poisson count of mean 100 needs 117.
  expect_true(all(level %in% 100:150) && median(level) < 135)
})

test_that("the plots, as_forecast() and fable follow the season", {
  x <- dated(counts(40 * wave(48), 30))
  fit <- fit_demand(x, "pooled")
  one <- as_forecast(fit, 12, item = 1)
  expect_equal(c(one$mean), 40 * wave(12), tolerance = 0.1)
  expect_gt(one$lower[3, 1], one$upper[9, 1])
  points <- drawn(autoplot(fit, pattern = TRUE), "GeomPoint")[[1]]
  expect_equal(points$y, wave(12), tolerance = 0.03)
  expect_drawn(autoplot(fit, items = 1:2, pattern = TRUE))
  expect_refusal(autoplot(fit_demand(x), pattern = TRUE), "no season", "data")
  expect_output(print(fit), "By month: Mar sells 1\\.[56]")

  skip_if_not_installed("fabletools")
  series <- tsibble::tsibble(
    month = tsibble::yearmonth("2021-01") + 0:47, units = x$values[, 1],
    index = month
  )
  ahead <- forecast(fabletools::model(series, HES(units, fit)), h = 12)
  expect_equal(ahead$.mean, c(one$mean))
  expect_equal(quantile(ahead$units, 0.9), c(one$upper[, 1]))
})

test_that("files get the seasons of one fit of all their items", {
  skip_if_not_installed("future", "1.40.0")
  truth <- cbind(matrix(wave(36), 36, 40), matrix(wave(36, shift = 6), 36, 40))
  long <- as.data.frame(dated(counts(3 * truth)))
  long$store <- rep(c("north", "south"), each = 40 * 36)
  paths <- withr::local_tempfile(pattern = c("a", "b"), fileext = ".csv")
  Map(write_results, split(long, rep(1:2, each = 36, times = 40)), paths)
  keys <- c("item", "store")
  files <- forecast_files(paths, "hes", 12, item = keys, season = TRUE)
  x <- as_demand(long, keys, "period", "quantity", "month")
  whole <- forecast(fit_demand(x, season = TRUE), 12)
  expect_equal(
    files$forecast[order(files$item)], whole$forecast[order(whole$item)]
  )
  expect_gt(sd(files$forecast[1:12]), 0.8)
})

test_that("a sale in a quiet period is joined to the next, and never lost", {
  y <- c(0, 4, 2, 0, 0, 0, 0, 6, 3, 0)
  m <- c(1, 0.1, 0.9, 2.2, 0.3, 0.3, 0.2, 5, 0.1, 0.1)
  # The last sale has no period to join, and counts over the least, a half.
  relative <- c(0, NA, 6, 0, NA, 0, NA, 6 / 5.2, 6, NA)
  plain <- fit_demand(relative, "tsb")
  expect_equal(with_multipliers(y, plain, c(m, 1))$state, plain$state)
})

test_that("an item that sells out early in the month is still stocked", {
  y <- replace(numeric(48), c(6, 18, 30, 46), 4)
  for (method in c("hes", "pooled")) {
    fit <- fit_demand(mark_stockouts(y, 0.9 * (y > 0)), method)
    plan <- plan_stock(fit, 3)
    expect_equal(plan$status, "ok")
    expect_gte(plan$stock_level, 4)
  }
})
