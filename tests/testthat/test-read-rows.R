test_that("items or years that head their periods are unfolded", {
  x <- read_lines(c(
    "Row Labels,Sum of Qty", "a,3", "Jan-24,1", "Feb-24,2", "b,4", "Feb-24,4",
    "Grand Total,7"
  ))
  expect_equal(as.matrix(x)[2, ], c(a = 2, b = 4))
  x <- read_lines(c(
    "Row Labels,a,b", "2023,1,2", "Dec,1,2", "2024,3,4", "Qtr1,3,4", "Jan,3,4"
  ))
  expect_equal(as.matrix(x)[, "b"], c("2023-12-01" = 2, "2024-01-01" = 4))
  expect_refusal(
    read_lines(c("Month,Qty", "a,9", "Jan-24,1", "Feb-24,2")), 'Line 2 has "a"'
  )
})

test_that("an item named on a row of its own, or by ditto marks, is repeated", {
  expect_equal(advised_values(c(
    "Item,Date,Qty", "a,,", ",1,1", ",2,2", "Total - a,,3", "b,,", ",2,4"
  )), c(1, 2, 0, 4))
  expect_equal(advised_values(c("Item,Date,Qty", "a,1,1", '"""",2,2')), 1:2)
})
