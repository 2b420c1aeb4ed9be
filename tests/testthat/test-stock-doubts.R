parts <- priced_parts(12)
# Sizes that are spread evenly over four orders of magnitude.
wide <- withr::with_seed(1, {
  size <- 10^runif(300, 0, 4)
  y <- sapply(size, \(s) rbinom(12, 1, 0.1) * ceiling(s * rlnorm(12, 0, 0.9)))
  x <- as_demand(`colnames<-`(y, seq_along(size)))
  with_column(x, price = 900 / size)
})
blind <- fit_demand(parts, "pooled")
informed <- fit_demand(parts, "pooled", covariates = "price")
plan_for <- function(fit, ...) {
  plan_stock(fit, 2, fill_rate = 0.95, review_period = 1, price = "price", ...)
}

test_that("levels far beyond anything sold get a warning, with the way out", {
  said <- expect_warning(
    plan <- quietly(plan_for(fit_demand(wide, "pooled"))),
    class = "lumpy_warning_evidence"
  )
  sold <- colSums(as.matrix(wide))
  far <- plan$stock_level > 5 * sold & sold > 0
  share <- round(100 * sum(plan$stock_value[far]) / sum(plan$stock_value))
  start <- sprintf("^%d levels.*hold\\s+%d%%", sum(far), share)
  expect_match(said$message, start)
  expect_match(conditionMessage(said), "count = \"demands\".*covariates")
  fit <- fit_demand(wide, "pooled", covariates = "price")
  expect_no_warning(quietly(plan_for(fit, count = "demands")))
})

test_that("a planner's own minimum is not doubted", {
  expect_silent(plan_for(informed, count = "demands", min_level = 500))
})

test_that("a plan says if its prices would have informed the fit", {
  expect_message(
    plan_for(blind, count = "demands"), "covariates = \"price\""
  )
  expect_silent(plan_stock(blind, 2, price = "noise"))
  long <- fit_demand(priced_parts(120)[, 1:300], "pooled")
  expect_silent(plan_for(long))
})

test_that("an item that has never sold gets one typical order at most", {
  typical <- round(blind$spec$model[["size"]])
  goals <- list(
    list(fill_rate = 0.99), list(service_level = 0.9999),
    list(holding_cost = 1, shortage_cost = 1e6, order_cost = 50),
    list(fill_rate = 0.99, lost_sales = TRUE, on_hand = 0)
  )
  for (goal in goals) {
    plan <- planned(plan_stock, list(blind, lead_time = 2), goal)
    expect_equal(plan$stock_level[301:302], rep(typical, 2))
    expect_equal(plan$rule[301:302], rep("never sold", 2))
  }
  plan <- suppressWarnings(quietly(optimise_stock(blind, 2, "price", 0.999)))
  expect_lte(max(plan$stock_level[301:302]), typical)

  # The service that is claimed is that of the level.
  plan <- suppressWarnings(plan_stock(blind, 2, 0.9999))
  predictive <- fit_predictive(blind, 1, 2)
  expect_equal(
    plan$expected_service[301], cpp_cdf(predictive, 2, typical, 1)[301]
  )
  expect_output(print(explain_item(plan, "new")), "since it has never\\s+sold")
})

test_that("a plan says if such items have much of the demand", {
  fit <- fit_demand(wide, "pooled", covariates = "price")
  said <- expect_message(plan <- plan_for(fit, count = "demands"), "never sold")
  demand <- plan$expected_demand
  share <- sum(demand[colSums(as.matrix(wide)) == 0]) / sum(demand)
  expect_match(said$message, as_percent(share, 0))
})

test_that("that order is of its likes, and a floor or a pack goes beyond it", {
  x <- with_column(parts, price = replace(item_data(parts)$price, 301, 0.3))
  fit <- fit_demand(x, informed)
  levels <- function(...) {
    planned(plan_for, list(fit, on_hand = 0, ...))[301:302, ]
  }
  plain <- levels()
  expect_true(plain$stock_level[1] %in% 200:4000)
  expect_true(plain$stock_level[2] %in% 1:2)
  expect_equal(levels(min_level = 9)$stock_level[2], 9)
  expect_equal(levels(pack_size = 50)$order_quantity[2], 50)
  floored <- levels(min_fill_rate = 0.9)
  expect_gte(min(floored$expected_fill_rate), 0.9)
  expect_equal(floored$rule[1], "min_fill_rate")

  spent <- planned(optimise_stock, list(
    fit,
    lead_time = 2, price = "price", on_hand = 0, cash = 1e9
  ))
  expect_equal(spent$order_quantity[301:302], plain$stock_level)
})

test_that("a few stray decimals leave an item in whole units", {
  history <- rep(c(0, 2, 1, 0, 3, 1), 4)
  level <- function(y, method) {
    plan_stock(fit_demand(y, method), 2, fill_rate = 0.95)$stock_level
  }
  for (method in c("hes", "pooled")) {
    for (stray in c(3.0004, 2.5)) {
      expect_equal(level(replace(history, 5, stray), method) %% 1, 0)
    }
    expect_gt(level(history * 1.37, method) %% 1, 0)
  }
})

test_that("stock or orders of over 20 years' demand are warned of", {
  sales <- steady_sales(item = c("A", "B"))
  table <- \(units) data.frame(item = c("A", "B"), units = units)
  stocked <- \(units) quietly(add_item_data(sales, table(units)))
  expect_no_warning(steady_plan(stocked(2400), "units"))
  with_warning(steady_plan(stocked(3000), "units"), "proportion", "25 years")
  ordered <- quietly(add_open_orders(sales, table(3000)))
  with_warning(steady_plan(ordered), "proportion", "on order")
})

test_that("a blank or placeholder date ends no item", {
  x <- quietly(add_item_data(
    steady_sales(item = c("A", "B", "C", "D")),
    data.frame(
      item = c("A", "B", "C", "D"),
      last = c("1753-01-01", "1900-01-01", "", "2023-06-30")
    )
  ))
  expect_warning(
    plan <- steady_plan(x, end_date = "last"), "1753",
    class = "lumpy_warning"
  )
  expect_equal(plan$stock_level, c(30, 30, 30, 0))
})

test_that("an end date that could be read in two ways has a way out", {
  sales <- steady_sales(item = "A")
  ends <- data.frame(item = "A", last = "02/01/2024")
  x <- quietly(add_item_data(sales, ends))
  error <- expect_error(steady_plan(x, end_date = "last"), "day-first")
  expect_match(error$hint, "`date_order` to the function that read")
  x <- quietly(add_item_data(sales, ends, date_order = "mdy"))
  expect_equal(
    steady_plan(x, end_date = "last")$stock_level,
    steady_plan(sales, end_date = as.Date("2024-02-01"))$stock_level
  )
})
