# Both items need 30, and have 5.
sales <- steady_sales(item = c("A", "B"))
with_lines <- function(lines, ..., x = sales) {
  quietly(add_open_orders(x, file_of(lines), ...))
}
ordered <- function(...) steady_plan(with_lines(...))$order_quantity

test_that("every line is an order, and no line means none", {
  expect_equal(
    ordered(c("item,PO,Outstanding Quantity", "A,P1,10", "A,P1,10", "B,P3,4")),
    c(5, 21)
  )
  expect_equal(ordered(c("item,Open Qty", "A,-5", "A,8", "Total,3")), c(17, 25))
  expect_equal(ordered("item,Open Qty"), c(25, 25))
  expect_equal(ordered(c("item,qty", "A,4"), filter = qty > 9), c(25, 25))
  x <- with_lines(c("item,qty", "A,4"))
  expect_equal(ordered(c("item,qty", "B,3"), x = x), c(25, 22))
  expect_equal(steady_plan(x, on_order = 0)$order_quantity, c(25, 25))
  expect_output(print(x), "On order: 4 in 1 line")
})

test_that("what is open is found in each ERP's columns", {
  for (lines in list(
    c(
      "Document No.,Type,No.,Quantity,Outstanding Quantity,Direct Unit Cost",
      "106001,Item,A,20,12,3.5", "106001,Item,B,9,0,1.25"
    ),
    c(
      "Order Reference,Product,Quantity,Received Qty,Unit Price",
      "P00011,[A] Anchor,20,8,3.5", "P00012,[B] Bolt,9,10,1.25"
    ),
    c(
      "Purchasing Document,Item,Material,Still to be delivered (qty)",
      "4500000001,10,A,7", "4500000001,20,A,5"
    ),
    c("Product,Quantity,Received Qty,Billed Qty", "A,20,8,8", "B,3,3,0"),
    c("Item,Quantity,Deliver remainder", "A,20,12"),
    c("Item,Quantity,Days remaining,Pending approval", "A,12,30,N"),
    c("MATNR,MENGE,WEMNG", "A,20,8"),
    c("Tilaus;Tuote;M\u00e4\u00e4r\u00e4;Hinta", "T-1;A;12;3,50")
  )) {
    expect_equal(guessing(ordered(lines)), c(13, 25))
  }
  for (header in c("item,Tilattu,Saapunut", "item,Qty,Saapunut")) {
    path <- file_of(header, "A,20,8", "A,1,0")
    x <- following_advice(add_open_orders(sales, path), "has been received")
    expect_equal(steady_plan(x)$on_order, c(13, 0))
  }
  two <- c("item,Tilattu,Saapunut", "A,20,8")
  expect_equal(ordered(two, quantity = c(Tilattu, Saapunut)), c(13, 25))
})

test_that("an order covers only the demand after it is due", {
  plan <- function(due, ...) {
    steady_plan(with_lines(c("item,Open Qty,Due", paste0("A,20,", due))), ...)
  }
  counted <- function(due) plan(due)$on_order[1]
  # The lead time ends with February, and the cycle with March.
  dates <- c("", "2024-01-01", "2024-02-29", "2024-03-16", "2024-04-01")
  expect_equal(unname(vapply(dates, counted, 0)), c(20, 20, 20, 5, 0))
  late <- plan("2024-11-01")
  expect_equal(c(late$order_quantity[1], late$due_later[1]), c(25, 20))
  expect_true("late" %in% review_stock(late)$kind)
  # Two late lines share the demand that follows the earlier.
  expect_equal(counted(c("2024-03-16", "2024-03-25")), 5)
  x <- with_lines(
    c("item,Order date,Delivery date,qty", "A,2023-01-01,2025-01-01,9")
  )
  expect_equal(steady_plan(x)$on_order, c(0, 0))
  best <- quietly(optimise_stock(fit_demand(x), 2, 1, 0.9, on_hand = 0))
  expect_equal(best$due_later, c(9, 0))
})

test_that("an overdue order is counted, and reviewed however small", {
  x <- with_lines(c("item,qty,due", "A,1,2021-01-01", "A,3,2024-01-01"))
  plan <- steady_plan(x, price = c(0.01, 1000))
  expect_equal(c(plan$on_order, plan$overdue), c(4, 0, 1, 0))
  review <- review_stock(plan)
  expect_equal(review$item[review$kind == "overdue"], "A")
})

test_that("a line that cannot be used is named, and stops no other item", {
  lines <- c("item,qty,due", "A,4,", "GONE,7,", ",2,")
  warning <- expect_warning(
    with_lines(lines), class = "lumpy_warning_unmatched"
  )
  expect_equal(as.list(warning$rows), list(
    place = c("Line 3", "Line 4"), item = c("GONE", "")
  ))
  for (cell in c("#REF!", "", "some")) {
    lines <- c("item,qty", "A,4", "B,1", paste0("B,", cell))
    x <- with_warning(with_lines(lines), "unreadable", "Line 4")
    expect_equal(with_unknown(steady_plan(x), 1)$order_quantity, c(21, NA))
  }
  lines <- c("item,qty,due", "A,4,soon", "B,1,2025-01-01")
  x <- with_warning(with_lines(lines), "unreadable", '"soon"')
  expect_equal(steady_plan(x)$on_order, c(4, 0))
})

test_that("closed lines, boxes and a lacking key are not passed over", {
  path <- file_of("item,Status,qty", "A,Open,4", "A,Cancelled,9", "B,Closed,2")
  x <- following_advice(add_open_orders(sales, path), '"Cancelled": 1 row')
  expect_equal(steady_plan(x)$on_order, c(4, 0))
  for (lines in list(
    c("No.,Document Type,qty", "A,Order,4", "A,Return Order,7", "B,Quote,9"),
    c("MATNR,ELIKZ,LOEKZ,MENGE", "A,,,4", "A,X,,7", "B,,L,9")
  )) {
    path <- file_of(lines)
    x <- following_advice(add_open_orders(sales, path), "may not be open")
    expect_equal(steady_plan(x)$on_order, c(4, 0))
  }
  boxes <- c("item,qty,UoM", "A,2,Box", "B,2,EA")
  with_warning(with_lines(boxes), "unit", 'Line 2 has "Box"')
  expect_equal(ordered(boxes, unit_sizes = c(box = 6)), c(13, 23))
  stores <- steady_sales(item = "A", store = c("N", "S"))
  expect_refusal(
    with_lines(c("item,qty", "A,4"), x = stores), '"store"', "data"
  )
  expect_equal(ordered(c("item,site,qty", "A,S,4"), x = stores), c(25, 21))
})

test_that("orders follow their items, and are said to have aged", {
  fit <- quietly(
    add_open_orders(fit_demand(sales), data.frame(item = "A", n = 4))
  )
  expect_equal(steady_plan(fit$data[, 2:1])$on_order, c(0, 4))
  expect_equal(steady_plan(replace_items(fit$data, "A", "B"))$on_order, 4)
  later <- update(fit, c(A = 10, B = 10))
  plan <- with_warning(steady_plan(later$data), "stale", "1 month ago")
  expect_equal(plan$on_order, c(4, 0))
  fit$data$orders$lines$item <- 3L
  expect_refusal(forecast(fit), "its orders", "format")
})

test_that("dates on the columns of `on_order` are believed", {
  due <- cbind("2024-01-01" = c(0, 7), "2024-09-01" = c(30, 0))
  expect_equal(steady_plan(sales, on_order = due)$order_quantity, c(25, 18))
})

test_that("the day of ordering is not the day that a line is due", {
  due <- function(...) {
    format(as_date(guessing(with_lines(c(...)))$orders$lines$due))
  }
  expect_equal(
    due("item,qty,Tilaus,Toimitus", "A,4,2023-11-15,2024-08-01"), "2024-08-01"
  )
  expect_equal(due("item,qty,BEDAT", "A,4,20231115"), NA_character_)
  expect_equal(due("item,qty,Due", "A,4,1900-01-01"), NA_character_)
})
