y <- simulate_demand(30, 36, probability = 1:30 / 40, seed = 1)
colnames(y) <- paste0("P", 1:30)
dated <- as_demand(ts(y, 2021, frequency = 12))
shrunk <- global_method(function(x, h) {
  means <- colMeans(as.matrix(x))
  outer(seq_len(h), 0.5 * means + 0.5 * mean(means))
})

test_that("a global method learns from all items, even to forecast one", {
  expected <- 0.5 * colMeans(y) + 0.5 * mean(y)
  fit <- fit_demand(y, shrunk)
  expect_equal(forecast(fit, 2)$forecast, c(outer(1:2, expected)))
  expect_equal(forecast(fit)$method[1], "shrunk")
  plan <- plan_stock(fit, 2)
  expect_equal(plan$expected_demand, 3 * unname(expected))
  expect_equal(c(as_forecast(fit, item = 7)$mean), expected[[7]])
  expect_match(why(plan, "P7"), paste("is", as_quantity(3 * expected[[7]])))

  path <- withr::local_tempfile()
  saveRDS(fit_demand(y[1:30, ], shrunk), path)
  expect_equal(forecast(update(readRDS(path), y[31:36, ])), forecast(fit))
})

test_that("its draws are the items' distributions, matched by name", {
  paths <- global_method(function(x, h) {
    draws <- array(rep(0:99, each = h * ncol(x)), c(h, ncol(x), 100))
    draws <- draws * rep(rev(seq_len(ncol(x))), each = h)
    `dimnames<-`(draws, list(NULL, rev(colnames(x)), NULL))
  })
  found <- demand_quantiles(fit_demand(y, paths), 0.9, 2)
  expect_equal(found$quantile, 2 * 89 * 1:30)
})

test_that("it sees the past and the coming events, and no more", {
  offer <- rep(c(0, 0, 1), 13)
  x <- mark_stockouts(dated, (1:36 %in% c(3, 35)) / 2)
  x <- add_events(x, offer = offer)
  x <- with_column(x, price = 1:30)
  seen <- list()
  spy <- global_method(function(x, h) {
    seen[[length(seen) + 1]] <<- x
    2 + as.matrix(x, event = "offer", h = h)[nrow(x) + seq_len(h), ]
  })
  found <- backtest(x, spy, 3, at = 32, by = "forecast", window = 30)
  # lumpy adds no effect of its own.
  expect_equal(found$forecast, rep(2 + offer[33:35], 30))
  expect_length(seen, 1)
  past <- seen[[1]]
  expect_equal(unname(as.matrix(past)), unname(y[3:32, ] * c(2, rep(1, 29))))
  expect_equal(rownames(as.matrix(past))[30], "2023-08-01")
  expect_equal(item_data(past)$price, 1:30)
  expect_null(past$stockouts)
})

test_that("it fails by item, or as a whole, and a wrong shape is refused", {
  with_result <- \(f) fit_demand(y, global_method(\(x, h) f(matrix(1, h, 30))))
  expect_warning(fit <- with_result(\(m) replace(m, 4, NA)), "1 item, such as")
  expect_equal(which(tidy(fit)$status == "failed"), 4)
  expect_warning(with_result(\(m) stop("diverged")), "30 items.*diverged")
  expect_refusal(with_result(t), "a 1 x 30 matrix", "method")
  expect_refusal(global_method("hes"), "must be a function")
  expect_refusal(forecast_files("a.csv", shrunk), "all the items at once")
})

test_that("its random numbers follow the seed, and leave R's alone", {
  noisy <- global_method(\(x, h) matrix(runif(h * ncol(x)), h))
  withr::local_seed(1)
  before <- .Random.seed
  one <- forecast(fit_demand(y, noisy, seed = 4))
  expect_identical(.Random.seed, before)
  expect_equal(forecast(fit_demand(y, noisy, seed = 4)), one)
})

test_that("every kind of method runs in a replay and an experiment", {
  flat <- global_method(\(x, h) outer(rep(1, h), colMeans(as.matrix(x))))
  methods <- list(
    "mean", "empirical",
    flat = flat, both = combined_method("mean", flat)
  )
  found <- run_experiment(methods, warmup = 50, periods = 5, runs = 4, seed = 1)
  errors <- found$estimate[found$metric == "mmr"]
  expect_equal(errors[3:4], errors[c(2, 2)])
  replay <- backtest_stock(y, methods, 2, 0.9, seed = 1)
  expect_equal(replay$achieved_service, rep(0.92, 4), tolerance = 0.05)
})
