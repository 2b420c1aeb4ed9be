# Items with Beta chances and geometric sizes. `walk` is the step of a random
# walk in the log-odds of a demand.
simulated <- function(items, periods, walk = 0, seed = 1) {
  withr::local_seed(seed)
  start <- rep(qlogis(rbeta(items, 3, 7)), each = periods)
  steps <- matrix(rnorm(items * periods, sd = walk), periods)
  chance <- plogis(start + apply(steps, 2, cumsum))
  (runif(length(chance)) < chance) * (1 + rgeom(length(chance), 0.25))
}
model <- function(y) as.list(fit_demand(y, "pooled")$spec$model)

test_that("known parameters are recovered", {
  y <- simulated(4000, 40)
  m <- model(y)
  expect_equal(m$mean_chance, 0.3, tolerance = 0.03)
  expect_equal(m$mean_size, 4, tolerance = 0.03)
  # Where nothing drifts, the Bayes estimate uses the Beta(3, 7) prior.
  fit <- fit_demand(y, "pooled")
  bayes <- (colSums(y > 0) + 3) / 50
  expect_lt(mean(abs(tidy(fit)$probability - bayes)), 0.01)
  expect_equal(exp(m$prior_weight), 10, tolerance = 0.4)
  expect_lt(mean(abs(tidy(fit)$size - 4)), 0.2)
  # Geometric sizes of mean 4 have variance 12.
  expect_equal(mean(fit_outlook(fit, 1)$spread), 12 / 16, tolerance = 0.07)
})

test_that("drift is learned, and widens long lead times", {
  still <- model(simulated(1500, 80))
  y <- simulated(1500, 104, walk = 0.2)
  drifting <- model(y[1:80, ])
  expect_lt(drifting$long_memory, still$long_memory - 1)
  expect_gt(drifting$chance_drift, still$chance_drift + 1)
  scores <- suppressWarnings(backtest(y, c("mean", "pooled"), 24, origins = 1))
  expect_gt(scores$coverage[2], 0.93)
  expect_lt(scores$coverage[1], 0.9)
})

test_that("late launches and deaths are learned", {
  y <- simulated(1500, 60)
  y[row(y) < rep(1:1500 %% 50, each = 60)] <- 0
  young <- cbind(rep(c(0, 4), c(54, 6)))
  expect_gt(rates(young, fit_demand(y, "pooled")), 1.4)
  unsold <- fitted(fit_demand(rep(0, 9), fit_demand(y, "pooled")))
  expect_lt(max(unsold), 1.1 * mean(y))

  y <- simulated(1500, 60)
  y[row(y) > rep(20 + 1:1500 %% 150, each = 60)] <- 0
  dead <- cbind(rep(c(4, 0), c(45, 15)))
  expect_lt(rates(dead, fit_demand(y, "pooled")), 0.1)
})

test_that("what was learned applies to other items, new ones included", {
  y <- simulated(500, 30)
  fit <- fit_demand(y, "pooled")
  expect_equal(rates(y[, 7:9], fit), tidy(fit)$rate[7:9])
  new <- fit_demand(cbind(new = NA), fit)
  expect_equal(tidy(new)$rate, mean(y))
  expect_equal(tidy(new)$status, "no data")
  expect_gt(plan_stock(new, 3)$stock_level, 3 * mean(y))
  expect_output(print(fit), "typical item sells in 3.% of periods")

  monthly <- fit_demand(ts(y, 2020, frequency = 12), "pooled")
  expect_refusal(fit_demand(ts(1:4, 2020, frequency = 4), monthly), "quarters")
})

test_that("update() and fitted() carry the same model forward", {
  y <- simulated(100, 30)
  early <- fit_demand(y[1:20, ], "pooled")
  late <- update(early, y[21:30, ])
  expect_equal(tidy(late)$rate, rates(y, early))
  expect_equal(unname(fitted(late)[21, ]), tidy(early)$rate)
})

test_that("a catalogue of one, or with no demand, gets a sensible forecast", {
  expect_equal(rates(rep(c(0, 0, 6), 20), "pooled"), 2, tolerance = 0.15)
  expect_equal(rates(rep(7, 30), "pooled"), 7, tolerance = 0.02)
  expect_equal(rates(5, "pooled"), 5, tolerance = 0.05)
  expect_equal(rates(cbind(c(0, 0), NA), "pooled"), c(0, 0))
})

test_that("threads and order change nothing learned, and units little", {
  # Learning shares out items 32 or 64 at a time, whatever their length.
  y <- simulated(700, 30) + 0.5 * (simulated(700, 30) > 0)
  one <- rates(y, "pooled", threads = 1)
  expect_identical(rates(y, "pooled", threads = 2), one)
  expect_identical(rev(rates(y[, 700:1], "pooled")), one)
  expect_equal(rates(y * 1e-7, "pooled") * 1e7, one, tolerance = 1e-4)
})

test_that("threads change nothing when a model is applied", {
  learned <- fit_demand(simulated(100, 30), "pooled")
  y <- simulated(items_for_threads(30, passes = 8), 30, seed = 2)
  run <- function(threads) {
    fit <- fit_demand(y, learned, threads = threads)
    list(
      tidy(fit), fitted(fit, threads = threads),
      plan_stock(fit, 2, threads = threads)
    )
  }
  expect_identical(run(2), run(1))
})

test_that("one wild item barely moves the others", {
  y <- simulated(600, 30)
  wild <- cbind(y, c(rep(1, 25), rep(1e12, 5)), c(1e-9, rep(0, 28), 1e9))
  expect_equal(
    rates(wild, "pooled")[1:600], rates(y, "pooled"),
    tolerance = 0.1
  )
})

test_that("it runs in an experiment", {
  result <- run_experiment(
    c("pooled", "hes"),
    warmup = 50, periods = 10, runs = 200, seed = 1
  )
  y <- simulate_demand(200, 60, seed = 1)
  f <- fitted(update(fit_demand(y[1:50, ], "pooled"), y[51:60, ]))
  expect_equal(result$estimate[3], metric_mmr(c(y[51:60, ]), c(f[51:60, ])))
})

test_that("an item unlike the catalogue is forecast from its own record", {
  y <- simulated(1000, 48)
  strangers <- cbind(100, 1, y[, 1:20] * 100)
  for (found in list(
    rates(strangers, fit_demand(y, "pooled")),
    rates(cbind(strangers[, 1:4], y), "pooled")[1:4]
  )) {
    expect_equal(found[1:2] / c(100, 1), c(1, 1), tolerance = 0.03)
    own <- colMeans(strangers)[seq_along(found)]
    expect_equal(sum(found[-1:-2]) / sum(own[-1:-2]), 1, tolerance = 0.15)
  }
})
