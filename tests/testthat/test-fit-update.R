test_that("update() equals one fit from the same start", {
  y <- random_catalogue(40, 30, missing = 0.05)
  for (method in smoothers) {
    for (init in starts[-1]) {
      early <- fit_demand(y[1:4, ], method, init = init)
      late <- update(update(early, y[5:29, ]), y[30, ])
      whole <- fit_demand(y, method, init = init)
      expect_equal(tidy(late), tidy(whole))
      expect_equal(fitted(late), fitted(whole))
    }
  }
  fit <- fit_demand(c(0, 2, 0), "croston", init = "first")
  expect_equal(forecast(update(fit, c(0, 4)))$forecast, 2.2 / 2.1)
})

test_that("an average start is kept, not taken again", {
  fit <- update(fit_demand(worked[1:6]), worked[7:11])
  slow <- slow_path(worked, "hes", 0.1, 0.1, c(size = 5.5, interval = 3))
  expect_equal(c(fitted(fit), tidy(fit)$rate), c(slow))
})

test_that("an item with no demand starts at its first one", {
  fit <- update(fit_demand(c(0, 0)), c(0, 8, 0))
  expect_equal(c(fitted(fit)), c(0, 0, 0, 0, 2))
  expect_equal(tidy(fit)$rate, 8 / 4.05)
})

monthly <- ts(cbind(a = c(2, 2), b = c(4, 4)), start = 2024, frequency = 12)
sales <- function(item, date, quantity) {
  data.frame(item = item, period = as.Date(date), quantity = quantity)
}

test_that("a table may leave items out and bring new ones", {
  fit <- fit_demand(monthly, "ses", alpha = c(0.5, 0.25))
  more <- sales(c("c", "b"), "2024-03-15", c(7, 8))
  expect_message(state <- tidy(update(fit, more)), "1 new item")
  expect_equal(state$item, c("a", "b", "c"))
  expect_equal(state$rate, c(1, 5, 7 * 0.375))
  expect_equal(state$alpha, c(0.5, 0.25, 0.375))
})

test_that("a matrix is matched by name and must be complete", {
  fit <- fit_demand(monthly, "ses", alpha = 1)
  expect_equal(tidy(update(fit, cbind(b = 1, a = 9)))$rate, c(9, 1))
  expect_refusal(update(fit, cbind(a = 9)), '"b" is not there', "data")
  expect_refusal(update(fit, 1:3), "a column per item", "data")
})

test_that("gaps are reported, and other periods refused", {
  fit <- fit_demand(monthly, "ses", alpha = 0.5)
  expect_refusal(update(fit, sales("a", "2023-02-01", 1)), "ends in 2024-02")
  expect_warning(
    late <- update(fit, sales("a", "2024-04-01", 3)), "skips 1 month",
    class = "lumpy_warning_gap"
  )
  expect_equal(tidy(late)$rate, c(2, 1))
  quarters <- ts(monthly, start = c(2024, 2), frequency = 4)
  expect_refusal(update(fit, quarters), "same kind of period")
})

test_that("a whole series is never taken for its own future", {
  early <- fit_demand(window(ts(worked), end = 8))
  expect_equal(accuracy(early, ts(worked)), accuracy(early, worked[9:11]))
  expect_equal(demand_after(early, ts(worked)), worked)
  x <- as_demand(worked)
  expect_equal(demand_after(fit_demand(x[1:4, ]), x), worked)

  weekly <- function(start) ts(worked, c(2000, start), frequency = 52)
  fit <- fit_demand(weekly(1))
  expect_equal(nrow(update(fit, weekly(12))$data), 22)
  expect_equal(demand_after(fit, weekly(5)), c(worked[1:4], worked))
  expect_warning(update(fit, weekly(14)), "skips 2")
})

test_that("new rows bring new stock, whatever the order of their keys", {
  fit <- fit_demand(read_lines(c(
    "sku,store,date,qty,on hand", "a,N,2024-01,2,4", "b,N,2024-02,2,7"
  )))
  more <- read_lines(c("store,sku,date,qty,on hand", "N,a,2024-03,2,0"))
  expect_equal(item_data(update(fit, more)$data)$`on hand`, c(0, 7))
})
