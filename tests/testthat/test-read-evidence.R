test_that("each answer to a question comes with what it would give", {
  lines <- data.frame(
    Item = rep(c("A", "B"), each = 24), Date = months_from("2022-01-01", 24),
    Aaa = rep_len(1:4, 48), Bbb = c(0, 0, 25)
  )
  error <- expect_error(as_demand(lines), class = "lumpy_error")
  gives <- stats::setNames(error$evidence, unlist(error$choices))
  expect_match(gives[["Aaa"]], "2 items.*total of 120.*1, 2, 3")
  expect_match(gives[["Bbb"]], "2 items.*total of 400.*0, 25")
  expect_match(conditionMessage(error), 'quantity = "Bbb"', fixed = TRUE)
  expect_no_match(conditionMessage(error), "as_demand(lines", fixed = TRUE)
})

test_that("a question fits a screen, and its long answers can be fetched", {
  codes <- paste("Cancelled", outer(letters, letters, paste0))
  lines <- data.frame(item = "A", Status = c("Open", codes), qty = 1)
  sales <- steady_sales(item = "A")
  error <- expect_error(add_open_orders(sales, lines), "may not be open")
  expect_lt(nchar(conditionMessage(error)), 1500)
  expect_match(conditionMessage(error), "$choices[[1]]$filter", fixed = TRUE)
  totals <- vapply(error$choices, function(choice) {
    x <- quietly(add_open_orders(sales, lines, filter = !!choice$filter))
    sum(x$orders$lines$quantity)
  }, 0)
  expect_equal(unname(totals), c(1, 677))
})
