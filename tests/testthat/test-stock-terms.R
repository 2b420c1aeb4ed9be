steady <- fit_demand(dated(counts(rep(300, 48), 30)), "pooled")
in_days <- function(...) quietly(plan_stock(..., lead_time_unit = "day"))

test_that("part of a period needs part of a steady item's demand", {
  plan <- in_days(steady, 3)
  expect_equal(plan$lead_time[1], 3 / 30.4375)
  expect_equal(mean(plan$expected_demand), 300 * 3 / 30.4375, tolerance = 0.02)
  # A Poisson count of that mean needs 39.
  expect_true(all(plan$stock_level %in% 37:45))
  levels <- sapply(c(0.9, 1, 1.1, 2), \(t) plan_stock(steady, t)$stock_level[1])
  expect_false(is.unsorted(levels, strictly = TRUE))
  expect_equal(levels[3] - levels[1], 60, tolerance = 0.15)
  weekly <- plan_stock(steady, 0.5, fill_rate = 0.5, review_period = 0.25)
  expect_equal(mean(weekly$stock_level), 150 + 75 / 2, tolerance = 0.03)
})

test_that("part of a period still needs a lumpy item's whole order", {
  for (method in c("hes", "pooled")) {
    fit <- fit_demand(rep(c(0, 50), 24), method)
    plan <- plan_stock(fit, 0.1, 0.99)
    expect_true(plan$stock_level %in% 48:62)
    expect_equal(plan$expected_demand, tidy(fit)$rate / 10)
    expect_equal(plan_stock(fit, 0.1, 0.9)$stock_level, 0)
  }
})

test_that("an uncertain lead time needs what its own quantile would", {
  fit <- fit_demand(dated(rep(304.375, 200)), "mean")
  spread <- sqrt(log1p(0.25^2))
  for (service in c(0.5, 0.8, 0.95, 0.99)) {
    days <- qlnorm(service, log(48) - spread^2 / 2, spread)
    plan <- in_days(fit, 48, service, lead_time_sd = 12)
    expect_equal(plan$stock_level, 10 * days, tolerance = 0.02)
    expect_equal(plan$expected_demand, 480, tolerance = 1e-3)
  }
  x <- fit_with(lead_time_days = 48, sd = 14, sd_weeks = 2)
  spread <- function(sd) quietly(plan_stock(x, lead_time_sd = sd))$lead_time_sd
  expect_equal(c(spread("sd"), spread("sd_weeks")), rep(14 / 30.4375, 2))
})

test_that("orders come in packs, and are none or at least the minimum", {
  fit <- fit_with(pack = c(4, 4, NA, 0.5, 4), least = c(10, 10, NA, 0, 0))
  plan <- plan_stock(
    fit, 3, 0.5,
    on_hand = c(29, 30, 23, 28.8, 22), pack_size = "pack", min_order = "least"
  )
  expect_equal(plan$order_quantity, c(12, 0, 7, 1.5, 8))
  kilos <- plan_stock(fit_demand(rep(0.25, 200), "mean"), 2, 0.5, on_hand = 0)
  expect_equal(kilos$order_quantity, 0.5, tolerance = 0.01)
})

test_that("arrivals are matched to items by their row names", {
  fit <- fit_with(x = 1:2)
  plan <- function(due) plan_stock(fit, 3, 0.5, on_hand = 0, on_order = due)
  expect_equal(plan(rbind(b = 1:2, z = 9, a = 3:4))$order_quantity, c(23, 27))
  expect_refusal(plan(matrix(1, 3, 2)), "row for each item")
  expect_refusal(plan(rbind(a = 1:2, z = 0)), "\"b\" is not in it")
})

test_that("rounding error in a level orders no pack", {
  fit <- fit_demand(matrix(362.15, 24, 2))
  plan <- plan_stock(fit, 3, on_hand = c(1086.45, 86.45), pack_size = 1000)
  expect_equal(plan$order_quantity, c(0, 1000))
})

test_that("a slow item is not ordered again for a line that is a little late", {
  fit <- fit_demand(dated(matrix(c(1, numeric(9)), 100, 2)), "mean")
  level <- plan_stock(fit, 2, review_period = 1)$stock_level[1]
  due <- diag(level, 2)
  colnames(due) <- format(period_at(fit$data$calendar, 103) + c(3, 27))
  plan <- plan_stock(fit, 2, review_period = 1, on_hand = 0, on_order = due)
  # A demand comes in those days with a chance of 1%, or of 9%.
  expect_equal(plan$order_quantity, c(0, 1))

  # Its floor holds while it waits.
  waits <- function(...) {
    plan_stock(
      fit, 0, 0.85, review_period = 2, on_hand = 0,
      on_order = cbind(0, c(3, 3)), ...
    )
  }
  expect_equal(waits()$order_quantity, c(0, 0))
  expect_equal(waits(min_fill_rate = c(0.7, 0.3))$order_quantity, c(1, 0))
})

test_that("a term that a function does not take is refused by name", {
  fit <- fit_with(price = 2)
  expect_refusal(plan_stock(fit, 2, budget = 9), "no argument `budget`")
  expect_refusal(stock_curve(fit, 2, 1, holding_cost = 1), "`holding_cost`")
  expect_refusal(stock_curve(fit, 2, 1, weight = 1, weight = 2), "twice")
  expect_refusal(plan_stock(fit, lead_time_sd = 1), "`lead_time` must be given")
})

test_that("the core reads every term, by the same name", {
  fit <- fit_with(price = 2)
  others <- c("price", "supplier", "supplier_minimum", date_terms())
  timed <- c("end_time", "first_review", "order_delay", "last_time")
  plan <- plan_stock(fit, 1, on_hand = 0, holding_cost = 1, shortage_cost = 1)
  for (name in c(setdiff(terms_with("shown", TRUE), others), timed)) {
    problem <- with_forecasts(bare_case(plan)$problem, fit)
    problem$terms[[name]] <- NA_real_
    expect_equal(solve_problem(problem)$order_quantity, NA_real_, label = name)
  }
})

test_that("each function refuses just the terms that the help says", {
  fit <- fit_demand(steady_sales(part = "A", site = c("N", "S")))
  sales <- data.frame(item = "A", period = 1:6, qty = 1)
  calls <- list(
    P = \(...) plan_stock(fit, ...), O = \(...) optimise_stock(fit, ...),
    N = \(...) optimise_network(fit, ...), C = \(...) stock_curve(fit, ...),
    B = \(...) backtest_stock(fit$data, ...),
    F = function(...) {
      optimised <- list(optimise = TRUE)["weight" %in% ...names()]
      do.call(forecast_partition, c(list(sales, 1, 6, ...), optimised))
    }
  )
  rows <- strsplit(strsplit(term_help(), "\n")[[1]][-(1:2)], " *[|] *")
  expect_length(rows, length(term_names()))
  for (row in rows) {
    term <- gsub("`", "", row[2])
    refuses <- vapply(calls, function(call) {
      given <- replace(list(lead_time = 1), term, list(1))
      said <- tryCatch(
        class(suppressWarnings(quietly(do.call(call, given))))[1],
        error = conditionMessage
      )
      grepl(gsub("TERM", term, "no argument `TERM`|`TERM` needs all"), said)
    }, NA)
    taken <- paste(names(calls)[!refuses], collapse = "")
    expect_equal(sub("PONCBF", "all", taken), row[5], info = term)
  }
})
