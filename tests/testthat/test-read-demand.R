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
  expect_equal(plain_frame(plan), plain_frame(plan_stock(fit, 3)))

  lines <- c(
    "item,2024-01,2024-02,Lead Time Days,lt", "a,1,2,61,1.5", "b,3,4,9,?"
  )
  fit <- fit_demand(read_lines(lines))
  expect_equal(quietly(plan_stock(fit))$lead_time, c(61, 9) / 30.4375)
  expect_warning(plan <- plan_stock(fit, "lt"), '"b"')
  expect_equal(plan$lead_time, c(1.5, NA))
})

test_that("awkward exports are read right by following the advice", {
  advised <- function(name, regexp, ...) {
    c(as.matrix(following_advice(read_demand(input(name), ...), regexp)))
  }
  expect_equal(
    advised(
      "ledger_receipts_read_as_demand.csv", '"101": 2 rows, total 56',
      period = "month"
    ),
    c(4, 3, 5, 1, 2, 0)
  )
  expect_equal(advised("mixed_units.csv", "UoM"), c(5, 20, 3))
  expect_equal(
    advised("first_weeks_have_no_year.csv", '"week 1"'),
    c(9, 8, 0, 1, 0, 2, 7, 0, 3, 0, 0, 1)
  )
  found <- advised("data_rows_taken_for_header.csv", "`time`")
  expect_equal(c(length(found), sum(found)), c(20, 4039))
  expect_equal(
    advised("latest_last_minus.csv", "`time`"), c(1, 0, 0, 4, 3, 0, 2, 0)
  )
  expect_equal(
    advised("russian_months.csv", "`time`"), c(4, 0, 0, 1, 0, 2, 0, 3)
  )
  expect_equal(
    advised("price_and_units_rows.csv", "Measure"), c(4, 0, 1, 0, 2, 3)
  )
  expect_equal(
    advised("qty_columns_are_items.csv", "layout"), c(3, 0, 1, 0, 2, 0)
  )
})

test_that("others are read at once, with a warning where it matters", {
  size_and_total <- function(x) c(dim(x), sum(as.matrix(x)))
  expect_equal(size_and_total(read("group_names_above_header.csv")), c(3, 2, 6))
  expect_equal(size_and_total(read("subtotal_rows.csv")), c(4, 2, 10))
  expect_equal(size_and_total(read("spanish_sap_headers.csv")), c(3, 3, 7))
  x <- read("price_and_units_rows.csv", filter = Measure == "Units sold")
  expect_equal(as.matrix(x)[, "Cap"], c(0, 2, 3), ignore_attr = TRUE)
  expect_warning(
    read("blanks_mean_zero.csv"), "12, or 3", class = "lumpy_warning_blank"
  )
  expect_warning(
    suppressMessages(read_demand(input("future_periods_zero.csv"))),
    'to = "2024-04-30"',
    class = "lumpy_warning_incomplete"
  )
})
