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
  # The noise of these sizes lies between two of the model's strengths, so some
  # is taken for swings. Stock that was bought for a swing is kept.
  over <- fill$achieved_fill_rate - targets
  expect_true(all(over > -0.005 & over < c(0.05, 0.03)))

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

test_that("all methods are replayed on the same items and cycles", {
  y <- random_catalogue(4, 40)
  y[1:35, 1] <- NA
  y[, 2] <- NA
  replay <- backtest_stock(y, all_methods, 2, 0.9, holdout = 10, by = "item")
  # Reviews after periods 30 to 38 end a cycle; "p1" is first seen in 36.
  expect_equal(replay$cycles, rep(c(3, 0, 9, 9), length(all_methods)))
})

test_that("a replay takes lead times in any unit", {
  y <- ts(random_catalogue(3, 24), start = 2020, frequency = 12)
  replay <- function(...) quietly(backtest_stock(y, "hes", ...))
  expect_equal(replay(45, lead_time_unit = "day"), replay(in_months(45)))
  expect_equal(
    replay(1, review_period = 14, review_period_unit = "day"),
    replay(1, review_period = in_months(14))
  )
})

test_that("one item's long lead time stops no other's replay", {
  x <- fit_with(lead_time_months = c(2, 2, 20), periods = 12)$data
  expect_warning(
    replay <- quietly(backtest_stock(x, "hes", by = "item", fill_rate = 0.9)),
    'too short to replay 1 item, such as "c"'
  )
  expect_equal(replay$cycles, c(2, 2, 0))
  expect_refusal(backtest_stock(x, "hes", c(2, 2, 13)), "too short", "data")
  expect_refusal(
    backtest_stock(x, "hes", 1, review_period = 15), "`review_period`", "data"
  )
})

test_that("a replay takes the terms that a plan takes", {
  y <- simulate_demand(60, 48, 1:60 / 70, seed = 1)
  x <- add_item_data(y, data.frame(
    item = 1:60, price = (1:60)^2, aim = 0.5 + 1:60 / 150, review = 1:2
  )) |> quietly()
  first <- fit_demand(x[1:44, ])
  # With one review, the mean level is that of one plan.
  expect_levels <- function(planner, ...) {
    terms <- list(lead_time = 0, review_period = 4, price = "price", ...)
    terms$keep_obsolete <- TRUE
    plan <- quietly(do.call(planner, c(list(first), terms)))
    terms$optimise <- identical(planner, optimise_stock)
    replay <- do.call(
      backtest_stock, c(list(x, "hes", holdout = 4, by = "item"), terms)
    )
    expect_equal(replay$investment[1:60], plan$stock_value)
  }
  expect_levels(plan_stock, service_level = "aim", min_fill_rate = 0.7)
  expect_levels(optimise_stock, fill_rate = 0.7, min_fill_rate = 0.4)
  expect_levels(optimise_stock, fill_rate = 0.7, weight = "price")
  expect_levels(optimise_stock, budget = 1e5, pack_size = 5, count = "demands")

  replay <- function(...) backtest_stock(x, "hes", 2, 0.9, by = "item", ...)
  mixed <- replay(review_period = "review")
  for (review in 1:2) {
    own <- item_data(x)$review == review
    expect_equal(
      mixed$mean_stock[own], replay(review_period = review)$mean_stock[own]
    )
  }
  expect_gt(sum(replay(lead_time_sd = 1)$mean_stock), sum(replay()$mean_stock))
  expect_refusal(
    backtest_stock(x, "hes", 2, budget = 5, price = 1, min_fill_rate = 0.9),
    "alone needs"
  )
  expect_refusal(replay(weight = 2), "`weight` needs `optimise`")
  expect_refusal(replay(on_order = 2), "no argument `on_order`")
  expect_refusal(replay(budget = 2, price = 1), "aims at")
})
