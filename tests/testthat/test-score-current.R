x <- fit_with(max = c(25, 50, NA), min = c(NA, 20, NA), periods = 48)$data
replay <- function(...) {
  backtest_stock(
    x, "hes", 2, c(0.8, 0.9),
    review_period = 1, holdout = 12, price = 2, ...
  )
}

test_that("today's rules are replayed as they stand", {
  found <- replay(
    current_level = "max", current_reorder_point = "min", on_hand = 50,
    by = "item"
  )
  current <- found[found$method == "current", ]
  # The opening 50 meet the first three of the ten months that count.
  expect_equal(current$achieved_fill_rate, c(0.65, 1, 0.3))
  # "a" orders 5 and then 10 a month; "b" orders 30 in every third month.
  expect_equal(current$order_lines, c(9, 3, 6))
  expect_equal(current$purchases, 2 * c(85, 90, 60))
  expect_equal(current$level_changes, c(0, 0, 0))
  expect_equal(current$target, rep(NA_real_, 3))
})

test_that("they are a point beside the curve, and never the winner", {
  found <- replay(current_level = 25)
  expect_equal(found$achieved_fill_rate[found$method == "current"], 0.5)
  expect_drawn(autoplot(found))
  expect_equal(drawn(autoplot(found), "GeomText")[[1]]$x, 0)
  by_cost <- backtest_stock(
    x, "hes", 2,
    review_period = 1, holdout = 12, holding_cost = 1, shortage_cost = 9,
    order_cost = 5, current_level = 32
  )
  expect_equal(by_cost$cost[by_cost$method == "current"], 3 * (10 * 2 + 12 * 5))
  expect_equal(fit_demand(x, by_cost)$spec$method, "hes")
  expect_refusal(replay(current_reorder_point = 3), "needs `current_level`")
  expect_warning(replay(current_level = 3, current_reorder_point = 4), "above")
})

test_that("the saving is read off at today's service", {
  replay <- tibble::tibble(
    method = "m", achieved_fill_rate = c(0.8, 0.9), stock_value = c(100, 200)
  )
  saving <- function(met) {
    stock_savings(
      replay, list(achieved_fill_rate = met, stock_value = 500)
    )$saving
  }
  expect_equal(vapply(c(0.85, 0.5, 0.95), saving, 0), c(350, 400, NA))
  # A level of 50 leaves 30 of a steady 10 a period, where none need be left.
  found <- backtest_stock(
    cbind(a = rep(10, 24)), "hes", 1, 0.9,
    review_period = 1, price = 2, current_level = 50
  )
  expect_equal(attr(found, "saving")$saving[1], 60)
})
