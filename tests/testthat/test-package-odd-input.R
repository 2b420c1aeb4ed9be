# Every export gets odd values in each argument in turn. The outcome must be a
# lumpy error, or a result with no NaN or Inf in it.

odd_values <- list(
  NULL, NA, NA_real_, NA_character_, NaN, Inf, -1, 0, 0.5, 2L, 95, 1e-300, 1e99,
  1e300, 2^31, TRUE, "", "{x}", c("a", "a"), character(), numeric(),
  factor("a"),
  c(0.1, NA, 7), c(a = 1, a = 2), list(), list(1, "a"), 1i, as.raw(1), identity,
  as.Date("2024-01-01"), matrix(0, 0, 2), matrix("a"), array(1, c(2, 2, 2)),
  matrix(c(1e99, 0, 1e-300, 0), 12, 3), matrix(NA, 12, 3), matrix(1:36, 12),
  data.frame(), data.frame(a = 1), data.frame(date = 1:2, qty = c(Inf, NaN))
)

# A catalogue is the user's own numbers, in which NaN means not observed.
is_clean <- function(x) {
  if (inherits(x, c("ggplot", "lumpy_demand"))) {
    return(TRUE)
  }
  if (is.list(x)) {
    return(all(vapply(unclass(x), is_clean, logical(1))))
  }
  !is.double(x) || !any(is.nan(unclass(x)) | is.infinite(unclass(x)))
}

# "" if all is well, or else what went wrong.
fault_of <- function(f, arguments) {
  tryCatch(
    {
      result <- suppressMessages(
        suppressWarnings(do.call(f, arguments), classes = "lumpy_warning")
      )
      if (identical(
        result, arguments$results
      ) || is_clean(result)) {
        ""
      } else {
        "NaN or Inf"
      }
    },
    lumpy_error = function(e) "",
    error = conditionMessage,
    warning = conditionMessage
  )
}

expect_no_faults <- function(faults) {
  found <- paste0(names(faults), ": ", faults)[nzchar(faults)]
  expect(length(found) == 0, paste(found, collapse = "\n"))
}

y <- random_catalogue(3, 12) + 1:0
fit <- fit_demand(y)
sales <- data.frame(
  item = c("a", "b"), date = c("2024-01", "2024-03"), qty = 1:2
)
folder <- withr::local_tempdir()
path <- file.path(folder, "sales.csv")
write.csv(sales, path, row.names = FALSE)
scored <- list(actual = y, forecast = y / 2)

valid_calls <- c(
  sapply(
    paste0("forecast_", c(smoothers, "adida", "imapa")), \(f) list(list(y = y))
  ),
  sapply(c("metric_mase", "metric_bias", "metric_rmsse"), function(f) {
    list(c(scored, list(history = y)))
  }),
  sapply(c("metric_u2", "metric_rgrmse", "metric_pb"), function(f) {
    list(c(scored, baseline = 1))
  }),
  list(
    metric_mmr = scored, metric_pis = scored,
    metric_pinball = c(scored, prob = 0.5),
    as_demand = list(data = sales), read_demand = list(path = path),
    item_data = list(x = y), classify_demand = list(x = y),
    fit_demand = list(x = y, tune = "item"),
    fit_demand = list(x = y, method = "pooled"),
    backtest = list(x = y, origins = 1),
    backtest_stock = list(x = y, lead_time = 1, service_level = 0.9),
    demand_quantiles = list(fit = fit),
    plan_stock = list(fit = fit, lead_time = 2, on_hand = 1),
    as_forecast = list(fit = fit, item = 1),
    simulate_demand = list(periods = 5),
    run_experiment = list(warmup = 9, periods = 3, runs = 2),
    reproduce_paper = list(tables = 11, runs = 2),
    write_results = list(results = sales, path = file.path(folder, "out.csv")),
    forecast_partition = list(
      data = sales, from = "2024-01", to = "2024-06", period = "month"
    ),
    forecast_files = list(paths = path), HES = list(y = "qty"),
    forecast.lumpy_fit = list(object = fit),
    fitted.lumpy_fit = list(object = fit),
    update.lumpy_fit = list(object = fit, new_data = y),
    accuracy.lumpy_fit = list(object = fit, actual = y),
    simulate.lumpy_fit = list(object = fit),
    autoplot.lumpy_fit = list(object = fit),
    "[.lumpy_demand" = list(x = fit$data, i = 1:2, j = 1)
  )
)

test_that("every export is among those tried", {
  generics <- c("forecast", "accuracy", "tidy", "autoplot")
  expect_setequal(
    setdiff(getNamespaceExports("lumpy"), names(valid_calls)), generics
  )
})

test_that("odd arguments give a clean result or a lumpy error", {
  skip_on_cran()
  withr::local_dir(folder)
  withr::local_seed(1)
  tried <- as.integer(Sys.getenv("LUMPY_TEST_CASES", 8))
  faults <- character()
  for (k in seq_along(valid_calls)) {
    name <- names(valid_calls)[k]
    f <- get(name, asNamespace("lumpy"))
    for (arg in setdiff(names(formals(f)), "...")) {
      for (i in utils::head(sample(length(odd_values)), tried)) {
        arguments <- replace(valid_calls[[k]], arg, odd_values[i])
        faults[paste(name, arg, i)] <- fault_of(f, arguments)
      }
    }
    if (!grepl(".", name, fixed = TRUE)) {
      faults[paste(name, "less one")] <- fault_of(f, valid_calls[[k]][-1])
    }
  }
  expect_no_faults(faults)
})

test_that("every method copes with odd catalogues, from fit to stock", {
  withr::local_seed(2)
  values <- c(0, 0, 0, 1, 3, 0.25, 1e-300, 1e9, 1e99, NA)
  faults <- character()
  for (i in seq_len(as.integer(Sys.getenv("LUMPY_TEST_CASES", 150)))) {
    periods <- sample(c(1, 2, 5, 30), 1)
    odd <- matrix(sample(sample(values, 3), 4 * periods, TRUE), periods)
    faults[paste("case", i)] <- fault_of(function() {
      fit <- fit_demand(
        odd, sample(names(method_table()), 1), sample(c(0, 0.1, 1), 1),
        init = sample(starts, 1)[[1]],
        tune = sample(c("none", "item", "catalogue"), 1)
      )
      plan <- plan_stock(
        fit, sample(0:40, 1),
        fill_rate = 0.99, review_period = 2
      )
      stopifnot(identical(is.na(plan$stock_level), is.na(tidy(fit)$rate)))
      list(
        plan, tidy(update(fit, odd)), fitted(fit), accuracy(fit, odd),
        simulate(fit, 3, h = 3), classify_demand(odd)
      )
    }, list())
  }
  expect_no_faults(faults)
})

test_that("a damaged fit is refused or still right, and never crashes", {
  damages <- list(NULL, "x", NA_real_, -1, Inf, 1:7, list(), matrix(-1, 2, 3))
  paths_in <- function(x, at = character()) {
    inner <- if (is.list(x)) lapply(names(x), \(n) paths_in(x[[n]], c(at, n)))
    c(if (length(at) > 0) list(at), unlist(inner, recursive = FALSE))
  }
  use <- function(fit) {
    capture.output(print(fit))
    list(tidy(update(fit, y)), tidy(fit), plan_stock(fit, 2), fitted(fit))
  }
  faults <- character()
  for (whole in list(fit_demand(y, tune = "item"), fit_demand(y, "pooled"))) {
    for (at in paths_in(whole)) {
      for (i in seq_along(damages)) {
        broken <- whole
        broken[[at]] <- damages[[i]]
        faults[toString(c(at, i))] <- fault_of(use, list(broken))
      }
    }
  }
  expect_no_faults(faults)
})
