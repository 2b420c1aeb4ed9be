lines <- c(
  "item;Posting Date;Mv;qty", "007;31/01/2024;261;1,5", "007;29/02/2024;Z1;2",
  "B;29/02/2024;;10"
)
kept <- function(...) sum(values_of(lines, period = "month", ...))

test_that("a filter sees numbers, dates, codes and the caller's variables", {
  expect_equal(kept(filter = qty < 3), 3.5)
  expect_equal(kept(filter = Mv == 261), 1.5)
  expect_equal(kept(filter = item == "007"), 3.5)
  expect_equal(kept(filter = `Posting Date` >= "2024-02-01"), 12)
  qty <- 2
  is_large <- function(x) x > 5
  expect_equal(kept(filter = .data$qty == .env$qty), 2)
  expect_equal(kept(filter = is_large(qty)), 10)
  expect_equal(kept(filter = c(TRUE, NA, FALSE)), 1.5)
})

test_that("a filter that cannot work says why", {
  expect_refusal(kept(filter = Type == 1), "Type.*Posting Date", "argument")
  expect_refusal(kept(filter = "qty > 1"), "without quotes", "argument")
  expect_refusal(kept(filter = qty), "TRUE or FALSE for each row", "argument")
  expect_refusal(kept(filter = qty > 99), "keeps none", "data")
})

test_that("rows that a filter leaves out are counted, and cannot be at fault", {
  path <- file_of("item,date,qty", "a,2024-01,1", "junk,never,lots")
  expect_message(
    read_demand(path, filter = item != "junk"), "filter:\\s+1\\s+row"
  )
})
