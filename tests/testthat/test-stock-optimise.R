optimised <- function(...) quietly(optimise_stock(...))

# Every plan of a small catalogue, from each item's distribution over two
# periods and one.
all_plans <- function(fit, price, most = 24) {
  served <- lapply(seq_along(price), function(i) {
    short <- function(periods) {
      chances <- period_chances(slice_fit(fit, i), 400, periods)
      sapply(0:most, \(s) sum(chances * pmax(0, 0:400 - s)))
    }
    list(met = short(1)[1] - (short(2) - short(1)), all = short(1)[1])
  })
  levels <- as.matrix(expand.grid(rep(list(0:most), length(price))))
  met <- sapply(seq_along(price), \(i) served[[i]]$met[levels[, i] + 1])
  list(
    cost = c(levels %*% price),
    fill = rowSums(met) / sum(sapply(served, `[[`, "all"))
  )
}

test_that("it is as good as exhaustive search", {
  gaps <- NULL
  for (seed in 1:6) {
    y <- cbind(
      counts(rep(1, 60), seed = seed), rep(c(0, 0, 0, 6), 15),
      pmin(random_catalogue(2, 60, seed), 4)
    )
    price <- withr::with_seed(seed, round(rlnorm(4, 2), 1))
    fit <- fit_demand(unname(y))
    plans <- all_plans(fit, price)
    for (target in c(0.5, 0.7, 0.9)) {
      ours <- attr(
        optimised(fit, 1, price, target, review_period = 1), "summary"
      )
      expect_gte(ours$fill_rate, target - 1e-9)
      least <- min(plans$cost[plans$fill >= target])
      spent <- optimised(fit, 1, price, budget = least, review_period = 1)
      expect_lte(sum(spent$stock_value), least + 1e-9)
      best <- max(plans$fill[plans$cost <= least + 1e-9])
      gaps <- rbind(gaps, c(
        ours$investment / least - 1, best - attr(spent, "summary")$fill_rate
      ))
    }
    # The curve's points cannot be bettered at all.
    curve <- stock_curve(fit, 1, price, review_period = 1)
    curve <- curve[curve$policy == "optimised" & curve$fill_rate < 0.95, ]
    best <- sapply(
      curve$investment, \(m) max(plans$fill[plans$cost <= m + 1e-9])
    )
    expect_equal(curve$fill_rate, best, tolerance = 1e-6)
  }
  expect_lt(max(abs(gaps)), 2e-4)
})

test_that("it lands on its goal between the levels that it has tried", {
  fit <- fit_demand(
    cbind(a = c(800, 0, 1300), b = c(35.5, 61.2, 48))[rep(1:3, 12), ]
  )
  for (target in c(0.55, 0.8, 0.93)) {
    ours <- attr(optimised(fit, 1, c(1, 9), target), "summary")
    expect_lt(abs(ours$fill_rate - target - 5e-4), 5e-4 + 1e-9)
  }
  alone <- slice_fit(fit, 1)
  expect_equal(optimised(alone, 1, 2, budget = 1235)$stock_level, 617)
})

test_that("a budget counts the stock that packs and minimums bring", {
  fit <- fit_with(price = c(80, 5))
  plan <- function(...) optimised(fit, 2, "price", on_hand = 0, ...)
  expect_equal(plan(budget = 600, min_order = c(8, 0))$order_quantity[1], 0)
  expect_equal(plan(budget = 149, pack_size = 15)$order_quantity, c(0, 15))
  expect_refusal(
    plan(budget = 900, min_fill_rate = 0.1, pack_size = 50), "needs 4,250"
  )
})

test_that("with lost sales, an order gives its level's fill rate for less", {
  fit <- fit_demand(counts(rep(20, 100), 5), "mean")
  plan <- function(...) optimised(fit, 3, 1:5, 0.9, on_hand = 0, ...)
  waiting <- plan(review_period = 1)
  lost <- plan(review_period = 1, lost_sales = TRUE)
  gain <- lost$order_fill_rate - waiting$expected_fill_rate
  expect_true(all(gain >= 0 & gain < 0.05))
  expect_true(all(lost$order_quantity < 30 & waiting$order_quantity > 70))
})

test_that("a lumpy item gets a whole order or nothing", {
  y <- cbind(lumpy = rep(c(0, 0, 0, 50), 15), small = 1)
  fit <- fit_demand(y)
  level <- function(budget) {
    optimised(fit, 1, c(1, 1), budget = budget, count = "demands")$stock_level
  }
  expect_gte(level(70)[1], 50)
  expect_lt(
    attr(
      optimised(fit, 1, 1, budget = 30, count = "demands"), "summary"
    )$fill_rate,
    0.82
  )
})

y <- simulate_demand(800, 72, 1:800 / 1000 + 0.1, "geometric", 0.8, seed = 1)
price <- withr::with_seed(1, rlnorm(800, 2, 1.5))
fit <- fit_demand(y[1:60, ], "pooled")

test_that("the fill rate asked is achieved, for far less money", {
  replay <- function(...) {
    backtest_stock(y, "pooled", 2, review_period = 1, price = price, ...)
  }
  best <- replay(fill_rate = 0.9, optimise = TRUE)
  same <- replay(fill_rate = 0.9)
  expect_equal(best$method, c("pooled", "normal rule"))
  expect_equal(best$achieved_fill_rate[1], 0.9, tolerance = 0.025)
  expect_lt(best$investment[1], 0.6 * same$investment[1])
  expect_lt(best$achieved_value[1], same$achieved_value[1] - 0.2)
  expect_equal(fit_demand(y, best)$spec$method, "pooled")
  whole <- replay(fill_rate = 0.85, optimise = TRUE, count = "demands")
  expect_equal(whole$achieved_demands[1], 0.85, tolerance = 0.03)
  expect_drawn(autoplot(best))
})

test_that("the summary says what is given up, and agrees with the lines", {
  expect_message(
    plan <- optimise_stock(fit, 3, price, 0.9, on_hand = 2),
    "by\\s+value,\\s+and\\s+leaves\\s+\\d+\\s+of\\s+800"
  )
  advice <- function(...) {
    said <- capture_messages(optimise_stock(fit, 3, price, 0.9, ...))
    any(grepl("protect", said))
  }
  expect_true(advice() && advice(min_fill_rate = 0) && advice(weight = 2))
  expect_false(advice(min_fill_rate = 0.5) || advice(weight = price))
  expect_named(plan, names(plan_stock(fit, 3, price = price, on_hand = 2)))
  rate <- forecasts(fit, 3)[3, ]
  expect_equal(attr(plan, "summary"), list(
    investment = sum(price * plan$stock_level),
    fill_rate = weighted.mean(plan$expected_fill_rate, rate),
    value_fill_rate = weighted.mean(plan$expected_fill_rate, rate * price),
    unstocked = sum(plan$stock_level == 0),
    counted = sum(price * plan$stock_level), left_out = 0
  ))
  expect_equal(plan$target[1], 0.9, tolerance = 1e-3)
  spent <- sum(optimised(fit, 3, price, budget = 5e4)$stock_value)
  expect_true(spent <= 5e4 && spent > 0.999 * 5e4)
})

test_that("weights and floors protect items", {
  dear <- which.max(price)
  level <- function(...) optimised(fit, 3, price, 0.8, ...)
  expect_equal(level()$stock_level[dear], 0)
  weighted <- level(weight = replace(rep(1, 800), dear, 500))
  expect_gt(weighted$stock_level[dear], 0)
  expect_gte(min(level(min_fill_rate = 0.5)$expected_fill_rate), 0.5)
  expect_refusal(
    optimised(fit, 3, price, budget = 10, min_fill_rate = 0.5), "alone needs"
  )
  floored <- level(min_fill_rate = 0.5)
  least <- plan_stock(fit, 3, fill_rate = 0.5)$stock_level
  expect_equal(floored$rule == "min_fill_rate", floored$stock_level == least)
  expect_refusal(optimise_stock(fit, 3, price), "one of")
  expect_refusal(optimise_stock(fit, 3, fill_rate = 0.9), "`price`")
})

test_that("odd items get a stated treatment, and stop no other", {
  odd <- cbind(y[1:60, 401:420], dead = rep(c(9, 0), c(20, 40)), none = NA)
  fit <- fit_demand(odd)
  prices <- c(0, NA, rep(5, 20))
  expect_warning(
    plan <- suppressMessages(optimise_stock(fit, 2, prices, 0.9)),
    "0 or missing for 2 items"
  )
  expect_equal(
    plan$status[c(1:2, 21:22)], c("no price", "no price", "obsolete", "no data")
  )
  expect_equal(
    plan$stock_level[c(1:2, 21:22)],
    c(plan_stock(fit, 2, fill_rate = 0.9)$stock_level[1:2], 0, NA)
  )
  expect_warning(
    suppressMessages(optimise_stock(fit, 2, 5, 0.9999)),
    class = "lumpy_warning_unreachable"
  )
  expect_warning(
    suppressMessages(optimise_stock(fit, 2, 5, 0.9, min_fill_rate = 0.5)),
    class = "lumpy_warning_obsolete"
  )
  expect_warning(plan <- optimise_stock(fit, 0, 5, 0.9), "both 0")
  expect_equal(attr(plan, "summary")$fill_rate, NA_real_)
})

test_that("the plan depends on neither the threads nor the items' order", {
  twins <- fit_demand(cbind(y[, 1:300], y[, 1:300]) |> `colnames<-`(1:600))
  levels <- function(items, threads) {
    optimised(
      slice_fit(twins, items), 2, rep(price[1:300], 2)[items],
      budget = 9000, threads = threads
    )$stock_level[order(items)]
  }
  expect_identical(levels(600:1, 2), levels(1:600, 1))
})

test_that("a sample only shortens the search, even if it misleads", {
  problem <- curve_problem(fit, list(lead_time = 2, price = price), 2)
  for (aim in list(catalogue_aim(0.9, NULL), catalogue_aim(NULL, 5e4))) {
    solve <- function(sampled) {
      problem$sampled <- sampled
      unlist(solve_problem(c(problem, list(aim = aim)))[c("cost", "gain")])
    }
    for (sampled in c(200, 2)) {
      expect_equal(
        solve(sampled) / solve(800), c(cost = 1, gain = 1), tolerance = 3e-4
      )
    }
  }
})

test_that("the curve passes through the plans, and is drawn", {
  curve <- stock_curve(fit, 3, price)
  money <- function(policy, fill) {
    with(curve[curve$policy == policy, ], approx(fill_rate, investment, fill)$y)
  }
  best <- optimised(fit, 3, price, 0.9)
  expect_equal(money("optimised", 0.9), sum(best$stock_value), tolerance = 0.01)
  same <- plan_stock(fit, 3, fill_rate = 0.9, price = price)
  fill <- weighted.mean(same$expected_fill_rate, forecasts(fit, 3)[3, ])
  expect_equal(
    money("same target", fill), sum(same$stock_value), tolerance = 0.02
  )
  expect_drawn(autoplot(curve))
  expect_match(autoplot(curve, 0.9)$labels$title, "90% needs")
})

test_that("files share one price of service", {
  skip_if_not_installed("future", "1.40.0")
  long <- as.data.frame(as_demand(y))
  long$price <- rep(sort(price), each = 72)
  paths <- withr::local_tempfile(pattern = c("a", "b"), fileext = ".csv")
  Map(write_results, split(long, long$price > median(price)), paths)
  whole <- fit_demand(y)
  for (goal in list(list(budget = 4e4), list(fill_rate = 0.9))) {
    files <- do.call(forecast_files, c(list(
      paths,
      quantity = "quantity", lead_time = 2, price = "price", optimise = TRUE
    ), goal))
    one <- do.call(optimised, c(list(whole, 2, sort(price)), goal))
    expect_equal(
      sum(files$stock_value), sum(one$stock_value), tolerance = 0.005
    )
    expect_equal(unique(files$target), one$target[1], tolerance = 1e-3)
    expect_gt(mean(files$stock_level == one$stock_level), 0.95)
  }
  orders <- forecast_files(
    paths,
    quantity = "quantity", lead_time = 1.5, on_hand = 1, holding_cost = 1,
    shortage_cost = 9, lost_sales = TRUE, pack_size = 4
  )
  expect_equal(orders$order_quantity, plan_stock(
    whole, 1.5,
    on_hand = 1, holding_cost = 1, shortage_cost = 9, lost_sales = TRUE,
    pack_size = 4
  )$order_quantity)
  expect_refusal(
    forecast_partition(long, 1, 72, lead_time = 2, price = 1, budget = 9),
    "without the others"
  )
})

test_that("a plan's curve has its terms and the planner's bounds", {
  plan <- quietly(optimise_stock(fit, 3, price, 0.9, review_period = 1))
  expect_equal(stock_curve(plan), stock_curve(fit, 3, price, review_period = 1))
  plan$min_level <- replace(0 * price, 1, 500)
  expect_equal(stock_curve(plan)$investment[1], 500 * price[1])
  expect_refusal(stock_curve(plan, 2), "no argument `lead_time`")
  expect_refusal(stock_curve(plan_stock(fit, 2)), "Only a plan of")
})
