# The stock on hand, from the order that brings it up to a level of 2,000.
on_hand_from <- function(column) {
  fit <- fit_with(stock = column, period = "day")
  plan <- plan_stock(fit, 200, on_hand = "stock")
  plan$stock_level - plan$order_quantity
}

test_that("text and factors are read as the numbers that they show", {
  expect_equal(on_hand_from(factor(c("30", "7"))), c(30, 7))
  expect_equal(on_hand_from(c("1,200", "2.5", " 3 ")), c(1200, 2.5, 3))
  expect_equal(on_hand_from(c("1.200", "2,5")), c(1200, 2.5))
  expect_equal(on_hand_from(c("(4)", "4-", "1e2")), c(-4, -4, 100))
  odd <- with_unknown(on_hand_from(c("5", "2 boxes", "", "0x10")), "3 items")
  expect_equal(odd, c(5, NA, NA, NA))
})

test_that("a guess at the decimal mark is pointed out", {
  expect_warning(stock <- on_hand_from(c("1,200", "5")), "read as 1200")
  expect_equal(stock, c(1200, 5))
})

test_that("a column with no usable value is an error that says why", {
  refused <- function(column, why) {
    expect_refusal(on_hand_from(column), paste0("`on_hand`.*", why), "data")
  }
  refused(c(TRUE, FALSE), "TRUE")
  refused(c(NA, NA), "empty")
  refused(c(NA_real_, NA), "empty")
  refused(c("", "yes"), "yes")
  refused(as.Date("2024-01-01"), "2024-01-01")
  expect_refusal(plan_stock(fit_with(lt = c(-1, 999)), "lt"), "-1", "data")
})
