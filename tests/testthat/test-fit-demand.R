test_that("a fit gives the forecasts and fitted values of the slow version", {
  for (method in smoothers) {
    for (init in starts) {
      fit <- fit_demand(worked, method, 0.1, 0.2, init)
      slow <- slow_path(worked, method, 0.1, 0.2, init)
      expect_equal(c(fitted(fit), forecast(fit)$forecast), c(slow))
      expect_equal(c(residuals(fit)), worked - slow[1:11])
    }
  }
})

test_that("tidy() shows the state that the method uses", {
  state <- tidy(fit_demand(c(0, 2, 0, 0, 4, 0), init = "first"))
  expect_equal(as.list(state), list(
    item = "1", method = "hes", alpha = 0.1, beta = 0.1, size = 2.2,
    interval = 2.1, idle = 1L, rate = 2.2 / 2.15, status = "ok"
  ))
  ses <- tidy(fit_demand(c(2, 4), "ses", init = "first"))
  expect_equal(c(ses$beta, ses$level), c(NA, 2.2))
  tsb <- tidy(fit_demand(c(2, 0), "tsb", init = "first"))
  expect_equal(c(tsb$size, tsb$probability), c(2, 0.9))
})

test_that("the tests know every method that fit_demand() offers", {
  error <- expect_refusal(fit_demand(worked, "?"), "`method`", "argument")
  said <- conditionMessage(error)
  offered <- regmatches(said, gregexpr('"\\w+"', said))[[1]]
  expect_setequal(offered, paste0('"', c(all_methods, bootstraps), '"'))
})

test_that("odd items get a row and a status", {
  y <- cbind(zero = 0, one = c(0, 0, 4, 0, 0), none = NA)
  fit <- fit_demand(y, "croston", init = "first")
  expect_equal(tidy(fit)$status, c("no demand", "ok", "no data"))
  expect_identical(forecast(fit)$forecast, c(0, 4 / 3, NA))
  expect_identical(fitted(fit_demand(y))[5, -2], c(zero = 0, none = NA))
  expect_output(print(fit), "1 no data, 1 no demand")
})

test_that("the state stands still in an unobserved period", {
  fit <- fit_demand(c(2, NA, 4, 0), "ses", 0.5, init = "first")
  expect_equal(c(fitted(fit)), c(NA, 2, 2, 3))
  expect_equal(c(residuals(fit)), c(NA, NA, 2, -3))
})

test_that("forecasts continue the calendar", {
  periods <- function(y) forecast(fit_demand(y), h = 2)$period
  expect_identical(periods(1:3), 4:5)
  expect_equal(
    periods(ts(1:3, start = c(2023, 10), frequency = 12)),
    months_from("2024-01-01", 2)
  )
  expect_equal(
    periods(ts(1:2, start = c(2023, 3), frequency = 4)),
    as.Date(c("2024-01-01", "2024-04-01"))
  )
  result <- forecast(fit_demand(cbind(a = c(1, 1), b = 2)), h = 2)
  expect_equal(result, tibble::tibble(
    item = c("a", "a", "b", "b"), method = "hes", period = c(3L, 4L, 3L, 4L),
    forecast = c(1, 1, 2, 2)
  ))
})

test_that("printing says what a forecast means", {
  fit <- fit_demand(ts(worked, start = 2024, frequency = 12))
  expect_output(print(fit), "average demand per month")
  expect_output(print(fit_demand(random_catalogue(9, 5))), "3 more items")
})

test_that("a fit adds under 200 bytes per item", {
  y <- random_catalogue(5000, 10)
  fit <- fit_demand(y, alpha = rep(0.1, 5000))
  expect_lt((object.size(fit) - object.size(y)) / 5000, 200)
})

test_that("every item of carparts is forecast, missing months included", {
  skip_if_not_installed("expsmooth")
  result <- forecast(fit_demand(expsmooth::carparts))
  expect_equal(nrow(result), 2674)
  expect_equal(sum(result$forecast > 0), 2674)
  expect_equal(unique(result$period), as.Date("2002-04-01"))
})

test_that("a fit's plot has its demand, fitted values, forecast and bands", {
  fit <- fit_demand(worked)
  plot <- autoplot(fit, h = 3, probs = c(0.8, 0.95))
  demand <- drawn(plot, "GeomLinerange")[[1]]
  expect_equal(demand$x, 1:11)
  expect_equal(demand$ymax, worked)
  slow <- c(slow_path(worked, "hes", 0.1, 0.1, "average"))
  lines <- drawn(plot, "GeomLine")
  expect_equal(lines[[1]]$y, slow[1:11])
  expect_equal(range(lines[[2]]$x), c(11, 14))
  expect_equal(range(lines[[2]]$y), slow[c(12, 12)])
  bands <- drawn(plot, "GeomRibbon")[[1]]
  expect_equal(range(bands$x), c(11, 14))
  expect_equal(
    sort(unique(bands$ymax)), demand_quantiles(fit, c(0.8, 0.95))$quantile
  )
})

test_that("plots show the items asked for, or else the first six", {
  panels <- function(plot) {
    demand <- drawn(plot, "GeomLinerange")[[1]]
    unname(do.call(cbind, split(demand$ymax, demand$PANEL)))
  }
  y <- random_catalogue(8, 20, missing = 0.1)
  plot <- autoplot(fit_demand(y, init = "first"), items = c("p7", "p2"))
  expect_equal(levels(plot$data$item), c("p7", "p2"))
  expect_equal(panels(plot), unname(y[, c(7, 2)]))
  expect_equal(panels(autoplot(as_demand(y))), unname(y[, 1:6]))
  expect_drawn(plot)
  expect_drawn(autoplot(fit_demand(worked), h = 1))
  expect_drawn(autoplot(as_demand(y)))
  expect_refusal(autoplot(fit_demand(y), items = "nut"), "items that exist")
})
