y <- simulate_demand(20, 36, probability = 1:20 / 25, seed = 1)

test_that("a combination's forecast is its members' weighted mean", {
  members <- list("pooled", list("tsb", tune = "item"), \(y, h) seq_len(h))
  each <- function(y, again = identity) {
    fits <- list(
      fit_demand(y, "pooled"), fit_demand(y, "tsb", tune = "item"),
      fit_demand(y, members[[3]]),
      fit_demand(y, combined_method(!!!members, weights = c(2, 1, 1)))
    )
    sapply(fits, \(fit) forecast(again(fit), 3)$forecast)
  }
  for (found in suppressWarnings(list(
    each(y), each(y[1:30, ], \(fit) update(fit, y[31:36, ]))
  ))) {
    expect_equal(found[, 4], c(found[, 1:3] %*% c(0.5, 0.25, 0.25)))
  }
})

test_that("its distribution is the mixture of theirs", {
  always <- \(units) \(y, h) matrix(units, h, 2)
  mixed <- combined_method(always(1), always(10), weights = c(0.7, 0.3))
  found <- demand_quantiles(fit_demand(y[, 1], mixed), c(0.7, 0.71), 2)
  expect_equal(found$quantile, c(2, 20))

  cdf <- function(method) {
    fit <- fit_demand(y, method, seed = 1)
    cpp_cdf(fit_predictive(fit, 1, 3), 3, c(0, 2, 5, 12), 1)
  }
  gaps <- cdf(combined_method("hes", "wss")) - (cdf("hes") + cdf("wss")) / 2
  expect_lt(max(abs(gaps)), 0.06)
  expect_lt(abs(mean(gaps)), 0.005)
})

test_that("a member's failure fails the item, and bad input is refused", {
  shy <- \(y, h) if (sum(y) < 5) NA else rep(1, h)
  fit <- suppressWarnings(fit_demand(y, combined_method("hes", shy)))
  expect_equal(tidy(fit)$status == "failed", unname(colSums(y) < 5))
  expect_refusal(combined_method("hes"), "two methods or more")
  expect_refusal(combined_method("hes", "tbs"), "tbs")
  expect_refusal(combined_method("hes", "tsb", weights = 1), "each of the 2")
})
