# Both items sell 10 a month until 2025-12, so their level is 30.
two <- fit_with(price = c(2, 50))
monthly <- function(..., fit = two) {
  quietly(plan_stock(fit, 2, review_period = 1, ...))
}
orders <- function(...) monthly(...)$order_quantity
kinds <- function(plan) review_stock(plan, min_value = 0)$kind

test_that("a minimum and a maximum overrule the goal, and say so", {
  for (lost in c(FALSE, TRUE)) {
    plan <- monthly(
      on_hand = 0, min_level = c(50, NA), max_level = c(NA, 7),
      lost_sales = lost
    )
    expect_equal(plan$order_quantity, c(50, 7))
    expect_equal(plan$rule, c("min_level", "max_level"))
    expect_equal(plan$reorder_point, c(49, 6))
    expect_equal(plan$expected_fill_rate[2], 0.7 * lost, tolerance = 0.01)
    expect_match(why(plan, "a"), "level is 50, which is your minimum")
    expect_match(why(plan, "b"), "level is 7, which is your maximum")
    expect_true("capped" %in% kinds(plan))
  }
  expect_equal(monthly(max_level = NA, min_level = NA)$stock_level, c(30, 30))
  expect_equal(monthly(max_level = 9, min_fill_rate = 0.9)$stock_level, c(9, 9))
  expect_true("floor" %in% kinds(monthly(min_level = 500)))
})

test_that("an insurance spare is stocked, whatever its history", {
  y <- cbind(dead = c(5, 5, 5, numeric(57)), never = 0, unseen = NA, live = 10)
  for (method in c("hes", "pooled")) {
    fit <- fit_demand(dated(y), method)
    plan <- monthly(fit = fit, on_hand = 0, min_level = c(1, 2, 900, 0))
    expect_equal(plan$order_quantity[1:3], c(1, 2, 900))
    held <- monthly(fit = fit, on_hand = 1, min_level = 1, price = 900)
    expect_false(any(c("dead", "never") %in% review_stock(held)$item))
  }
})

test_that("the optimiser counts the bounds, and spends the rest elsewhere", {
  best <- function(...) {
    quietly(optimise_stock(two, 2, "price", review_period = 1, ...))
  }
  # 500 of the budget goes on 10 of "b", which meet nothing.
  expect_equal(best(budget = 550, min_level = c(0, 10))$stock_level, c(25, 10))
  capped <- best(fill_rate = 0.5, max_level = c(24, NA))
  expect_equal(capped$stock_level[1], 24)
  # Half of the 14 units that can be met is 7, and "a" meets 4 of those.
  expect_true(capped$stock_level[2] %in% 23:24)
  expect_equal(capped$rule, c("max_level", "optimised"))
  expect_refusal(best(budget = 100, min_level = 5), "260, which is 160 over")
})

test_that("terms that contradict each other are named with their items", {
  expect_refusal(monthly(min_level = c(1, 9), max_level = 5), '1 item: "b"')
  fit <- fit_with(least = c(1, 9), most = c("5", "5"))
  expect_warning(
    plan <- monthly(fit = fit, min_level = "least", max_level = "most"),
    '"b"', class = "lumpy_warning_contradiction"
  )
  expect_equal(plan$stock_level, c(5, NA))
  expect_match(review_stock(plan)$reason, "no usable bounds", all = FALSE)
  expect_warning(monthly(max_level = 5, pack_size = c(6, 5)), '1 item: "a"')
  expect_refusal(monthly(order_cost = 5), "`order_cost` needs `holding_cost`")
  expect_refusal(monthly(reserved = 5), "`reserved` needs `on_hand`")
  expect_refusal(monthly(supplier_minimum = 5, price = 1), "needs `supplier`")
})

test_that("a pack does not take the stock past a maximum", {
  plan <- function(on_hand, ...) {
    monthly(on_hand = on_hand, max_level = 30, pack_size = 12, ...)
  }
  near <- plan(c(18, 19))
  expect_equal(near$order_quantity, c(12, 0))
  expect_equal(near$reorder_point, c(18, 18))
  expect_equal(near$put_off, c(0, 12))
  expect_match(why(near, "b"), "12 put off, since a whole pack")
  expect_equal(plan(c(0, -6))$order_quantity, c(24, 36))
  expect_equal(plan(19, min_level = c(20, 19))$order_quantity, c(12, 0))
})

test_that("reserved units are not free", {
  plan <- monthly(on_hand = 45, reserved = c(45, NA))
  expect_equal(plan$order_quantity, c(30, 0))
  expect_match(why(plan, "a"), "45 on hand, 45 reserved and 0 on order")
  # With lost sales, the cycle needs its 10, and the promise is still kept.
  expect_equal(
    orders(on_hand = 5, reserved = c(12, 0), lost_sales = TRUE), c(17, 10)
  )
  short <- review_stock(
    monthly(on_hand = 5, reserved = c(12, 0), on_order = 90)
  )
  expect_match(short$reason, "7 more promised than held", all = FALSE)
})

test_that("nothing is bought for after an end date", {
  half_year <- function(end, fit = two, ...) {
    plan_stock(fit, 1, 0.8, review_period = 6, on_hand = 0, end_date = end, ...)
  }
  plan <- half_year(as.Date(c("2026-02-28", NA)))
  expect_equal(plan$order_quantity, c(20, 70))
  expect_match(why(plan, "a"), "No demand is counted after 2026-02-28")
  expect_equal(half_year("2026-03")$order_quantity, c(30, 30))
  listed <- fit_with(end = c("31/01/2026", "31/12/9999", "", "soon"))
  expect_warning(plan <- half_year("end", listed), 'invalid for 1 item.*"d"')
  expect_equal(plan$order_quantity, c(0, 70, 70, NA))
  expect_equal(plan$rule[1], "end_date")
  numbered <- fit_with(price = 1, period = "index")
  expect_equal(half_year(27, numbered)$order_quantity, 30)
  expect_refusal(half_year(as.Date("2026-02-28"), numbered), "period numbers")
  expect_refusal(half_year(1i, numbered), "`end_date` must be")

  # A last order is rounded to the nearest pack, and no gap outlasts the end.
  expect_equal(
    half_year("2026-02", pack_size = c(12, 500))$order_quantity, c(24, 0)
  )
  gaps <- monthly(holding_cost = 0.01, order_cost = 90, end_date = "2026-06")
  expect_true(all(gaps$stock_level %in% 31:60))
  expect_true(
    "outlasts" %in% kinds(monthly(on_hand = 99, end_date = "2026-03"))
  )
})

test_that("nothing is bought that will probably expire", {
  fresh <- function(life, fit = two, ...) {
    quietly(plan_stock(fit, 1, review_period = 6, shelf_life = life, ...))
  }
  plan <- fresh(c(2, NA), on_hand = 0)
  expect_equal(plan$stock_level[1], 30)
  expect_gte(plan$stock_level[2], 70)
  expect_match(why(plan, "a"), "would probably expire")
  days <- fit_with(life = c("61 days", "0", "", "1 year"))
  expect_equal(
    fresh("life", days)$rule == "shelf_life", c(TRUE, FALSE, FALSE, FALSE)
  )
  expect_equal(
    fresh(2, on_hand = 0, min_order = c(30, 31))$order_quantity, c(30, 0)
  )
  # Its median demand in four periods is 0.
  slow <- fit_demand(rep(c(1, numeric(11)), 9), "mean")
  expect_equal(fresh(3, slow)$stock_level, 0)
})

test_that("by cost, a lot is bought only when it is worth holding", {
  slow <- fit_demand(matrix(c(0, 0, 0, 1), 48, 2), "mean")
  by_cost <- function(...) {
    monthly(
      fit = slow, min_order = c(550, 4), holding_cost = 0.3, shortage_cost = 20,
      ...
    )
  }
  for (lost in c(FALSE, TRUE)) {
    plan <- by_cost(on_hand = 0, lost_sales = lost)
    expect_equal(plan$order_quantity, c(0, 4))
    expect_match(why(plan, 1), "too dear to hold")
  }
  expect_equal(by_cost(on_hand = -1)$order_quantity[1], 550)
})

test_that("a bound or a reorder point that is edited is followed", {
  plan <- quietly(
    optimise_stock(two, 2, "price", 0.95, review_period = 1, on_hand = 25)
  )
  plan$min_level <- c(NA, 40)
  expect_match(why(plan, "b"), "level is 40, which is your minimum.*order 15")
  plan$reorder_point[1] <- 20
  expect_match(why(plan, "a"), "point of 20, which was set by hand.*nothing")
})

test_that("a backtest follows the same rules", {
  replay <- function(...) {
    backtest_stock(two$data, "hes", 2, 0.9, review_period = 1, holdout = 8, ...)
  }
  expect_equal(replay(max_level = 25)$achieved_fill_rate, 0.5)
  # The hold-out starts in May, and the last order for stock is for August.
  # What is still sold in the next three months is ordered as backorders.
  expect_equal(replay(end_date = "2025-08-31")$purchases, 2 * (40 + 30))
  expect_equal(replay()$order_lines, 2 * 8)
  expect_equal(replay(holding_cost = 1, order_cost = 400)$order_lines, 2 * 1)
})

test_that("partitions take the rules of single items, and refuse the others", {
  chunk <- data.frame(item = c("a", "b"), date = "2024-02", qty = 3, top = 1:2)
  run <- function(...) {
    forecast_partition(chunk, "2024-01", "2024-06", "month", lead_time = 2, ...)
  }
  plan <- run(
    max_level = "top", min_level = c(a = 0, b = 2), end_date = "2025-01"
  )
  expect_equal(plan$stock_level, c(1, 2))
  expect_refusal(run(cash = 5), "`cash` needs all the items")
})

test_that("with lost sales, only what sells after the delivery is bought", {
  lost <- function(...) {
    quietly(plan_stock(
      two, 4,
      review_period = 1, on_hand = 0, lost_sales = TRUE, price = 1, ...
    ))$order_quantity[1]
  }
  gap <- list(holding_cost = 0.1, order_cost = 100)
  expect_equal(do.call(lost, c(gap, end_date = "2026-06")), 20)
  expect_equal(do.call(lost, c(gap, shelf_life = 3)), 30)
  expect_equal(lost(shelf_life = 1, pack_size = 40), 0)
  expect_equal(lost(shelf_life = 2, supplier = 1, supplier_minimum = 60), 0)
})

test_that("with an order cost, stock is not left below the minimum", {
  plan <- monthly(
    on_hand = c(59, 60), min_level = 60, holding_cost = 0.1, order_cost = 50
  )
  expect_equal(plan$reorder_point, c(59, 59))
  expect_equal(plan$order_quantity > 0, c(TRUE, FALSE))
})

test_that("demand that cannot be met stocks no other item deeply", {
  plan <- quietly(optimise_stock(
    two, 2, "price", 0.9,
    review_period = 1, max_level = c(20, NA)
  ))
  expect_equal(attr(plan, "summary")$left_out, 0.5, tolerance = 0.02)
  expect_true(plan$stock_level[2] %in% 29:30)
})

test_that("a minimum that comes after the end is reviewed", {
  plan <- monthly(on_hand = 15, end_date = "2026-01", min_level = c(20, NA))
  expect_equal(plan$order_quantity, c(5, 0))
  expect_equal(plan$expected_fill_rate, c(NA_real_, NA_real_))
  expect_match(why(plan, "a"), "will have 20, and only about 10 will sell")
  expect_no_match(why(plan, "b"), "One time in 20|100%")
})
