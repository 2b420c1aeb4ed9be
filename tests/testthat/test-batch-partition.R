y <- random_catalogue(12, 12) + c(1, rep(0, 11))
rownames(y) <- format(months_from("2025-01-01", 12))
lines <- data.frame(
  item = colnames(y)[col(y)], date = as.Date(rownames(y))[row(y)], qty = c(y)
)[y > 0, ]
run <- function(chunk, ...) {
  forecast_partition(chunk, "2025-01-01", "2025-12-31", "month", ...)
}

test_that("chunks from SQLite, empty ones too, add up to the whole", {
  skip_if_not_installed("RSQLite")
  database <- DBI::dbConnect(RSQLite::SQLite(), ":memory:")
  withr::defer(DBI::dbDisconnect(database))
  DBI::dbWriteTable(database, "sales", lines)
  fit <- fit_demand(y, "pooled")
  results <- lapply(c("p_", "none", "p__"), function(pattern) {
    query <- "SELECT * FROM sales WHERE item LIKE ?"
    run(DBI::dbGetQuery(database, query, list(pattern)), fit, lead_time = 2)
  })
  expect_identical(results[[2]], results[[1]][0, ])
  result <- do.call(rbind, results)
  expect_equal(result[1:4], forecast(fit))
  expect_equal(result$stock_level, plan_stock(fit, 2)$stock_level)
})

test_that("an empty chunk has the keys of the others", {
  keyed <- cbind(lines, store = "N", lead_time = 2)
  whole <- run(keyed, lead_time = "lead_time", h = 2)
  expect_identical(run(keyed[0, ], lead_time = "lead_time", h = 2), whole[0, ])
  expect_equal(nrow(run(keyed, filter = qty < 0)), 0)
})

test_that("the step of the vignette runs in a fresh R process", {
  sent <- withr::local_tempfile()
  context <- list(
    from = "2025-01-01", to = "2025-12-31", learned = fit_demand(y, "pooled")
  )
  saveRDS(list(cbind(lines, bucket = 1L), context), sent)
  printed <- in_new_r(bquote({
    step <- function(chunk, context) {
      lumpy::forecast_partition(
        chunk, context$from, context$to, "month", context$learned
      )
    }
    writeLines(format(do.call(step, readRDS(.(sent)))$forecast, digits = 12))
  }))
  expect_equal(as.double(printed), tidy(context$learned)$rate)
})

test_that("a chunk is read as the fit's table was, and does not guess", {
  ledger <- data.frame(
    item = "a", date = c("01/02/2025", "01/03/2025", "12/31/2025"), qty = -6
  )
  expect_refusal(run(ledger[1:2, ], "mean", sales_sign = "-"), "date_order")
  x <- quietly(as_demand(ledger, period = "month", sales_sign = "-"))
  expect_equal(run(ledger[1:2, ], fit_demand(x, "mean"))$forecast, 1)
  expect_warning(
    run(data.frame(item = "a", date = "2019-01-01", qty = 1)), "No line lies",
    class = "lumpy_warning_outside"
  )
})

test_that("a lead time in another unit is converted for every chunk", {
  result <- run(lines, lead_time = 6.5, lead_time_unit = "week")
  expect_equal(unique(result$lead_time), in_months(45.5))
})

test_that("each chunk takes its own items' previous levels and overrides", {
  fit <- fit_demand(y)
  terms <- list(
    lead_time = 2, previous = plan_stock(fit, 3),
    overrides = data.frame(item = c("p1", "p12"), min_level = 99)
  )
  chunks <- split(lines, nchar(lines$item))
  found <- expect_silent(
    do.call(rbind, lapply(chunks, \(x) do.call(run, c(list(x), terms))))
  )
  whole <- do.call(plan_stock, c(list(fit), terms))
  expect_equal(found$stock_level, whole$stock_level)
  expect_equal(found$stock_level[c(1, 12)], c(99, 99))
  expect_refusal(run(lines, lead_time = 2, cash = 5), "all the items at once")
})
