many <- fit_demand(
  simulate_demand(400, 48, probability = rep(11:210 / 250, 2), seed = 1),
  "pooled"
)
cost <- withr::with_seed(1, rep(rlnorm(200, 2.5, 1.5), 2))
target <- rep(c(0.98, 0.8), each = 200)
optimised <- function(fit = many, ..., price = cost) {
  quietly(optimise_stock(fit, 2, price, ..., review_period = 1))
}
met_by <- function(plan, class, met = plan$expected_fill_rate) {
  rate <- attr(plan, "planned")$rate * (plan[["own_share"]] %||% 1)
  unname(c(tapply(met * rate, class, sum) / tapply(rate, class, sum)))
}

test_that("an item's own target may count demands", {
  # Of the demands, 70% are for 1 unit, 20% for 5 and 10% for 100.
  paths <- \(y, h) matrix(rep(c(0, 1, 5, 100), c(90, 7, 2, 1) * h), h)
  fit <- fit_demand(rep(c(0, 1), 12), paths)
  plan <- function(target, ...) {
    suppressWarnings(
      plan_stock(fit, 0, fill_rate = target, review_period = 1, ...)
    )
  }
  for (lost in c(FALSE, TRUE)) {
    found <- vctrs::vec_rbind(!!!lapply(
      c(0.65, 0.85, 0.95), plan,
      count = "demands", lost_sales = lost, on_hand = 0
    ))
    expect_equal(found$stock_level, c(1, 5, 100))
    expect_equal(found$demands_met, c(0.7, 0.9, 1))
  }
  expect_equal(tidy(plan(0.2))$demands_met, 0.9)
  expect_output(
    print(explain_item(plan(0.85, count = "demands"))), "85% of the demands"
  )
  expect_refusal(plan_stock(fit, 1, count = "demands"), "needs `fill_rate`")
})

test_that("the share of demands that is claimed is met in a replay", {
  y <- simulate_demand(300, 160, probability = 0.3, seed = 2)
  mixes <- list(list(), list(order_cost = 20, holding_cost = 1))
  for (terms in mixes) {
    terms <- c(list(
      lead_time = 2, fill_rate = 0.85, count = "demands", review_period = 2
    ), terms)
    plan <- planned(plan_stock, list(fit_demand(y[1:100, ], "pooled")), terms)
    replay <- do.call(backtest_stock, c(list(y, "pooled", holdout = 60), terms))
    expect_gte(min(plan$demands_met), 0.85)
    claimed <- tidy(plan)$demands_met
    expect_equal(replay$achieved_demands, claimed, tolerance = 0.03)
  }
})

test_that("the totals give the service that was asked for", {
  plan <- optimised(fill_rate = 0.9, count = "demands")
  expect_equal(tidy(plan)$demands_met, 0.9, tolerance = 1e-3)
  # A plan in units with the same levels meets the same demands.
  levels <- plan$stock_level
  same <- optimised(fill_rate = 0.5, min_level = levels, max_level = levels)
  expect_equal(tidy(same)$demands_met, tidy(plan)$demands_met)
  rate <- attr(plan, "planned")$rate
  expect_equal(tidy(plan)$unstocked_demand, sum(rate[levels == 0]) / sum(rate))
})

test_that("items with the same target meet it together", {
  plan <- optimised(fill_rate = target)
  expect_equal(met_by(plan, target), c(0.8, 0.98), tolerance = 1e-3)
  expect_equal(plan$target, target)
  alone <- optimised(slice_fit(many, 201:400), 0.8, price = cost[201:400])
  expect_equal(
    sum(plan$stock_value[201:400]), sum(alone$stock_value),
    tolerance = 1e-3
  )
  # With a target of its own, an item gets what plan_stock() gives it.
  own <- 0.5 + 1:400 / 1000
  expect_equal(
    optimised(fill_rate = own)$stock_level,
    plan_stock(many, 2, fill_rate = own, review_period = 1)$stock_level
  )
  expect_warning(
    gap <- optimised(fill_rate = replace(target, 7, NA)), "missing"
  )
  expect_equal(which(is.na(gap$stock_level)), 7)
})

test_that("classes last through edits, workbooks and the next plan", {
  fit <- with_column(many, class = target)
  plan <- optimised(fit, "class", count = "demands", on_hand = 0)
  path <- withr::local_tempfile(fileext = ".xlsx")
  write_plan(plan, path)
  again <- quietly(update(read_plan(path), fit, on_hand = 0))
  expect_equal(again$stock_level, plan$stock_level)
  plan$target[300] <- 0.98
  moved <- optimised(fit, replace(target, 300, 0.98), count = "demands")
  expect_equal(tidy(plan)$stock_value, sum(moved$stock_value))
})

test_that("classes share the cash, and the higher target keeps its lead", {
  with_cash <- function(target) {
    optimised(fill_rate = target, on_hand = 0, cash = 8000)
  }
  plan <- with_cash(target)
  expect_equal(sum(plan$order_value), 8000, tolerance = 1e-3)
  # The two classes have the same prices and chances of a demand.
  met <- met_by(plan, target, plan$order_fill_rate)
  expect_gt(met[2], met[1] + 0.2)

  typed <- plan
  typed$order_quantity[1] <- 0
  expect_equal(current_plan(typed)$order_quantity[-1], plan$order_quantity[-1])
})

test_that("classes hold in a network and a replay, and files refuse them", {
  withr::local_seed(1)
  rows <- expand.grid(part = 1:40, site = letters[1:3], period = 1:48)
  rows$quantity <- rpois(nrow(rows), 0.6)
  rows$class <- ifelse(rows$part <= 20, 0.97, 0.75)
  x <- quietly(as_demand(rows, item = c("part", "site"), quantity = "quantity"))
  plan <- quietly(optimise_network(
    fit_demand(x, "pooled"), "site", 3, 1, 10, "class"
  ))
  expect_equal(met_by(plan, plan$target), c(0.75, 0.97), tolerance = 0.01)
  replay <- backtest_stock(
    x, "pooled", 2,
    fill_rate = "class", price = 10, optimise = TRUE, by = "item"
  )
  replay <- replay[replay$method == "pooled", ]
  expect_equal(
    c(tapply(replay$achieved_fill_rate, replay$target, mean, na.rm = TRUE)),
    c(0.75, 0.97),
    tolerance = 0.08, ignore_attr = TRUE
  )
  expect_refusal(
    forecast_files("a.csv", fill_rate = "class", price = 1, optimise = TRUE),
    "by item needs all the items"
  )
})

test_that("a goal is over what can be stocked", {
  withr::local_seed(1)
  # Items are launched all the time, so those yet to sell are expected to.
  y <- sapply(rep(1:30, 10), \(start) (1:34 >= start) * rpois(34, 2))
  y <- ts(cbind(y, matrix(0, 34, 150)), 2021, frequency = 12)
  fit <- fit_demand(y, "pooled")
  goals <- c(seq(0.6, 0.98, 0.02), 0.99, 0.999)
  plans <- expect_silent(lapply(goals, optimised, fit = fit, price = 10))
  costs <- sapply(plans, \(plan) sum(plan$stock_value))
  expect_false(is.unsorted(costs))
  plan <- plans[[20]]
  expect_equal(met_by(plan, 1:450 > 300), c(0.98, 0), tolerance = 1e-3)
  rate <- attr(plan, "planned")$rate
  left_out <- sum(rate[301:450]) / sum(rate)
  expect_gt(left_out, 0.02)
  expect_equal(attr(plan, "summary")$left_out, left_out)
  expect_message(
    optimise_stock(fit, 2, 10, 0.98, review_period = 1),
    paste("leaves out the", as_percent(left_out))
  )
})
