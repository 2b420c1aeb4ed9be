# These fits have a distribution of their own, and only a token history.
undoubted <- function(...) {
  suppressWarnings(plan_stock(...), classes = "lumpy_warning_evidence")
}

test_that("min and max cost what Zheng and Federgruen's optima do", {
  # Their table for Poisson demand, h = 1, p = 9 and K = 64.
  optima <- c(
    "10" = 35.022, "15" = 42.698, "20" = 49.173, "22" = 51.632, "23" = 52.757,
    "25" = 54.262, "30" = 57.819, "40" = 64.512, "50" = 70.975, "61" = 77.929,
    "63" = 78.287, "75" = 79.554
  )
  cost <- function(chances, ...) {
    sum(slow_min_max(chances, ...)[c("left", "unmet", "orders")] * c(1, 9, 64))
  }
  expect_equal(cost(dpois(0:99, 10), 6, 40), 35.022, tolerance = 1e-4)
  excess <- mapply(function(mean, optimum) {
    chances <- dpois(0:200, mean)
    plan <- undoubted(
      fit_of_chances(chances), 0,
      review_period = 1, holding_cost = 1, shortage_cost = 9, order_cost = 64
    )
    cost(chances, plan$reorder_point, plan$stock_level) / optimum - 1
  }, as.double(names(optima)), optima)
  expect_lt(max(excess), 0.01)
})

test_that("on lumpy demand they are as good as a search of every pair", {
  lumpy <- list(
    slow = c(0.8, 0.2 * dgeom(0:39, 0.5)), packs = c(0.7, 0.3 * dpois(0:29, 7))
  )
  goals <- list(
    list(shortage_cost = 30), list(service_level = 0.9), list(fill_rate = 0.9)
  )
  pairs <- subset(expand.grid(point = -1:24, level = 0:45), level > point)
  for (chances in lumpy) {
    fit <- fit_of_chances(chances, 1e5)
    all <- t(mapply(slow_min_max, list(chances), pairs$point, pairs$level, 1))
    for (goal in goals) {
      for (order_cost in c(4, 60)) {
        cost <- all[, "left"] + order_cost * all[, "orders"] +
          (goal$shortage_cost %||% 0) * all[, "unmet"]
        meets <- all[, "service"] >= (goal$service_level %||% 0) &
          all[, "fill_rate"] >= (goal$fill_rate %||% 0)
        plan <- do.call(undoubted, c(
          list(fit, 1, review_period = 1), goal,
          holding_cost = 1, order_cost = order_cost
        ))
        ours <- pairs$point == plan$reorder_point &
          pairs$level == plan$stock_level
        expect_lt(cost[ours] / min(cost[meets]), 1.01)
        expect_equal(
          c(plan$expected_service, plan$expected_fill_rate), all[ours, 1:2],
          tolerance = 0.01, ignore_attr = TRUE
        )
      }
    }
  }
})

test_that("nothing is ordered above the point, and at it, up to the level", {
  plan <- function(fit, ...) {
    plan_stock(
      fit, 2,
      review_period = 1, holding_cost = 0.1, order_cost = 50, ...
    )
  }
  for (each in c(10, 10.25)) {
    fit <- fit_demand(matrix(each, 24, 2))
    rule <- plan(fit)
    # The economic order quantity is 100.
    expect_equal(
      rule$stock_level - rule$reorder_point, c(95, 95), tolerance = 0.1
    )
    for (lost in c(FALSE, TRUE)) {
      found <- plan(fit, on_hand = rule$reorder_point + 1:0, lost_sales = lost)
      expect_equal(
        found$order_quantity, c(0, rule$stock_level[2] - rule$reorder_point[2])
      )
    }
  }
  expect_match(why(found, 1), "reorder point of .*since each order costs 50")
  kilograms <- plan_stock(fit, 2)
  expect_equal(kilograms$reorder_point, kilograms$stock_level)
})

test_that("an order cost does not buy next season's stock at a loss", {
  summer <- function(...) rep(c(0, 0, 0, 0, 0, ..., 0, 0, 0, 0), 4)[1:41]
  y <- cbind(a = summer(30, 60, 30), b = summer(20, 50, 20))
  fit <- fit_demand(ts(y, 2021, frequency = 12), "pooled")
  order <- function(...) {
    plan_stock(
      fit, 2,
      review_period = 1, on_hand = 90, holding_cost = 0.1, shortage_cost = 5,
      ...
    )$order_quantity[1]
  }
  # The next season is nine months away.
  expect_lte((order(order_cost = 50) - order()) * 9 * 0.1, 50)
})
