test_that("a replay by cost equals the policy run one period at a time", {
  y <- c(counts(rep(3, 60)))
  rules <- list(
    review_period = 1, holding_cost = 0.2, shortage_cost = 1,
    lost_sales = TRUE, pack_size = 2
  )
  first <- fit_demand(y[1:40])
  stock <- cost <- 0
  due <- c(0, 0)
  for (t in 41:60) {
    fit <- if (t == 41) first else update(first, y[41:(t - 1)])
    own <- list(fit, 2, on_hand = stock, on_order = t(due))
    order <- do.call(plan_stock, c(own, rules))$order_quantity
    stock <- stock + due[1] - y[t]
    cost <- cost + (t > 42) * max(0.2 * stock, -stock)
    stock <- max(0, stock)
    due <- c(due[2], order)
  }
  replay <- do.call(backtest_stock, c(list(y, "hes", 2, holdout = 20), rules))
  expect_equal(replay$cost[1], cost)
  expect_equal(replay$method, c("hes", "normal rule"))
  expect_drawn(autoplot(replay))
})

test_that("the normal rule is the textbook's", {
  y <- c(0, 4, 0, 8, 0, 0, 12, 0, 5, 1)
  level <- function(...) {
    backtest_stock(y, "hes", 1, ..., holdout = 1, price = 2)$investment[2] / 2
  }
  past <- y[1:9]
  sd <- sqrt(mean((past - mean(past))^2))
  expect_equal(level(0.95), ceiling(mean(past) + qnorm(0.95) * sd))
  # The standard normal loss at 1 is 0.0833.
  expect_equal(
    level(fill_rate = 1 - 0.0833 * sd / mean(past)), ceiling(mean(past) + sd)
  )
})
