# Steady sales of 10, 20 and 5 need levels of 20, 40 and 10.
three_items <- function(..., on_hand = c(5, 50, 0)) {
  fit <- fit_demand(cbind(a = rep(10, 24), b = 20, c = 5))
  plan_stock(
    fit, 1,
    review_period = 1, on_hand = on_hand, price = c(2, 1, 10), ...
  )
}

test_that("a plan's tables add up", {
  plan <- three_items(supplier = c("X", "X", "Y"))
  expect_equal(
    as.list(tidy(plan))[c("stock_value", "order_lines", "order_value")],
    list(stock_value = 180, order_lines = 2, order_value = 130)
  )
  expect_equal(tidy(plan, "orders")$order_quantity, c(15, 10))
  expect_equal(tidy(plan, "suppliers")$order_value, c(30, 100))
  expect_equal(nrow(tidy(plan, "changes")), 0)
  plan$order_quantity[2] <- 7
  expect_equal(tidy(plan)$order_value, 137)
  expect_error(tidy(plan, "review"), class = "lumpy_error_argument")
})

test_that("overrides last from workbook to workbook, until they are cleared", {
  path <- withr::local_tempfile(fileext = ".xlsx")
  own <- data.frame(
    item = c("c", "a"), min_level = c(30, NA), max_level = c(NA, 8)
  )
  plan <- three_items(overrides = own, min_level = c(0, 45, 12))
  expect_equal(plan$stock_level, c(8, 45, 30))
  for (month in 1:2) {
    write_plan(plan, path)
    plan <- three_items(previous = read_plan(path), min_level = c(0, 45, 12))
    expect_equal(
      as.data.frame(tidy(plan, "overrides")), own[2:1, ], ignore_attr = TRUE
    )
  }
  own[c("min_level", "max_level")] <- NA
  plan <- three_items(
    previous = path, overrides = own, min_level = c(0, 45, 12)
  )
  expect_equal(plan$stock_level, c(20, 45, 12))
  expect_equal(nrow(tidy(plan, "overrides")), 0)
  changes <- tidy(plan, "changes")
  expect_equal(changes$item, c("c", "a"))
  expect_equal(changes$value, c(-180, 24))
})

test_that("odd overrides are refused or named", {
  for (own in list(
    1, data.frame(item = "a"), data.frame(item = "a", min_level = 1:2),
    data.frame(item = "a", min_level = -1),
    data.frame(item = "a", min_level = "x"),
    data.frame(item = "a", min_level = 2, max_level = 1)
  )) {
    expect_error(three_items(overrides = own), class = "lumpy_error")
  }
  own <- data.frame(item = c("z", "a"), min_level = 25)
  expect_warning(plan <- three_items(overrides = own), '"z"')
  expect_equal(plan$stock_level, c(25, 40, 10))
})

test_that("a holding rate is a year's share of the price", {
  by_rate <- three_items(order_cost = 20, holding_rate = 0.24)
  by_cost <- three_items(order_cost = 20, holding_cost = c(0.04, 0.02, 0.2))
  expect_equal(plain_frame(by_rate), plain_frame(by_cost))
  fit <- attr(by_rate, "fit")
  free <- plan_stock(
    fit, 2, price = c(0, 1, 1), order_cost = 20, holding_rate = 0.2
  )
  expect_equal(free$stock_level[1], 20)
  for (terms in list(
    list(holding_rate = 0.2), list(order_cost = 1, holding_rate = 24),
    list(order_cost = 1, holding_rate = 0.2, holding_cost = 1)
  )) {
    expect_error(do.call(three_items, terms), class = "lumpy_error_argument")
  }
})

test_that("a workbook is read back with its notes", {
  path <- withr::local_tempfile(fileext = ".xlsx")
  write_plan(three_items(), path, notes = c(Scenario = "=Low"))
  expect_equal(read_plan(path)$order_quantity, c(15, 0, 10))
  expect_equal(attr(read_plan(path), "settings")[["Scenario"]], "=Low")
  expect_error(
    write_plan(three_items(), path, notes = 1), class = "lumpy_error"
  )
  write_results(data.frame(a = 1), path)
  expect_error(read_plan(path), class = "lumpy_error_file")
})
