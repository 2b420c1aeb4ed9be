test_that("a plan covers the lead time and the review period", {
  fit <- fit_demand(random_catalogue(20, 30))
  plan <- plan_stock(fit, 1:20, 0.9, review_period = 2)
  expect_equal(plan$stock_level, demand_quantiles(fit, 0.9, 3:22)$quantile)
  expect_equal(plan$expected_demand, 3:22 * tidy(fit)$rate)
  expect_equal(plan$safety_stock, plan$stock_level - plan$expected_demand)
  expect_equal(plan$expected_service >= 0.9, rep(TRUE, 20))
})

test_that("steady demand has its hand-worked plan and order", {
  fit <- fit_demand(cbind(a = rep(5, 20), b = 5, none = 0))
  plan <- plan_stock(fit, 3, on_hand = c(-2, 20, 0), on_order = 4)
  expect_equal(plan$stock_level, c(15, 15, 0))
  expect_equal(plan$order_quantity, c(13, 0, 0))
  expect_equal(plan$expected_fill_rate, c(1, 1, 1))
  expect_equal(plan_stock(fit, 0)$stock_level, c(0, 0, 0))
})

test_that("the fill rate is that of simulated cycles", {
  for (by in c(1, 0.37, 1e6)) {
    fit <- fit_demand(
      by * c(simulate_demand(1, 200, 0.5, seed = 1)),
      alpha = 0.02
    )
    plan <- plan_stock(fit, 3, fill_rate = 0.9, review_period = 2)
    paths <- matrix(simulate(fit, 1e5, seed = 1, h = 5)$quantity, 5)
    short <- function(rows) pmax(0, colSums(paths[rows, ]) - plan$stock_level)
    fill <- 1 - sum(short(1:5) - short(1:3)) / sum(paths[4:5, ])
    expect_equal(plan$expected_fill_rate, fill, tolerance = 0.01)
    expect_true(fill > 0.89 && fill < 0.92)
  }
})

test_that("bad targets and lead times are refused, and odd items are not", {
  fit <- fit_demand(cbind(a = worked, b = worked))
  expect_refusal(plan_stock(fit), "`lead_time` must be given")
  expect_refusal(plan_stock(fit, 2, 95), "Write 95% as 0.95")
  expect_refusal(plan_stock(fit, 2, 0.9, 0.9), "not both")
  expect_refusal(plan_stock(fit, c(2, -1)), 'Item "b" has -1')
  expect_refusal(plan_stock(fit, 2, on_order = 1), "needs `on_hand`")
  expect_refusal(
    plan_stock(fit, 9000, review_period = 9000), "plus `review_period`", "limit"
  )
  expect_warning(plan <- plan_stock(fit, c(2, NA)), '1 item, such as "b"')
  expect_equal(is.na(plan$stock_level), c(FALSE, TRUE))
})

# The policy one period at a time, with a pipeline of orders.
slow_replay <- function(y, levels, delay, cycle) {
  net <- levels[1]
  arriving <- numeric(length(y) + delay)
  log <- NULL
  for (t in seq_along(y)) {
    if ((t - 1) %% cycle == 0) {
      position <- net + sum(arriving[t:length(arriving)])
      arriving[t + delay] <- max(0, levels[(t - 1) / cycle + 1] - position)
    }
    net <- net + arriving[t]
    unmet <- y[t] - min(y[t], max(0, net))
    net <- net - y[t]
    if (t > delay) log <- rbind(log, data.frame(t, y = y[t], unmet, net))
  }
  c(
    mean(log$net[(log$t - delay) %% cycle == 0] >= 0),
    1 - sum(log$unmet) / sum(log$y), mean(pmax(0, log$net))
  )
}

test_that("a replay equals the policy run one period at a time", {
  y <- c(simulate_demand(1, 70, 0.6, pattern = "decreasing", seed = 2))
  for (review in c(0, 1, 3)) {
    cycle <- max(1, review)
    first <- fit_demand(y[1:30], "tsb", 0.3)
    levels <- vapply(seq(30, 69, by = cycle), function(end) {
      fit <- if (end == 30) first else update(first, y[31:end])
      plan_stock(fit, 2, 0.7, review_period = review)$stock_level
    }, double(1))
    replay <- backtest_stock(
      y, "tsb", 2, 0.7,
      review_period = review, holdout = 40, alpha = 0.3
    )
    expect_equal(
      unname(unlist(replay[3:5])),
      slow_replay(y[31:70], levels, 2 + review - cycle, cycle)
    )
  }
})

test_that("the asked service and fill rate are achieved on simulated demand", {
  y <- simulate_demand(
    1500, 80, 1:1500 / 2000 + 0.2, "geometric", 0.95,
    seed = 1
  )
  targets <- c(0.8, 0.95)
  service <- backtest_stock(
    y, c("pooled", "hes"), 3, targets,
    review_period = 1
  )
  gap <- service$achieved_service - service$target
  expect_lt(max(abs(gap[1:2])), 0.015)
  expect_lt(max(abs(gap[3:4])), 0.03)
  fill <- backtest_stock(y, "pooled", 3, fill_rate = targets)
  expect_equal(fill$target, targets)
  expect_lt(max(abs(fill$achieved_fill_rate - targets)), 0.015)

  expect_curve <- function(result, achieved) {
    plot <- autoplot(result)
    expect_drawn(plot)
    points <- drawn(plot, "GeomPoint")[[1]]
    expect_equal(sort(points$x), sort(result$mean_stock))
    expect_equal(points$y[order(points$x)], achieved[order(result$mean_stock)])
    expect_equal(drawn(plot, "GeomHline")[[1]]$yintercept, targets)
  }
  expect_curve(service, service$achieved_service)
  expect_curve(fill, fill$achieved_fill_rate)
})
