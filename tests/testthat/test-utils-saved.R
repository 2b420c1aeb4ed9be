test_that("fits saved in every format give the results saved with them", {
  formats <- seq_len(fit_demand(worked)$format)
  files <- test_path("fixtures", paste0("saved-", formats, ".rds"))
  kept <- lapply(files, readRDS)
  expect_gt(min(lengths(kept)), 0)
  for (saved in unlist(kept, recursive = FALSE)) {
    same <- function(now, then) expect_equal(now[names(then)], then)
    same(forecast(saved$fit, 2), saved$forecast)
    same(tidy(update(saved$fit, saved$new)), saved$updated)
    same(plan_stock(saved$fit, 2), saved$plan)
    same(item_data(saved$fit$data), saved$items)
    expect_equal(fitted(saved$fit), saved$fitted)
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
  }
})
