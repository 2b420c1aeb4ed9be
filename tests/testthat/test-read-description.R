described <- function(expr) {
  table <- NULL
  keep <- function(condition) table <<- condition$table %||% table
  try_lumpy(quietly(withCallingHandlers(expr, message = keep, error = keep)))
  table
}

terms_of <- function(...) {
  x <- cbind(a = 1:2, b = 1:2)
  data <- data.frame(Part = c("a", "b"), ..., check.names = FALSE)
  table <- described(add_item_data(x, data))
  lapply(table$terms, \(j) colnames(table$head)[j])
}

test_that("the message and an error say how the table was understood", {
  sales <- data.frame(
    Site = c("N", "S"), Part = "a", Day = c("03/04/2024", "05/06/2024"),
    Qty = c(2, 5)
  )
  table <- described(as_demand(sales, date_order = "dmy", period = "month"))
  expect_equal(table$roles[-1], list(time = 3L, quantity = 4L))
  expect_equal(table$terms, c(location = 1L))
  expect_equal(table[c("total", "period")], list(total = 7, period = "month"))
  expect_equal(table$head[2, ], unlist(lapply(sales[2, ], as.character)))
  expect_equal(described(as_demand(sales))$head, table$head)
  expect_equal(described(as_demand(sales, quantity = "none"))$head, table$head)
})

test_that("a term's likeliest column is found", {
  expect_mapequal(
    terms_of(
      "List price" = 9, "Std cost" = 4, "Stock value" = 8, "Safety stock" = 1,
      "Qty on hand" = 2, "Stock unit" = "EA", "Min order qty" = 5, Min = 1,
      Max = 3, "Min order value" = 200, "Supplier part no" = "z", Vendor = "V",
      "Lead time" = "2 weeks", Allocated = 1, "Order cost" = 20
    ),
    list(
      price = "Std cost", on_hand = "Qty on hand", min_order = "Min order qty",
      current_reorder_point = "Min", current_level = "Max", supplier = "Vendor",
      supplier_minimum = "Min order value", lead_time = "Lead time",
      reserved = "Allocated", order_cost = "Order cost"
    )
  )
  expect_equal(
    terms_of(Available = 2, Reserved = 1), list(on_hand = "Available")
  )
  expect_mapequal(
    terms_of("Stock physique" = 2, Designation = "x"),
    list(description = "Designation", on_hand = "Stock physique")
  )
  expect_equal(terms_of(min_level = 2), list(min_level = "min_level"))
})

test_that("`sum = TRUE` adds up the stock, and `keep` guards a column", {
  x <- cbind(a = 1:2, b = 1:2)
  bins <- data.frame(
    Part = c("a", "a", "b"), Qty = 1:3, Reserved = 1, Price = c(4, 4, 5)
  )
  expect_mapequal(
    described(add_item_data(x, bins, sum = TRUE))$terms,
    c(on_hand = 2L, reserved = 3L, price = 4L)
  )
  x <- quietly(add_item_data(x, bins, sum = TRUE))
  wanted <- list(Qty = c(3, 3), Reserved = c(2, 1), Price = c(4, 5))
  expect_equal(as.list(item_data(x))[-1], wanted)
  newer <- data.frame(Part = c("a", "b"), Qty = 0, Price = 7)
  kept <- item_data(quietly(add_item_data(fit_demand(x), newer, keep = "Qty")))
  expect_equal(c(kept$Qty, kept$Price), c(3, 3, 7, 7))
  two <- data.frame(Part = "a", "Stock" = 1, "Inventory" = 2)
  expect_error(
    add_item_data(x, two, sum = TRUE), class = "lumpy_error_ambiguous"
  )
  expect_error(
    add_item_data(x, newer[-2], sum = TRUE), class = "lumpy_error_data"
  )
})
