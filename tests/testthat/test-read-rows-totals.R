test_that("rows that sum the rows above or below them are totals", {
  expect_equal(values_of(c(
    "item,date,qty", "a,1,1", "a,2,2", "a,,3", "b,2,0.1", "b,,0.1", ",,3.1"
  )), c(1, 2, 0, 0.1))
  expect_equal(values_of(c(
    "Store,Item,1,2", "N,,4,6", "N,a,1,2", "N,b,3,4", "S,,5,0", "S,a,5,0"
  )), c(1, 2, 3, 4, 5, 0))
  # One such row that is no sum shows that the others may be chance.
  expect_refusal(
    read_lines(c("item,date,qty", "a,1,1", "a,2,2", "a,,3", "b,2,1", "b,,7")),
    "Line 4 has nothing", "data"
  )
})

test_that("the groups of a compact pivot table are not items", {
  rows <- c("Pumps,4,6", "a,1,2", "b,3,4", "Seals,5,1", "c,5,0", "d,0,1")
  items <- c(1, 2, 3, 4, 5, 0, 0, 1)
  header <- "Row Labels,Jan-24,Feb-24"
  expect_equal(advised_values(c(header, rows), '"Pumps" are sums'), items)
  expect_equal(advised_values(c(header, rows[c(2, 3, 1, 5, 6, 4)])), items)
  expect_equal(ncol(read_lines(c(header, rows), drop_totals = FALSE)), 6)
})

test_that("rows below the total, and a second block of items, are a question", {
  items <- c("Part,Jan,Feb", "a,1,2", "b,3,4")
  expect_equal(
    advised_values(c(items, "Total,4,6", "Budget,9,9"), "below"), 1:4
  )
  expect_equal(advised_values(c(items, "", items), "items again"), 1:4)
})
