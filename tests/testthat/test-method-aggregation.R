test_that("ADIDA and IMAPA equal their slow versions", {
  y <- random_catalogue(40, 47, seed = 2)
  y <- y[, colSums(y) > 0]
  block <- apply(y, 2, function(one) round(max(which(one > 0)) / sum(one > 0)))
  slow <- function(blocks) {
    vapply(colnames(y), function(item) {
      mean(vapply(blocks(block[item]), slow_blocks, double(1), y = y[, item]))
    }, double(1))
  }
  expect_equal(forecast_adida(y)[1, ], slow(identity), tolerance = 1e-6)
  expect_equal(forecast_imapa(y)[1, ], slow(seq_len), tolerance = 1e-6)
  expect_equal(tidy(fit_demand(y, "adida"))$block, unname(block))
})

test_that("ADIDA has its hand-worked forecast and fitted values", {
  # Blocks of 2 after the first period: 2, 6, 6. The fastest factor, 0.3, wins.
  y <- c(0, 0, 2, 0, 6, 6, 0)
  expect_equal(forecast_adida(y), 4.04 / 2)
  fit <- fit_demand(append(y, NA, 5), "adida")
  expect_equal(c(fitted(fit)), c(NA, NA, NA, 1, 1, 1.6, 1.6, 1.6))
  expect_equal(tidy(update(fit_demand(y[1:3], "adida"), y[4:7]))$rate, 2.02)
})

test_that("odd series are handled as by the other methods", {
  y <- cbind(zero = 0, none = NA, one = c(0, 0, 6))
  expect_equal(forecast_adida(y)[1, ], c(zero = 0, none = NA, one = 2))
  expect_equal(forecast_imapa(y)[1, 1:2], c(zero = 0, none = NA))
  expect_refusal(forecast_adida(c(1, -1)), "negative", "data")
  expect_refusal(forecast_imapa(c(1, -1)), "negative", "data")
})

test_that("the benchmarks are the last period, the mean and zero", {
  y <- c(3, 0, 6, NA)
  expect_equal(sapply(c("naive", "mean", "zero"), rates, x = y), c(
    naive = 6, mean = 3, zero = 0
  ))
  expect_equal(c(fitted(fit_demand(y, "mean"))), c(NA, 3, 1.5, 3))
  expect_equal(c(fitted(fit_demand(y, "naive"))), c(NA, 3, 0, 6))
})
