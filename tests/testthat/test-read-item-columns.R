stock_of <- function(lines, ...) item_data(read_lines(lines, ...))[["stock"]]
rows <- c("a,1,2,9", "b,1,1,8", "a,3,1,4", "a,3,1,3", "b,2,1,7", "b,3,1,")

test_that("stock is that of each item's latest row that has one", {
  header <- "item,date,qty,stock"
  expect_equal(stock_of(c(header, rows)), c(3, 7))
  expect_equal(stock_of(c(header, rev(rows))), c(7, 3))
})

test_that("it is not kept where the latest row may be stale or partial", {
  header <- "item,date,qty,stock,plant"
  lines <- c(header, paste0(rows, c(",N", ",N", ",S")))
  expect_null(stock_of(lines, item = "item"))
  expect_equal(stock_of(lines, item = "item", filter = plant == "N"), c(3, 7))
  expect_null(stock_of(c("item,date,qty,stock", rows), filter = qty == 1))
})
