promising <- function(..., x = steady_pair()) {
  quietly(add_customer_orders(x, lines_of(...)))
}

test_that("a customer's order is bought in time, and no sooner", {
  order <- \(due, ...) steady_plan(promising(200, due), 0, ...)$order_quantity
  expect_equal(order("2024-03-31"), c(230, 30))
  expect_equal(order("2024-04-01"), c(30, 30))
  expect_equal(order("2024-03-10", lost_sales = TRUE), c(210, 10))
  expect_gt(order("2024-04-10", lead_time_sd = 0.5)[1], 230)

  plan <- steady_plan(promising(200, "2024-07-10"), 30)
  expect_equal(c(plan$promised, plan$promised_later), c(0, 0, 200, 0))
  ahead <- round(project_stock(plan[1, ], 8)[-(1:2)])
  expect_equal(ahead$order_quantity, c(0, 10, 10, 10, 210, 10, 10, 10))
  expect_equal(ahead$demand - ahead$promised, rep(10, 8))
  expect_equal(ahead$promised[7], 200)
  expect_equal(ahead$shortage, numeric(8))
  expect_match(explain_item(plan, "A")$text, "200 promised", all = FALSE)
})

test_that("a line with no date, or one that is due, is reserved", {
  wanted <- steady_plan(steady_pair(), reserved = c(12, 0))
  found <- steady_plan(promising(c(5, 7), c(NA, "2023-11-01")))
  expect_equal(plain_frame(found), plain_frame(wanted))
  expect_message(
    both <- steady_plan(promising(5, NA), reserved = 1), "Both"
  )
  expect_equal(both$reserved, c(6, 1))
})

test_that("a delivery that is in time for a promise is not ordered again", {
  x <- promising(200, "2024-03-25")
  plan <- function(due, ...) {
    steady_plan(quietly(add_open_orders(x, lines_of(200, due))), 30, ...)
  }
  expect_equal(plan("2024-03-20")$order_quantity, c(0, 0))
  expect_equal(review_orders(plan("2024-03-20"))$action, "keep")
  expect_equal(plan("2024-04-20")$order_quantity, c(200, 0))
  expect_equal(review_orders(plan("2024-04-20"))$action, "bring forward")
})

test_that("a promise that fails is reviewed, and stock for one is no excess", {
  review <- review_stock(steady_plan(promising(200, "2024-01-20"), 50))
  expect_match(review$reason, "150 of the 200 .* 2024-01-20", all = FALSE)
  far <- steady_plan(promising(900, "2024-12-01"), c(930, 30), price = 1)
  expect_equal(nrow(review_stock(far)), 0)
  expect_equal(tidy(far, "stock")$units, c(60, 900, 0, 0))
})

test_that("a warehouse buys for a branch's promise, and no surplus is moved", {
  x <- steady_sales(part = "P", site = c("a", "b"))
  project <- data.frame(part = "P", site = "a", qty = 200, due = "2024-07-10")
  fit <- fit_demand(quietly(add_customer_orders(x, project)))
  network <- function(on_hand) {
    quietly(optimise_network(fit, "site", 2, 1, 1, 0.99,
      review_period = 1, on_hand = on_hand, transfer_cost = 0
    ))
  }
  ahead <- quietly(project_stock(network(60), 8, nsim = 4))
  central <- ahead[ahead$site == "central", ]
  expect_equal(which(central$order_quantity > 200), 4)
  expect_equal(ahead$shortage[ahead$site == "a"][7], 0)
  moved <- tidy(network(c(220, 0)), "transfers")
  expect_false("a" %in% moved$from)
})

test_that("customers' orders follow their items, and go stale", {
  x <- promising(200, "2024-01-10", "B")
  expect_equal(steady_plan(x[, "B"], 0)$order_quantity, 230)
  new <- quietly(replace_items(x, data.frame(old = "B", new = "A")))
  expect_equal(steady_plan(new, 0)$order_quantity, 260)
  fit <- update(fit_demand(x), january())
  expect_warning(
    plan_stock(fit, 2, on_hand = 0), "add_customer_orders",
    class = "lumpy_warning_stale"
  )
})
