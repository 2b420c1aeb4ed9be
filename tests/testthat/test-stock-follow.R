# Edits of a plan. Each item sells 10 a month, so a level of 30 covers it.

two <- fit_demand(steady_sales(item = c("A", "B")))
sites <- fit_demand(steady_sales(part = "A", site = c("north", "south")))
bought <- function(plan) sum(tidy(plan, "orders")$order_value)
rationed <- function(cash, ...) {
  quietly(optimise_stock(
    two, 2, 50, 0.95,
    review_period = 1, on_hand = 20, cash = cash, ...
  ))
}

test_that("a corrected stock is planned again within the cash", {
  plan <- rationed(200)
  plan$on_hand <- plan$on_hand + 1
  expect_equal(bought(plan), 200)
})

test_that("a typed order moves no other, and is warned of if over the cash", {
  plan <- rationed(200)
  others <- 200 - plan$order_value[1]
  plan$order_quantity[1] <- 30
  spent <- with_warning(bought(plan), "unreachable", "over the `cash`")
  expect_equal(spent, 1500 + others)
})

test_that("a typed order is warned of if it breaks a pack or a minimum", {
  plan <- steady_plan(
    two$data,
    price = 1, pack_size = 5, supplier = "x", supplier_minimum = 50
  )
  expect_equal(plan$order_quantity, c(25, 25))
  plan$order_quantity[1] <- 20
  expect_equal(
    with_warning(bought(plan), "contradiction", "supplier's minimum"), 45
  )
  plan$order_quantity[1] <- 27
  expect_equal(with_warning(bought(plan), "contradiction", "whole packs"), 52)
})

test_that("a typed level moves no other level of a budget", {
  plan <- quietly(optimise_stock(two, 2, 1, budget = 60, review_period = 1))
  plan$stock_level[1] <- 45
  totals <- with_warning(tidy(plan), "unreachable", "15 over the `budget`")
  expect_equal(totals$stock_value, 75)
})

test_that("a column of the user's own means nothing", {
  plan <- steady_plan(two$data, on_hand = 0, price = 1)
  plan[c("supplied_by", "transferred", "note")] <- list("Acme", 9, "call")
  expect_equal(bought(plan), 60)
  path <- withr::local_tempfile(fileext = ".xlsx")
  write_plan(plan, path)
  expect_equal(read_plan(path)$note, c("call", "call"))
  expect_equal(read_plan(path)$own_supplied_by, c("Acme", "Acme"))
})

test_that("the warehouse's order follows a branch's typed order", {
  plan <- quietly(optimise_network(
    sites, "site", 4, 1, 1, 0.95,
    review_period = 1, on_hand = 0
  ))
  before <- bought(plan)
  plan$order_quantity[1] <- plan$order_quantity[1] + 100
  expect_equal(bought(plan), before + 100)
})

test_that("a transfer follows the giver's corrected stock", {
  plan <- steady_plan(sites$data, on_hand = c(50, 0), price = 4)
  plan <- plan_transfers(plan, "site")
  expect_equal(tidy(plan, "transfers")$quantity, 20)
  plan$on_hand[1] <- 35
  expect_equal(tidy(plan, "transfers")$quantity, 5)
  expect_equal(bought(plan), 4 * 25)
})

test_that("an edit of some rows is planned under the whole request", {
  plan <- rationed(600)[2, ]
  plan$on_hand <- 0
  expect_lte(bought(plan), 600)
  expect_equal(tidy(plan)$items, 1)
})
