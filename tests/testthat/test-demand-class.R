test_that("rows are summed, and absent periods are zeros up to the last", {
  sales <- data.frame(
    part = c("b", "a", "b", "a"), qty = c(1, 2, 3, 4),
    day = as.Date(c("2024-01-05", "2024-02-29", "2024-01-20", "2024-04-30"))
  )
  expected <- cbind(b = c(4, 0, 0, 0), a = c(0, 2, 0, 4))
  rownames(expected) <- format(months_from("2024-01-01", 4))
  x <- suppressMessages(as_demand(sales, "part", "day", "qty", "month"))
  expect_equal(as.matrix(x), expected)
  expect_equal(as.matrix(as_demand(expected)), expected)
})

test_that("returns are netted, then floored with one warning", {
  sales <- data.frame(
    item = "a", period = c(1, 1, 2, 3, 4, 4, 4),
    quantity = c(5, -2, -1, -4, 0.1, 0.2, -0.3)
  )
  expect_warning(
    x <- suppressMessages(as_demand(sales, "item", "period", "quantity")),
    "in 2 periods",
    class = "lumpy_warning_returns"
  )
  expect_identical(c(as.matrix(x)), c(3, 0, 0, 0))
  expect_warning(x <- as_demand(c(0, 3, -1)), "-1 in period 3")
  expect_equal(c(as.matrix(x)), c(0, 3, 0))
})

test_that("a matrix needs finite values and distinct names", {
  expect_refusal(as_demand(cbind(a = 1, b = -Inf)), '"b" has -Inf', "data")
  expect_refusal(as_demand(cbind(a = 1, a = 2)), "more than once", "data")
  expect_equal(colnames(as_demand(cbind(a = 1, 2))), c("a", "2"))
  skipping <- matrix(1:3, dimnames = list(c("2024-01", "2024-02", "2024-05")))
  expect_refusal(as_demand(skipping), "not consecutive")
})

test_that("a catalogue subsets, prints and becomes a long frame", {
  x <- as_demand(ts(cbind(a = 1:3, b = 4:6), start = 2024, frequency = 12))
  expect_equal(dim(x), c(3, 2))
  expect_equal(as.data.frame(x[2:3, "b"]), data.frame(
    item = "b", period = months_from("2024-02-01", 2), quantity = c(5, 6)
  ))
  expect_equal(c(as.matrix(x[as.Date("2024-03-09"), ])), c(3, 6))
  expect_equal(x["a"], x[, -2])
  expect_refusal(x[c(1, 3), ], "consecutive")
  expect_refusal(x[, "c"], "items that exist")
  expect_output(print(x), "2 items over 3 months, 2024-01 to 2024-03")
})

test_that("summaries and is.na() look at the demand", {
  x <- as_demand(cbind(a = c(0, 3, NA), b = 1))
  expect_equal(as.list(summary(x)[1, -1]), list(
    periods = 2L, demands = 1L, total = 3, mean = 1.5
  ))
  expect_equal(which(is.na(x)), 3)
  expect_match(toString(summary(fit_demand(x, "mean"))), "Max.   :1.5")
})
