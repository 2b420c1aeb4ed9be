# Each site sells 10 a period, so its level is 30.
sites <- fit_demand(at_sites(matrix(10, 24, 3), 3))
monthly <- function(on_hand, ..., fit = sites) {
  plan_stock(fit, 2, review_period = 1, on_hand = on_hand, price = 10, ...)
}
moved <- function(..., cost = 0) {
  plan_transfers(monthly(...), "site", transfer_cost = cost)
}

test_that("the neediest is served first, from what its owner does not need", {
  plan <- moved(c(70, 12, -3), reserved = c(4, 0, 0))
  expect_equal(attr(plan, "transfers"), tibble::tibble(
    part = "p1", from = "s1", to = c("s3", "s2"), quantity = c(33, 3),
    value = c(330, 30)
  ))
  expect_equal(plan$order_quantity, c(0, 15, 0))
  expect_equal(plan$order_value, c(0, 150, 0))
  expect_match(why(plan, 2), "12 on hand, 3 from other locations .* order 15")
  expect_false(any(c("edited", "shortage") %in% review_stock(plan[-2, ])$kind))
  expect_equal(plan_transfers(plan, "site"), plan)
  # What is only on order cannot be given.
  expect_equal(
    moved(c(30, 0, 0), on_order = c(99, 0, 0))$transferred, c(0, 0, 0)
  )
})

test_that("nothing moves that saves less than it costs", {
  expect_equal(moved(c(99, 25, 24), cost = 55)$transferred, c(-6, 0, 6))
  expect_equal(moved(c(40, 0, 30), min_order = 50)$transferred, c(0, 0, 0))
  expect_equal(moved(c(40, 0, 30), pack_size = 12)$order_quantity, c(0, 24, 0))
})

test_that("a supplier's minimum and the cash still hold", {
  plan <- moved(c(50, 0, 30), supplier = "x", supplier_minimum = 250)
  expect_equal(plan$transferred, c(-20, 20, 0))
  expect_equal(sum(plan$order_value), 250)
  short <- quietly(optimise_stock(
    sites, 2, 10, 0.99,
    review_period = 1, on_hand = c(65, 20, 20), cash = 50
  ))
  after <- plan_transfers(short, "site")
  expect_lte(sum(after$order_value), 50)
  expect_equal(sum(after$put_off), 0)
})

test_that("transfers conserve units, and never raise a purchase", {
  for (seed in 1:25) {
    withr::local_seed(seed)
    y <- random_catalogue(20, 24, seed) * sample(c(1, 0.37), 1)
    plan <- monthly(
      rpois(20, 12) * rbinom(20, 3, 0.4) - 2,
      fit = fit_demand(at_sites(y, 5)), lost_sales = seed %% 3 == 0,
      pack_size = sample(c(0, 4), 20, TRUE),
      min_order = sample(c(0, 9), 20, TRUE)
    )
    after <- plan_transfers(plan, "site", transfer_cost = sample(c(0, 30), 1))
    lines <- attr(after, "transfers")
    sums <- function(site) {
      items <- paste(lines$part, "/", site)
      sapply(plan$item, \(item) sum(lines$quantity[items == item]))
    }
    expect_equal(after$transferred, unname(sums(lines$to) - sums(lines$from)))
    expect_equal(c(rowsum(after$transferred, plan$part)), numeric(4))
    left <- plan$on_hand + after$transferred
    expect_true(all((left >= plan$stock_level - 1e-9)[after$transferred < 0]))
    expect_equal(
      after$order_quantity < plan$order_quantity, after$transferred > 0
    )
    expect_true(
      all(after$order_quantity == 0 | after$order_quantity >= plan$min_order)
    )
  }
})

test_that("the workbook lists them, and what is lacking is named", {
  path <- withr::local_tempfile(fileext = ".xlsx")
  write_plan(moved(c(50, 0, 30)), path)
  expect_equal(readxl::read_xlsx(path, "Transfers")$Quantity, 20)
  expect_equal(readxl::read_xlsx(path, "Orders")$`Order quantity`, 10)
  expect_refusal(plan_transfers(monthly(0), "depot"), "`location`.*keys")
  expect_refusal(plan_transfers(plan_stock(sites, 2), "site"), "`on_hand`")
})

test_that("transfers leave the reasons why levels changed", {
  sales <- expand.grid(part = "seal", site = c("N", "S"), period = 1:12)
  fit <- quietly(fit_demand(cbind(sales, quantity = 10)))
  before <- plan_stock(fit, 1, on_hand = c(50, 0))
  plan <- plan_stock(fit, 3, on_hand = c(50, 0), previous = before)
  expect_equal(plan_transfers(plan, "site")$change, rep("lead time", 2))
})

test_that("a site keeps what it will sell before its demand ends", {
  x <- steady_sales(part = "A", site = c("north", "south"))
  ends <- as.Date(c("2024-02-29", NA))
  plan <- steady_plan(x, on_hand = c(26, 0), end_date = ends)
  expect_equal(plan_transfers(plan, "site")$transferred, c(-6, 6))
})
