test_that("with lost sales, orders cost within 2% of the least possible", {
  skip_on_cran()
  cases <- expand.grid(item = 1:4, shortage = c(4, 19), lead_time = 1:2)
  excess <- mapply(
    lost_sales_excess, small_items()[cases$item], cases$shortage,
    cases$lead_time
  )
  expect_lt(max(excess), 0.02)
  expect_gte(min(excess), -1e-6)
})

test_that("with backorders, the level is the one of least cost", {
  for (history in small_items()) {
    fit <- copies_of(history, 1)
    short <- function(periods) {
      chances <- period_chances(fit, 200, periods)
      sapply(0:60, \(s) sum(chances * pmax(0, 0:200 - s)))
    }
    left <- 0:60 - short(3)[1] + short(3)
    for (shortage in c(0.5, 4, 19)) {
      costs <- left + shortage * (short(3) - short(2))
      level <- plan_stock(
        fit, 2,
        review_period = 1, holding_cost = 1, shortage_cost = shortage
      )$stock_level
      expect_lt(costs[level + 1], 1.02 * min(costs))
    }
  }
})

test_that("a leftover that will be held for long is not ordered", {
  order <- function(fit) {
    plan_stock(
      fit, 0,
      review_period = 1, on_hand = 0, holding_cost = 1, shortage_cost = 9,
      lost_sales = TRUE
    )$order_quantity
  }
  y <- counts(rep(20, 200))
  plain <- fit_demand(y, "mean")
  # Before nine dead periods, a leftover costs 10, so 9/19 is the right service.
  last <- with_multipliers(y, plain, rep(c(1, 1e-8), c(201, 9)))
  expect_equal(order(plain), demand_quantiles(plain, 0.9)$quantile)
  expect_lte(abs(order(last) - demand_quantiles(plain, 9 / 19)$quantile), 1)

  # An item that may be dead is stocked for less than its next period asks.
  mortal <- modifyList(
    known_model, list(pause = 1e-6, launch = 1e-6, whole = 1)
  )
  fit <- fit_with_model(rep(c(1, 0), c(30, 2)), mortal)
  expect_gt(demand_quantiles(fit, 0.9)$quantile, 0)
  expect_equal(order(fit), 0)
})

test_that("with lost sales, it matters when deliveries come", {
  fit <- fit_demand(matrix(10, 200, 3), "mean")
  due <- rbind(c(20, 0, 0), c(0, 0, 20), 0)
  plan <- function(...) {
    plan_stock(fit, 3, 0.5, review_period = 1, on_hand = 0, on_order = due, ...)
  }
  expect_equal(plan()$order_quantity, c(20, 20, 40))
  expect_equal(plan(lost_sales = TRUE)$order_quantity, c(10, 0, 10))
  expect_refusal(plan_stock(fit, 3, lost_sales = TRUE), "`on_hand`")
  expect_refusal(plan(holding_cost = 1, shortage_cost = 2), "only one")
  expect_refusal(plan_stock(fit, 3, holding_cost = 1), "`shortage_cost`")
})

test_that("nothing is ordered for an item that is surely dead", {
  y <- cbind(
    dead = rep(c(100, 0), c(24, 60)), paused = rep(c(100, 0), c(78, 6)),
    rare = rep(c(5, rep(0, 27)), 3), never = 0
  )
  for (method in c("hes", "tsb", "sba", "pooled")) {
    fit <- fit_demand(dated(y), method)
    plan <- suppressWarnings(
      plan_stock(fit, 3, fill_rate = 0.95, on_hand = 0),
      classes = "lumpy_warning_dormant"
    )
    # Only the pooled method sees that six silent months are unlike the rest.
    waits <- method == "pooled"
    expect_equal(plan$rule[2] == "dormant", waits)
    expect_equal(plan$order_quantity > 0, c(FALSE, !waits, TRUE, FALSE))
    expect_equal(plan$status, c("obsolete", "ok", "ok", "no demand"))
    kept <- plan_stock(fit, 3, fill_rate = 0.95, keep_obsolete = TRUE)
    expect_gt(kept$stock_level[1], 0)
  }
  out <- mark_stockouts(dated(y), cbind(dead = 1:84 > 24))
  expect_gt(plan_stock(fit_demand(out), 3)$stock_level[1], 290)
  days <- fit_demand(dated(y, "day"))
  expect_equal(plan_stock(days, 3)$status[1], "ok")
})

test_that("no time to cover gets a warning, and no claim of service", {
  fit <- fit_demand(cbind(a = 1:9, b = 1:9))
  expect_warning(
    plan <- plan_stock(fit, 0:1), class = "lumpy_warning_uncovered"
  )
  expect_equal(is.na(plan$expected_service), c(TRUE, FALSE))
})

test_that("a plan carries its inputs, and the value of stock and orders", {
  plan <- plan_stock(
    fit_with(price = c(2, 5), stock = c(4, 50)), 2, 0.5,
    review_period = 1, on_hand = "stock", on_order = 1, price = "price"
  )
  expect_equal(as.list(plan)[10:18], list(
    review_period = c(1, 1), goal = rep("service_level", 2),
    target = c(0.5, 0.5), on_hand = c(4, 50), on_order = c(1, 1),
    price = c(2, 5), stock_value = c(60, 150), order_value = c(50, 0),
    rule = rep("service_level", 2)
  ))
  # Of 30 and 51 after the order, 30 are sold.
  expect_equal(plan$expected_stock, c(0, 21), tolerance = 0.02)
})
