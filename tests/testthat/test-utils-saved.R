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
