test_that("requests past the limits are refused under a cap on memory", {
  skip_on_cran()
  printed <- in_new_r(quote({
    library(lumpy)
    invisible(mem.maxVSize(300))
    y <- matrix(1, 10, 2e4)
    fit <- fit_demand(y)
    sparse <- data.frame(item = 1:3e5, period = 1:5000, qty = 1)
    for (call in expression(
      forecast_hes(1, h = 1e9), forecast_hes(y, h = 1e5), forecast(fit, 1e5),
      simulate(fit, 1e6), demand_quantiles(fit, 0.5, 1e9), plan_stock(fit, 1e5),
      simulate_demand(1e6, 1e6), run_experiment(runs = 1e12), as_demand(sparse),
      backtest(y, origins = 1e9), forecast_hes(y, threads = 1e6),
      run_experiment("hes", 1:1e4 / 1e4, 1:1e4 / 1e4)
    )) {
      error <- tryCatch(eval(call), lumpy_error = identity)
      cat(class(error)[1], gsub("\\s+", " ", conditionMessage(error)), "\n")
    }
  }))
  range <- function(arg) sprintf("^lumpy_error_argument `%s` must be", arg)
  cells <- "^lumpy_error_limit .* cells"
  causes <- c(
    range("h"), cells, cells, cells, range("lead_time"), range("lead_time"),
    cells, range("runs"), cells, "^lumpy_error_data The history is too short",
    range("threads"), cells
  )
  expect_length(printed, 12)
  Map(expect_match, printed, causes)
})
