two <- fit_with(price = c(2, 50))
monthly <- function(fit, ...) plan_stock(fit, 2, review_period = 1, ...)
poisson <- fit_of_chances(dpois(0:40, 3))
# To within the noise of the paths, which for a steady item is small.
expect_about <- function(found, expected, within = 0.5) {
  expect_lt(max(abs(found - expected)), within)
}

test_that("for Poisson demand it agrees with the exact answer", {
  plan <- monthly(poisson, 0.9, on_hand = 5, on_order = cbind(0, 4))
  expect_equal(plan$stock_level, 13)
  ahead <- project_stock(plan, 6, nsim = 40000)
  # What has come by each period's end, less the demand that is not yet
  # replaced.
  stock <- c(5, 9, 13, 13, 13, 13)
  mean_of <- function(periods, f) {
    mapply(\(s, n) sum(dpois(0:99, 3 * n) * f(s - 0:99)), stock, periods)
  }
  periods <- c(1, 2, 3, 3, 3, 3)
  owed <- mean_of(periods, \(net) pmax(0, -net))
  expect_about(ahead$demand, 3, 0.06)
  expect_about(ahead$order_quantity, c(4, 3, 3, 3, 3, 3), 0.06)
  expect_about(ahead$arrivals, c(0, 4, 4, 3, 3, 3), 0.06)
  expect_about(ahead$on_hand, mean_of(periods, \(net) pmax(0, net)), 0.08)
  expect_about(ahead$backorders, owed, 0.02)
  expect_about(
    ahead$shortage, owed - mean_of(periods - 1, \(x) pmax(0, -x)), 0.02
  )
  expect_about(ahead$chance_out, mean_of(periods, \(net) net < 0), 0.01)
  expect_equal(ahead$on_hand_high[4], 13 - qpois(0.1, 9))
})

test_that("units are conserved, and in the long run purchases equal sales", {
  fit <- fit_demand(random_catalogue(6, 48), "pooled")
  for (lost in c(FALSE, TRUE)) {
    plan <- plan_stock(
      fit, 1.5, 0.8,
      review_period = 2, lead_time_sd = 0.5, on_hand = 7, reserved = 2,
      pack_size = 3, holding_cost = 1, order_cost = c(0, 0, 0, 20, 20, 20),
      lost_sales = lost
    )
    ahead <- project_stock(plan, 200, nsim = 40)
    sold <- ahead$demand - lost * ahead$shortage
    expect_equal(
      ahead$on_hand - ahead$backorders,
      5 + ave(ahead$arrivals - sold, ahead$item, FUN = cumsum)
    )
    expect_equal(sum(ahead$order_quantity), sum(sold), tolerance = 0.03)
  }
})

test_that("the first orders are the plan's own, edits and cash included", {
  plan <- quietly(optimise_stock(
    two, 2, "price", 0.99,
    review_period = 1, on_hand = 20, cash = 20
  ))
  ahead <- project_stock(plan, 3)
  # What was put off is ordered next time.
  second <- plan$stock_level - c(20, 10)
  expect_about(ahead$order_quantity, c(10, second[1], 10, 0, second[2], 10))
  expect_equal(
    ahead$order_value, ahead$order_quantity * rep(c(2, 50), each = 3)
  )
  plan$stock_level[1] <- 80
  expect_about(project_stock(plan[1, ], 3)$order_quantity, c(10, 60, 10))
})

test_that("orders come before a known event, and stop before the end", {
  offer <- 1:54 %in% c(5, 12, 20, 26, 33, 41, 53)
  x <- add_events(dated(matrix(10 + 30 * offer[1:48], 48, 8)), offer = offer)
  plan <- monthly(fit_demand(x, "mean"), 0.5, on_hand = 30)
  ahead <- project_stock(plan[1, ], 6)
  expect_about(ahead$demand, c(10, 10, 10, 10, 40, 10), 1.5)
  expect_about(ahead$order_quantity, c(0, 10, 40, 10, 10, 10), 1.5)

  ending <- monthly(two, 0.5, on_hand = 30, end_date = c("2026-04", NA))
  ahead <- project_stock(ending, 6)
  expect_about(ahead$demand, rep(c(10, 0, 10), c(4, 2, 6)))
  expect_about(ahead$order_quantity[1:6], c(0, 10, 0, 0, 0, 0))
})

test_that("it is the same for any threads and any order of items", {
  y <- random_catalogue(60, 30)
  run <- function(y, threads) {
    plan <- monthly(fit_demand(y), on_hand = 3, lead_time_sd = 0.4)
    ahead <- project_stock(plan, 4, nsim = 300, threads = threads)
    ahead[order(ahead$item), ]
  }
  expect_identical(run(y[, 60:1], 2), run(y, 1))
})

test_that("an item without a plan is unknown, and no stock is an error", {
  plan <- suppressWarnings(monthly(two, on_hand = c(NA, 30)))
  expect_equal(
    is.na(project_stock(plan, 2)$on_hand), rep(c(TRUE, FALSE), each = 2)
  )
  expect_refusal(project_stock(monthly(two), 2), "`on_hand`")
  saved <- readRDS(test_path("fixtures", "plans-1.rds"))$plans$packed
  expect_equal(project_stock(saved, 1)$order_quantity, saved$order_quantity)
})

test_that("it is drawn, and its purchases go into the workbook", {
  plan <- monthly(two, on_hand = 50, price = "price", supplier = c("z", "y"))
  ahead <- project_stock(plan, 5)
  expect_drawn(autoplot(ahead))
  expect_drawn(autoplot(ahead, "b"))
  bars <- drawn(autoplot(ahead), "GeomCol")
  expect_about(bars[[2]]$y, 52 * c(40, 30, 20, 10, 0), 25)

  path <- withr::local_tempfile(fileext = ".xlsx")
  write_plan(plan, path, projection = ahead)
  sheet <- tail(readxl::read_xlsx(path, "Purchases"), 4)
  expect_equal(sheet$Month, rep(c("2026-04", "2026-05"), each = 2))
  expect_equal(sheet$Supplier, c("y", "z", "y", "z"))
  expect_equal(sheet$`Order value`, c(500, 20, 500, 20), tolerance = 0.03)
})

test_that("the review names what will run out before an open order comes", {
  plan <- plan_stock(
    two, 4,
    review_period = 1, on_hand = c(15, 35),
    on_order = matrix(c(0, 0, 0, 60), 2, 4, TRUE)
  )
  review <- review_stock(plan)
  expect_equal(review$item[review$kind == "shortage"], "a")
})
