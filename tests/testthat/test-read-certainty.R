orders <- data.frame(
  "Item Code" = c("A", "B"), "Purchase Section" = 90, "Item Qty." = c(20, 2),
  "Delivery Date" = "2024-01-20", "Qty. Recd." = c(NA, 2),
  check.names = FALSE
)

test_that("a guessed role is warned of with its rivals, until it is named", {
  sales <- steady_sales(item = c("A", "B"))
  guess <- expect_warning(
    quietly(add_open_orders(sales, orders)),
    class = "lumpy_warning_guess"
  )
  expect_match(guess$problem, "Purchase Section")
  expect_match(guess$problem, '"Item Qty." (20, 2)', fixed = TRUE)
  expect_true(list(list(quantity = "Item Qty.")) %in% guess$choices)
  named <- expect_no_warning(
    quietly(add_open_orders(sales, orders, quantity = "Item Qty."))
  )
  expect_equal(steady_plan(named, on_hand = 0)$order_quantity, c(10, 28))
})

test_that("a role is certain with one candidate, or one known header", {
  lines <- data.frame(
    Tuote = "A", Pvm = months_from("2024-01-01", 6), Kpl = 1:6
  )
  expect_no_warning(quietly(as_demand(lines)))
  names(lines)[3] <- "Quantity"
  lines$Paino <- c(7, 3, 9, 4, 2, 8)
  expect_equal(sum(as.matrix(expect_no_warning(quietly(as_demand(lines))))), 21)
})

test_that("all of a table's guesses share one warning, which confirms them", {
  lines <- data.frame(
    ID = rep(5001:5060, each = 2), Prcpart = paste0("P", rep_len(1:7, 120)),
    Qty = 1, Date = rep(months_from("2024-01-01", 12), each = 10)
  )
  caught <- capture_warnings(quietly(as_demand(lines)))
  expect_length(caught, 1)
  expect_match(caught, "Prcpart")
  expect_match(caught, 'item = "ID"', fixed = TRUE)
})

test_that("taking half of the cells as not observed is a guess", {
  wide <- c("item,2024-01,2024-02,2024-03,2024-04", "A,0,,,2", "B,,,,1")
  with_warning(read_demand(file_of(wide)), "guess", "blank")
  expect_no_warning(read_lines(wide, blanks = "missing"))
})
