test_that("a misspelt item's value does not go to all items", {
  fit <- fit_with(price = 1:2)
  error <- expect_refusal(plan_stock(fit, c(zz = 5)), 'no item "zz"')
  expect_match(conditionMessage(error), "add_item_data")
  expect_no_match(conditionMessage(error), "position")
  expect_refusal(plan_stock(fit, 1, on_hand = c(A = 5)), 'no item "A"')
  expect_refusal(plan_stock(fit, c("lead pipe" = 5)), "no item")
  expect_refusal(plan_stock(fit, c(a = 1, a = 2, b = 3)), '"a" twice')
  expect_refusal(fit_demand(fit$data, alpha = c(zz = 0.2)), 'no item "zz"')
  expect_refusal(plan_stock(fit_demand(matrix(1, 4, 2)), c("3" = 1)), "no item")
})

test_that("a name that is clearly no item's is ignored", {
  fit <- fit_with(price = 1:2)
  for (two in list(
    c(lead_time = 2), c(leadTime = 2), quantile(1:3, 0.5), c(Median = 2)
  )) {
    expect_equal(planned_times(fit, two), c(2, 2))
  }
  named <- cbind(a = worked, b = worked)
  expect_equal(rates(named, alpha = c(alpha = 0.3)), rates(named, alpha = 0.3))
  y <- unname(named)
  expect_equal(rates(y, alpha = c(fast = 0.3)), rates(y, alpha = 0.3))
})

test_that("a column of stock on order is not left out in silence", {
  for (name in c("on order", "Open PO", "QtyOnOrder", "in_transit")) {
    fit <- fit_with(stock = 5, !!name := 8)
    order <- function(...) {
      plan_stock(fit, 2, on_hand = "stock", ...)$order_quantity
    }
    expect_warning(order(), name, class = "lumpy_warning_unused")
    expect_equal(expect_silent(order(on_order = name)), 7)
    expect_equal(expect_silent(order(on_order = 0)), 15)
    expect_silent(plan_stock(fit, 2))
  }
  others <- fit_with(reorder = 4, `min order` = 2, on_order = 0)
  expect_silent(plan_stock(others, 2, on_hand = 1))
})

test_that("one item's bad target stops no other", {
  for (bad in list(1, 0, 95, "high", NA)) {
    fit <- fit_with(target = c(0.9, bad))
    plan <- with_unknown(plan_stock(fit, 2, "target"), '1 item, such as "b"')
    expect_equal(plan$stock_level, c(20, NA))
  }
})

test_that("percentages are refused, unless they have their sign", {
  fit <- fit_with(bare = c(95, 90), signed = c("95%", "50 %"))
  expect_refusal(plan_stock(fit, 2, fill_rate = "bare"), "percentages")
  expect_equal(
    plain_frame(plan_stock(fit, 2, fill_rate = "signed")),
    plain_frame(plan_stock(fit, 2, fill_rate = c(0.95, 0.5)))
  )
  expect_equal(item_targets("signed", "fill_rate", fit$data), c(0.95, 0.5))
})
