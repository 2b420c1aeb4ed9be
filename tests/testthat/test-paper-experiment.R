value <- function(result, method, metric, column = "estimate") {
  result[[column]][result$method == method & result$metric == metric]
}

test_that("an experiment agrees with the slow methods and the measures", {
  start <- c(size = 1, interval = 1)
  y <- simulate_demand(
    3, 40, 0.4,
    pattern = "decreasing", warmup = 30, seed = 7
  )
  one_step <- function(method) {
    apply(y, 2, slow_path, method, 0.2, 0.3, start)[31:70, ]
  }
  actual <- y[31:70, ]
  previous <- y[30:69, ]
  for (at in c("all", "issue")) {
    result <- run_experiment(
      smoothers, 0.2, 0.3, 0.4,
      pattern = "decreasing", warmup = 30, periods = 40, runs = 3, at = at,
      against = "tsb", seed = 7
    )
    keep <- at == "all" | previous > 0
    scale <- sum(colSums(keep) * colMeans(abs(diff(y[1:30, ]))))
    for (method in setdiff(smoothers, "tsb")) {
      f <- one_step(method)[keep]
      a <- actual[keep]
      expect_equal(result$estimate[result$method == method], c(
        sum(f - a) / scale, sum(abs(f - a)) / scale, metric_mmr(a, f),
        metric_u2(a, f, previous[keep]),
        metric_rgrmse(a, f, one_step("tsb")[keep]),
        metric_pb(a, f, one_step("tsb")[keep])
      ))
    }
  }
})

test_that("standard errors match the spread between experiments", {
  results <- lapply(1:150, function(seed) {
    run_experiment(
      c("hes", "tsb"),
      probability = 0.5, warmup = 200, runs = 30, against = "tsb", seed = seed
    )
  })
  for (metric in c("bias", "mase", "mmr", "u2", "rgrmse", "pb")) {
    of <- function(column) sapply(results, value, "hes", metric, column)
    expect_equal(sd(of("estimate")) / mean(of("se")), 1, tolerance = 0.2)
  }
})

test_that("threads and the rest of the grid change nothing", {
  # A run of this grid makes 72 passes over 620 periods: five runs fill a chunk.
  run <- function(...) run_experiment(..., warmup = 500, runs = 300, seed = 1)
  big <- run("hes", 1:4 / 10, 1:3 / 10, threads = 2)
  expect_identical(big, run("hes", 1:4 / 10, 1:3 / 10, threads = 1))
  expect_equal(big[big$alpha == 0.4 & big$beta == 0.2, ], run("hes", 0.4, 0.2))
  expect_equal(nrow(run(c("ses", "zero"), 1:2 / 10, 1:3 / 10)), 3 * 4)
})

test_that("what cannot be measured is NA", {
  result <- run_experiment("hes", probability = 0, warmup = 5, runs = 1)
  expect_identical(c(result$estimate, result$se), rep(NA_real_, 8))
})
