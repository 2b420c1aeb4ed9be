saved_fits <- function(format) {
  readRDS(test_path("fixtures", sprintf("saved-%d.rds", format)))
}
same <- function(now, then) {
  expect_equal(now[names(then)], then, ignore_attr = "fit")
}

is_outdated <- function(fit) fit$spec$method == "pooled" && fit$format < 6

test_that("fits saved in every format give the forecasts saved with them", {
  replanned <- readRDS(test_path("fixtures", "plans-1.rds"))$of_fits
  for (format in seq_len(fit_format)) {
    all <- saved_fits(format)
    expect_length(all, c(7, 8, 8, 9, 10, 11)[format])
    for (saved in all) {
      expect_equal(saved$fit$format, format)
      # Of an earlier pooled fit, only the forecast for the next period is kept.
      h <- if (is_outdated(saved$fit)) 1 else 2
      first <- saved$forecast$period == min(saved$forecast$period)
      expect_silent(
        same(forecast(saved$fit, h), saved$forecast[first | h == 2, ])
      )
      same(item_data(saved$fit$data), saved$items)
    }
    for (name in names(all)) {
      saved <- all[[name]]
      if (is_outdated(saved$fit)) next
      same(tidy(update(saved$fit, saved$new)), saved$updated)
      expect_equal(fitted(saved$fit), saved$fitted)
      # A plan of the first release had too narrow a spread.
      plan <- lapply(plan_stock(saved$fit, 2), c)
      same(plan, lapply(saved$plan[c("item", "expected_demand")], c))
      same(
        plan,
        if (format > 4) lapply(saved$plan, c) else replanned[[format]][[name]]
      )
    }
  }
})

test_that("a pooled fit of format 1 learns its model again, with one message", {
  saved <- saved_fits(1)$pooled
  old <- saved$fit
  fresh <- fit_demand(old$data, "pooled", season = FALSE)
  expect_named(tidy(old), names(tidy(fresh)))
  expect_equal(tidy(old)$size, old$state$size)
  expect_output(print(old), "earlier version")
  for (use in list(
    function(fit) plan_stock(fit, 2),
    function(fit) tidy(update(fit, saved$new)),
    residuals, function(fit) simulate(fit, seed = 1),
    function(fit) rates(1:3, fit),
    function(fit) as_forecast(fit, item = 1)$upper,
    function(fit) ggplot2::layer_data(autoplot(fit), 2)
  )) {
    expect_length(capture_messages(result <- use(old)), 1)
    expect_equal(result, use(fresh))
  }
  priced <- quietly(add_item_data(old, cbind(saved$items, price = 2)))
  same(forecast(priced, 2), saved$forecast)
})

test_that("so does one of a later format, which keeps its data and seasons", {
  for (format in 2:4) {
    for (saved in saved_fits(format)[c("pooled", "seasonal")]) {
      old <- saved$fit
      expect_length(capture_messages(new <- update(old, saved$new)), 1)
      expect_equal(new$format, fit_format)
      expect_equal(
        unname(as.matrix(new$data)),
        unname(rbind(as.matrix(old$data), saved$new))
      )
      expect_equal(new$spec$pattern$seasons, old$spec$pattern$seasons)
      expect_named(new$spec$model, names(known_model))
      expect_silent(plan_stock(new, 2))
    }
  }
})

test_that("a pooled fit of format 5 keeps its model, and nearly its results", {
  for (saved in saved_fits(5)[c("pooled", "seasonal")]) {
    new <- expect_silent(update(saved$fit, saved$new))
    expect_identical(new$spec$model, saved$fit$spec$model)
    expect_equal(tidy(new)$size, saved$updated$size, tolerance = 0.06)
    expect_equal(tidy(new)$probability, saved$updated$probability)
    expect_equal(
      plan_stock(saved$fit, 2)$stock_level, saved$plan$stock_level,
      tolerance = 0.1
    )
  }
})

test_that("every fit that a release saved is planned with today's terms", {
  path <- withr::local_tempfile(fileext = ".xlsx")
  for (saved in c(saved_fits(1), saved_fits(4), saved_fits(5))) {
    plan <- quietly(plan_stock(
      saved$fit, 2,
      on_hand = 0, price = 2, min_level = 500, max_level = 500
    ))
    write_plan(plan, path)
    known <- !is.na(saved$plan$stock_level)
    expect_equal(read_plan(path)$order_value[known], rep(1000, sum(known)))
  }
})

test_that("a newer format is refused, and so is a damaged part", {
  fit <- fit_demand(worked)
  expect_refusal(
    forecast(replace(fit, "format", 99L)), "newer version", "format"
  )
  x <- fit$data
  x$format <- 99L
  expect_refusal(fit_demand(x), "newer version", "format")
  fit$state$rate <- NULL
  expect_refusal(forecast(fit), "damaged: its state", "format")
})

test_that("catalogues saved in every format open whole, and take new data", {
  later <- data.frame(ware = c("b", "a"), when = "2024-03", n = 5:6, other = 9)
  whole <- as_demand(cbind(a = c(1, 3, 6), b = c(2, 4, 5)))
  for (format in seq_len(demand_format)) {
    file <- test_path("fixtures", sprintf("catalogues-%d.rds", format))
    saved <- readRDS(file)
    for (x in saved) {
      expect_equal(x$format, format)
      expect_equal(c(as.matrix(x)), c(1, 3, 2, 4))
      expect_equal(as_demand(x)$format, demand_format)
    }
    expect_equal(item_data(saved$long)$price, c(2.5, 7))
    # Nothing but the saved reading says which column is the quantity.
    expect_equal(demand_after(fit_demand(saved$long), later), c(whole$values))
    expect_equal(demand_after(fit_demand(saved$matrix), whole), c(whole$values))
    if (format >= 3) {
      plan <- plan_stock(fit_demand(saved$ordered), 1, on_hand = 0)
      expect_equal(plan$on_order, c(0, 4))
      expect_equal(review_orders(plan)$quantity, 4)
      expect_equal(stockouts_until(saved$ordered, 4)$period, 3:4)
    }
  }
  plan <- plan_stock(fit_demand(saved$promised), 1, on_hand = 0)
  expect_equal(plan$promised, c(30, 0))
})
