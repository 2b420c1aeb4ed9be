test_that("numbers are converted from their unit, and not rounded", {
  fit <- fit_with(u = c("days", "Wochen", "month"))
  times <- function(value, unit) {
    planned_times(fit, value, lead_time_unit = unit)
  }
  expect_equal(times(c(0, 3, 31), "day"), in_months(c(0, 3, 31)))
  expect_equal(times(c(1.5, 5, 13), "week"), in_months(c(10.5, 35, 91)))
  expect_equal(times(1, c("quarter", "year", "period")), c(3, 12, 1))
  expect_equal(
    times(1, c(c = "year", a = "day", b = "quarter")), c(in_months(1), 3, 12)
  )
  expect_equal(times(10, "u"), c(in_months(c(10, 70)), 10))
  expect_equal(with_unknown(times(1, c("month", NA, "year")), 1), c(1, NA, 12))
  expect_message(plan_stock(fit, 3, lead_time_unit = "day"), "to\\s+months")
  expect_equal(times(1.5, "month"), rep(1.5, 3))
  found <- quietly(demand_quantiles(fit, 0.5, 45, lead_time_unit = "day"))
  expect_equal(found$quantile, c(15, 15, 15))
  expect_equal(plan_stock(fit, lead = 2, review = 1)$stock_level, c(30, 30, 30))
})

test_that("a bad unit is refused", {
  fit <- fit_with(price = 1:2)
  for (unit in list("fortnight", c("day", "x"), 7, NA, "price", character())) {
    expect_refusal(
      plan_stock(fit, 1, lead_time_unit = unit), "`lead_time_unit` must be"
    )
  }
  expect_refusal(plan_stock(fit, 1, lead_time_unit = rep("day", 3)), "3 values")
  expect_refusal(plan_stock(fit, 1e3, lead_time_unit = "year"), "at most")
})

test_that("the argument overrules a column's name, but not a cell", {
  fit <- fit_with(lt_weeks = c(30, 60), lt = c("9 weeks", "60"))
  times <- function(name) planned_times(fit, name, lead_time_unit = "day")
  expect_equal(times("lt_weeks"), in_months(c(30, 60)))
  expect_equal(times("lt"), in_months(c(63, 60)))
})

test_that("a column called lead time serves by default, with its unit", {
  for (name in c("Lead time (d)", "LEADTIMEDAYS", "lead_time_in_days")) {
    fit <- fit_with(!!name := c(30, 45), price = 1)
    expect_equal(planned_times(fit), in_months(c(30, 45)))
  }
  both <- fit_with(lead_time_days = 60, lead_time = 2, period = "index")
  expect_equal(planned_times(both), 2)
  expect_refusal(plan_stock(fit_with(price = 1)), "price.*add_item_data")
  expect_refusal(plan_stock(fit_with(price = 1), "lt"), "add_item_data")
})

test_that("days are not taken for periods that have no dates", {
  undated <- function(...) fit_with(..., period = "index", periods = 4)
  asked <- function(...) advised_times(..., cause = "no dates.*from = ")
  expect_equal(asked(undated(lt_days = 60), "lt_days"), list(period = 60))
  expect_equal(asked(undated(lead_time_days = 60)), list(period = 60))
  expect_equal(asked(undated(lt = "3 weeks"), "lt"), list(period = 3))
  expect_equal(
    asked(undated(a = 1), 3, lead_time_unit = "day"), list(period = 3)
  )
  # No one length of period suits both.
  expect_length(asked(undated(lt = c("3 weeks", "2 days")), "lt"), 0)
  one <- undated(lt = c("1", "2", "9 days"))
  expect_equal(with_unknown(planned_times(one, "lt"), 1), c(1, 2, NA))
})

test_that("hours are a question, unless few items have them", {
  daily <- function(...) fit_with(..., period = "day")
  asked <- function(...) advised_times(daily(...), "lt", cause = "in hours")
  expect_equal(asked(lt = c("48 h", "60 hrs")), list(hour = c(2, 2.5)))
  expect_equal(
    asked(lt = c(48, 72, 4), unit = c("h", "h", "d")), list(unit = 2:4)
  )
  expect_equal(
    advised_times(daily(`LT (h)` = 48), "LT (h)", cause = "in hours"),
    list(hour = 2)
  )
  one <- daily(lt = c("48 h", "2 d", "3 d"))
  expect_equal(with_unknown(planned_times(one, "lt"), 1), c(NA, 2, 3))
})

test_that("a review period gets the care of a lead time", {
  fit <- fit_with(review_days = c(30, 90), Review = c(30, 90))
  plan <- function(...) quietly(plan_stock(fit, ...))$stock_level
  expect_equal(plan(1, review_period = "review_days"), c(20, 40))
  expect_equal(plan(30, review_period = 2, lead_time_unit = "day"), c(30, 30))
  plans <- advised_plans(
    fit, 1,
    review_period = "Review", cause = '"Review" does not say its unit'
  )
  expect_equal(plans$day$stock_level, c(20, 40))
  expect_warning(plan(1, review_period = 90), "review_period_unit")
  # Here "period" is no unit.
  fit <- fit_with(`Review period` = 30)
  expect_refusal(plan(1, review_period = "Review period"), kind = "ambiguous")
})

test_that("dating the periods, as advised, converts the days", {
  lines <- c("item,1,2,3,4,Lead time (days)", "a,5,5,5,5,60")
  plan <- function(...) quietly(plan_stock(fit_demand(read_lines(lines, ...))))
  expect_refusal(plan(), '"2024-01-01",\\s+period\\s+=\\s+"month"', "ambiguous")
  dated <- plan(from = "2024-01-01", period = "month")
  expect_equal(dated$expected_demand, 5 * in_months(60))
})

test_that("lead times that were joined to a fit keep their items and unit", {
  fit <- add_item_data(
    fit_with(price = 1:2), data.frame(item = c("b", "a"), lt_days = c(90, 30))
  ) |> quietly()
  expect_equal(planned_times(fit, "lt_days"), in_months(c(30, 90)))
})
