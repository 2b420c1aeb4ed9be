quarterly <- function(day, ..., fit = fit_demand(steady_pair()), on_hand = 15) {
  plan_stock(fit, 1,
    review_period = 3, on_hand = on_hand, next_review = as.Date(day), ...
  )
}

test_that("nothing is ordered before an item's day, and it is reviewed", {
  plan <- quarterly(c("2024-03-01", NA))
  expect_equal(plan$order_quantity, c(0, 25))
  expect_equal(plan$stock_level, c(40, 40))
  expect_equal(plan$order_rule, c("next_review", NA))
  review <- review_stock(plan)
  expect_equal(as.list(review[c("item", "kind", "units")]), list(
    item = "A", kind = "waits", units = 15
  ), tolerance = 0.001)
  expect_equal(
    round(project_stock(plan[1, ], 7)$order_quantity), c(0, 0, 45, 0, 0, 30, 0)
  )
})

test_that("an order later in the period covers the wait for its day", {
  plan <- quarterly("2024-01-16")
  expect_equal(plan$expected_demand, rep(40 + 10 * 15 / 31, 2))
  expect_match(explain_item(plan, "A")$text, "its day to order", all = FALSE)
})

test_that("the day moves on, from a plan or its workbook", {
  path <- withr::local_tempfile(fileext = ".xlsx")
  for (carry in list(identity, \(plan) {
    write_plan(plan, path)
    read_plan(path)
  })) {
    fit <- fit_demand(steady_pair())
    plan <- quarterly("2024-01-31", on_hand = 0)
    days <- character()
    for (month in months_from("2024-01-01", 7)) {
      days <- c(days, format(plan$next_review[1][plan$order_quantity[1] > 0]))
      fit <- update(fit, replace(january(), "date", list(as_date(month))))
      plan <- update(carry(plan), fit, on_hand = 0)
    }
    expect_equal(days, c("2024-01-31", "2024-04-30", "2024-07-31"))
  }
})

test_that("a day that has passed with no plan is made up for", {
  plan <- quarterly("2023-12-20")
  expect_equal(plan$order_quantity, c(25, 25))
  expect_equal(plan$review_after, as.Date(rep("2024-03-20", 2)))
  again <- quarterly("2023-12-20", previous = plan)
  expect_equal(again$order_quantity, c(25, 25))
})

test_that("days are a supplier's, and cash or a minimum orders none sooner", {
  fit <- fit_demand(steady_sales(item = c("A", "B", "C")))
  plan <- function(day, ...) {
    quietly(optimise_stock(fit, 1, 1, 0.99,
      review_period = c(3, 3, 1), on_hand = 0, next_review = day,
      supplier = c("x", "x", "y"), supplier_minimum = c(500, 500, 0), ...
    ))
  }
  march <- as.Date("2024-03-01")
  for (day in list(c(x = march), c(march, NA, NA))) {
    expect_equal(plan(day, cash = 900)$order_quantity, c(0, 0, 20))
  }
  expect_error(plan(c(z = march), cash = 1), "neither", class = "lumpy_error")
  ahead <- quietly(project_stock(plan(c(x = march), cash = 900), 3, cash = 900))
  expect_equal(round(rowsum(ahead$order_quantity, ahead$period))[2], 10)
})

last_buy <- function(day, ..., on_hand = 0) {
  steady_plan(steady_pair(), on_hand,
    last_order = as.Date(c(day, NA)), end_date = as.Date(c("2028-12-31", NA)),
    ...
  )
}

until_end <- function(months) {
  fit <- fit_demand(steady_pair())
  demand_quantiles(fit, 0.95, months, lead_time_unit = "month")$quantile[1]
}

test_that("the last review before `last_order` buys until the end", {
  expect_equal(last_buy("2024-01-31")$order_quantity, c(until_end(60), 30))
  expect_equal(last_buy("2024-01-31")$rule[1], "last_order")
  expect_equal(last_buy("2024-02-01")$order_quantity, c(30, 30))
  ahead <- project_stock(last_buy("2024-03-15", on_hand = 30)[1, ], 5)
  expect_equal(round(ahead$order_quantity), c(0, 10, until_end(58) - 20, 0, 0))
  dear <- with_warning(
    last_buy("2024-01-31", price = 1, supplier = "x", supplier_minimum = 5e3),
    "contradiction", "last-time buys"
  )
  expect_equal(dear$order_quantity[1], until_end(60))
  fit <- fit_demand(steady_pair())
  optimised <- quietly(optimise_stock(fit, 2, c(900, 1), 0.9,
    review_period = 1, on_hand = 0, last_order = as.Date(c("2024-01-31", NA)),
    end_date = as.Date("2028-12-31")
  ))
  expect_equal(optimised$order_quantity[1], 20 + 0.9 * 580)
})

test_that("after it nothing is ordered, and nothing needed is cancelled", {
  plan <- last_buy("2023-12-31", on_hand = 100)
  expect_equal(plan$order_quantity, c(0, 0))
  expect_match(review_stock(plan)$reason, "no longer be ordered", all = FALSE)
  x <- quietly(add_open_orders(steady_pair(), lines_of(600, "2024-01-01")))
  bought <- update(plan, fit_demand(x), on_hand = 0)
  expect_equal(review_orders(bought)$action, "keep")
  held <- last_buy("2023-12-31", on_hand = c(600, 0))
  expect_equal(tidy(held, "stock")$units, c(600, 0, 0, 0))
  with_warning(
    steady_plan(steady_pair(), last_order = "2024-01-15", end_date = NA),
    "contradiction", "no `end_date`"
  )
})

test_that("a last-time buy is not missed, cut or short of a customer's order", {
  ends <- "2024-12-31"
  late <- quarterly("2024-03-10", last_order = "2024-01-01", end_date = ends)
  expect_equal(late$order_quantity, rep(until_end(12) - 15, 2))
  x <- quietly(add_customer_orders(steady_pair(), lines_of(200, "2025-02-01")))
  plan <- steady_plan(x, 0, last_order = "2024-01-20", end_date = ends)
  expect_equal(plan$order_quantity, until_end(12) + c(200, 0))
  x <- quietly(add_open_orders(steady_pair(), lines_of(400, "2024-03-01")))
  plan <- steady_plan(x, 20, last_order = "2024-02-20", end_date = "2027-12-31")
  expect_equal(review_orders(plan)$action, "keep")
})
