sums_of <- function(code) {
  said <- testthat::capture_message(code)
  said$table$sums
}

test_that("the amounts that were added together are given, by any column", {
  sales <- steady_sales(item = c("A", "B"))
  rows <- data.frame(
    item = c("A", "A", "B"), Zustand = c("frei", "defekt", "frei"),
    Quantity = c(5, 47, 30)
  )
  sums <- list(Zustand = c(defekt = 47, frei = 35))
  expect_equal(sums_of(add_item_data(sales, rows, sum = "Quantity")), sums)
  expect_equal(sums_of(add_open_orders(sales, rows)), sums)
  rows$date <- as.Date(c("2024-01-01", "2024-02-01", "2024-02-01"))
  expect_equal(sums_of(as_demand(rows)), sums)
  expect_message(as_demand(rows), '"defekt" 47')
})

test_that("the amounts are those of the rows that were read", {
  rows <- data.frame(
    item = "A", date = months_from("2024-01-01", 6), qty = 2^(0:5),
    Motif = c("a", "b", "c")
  )
  expect_equal(
    sums_of(as_demand(rows, filter = Motif != "c")),
    list(Motif = c(b = 18, a = 9))
  )
})
