test_that("methods are tied when a paired t test cannot part them", {
  withr::local_seed(1)
  base <- runif(30)
  losses <- cbind(
    a = base, b = base + rnorm(30, 0.02, 0.1), c = base + 0.01 + 1:30 / 1e4
  )
  best <- losses[, which.min(colMeans(losses))]
  p <- apply(
    losses, 2, \(x) if (all(x == best)) 1 else t.test(x - best)$p.value
  )
  expect_equal(tied_with_best(losses), p > 0.05)
  expect_setequal(tied_with_best(losses), c(TRUE, FALSE))
})

test_that("a tie is shown, and its winner is not chance", {
  firsts <- character()
  for (seed in 1:6) {
    y <- simulate_demand(100, 40, 0.6, seed = seed)
    scores <- backtest(y, c("zero", "croston", "sy", "hes"), h = 3)
    expect_equal(scores$tied[c(1, 4)], c(FALSE, TRUE))
    expect_equal(fit_demand(y, scores)$spec$method, "hes")
    firsts <- c(firsts, scores$method[which.min(scores$rate_rmsse)])
  }
  expect_gt(length(unique(firsts)), 1)
  expect_output(print(scores), "cannot be told apart.*takes\\s+hes")
})

test_that("the winner of a stock backtest can be fitted", {
  y <- simulate_demand(200, 48, 0.5, seed = 1)
  methods <- list("zero", slow = list("tsb", alpha = 0.05))
  replay <- backtest_stock(y, methods, 2, 0.9)
  expect_equal(replay$tied, c(FALSE, TRUE))
  expect_equal(rates(y, replay), rates(y, "tsb", alpha = 0.05))
  # With no stock, a cycle ends short of the last two periods' demand.
  short <- colMeans(y[37:47, ] + y[38:48, ]) / colMeans(abs(diff(y[1:36, ])))
  expect_equal(replay$loss[1], 0.9 * mean(short))
})

test_that("a backtest that scored nothing names no winner", {
  scores <- suppressWarnings(backtest(rep(100, 36), c("sba", "naive"), h = 3))
  expect_output(print(scores), "no winner")
  expect_no_match(capture.output(print(scores)), "takes")
  expect_refusal(fit_demand(rep(100, 36), scores), "no winner")
})
