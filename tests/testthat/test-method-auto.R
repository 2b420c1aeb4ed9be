mixed <- cbind(
  random_catalogue(60, 40), counts(rep(3, 40), 10),
  always = 1:40, once = 1:40 == 3
)

test_that("each item gets the method that idclass() gives it", {
  skip_if_not_installed("tsintermittent")
  y <- mixed[, colSums(mixed > 0) > 1]
  theirs <- tsintermittent::idclass(y, "PKa", outplot = "none")
  ours <- split(seq_len(ncol(y)), tidy(fit_demand(y, "auto"))$method)
  expect_named(ours, c("croston", "sba", "ses"))
  expect_equal(ours, lapply(theirs[paste0("idx.", names(ours))], unname),
    ignore_attr = TRUE
  )
})

test_that("each item's results are those of its own method", {
  for (tune in c("none", "item")) {
    fit <- suppressWarnings(fit_demand(mixed, "auto", tune = tune))
    chosen <- tidy(fit)$method
    expect_equal(utils::tail(chosen, 2), c("ses", "sba"))
    for (method in unique(chosen)) {
      own <- chosen == method
      alone <- suppressWarnings(fit_demand(mixed[, own], method, tune = tune))
      columns <- c("alpha", "beta", "rate")
      expect_equal(tidy(fit)[own, columns], tidy(alone)[columns])
      expect_equal(fitted(fit)[, own], drop(fitted(alone)))
      expect_equal(
        plan_stock(fit, 3)$stock_level[own], plan_stock(alone, 3)$stock_level
      )
    }
    expect_equal(tidy(update(fit, 0 * mixed))$method, chosen)
  }
})

test_that("a backtest by item fits one winner, and says so", {
  scores <- backtest(mixed[, 1:9], c("auto", "ma"), by = "item")
  expect_message(fit_demand(mixed, scores), "one\\s+method")
})
