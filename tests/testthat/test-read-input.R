test_that("one error lists every question, and its call reads the table", {
  lines <- c(
    "Ware;Day;Movement type;Qty", "a;03/04/2024;261;-1.200",
    ";05/06/2024;261;-3",
    ";07/06/2024;101;50"
  )
  path <- file_of(lines)
  error <- expect_refusal(read_demand(path, period = "month"), "4 questions")
  expect_match(error$message, "nothing in.*two ways.*kinds.*day-first")
  x <- following_advice(read_demand(path, period = "month"))
  expect_equal(as.matrix(x)[, "a"], c(
    "2024-04-01" = 1200, "2024-05-01" = 0, "2024-06-01" = 3
  ))
})

test_that("the advice names the user's frame, and no answer is wrapped", {
  withr::local_options(width = 30, cli.width = 30)
  export <- data.frame(
    item = "a", date = 1:2,
    `The order line status` = c("all done", "cancelled"),
    qty = 4:5, check.names = FALSE
  )
  x <- following_advice(fit_demand(export), '!`The order line status` %in% "c')
  expect_equal(c(as.matrix(x)), 4)
})

test_that("a fault that no answer mends is shown too", {
  lines <- c("item,date,qty", "a,2024-01-01,oops", "a,2024-02-30,1")
  expect_refusal(read_lines(lines), 'na = "oops".*then fails.*2024-02-30')
})

test_that("the advice on columns, dates and stray rows is right", {
  long <- function(dates, header = "item,date,qty") {
    c(header, paste0("a,", dates, ",", seq_along(dates)))
  }
  expect_equal(values_of(long(1:2, "item,date,Ilosc")), 1:2)
  expect_equal(advised_values(long(c(202401, 202413)))[c(1, 13)], 1:2)
  expect_equal(advised_values(long(c(2312, 2401))), 1:2)
  expect_equal(advised_values(long(c(20098, 20100)), "2025-01-10"), c(1, 0, 2))
  expect_equal(advised_values(long(c("2024-01", "2024-02", "2099-01"))), 1:2)
  expect_equal(advised_values(long(sprintf("01/%02d/2024", 1:12))), 1:12)
  expect_equal(
    advised_values(c("item,zone,1,2", "a,N,1,2", "a,S,7,9")), c(1, 2, 7, 9)
  )
  expect_equal(advised_values(c(
    "SKU,Jan-23,Feb-23", "A,1,2", "", "SKU,Jan-24,Feb-24", "A,3,4"
  )), 1:2)
  expect_equal(advised_values(c("a,2024-01,1", "a,2024-02,2"), "header"), 1:2)
})
