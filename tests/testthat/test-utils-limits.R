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

test_that("each stated limit gives the class of error that the help says", {
  fit <- fit_demand(c(0, 2, 0, 1))
  plan <- plan_stock(fit, 1, on_hand = 0)
  refused <- \(x, kind) expect_error(x, class = paste0("lumpy_error_", kind))
  expect_no_error(fit_demand(c(0, 1e100)))
  refused(fit_demand(c(0, 1.1e100)), "data")
  expect_length(forecast_hes(1, h = 1e5), 1e5)
  refused(forecast(fit, 1e5 + 1), "argument")
  refused(project_stock(plan, 1e5 + 1), "argument")
  refused(plan_stock(fit, 1e4, review_period = 1), "argument")
  lines <- \(last) data.frame(item = "A", period = seq_len(last), qty = 1)
  expect_equal(nrow(quietly(as_demand(lines(1e5), 1, 2, 3))), 1e5)
  refused(as_demand(lines(1e5 + 1), 1, 2, 3), "limit")
  refused(simulate_demand(1, 1e7 + 1), "argument")
  refused(run_experiment(warmup = 1e7 + 1), "argument")
  refused(fit_demand(1, threads = 1025), "argument")
  refused(check_sheet_rows(2^20), "limit")
  withr::local_options(lumpy.max_cells = 100)
  refused(project_stock(plan, 200), "limit")
})
