test_that("columns named in `time` are the periods, in that order", {
  for (header in list(
    c("x", "y", "z"), c("3", "2", "1"), c("M-1", "M-2", "M-3"),
    c("Jan-24", "Fbe-24", "Mar-24"), c("Mar", "Jan", "Feb")
  )) {
    lines <- c(toString(c("Item", header)), "a,5,0,2")
    expect_equal(values_of(lines, time = header), c(5, 0, 2))
  }
  expect_equal(values_of(c("Item,q,q,q", "a,5,0,2"), time = 4:2), c(2, 0, 5))
})

test_that("`from` and `period` date the periods that were numbered", {
  lines <- c("Item,x,y", "a,5,2")
  dates <- function(...) rownames(as.matrix(read_lines(lines, time = 2:3, ...)))
  expect_equal(
    dates(from = "2024-12-01", period = "month"), c("2024-12-01", "2025-01-01")
  )
  expect_equal(
    dates(from = "2024-12-01", period = "week"), c("2024-12-01", "2024-12-08")
  )
  expect_refusal(dates(from = "2024-12-01"), "With `period`", "argument")
})

test_that("a column that looks like a period is read, or a total, or asked", {
  expect_equal(
    advised_values(c("Item,Jan-24,Fbe-24,Mar-24,Apr-24", "a,1,2,3,4"), "Fbe"),
    1:4
  )
  expect_equal(
    advised_values(c("Item,Mar,Feb-24,Jan-24", "a,3,2,1"), '"Mar" may be'), 1:3
  )
  path <- file_of("Item,Jan-24,Feb-24,Q1 2024", "a,1,2,3")
  expect_message(read_demand(path), 'totals:\\s+"Q1\\s+2024"')
})

test_that("a year column dates any parts of a year, and a model year none", {
  expect_equal(values_of(c("Item,Year,Q3,Q4", "a,2023,1,2", "a,2024,3,4")), c(
    1, 2, 0, 0, 3, 4
  ))
  expect_equal(
    values_of(c("Item,Model year,Jan,Feb", "a,2019,1,2", "b,2015,3,4")), 1:4
  )
})

test_that("forecasts beside the actuals are a question", {
  header <- "Part,Jan-24,Feb-24,Mar-24"
  for (top in list(
    c(",Actual,,Forecast", header), c(header, ",Act,Act,Fcst"),
    "Part,Jan-24 A,Feb-24 A,Mar-24 F"
  )) {
    expect_equal(advised_values(c(top, "a,1,2,9"), "forecasts"), 1:2)
  }
  expect_equal(values_of(c("Part,Jan-24,Feb 24 (prelim)", "a,1,2")), 1:2)
})

test_that("totals under a header of three rows are not periods", {
  expect_equal(values_of(c(
    ",2024,,,", ",Qtr1,,Qtr1 Total,Qtr2", "Row Labels,Feb,Mar,,Apr", "a,1,2,3,4"
  )), c(1, 2, 4))
  expect_equal(
    values_of(c(",Jan 2024,Feb 2024,", ",Qty,Qty,Qty", "a,1,2,3", "b,4,5,9")),
    c(1, 2, 4, 5)
  )
})
