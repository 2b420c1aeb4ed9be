test_that("an export's days are not taken for months", {
  fit <- fit_demand(quietly(read_demand(input("lead_time_in_days.csv"))))
  expect_equal(
    advised_times(fit, "Del. time", cause = "dwarf the history of 6 months"),
    lapply(c(day = 1, week = 7, month = 365.25 / 12), function(days) {
      in_months(days * c(45, 90))
    })
  )
  expect_refusal(demand_quantiles(fit, 0.5, "Del. time"), kind = "ambiguous")
  expect_refusal(backtest_stock(fit$data, "hes", "Del. time"), "its unit")
})

test_that("usual numbers of days are a question against weeks and months", {
  columns <- list(
    7, 14, 30, 45, 90, c(7, 14, 30, 45, 90), c(5, 10, 10, 60), c(22, 37, 41),
    c(2, 3, 3, 4, 60, 90), c(0, 0, 0, 30), c(14, 30, 999)
  )
  for (lt in columns) {
    for (period in c("week", "month", "index")) {
      for (periods in c(6, 60)) {
        fit <- fit_with(lt = lt, period = period, periods = periods)
        expect_refusal(plan_stock(fit, "lt"), "its unit", "ambiguous")
      }
    }
  }
  fit <- fit_with(lt = c(7, 14, 30), period = "week", periods = 104)
  expect_equal(
    advised_times(fit, "lt", cause = "like days")$day, c(1, 2, 30 / 7)
  )
  fit <- fit_with(lt = 45, period = "index")
  expect_equal(advised_times(fit, "lt", cause = "from = "), list(period = 45))
})

test_that("believable periods pass in silence", {
  passes <- function(lt, ...) {
    fit <- fit_with(lt = lt, ...)
    plan <- expect_silent(plan_stock(fit, "lt", review_period = 1))
    expect_equal(plan$lead_time, lt)
  }
  passes(3, periods = 2)
  passes(c(0, 0))
  # Aircraft spares take this long.
  passes(rep(c(0, 5, 8, 9, 11, 14, 20, 33), c(6, 4, 6, 5, 7, 3, 2, 1)))
  passes(c(2, 4, 6, 8, 12, 16, 26), period = "week", periods = 52)
  passes(c(7, 14, 90), period = "day", periods = 30)
  passes(c(7, 14, 90), period = "index", periods = 365)
})

test_that("one absurd item stops nothing", {
  times <- function(...) with_unknown(planned_times(...), '1 item, such as "b"')
  for (absurd in c(999, 9999, 400, 1e7, Inf, -1)) {
    for (period in c("week", "month", "index")) {
      fit <- fit_with(lt = c(2, absurd), period = period)
      expect_equal(times(fit, "lt"), c(2, NA))
    }
  }
  fit <- fit_with(lt = c(30, 999, 400), lt_days = c(30, 5000, 400))
  wanted <- in_months(c(30, NA, 400))
  expect_equal(times(fit, "lt", lead_time_unit = "day"), wanted)
  expect_equal(times(fit, "lt_days"), wanted)
})

test_that("numbers that dwarf a dated history are used, with a warning", {
  fit <- fit_with(price = 1, periods = 6)
  expect_warning(plan <- plan_stock(fit, 45), class = "lumpy_warning_unit")
  expect_equal(plan$expected_demand, 450)
  expect_silent(plan_stock(fit, 45, lead_time_unit = "month"))
  expect_silent(plan_stock(fit_with(price = 1, periods = 2), 3))
  for (period in c("day", "index")) {
    expect_silent(plan_stock(fit_with(a = 1, period = period, periods = 6), 45))
  }
})
