test_that("a month is scored by hand", {
  plan <- steady_plan(
    steady_pair(), 12,
    price = c(1, 100), supplier = c("y", "x")
  )
  found <- accuracy(plan, january(c(20, 4)))
  expect_equal(unlist(found[1:8]), c(
    forecast_units = 20, actual_units = 24, forecast_value = 1010,
    actual_value = 420, expected_fill_rate = 1, achieved_fill_rate = 16 / 24,
    expected_demands = 1, achieved_demands = 0.5
  ), tolerance = 0.01)
  expect_equal(found$achieved_fill_rate, 16 / 24)
  expect_equal(
    accuracy(plan, january(c(20, 4)), by = "item")$achieved_fill_rate, c(0.6, 1)
  )
  by_supplier <- accuracy(plan, january(c(20, 4)), by = "supplier")
  expect_equal(by_supplier$actual_value, c(400, 20))
  expect_equal(accuracy(plan[2, ], january(c(20, 4)))$actual_units, 4)
  expect_equal(quietly(accuracy(plan, january(c(NA, 4))))$forecast_units, 10)
})

test_that("deliveries, promises and the plan's order count, until the next", {
  x <- add_open_orders(steady_pair()[, "A"], lines_of(7, "2024-02-01")) |>
    add_customer_orders(lines_of(2, "2024-02-01")) |>
    quietly()
  # 5 in January, 5 in February and 20 in March. April is for a later order.
  sales <- function(...) {
    data.frame(item = "A", date = months_from("2024-01-01", 4), qty = c(...))
  }
  found <- accuracy(steady_plan(x), sales(5, 10, 20, 99))
  expect_equal(found$achieved_fill_rate, (5 + 5 + 15) / 35)
  expect_equal(found$achieved_demands, 1 / 3)
  expect_equal(found$expected_fill_rate, (5 + 0 + 10) / 30, tolerance = 0.01)
  expect_equal(found$actual_units, 134)
})

test_that("a workbook is scored as its plan is", {
  y <- simulate_demand(60, 38, probability = 0.4, seed = 1)
  path <- withr::local_tempfile(fileext = ".xlsx")
  for (x in list(as_demand(y), as_demand(ts(y, 2020, frequency = 12)))) {
    plan <- plan_stock(fit_demand(x[1:36, ]), 0.5,
      review_period = 1, on_hand = rep(0:2, 20), price = 1:60
    )
    write_plan(plan, path)
    expect_equal(accuracy(read_plan(path), x[37, ]), accuracy(plan, x[37, ]))
    expect_message(found <- accuracy(read_plan(path), x, "item"), "covers 1")
    expect_equal(found[1:9], accuracy(plan, x[37, ], "item")[1:9])
  }
  write_plan(plan_stock(fit_demand(x[1:36, ]), 1), path)
  found <- accuracy(read_plan(path), x[37, ])
  expect_equal(found$actual_units, sum(y[37, ]))
  expect_equal(found$achieved_fill_rate, NA_real_)
  expect_error(
    accuracy(read_plan(test_path("fixtures", "plans-2.xlsx")), x),
    "earlier version",
    class = "lumpy_error_data"
  )
})

test_that("with the true distribution, nine months in ten are in the range", {
  withr::local_seed(1)
  draw <- \(n) rbinom(n, 1, 0.4) * (1 + rpois(n, 3))
  truth <- \(y, h) matrix(draw(h * 2000), h)
  y <- matrix(draw(12 * 50), 12)
  plan <- plan_stock(fit_demand(y, truth), 1, review_period = 1, on_hand = 4)
  first <- accuracy(plan, draw(50))
  months <- matrix(draw(50 * 2000), 50)
  filled <- colSums(pmin(months, 4)) / colSums(months)
  met <- colSums(months %in% 1:4 & months > 0) / colSums(months > 0)
  expect_equal(first$expected_fill_rate, mean(filled), tolerance = 0.01)
  inside <- \(x, low, high) mean(x >= low & x <= high)
  shares <- with(first, c(
    inside(filled, fill_rate_low, fill_rate_high),
    inside(met, demands_low, demands_high),
    inside(colSums(months), units_low, units_high)
  ))
  expect_lt(max(abs(shares - 0.9)), 0.03)
})

test_that("a network is scored on its customers' demand", {
  x <- steady_sales(part = "P", site = c("a", "b"))
  plan <- quietly(optimise_network(fit_demand(x), "site", 2, 1, 1, 0.99,
    review_period = 1, on_hand = c(4, 30)
  ))
  sold <- data.frame(part = "P", site = c("a", "b"), january()[2:3])
  found <- accuracy(plan, sold)
  expect_equal(c(found$forecast_units, found$achieved_fill_rate), c(20, 0.7))
})
