advice <- function(on_hand, quantity, due, ..., min_value = NULL) {
  x <- quietly(add_open_orders(steady_pair(), lines_of(quantity, due)))
  review_orders(steady_plan(x, on_hand, price = 5, ...), min_value = min_value)
}

expect_advice <- function(found, action, due, quantity, value) {
  expect_equal(
    as.list(found[c("action", "new_due", "new_quantity", "value")]),
    list(
      action = action, new_due = as.Date(due), new_quantity = quantity,
      value = value
    )
  )
}

test_that("each action has its date, quantity and money", {
  expect_advice(advice(20, 10, "2024-03-01"), "keep", "2024-03-01", 10, 0)
  expect_advice(advice(20, 10, "2023-11-01"), "chase", "2023-11-01", 10, 50)
  expect_advice(advice(120, 10, "2024-02-01"), "put back", "2025-01-01", 10, 50)
  expect_advice(advice(500, 10, "2024-02-01"), "cancel", NA, 0, 50)
  # The level and two years' demand are 270.
  expect_advice(
    advice(20, 900, "2024-03-01", pack_size = 100), "reduce", "2024-03-01", 300,
    3000
  )
  soon <- advice(5, 25, "2024-03-01")
  expect_equal(soon$action, "bring forward")
  expect_true(soon$new_due %in% (as.Date("2024-01-14") + 0:5))
  # It would last until May, but the plan would order in February.
  expect_advice(
    advice(39, 10, "2024-06-01"), "bring forward", "2024-04-01", 10, 50
  )
})

test_that("lines are judged in the order of their dates, and keep their own", {
  due <- c("2024-03-01", "2024-02-01")
  found <- advice(20, c(400, 250), due, supplier = "x")
  expect_equal(found$order, c("PO1", "PO2"))
  expect_equal(found$supplier, c("x", "x"))
  expect_equal(found$action, c("cancel", "keep"))
})

test_that("small moves and sums are left out", {
  expect_equal(advice(30, 10, "2024-03-01")$action, "keep")
  expect_equal(advice(20, 280, "2024-03-01")$action, "keep")
  expect_equal(advice(500, 10, "2024-02-01", min_value = 51)$action, "keep")
})

test_that("an item that ends keeps only what it can sell", {
  end <- as.Date("2024-01-31")
  expect_advice(
    advice(0, 50, "2024-01-01", end_date = end), "reduce", "2024-01-01", 10, 200
  )
  expect_equal(advice(0, 50, "2024-02-10", end_date = end)$action, "cancel")
  expect_equal(advice(-4, 50, "2024-01-01", max_level = 0)$new_quantity, 4)
})

test_that("no line vanishes", {
  lines <- data.frame(
    item = c("A", "Z", "B", "B"), order = 1:4, action = "x",
    quantity = c(10, 7, 10, 900),
    due = c("2024-03-01", "2024-03-01", "soon", NA)
  )
  x <- suppressWarnings(quietly(add_open_orders(steady_pair(), lines)))
  plan <- steady_plan(x, 20)
  found <- with_warning(review_orders(plan), "undated") |>
    with_warning("unmatched", "Z")
  expect_equal(found$order, c(1, 3, 4, 2))
  expect_equal(found$new_quantity, c(10, 10, 240, 7))
  expect_equal(found$own_action, rep("x", 4))
  expect_equal(nrow(review_orders(plan[1, ])), 1)
})

test_that("what is on order as numbers is reviewed too", {
  plan <- \(...) steady_plan(steady_pair(), 20, ...)
  expect_equal(review_orders(plan(on_order = c(0, 900)))$new_quantity, 250)
  expect_equal(nrow(review_orders(plan())), 0)
  late <- review_orders(plan(on_order = cbind(0, 0, 0, 0, c(10, 0))))
  expect_equal(late$due, as.Date("2024-05-01"))
})

test_that("a warehouse that is meant to run empty is not told to hurry", {
  sales <- steady_sales(part = "A", site = c("north", "south"))
  sites <- c("north", "south", "central")
  held <- data.frame(part = "A", site = sites, held = 0)
  due <- c("2024-02-01", "2024-03-01")
  x <- quietly(add_item_data(sales, held, add_new = TRUE))
  lines <- data.frame(part = "A", site = "central", quantity = 20, due)
  x <- quietly(add_open_orders(x, lines))
  plan <- quietly(optimise_network(
    fit_demand(x), "site", 2, 0.25, 5, 0.95,
    review_period = 1, on_hand = c(30, 30, 0), max_level = c(NA, NA, 40)
  ))
  expect_equal(review_orders(plan)$action, c("keep", "keep"))
})
