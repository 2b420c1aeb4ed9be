# Items that sell 100 a week until their season ends. The first 10 still sell,
# the next 6 have started again, and the last never sold.
ending <- withr::with_seed(1, {
  weeks <- c(rep(12, 10), rep(2:9, 15), 0)
  y <- sapply(weeks, \(last) (1:12 <= last) * rpois(12, 100))
  y[12, 11:16] <- 100
  fit_demand(`colnames<-`(y, seq_along(weeks)), "pooled")
})
dormant <- apply(as.matrix(ending$data), 2, function(y) {
  sum(slow_chances(y, as.list(ending$spec$model))$state[c(1, 33)]) >= 0.8
})
ending_plan <- function(verb = plan_stock, ...) {
  planned(verb, list(
    ending,
    lead_time = 1, review_period = 1, fill_rate = 0.95, price = 2, on_hand = 0
  ), list(...))
}

test_that("an item that has probably stopped selling is not stocked", {
  expect_false(any(dormant[1:16]))
  expect_gt(sum(dormant), 90)
  expect_true(dormant[[131]])
  for (verb in list(plan_stock, optimise_stock)) {
    for (terms in list(
      NULL, list(pack_size = 50), list(lost_sales = TRUE),
      list(order_cost = 20, holding_cost = 0.1), list(count = "demands"),
      list(previous = ending_plan(verb, keep_obsolete = TRUE))
    )) {
      plan <- do.call(ending_plan, c(list(verb), terms))
      expect_equal(plan$rule == "dormant", unname(dormant))
      expect_equal(max(plan$order_quantity[dormant]), 0)
      expect_equal(max(plan$expected_fill_rate[dormant]), 0)
      expect_gt(min(plan$order_quantity[1:10]), 0)
    }
  }
})

test_that("a floor, a customer's order or a new sale stocks it again", {
  at <- which(dormant)[[1]]
  expect_equal(ending_plan(min_level = 7)$order_quantity[at], 7)
  expect_gte(ending_plan(min_fill_rate = 0.5)$expected_fill_rate[at], 0.5)
  expect_gte(ending_plan(keep_obsolete = TRUE)$expected_fill_rate[at], 0.95)
  expect_equal(ending_plan(reserved = 40)$order_quantity[at], 40)
  later <- update(ending, replace(numeric(131), at, 100))
  plan <- suppressWarnings(update(ending_plan(), later))
  expect_gt(plan$stock_level[at], 100)
  expect_equal(plan$change[at], "sells again")
})

test_that("a plan says how many items are dormant, and lists them", {
  # An order is for the week after next.
  rate <- forecast(ending, 2)$forecast[c(FALSE, TRUE)]
  with_warning(
    plan <- plan_stock(ending, 1, fill_rate = 0.95), "dormant",
    paste0(sum(dormant), " items: .*keep_obsolete")
  )
  review <- review_stock(plan, min_value = 0)
  listed <- review$item[review$kind == "dormant"]
  expect_setequal(listed, names(which(dormant[-131])))
  empty <- review_stock(ending_plan(), min_value = 0)
  empty <- empty[empty$kind == "dormant", ]
  y <- as.matrix(ending$data)[, empty$item]
  expect_equal(empty$units, unname(colSums(y) / colSums(y > 0)))
  expect_match(empty$reason, "no stock, which may be why")
  expect_output(
    print(explain_item(plan, names(which(dormant))[1])), "probably stopped"
  )
  left_out <- attr(ending_plan(optimise_stock), "summary")$left_out
  expect_equal(left_out, sum(rate[dormant]) / sum(rate), tolerance = 0.05)
})
