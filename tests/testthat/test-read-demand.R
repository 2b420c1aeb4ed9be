expected <- local({
  long <- read.csv(
    input("expected.csv"),
    colClasses = c(item = "character"), encoding = "UTF-8"
  )
  y <- tapply(long$quantity, unname(long[c("period", "item")]), sum)
  names(dimnames(y)) <- NULL
  by_name(y)
})
read <- function(name, ...) quietly(read_demand(input(name), ...))

test_that("every kind of export gives the same catalogue", {
  for (name in c(
    "year_month_no_zero_rows.csv", "german_export.csv", "items_in_columns.txt",
    "newest_first_with_cost.csv", "pivot_with_totals.csv", "second_sheet.xlsx"
  )) {
    expect_equal(by_name(as.matrix(read(name))), expected, label = name)
  }
  expect_warning(
    x <- read("order_lines.csv", period = "month"), "-1 in period 2024-05"
  )
  expect_equal(by_name(as.matrix(x)), expected)
})

test_that("several keys are carried beside the item", {
  x <- read("two_keys.csv")
  expect_equal(dim(x), c(6, 3))
  result <- forecast(fit_demand(x))
  expect_equal(result$Store, c("1", "2", "1"))
  expect_equal(result$Product, c("10", "10", "11"))
  expect_equal(result$period, rep(as.Date("2024-02-12"), 3))
})

test_that("what cannot be read says what it needs", {
  expect_refusal(read("ambiguous_dates.csv"), 'date_order = "mdy"', "ambiguous")
  x <- read("ambiguous_dates.csv", date_order = "mdy", period = "month")
  expect_equal(rownames(as.matrix(x))[c(1, 9)], c("2024-03-01", "2024-11-01"))

  expect_refusal(read("no_quantity.csv"), "Odometer.*count_lines", "data")
  x <- read("no_quantity.csv", count_lines = TRUE, period = "month")
  expect_equal(c(as.matrix(x)), c(2, 0, 0, 0, 0, 1))

  expect_refusal(read("text_in_quantity.csv"), 'Line 3 has "see note"', "data")
})

test_that("one message says what was understood", {
  said <- capture_messages(read_demand(input("pivot_with_totals.csv")))
  expect_length(said, 1)
  expect_match(said, "4 items over 16 months.*periods_in_columns.*as\\s+zero")
})

test_that("per-item columns reach plan_stock()", {
  x <- read("newest_first_with_cost.csv")
  expect_equal(item_data(x)$`Unit Cost`, rep(7.35, 4))
  fit <- fit_demand(x)
  expect_message(plan <- plan_stock(fit), "Lead Time")
  expect_equal(plan, plan_stock(fit, 3))

  lines <- c(
    "item,2024-01,2024-02,Lead Time Days,lt", "a,1,2,61,1.5", "b,3,4,9,?"
  )
  fit <- fit_demand(read_lines(lines))
  expect_equal(quietly(plan_stock(fit))$lead_time, c(2, 1))
  expect_warning(
    expect_warning(plan <- plan_stock(fit, "lt"), "rounded"), '"b"'
  )
  expect_equal(plan$lead_time, c(2, NA))
})
