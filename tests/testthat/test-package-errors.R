# The errors that users meet most, word for word. The text is in
# _snaps/package-errors.md; review a change with testthat::snapshot_review().

parts <- cbind(bolt = c(0, 2, 0, 1), seal = c(5, 0, 0, 3))
fit <- fit_demand(parts)

expect_error_text <- function(code) {
  rlang::inject(
    expect_snapshot(!!substitute(code), error = TRUE, cnd_class = TRUE),
    parent.frame()
  )
}

# Files are read from the working directory, so that no message holds a path.
local_sales <- function(..., envir = parent.frame()) {
  folder <- withr::local_tempdir(.local_envir = envir)
  withr::local_dir(folder, .local_envir = envir)
  writeLines(c(...), "sales.csv")
}

test_that("bad demand is pointed out", {
  returns <- replace(parts, 7, -2)
  expect_error_text(forecast_hes(returns))
  expect_error_text(forecast_hes(c(1, Inf)))
  expect_error_text(fit_demand("sales.csv"))
  expect_error_text(backtest(parts, h = 6))
})

test_that("a bad setting is named, with what it may be", {
  expect_error_text(forecast_hes(parts, alpha = 2))
  expect_error_text(fit_demand(parts, alhpa = 0.2))
  expect_error_text(fit_demand(parts, "crostons"))
  expect_error_text(forecast(fit, h = 0))
})

test_that("a bad request for stock says how to ask", {
  expect_error_text(plan_stock(fit, 2, service_level = 95))
  expect_error_text(plan_stock(fit))
  expect_error_text(plan_stock(parts, 2))
})

test_that("a file or a column that is not there is named", {
  local_sales("item,date,qty", "bolt,2024-01,2")
  expect_error_text(read_demand("slaes.csv"))
  expect_error_text(read_demand("sales.csv", quantity = "units"))
})

test_that("ambiguous dates are a question", {
  local_sales("item,date,qty", "bolt,03/04/2024,2", "bolt,05/06/2024,1")
  expect_error_text(read_demand("sales.csv"))
})

test_that("a table with no quantity says what it has", {
  local_sales("item,date,odometer", "bolt,2024-01,52000", "bolt,2024-02,53100")
  expect_error_text(read_demand("sales.csv"))
})

test_that("text in a quantity is shown with its line", {
  local_sales("item,date,qty", "bolt,2024-01,2", "bolt,2024-02,see note")
  expect_error_text(read_demand("sales.csv"))
})
