long <- function(times, items = "a", header = "item,month,qty") {
  c(header, paste(items, times, seq_along(times), sep = ","))
}

test_that("labels that are not dates keep their order, or are asked about", {
  months <- c("Styczen", "Luty", "Marzec")
  expect_equal(values_of(long(months), time = "month"), 1:3)
  sparse <- long(months[c(1, 3, 2)], c("a", "a", "b"))
  expect_refusal(read_lines(sparse, time = "month"), "time_order", "ambiguous")
  expect_equal(
    values_of(sparse, time = "month", time_order = months), c(1, 0, 2, 0, 3, 0)
  )
  expect_refusal(
    read_lines(sparse, time = "month", time_order = months[-1]), "Styczen",
    "data"
  )
  expect_equal(values_of(long(c(51, 52, 1, 2), header = "item,week,qty")), 1:4)
})

test_that("fiscal years are placed by their start", {
  first <- function(lines, start) {
    x <- as.matrix(read_lines(lines, fiscal_start = start))
    expect_equal(c(x), 1:3)
    rownames(x)[1]
  }
  named <- long(
    paste0("2024,", c("Nov", "Dec", "Jan")), "a", "item,FY,month,qty"
  )
  expect_equal(first(named, 11), "2024-11-01")
  expect_equal(first(named, -7), "2023-11-01")
  numbered <- long(
    c("FY24,11", "FY24,12", "FY25,1"), "a", "item,Fiscal year,Period,qty"
  )
  expect_equal(first(numbered, -4), "2024-02-01")
  expect_equal(
    first(c(",2024,,", "SKU,Nov,Dec,Jan", "A,1,2,3"), 11), "2024-11-01"
  )
  expect_equal(
    first(c("SKU,FY24 Q1,FY24 Q2,FY24 Q3", "A,1,2,3"), -10), "2023-10-01"
  )
  expect_equal(advised_values(named, "fiscal"), 1:3)
  path <- file_of("Item,FY,Nov,Dec,Jan", "a,2024-25,1,2,3")
  x <- following_advice(read_demand(path), "fiscal")
  expect_equal(rownames(as.matrix(x))[1], "2024-11-01")
})

test_that("times counted from 1970 are dates", {
  day <- as.double(as.Date("2024-03-10"))
  for (time in c(day, day * 86400 + 5, day * 8.64e7)) {
    x <- quietly(as_demand(data.frame(date = time, qty = 1), period = "day"))
    expect_equal(rownames(as.matrix(x)), "2024-03-10")
  }
})

first_period <- function(...) rownames(as.matrix(read_lines(...)))[1]

test_that("the ends of months are not put in another decade", {
  ends <- c("31/01/14", "28/02/14", "31/03/14", "30/04/14")
  expect_equal(first_period(long(ends)), "2014-01-01")
})

test_that("a number before a month is its year, unless it may be a day", {
  wide <- function(...) c(paste("item", ..., sep = ","), "a,1,2,3")
  expect_equal(first_period(wide("23-Dec", "24-Jan", "24-Feb")), "2023-12-01")
  for (days in list(
    wide("24-Jan", "25-Jan", "26-Jan"), wide("01-Jan", "01-Feb", "01-Mar"),
    wide("22-Jan", "29-Jan", "05-Feb")
  )) {
    expect_equal(advised_values(days, "or a day"), 1:3)
  }
})

test_that("week 53 of a year that has 52 joins its last week", {
  weeks <- c("2021,52", "2021,53", "2022,1")
  expect_equal(values_of(long(weeks, "a", "item,year,week,qty")), c(3, 3))
  expect_equal(
    values_of(c("item,2021-W52,2021-W53,2022-W01", "a,1,2,3")), c(3, 3)
  )
})

test_that("totals of several weeks are not intermittent weeks", {
  for (weeks in list(rep(4, 6), rep(2, 6), c(4, 4, 5, 4, 4, 5))) {
    lines <- long(
      as.Date("2024-01-08") + 7 * cumsum(weeks), "a", "item,date,qty"
    )
    expect_equal(advised_values(lines, "apart"), 1:6)
    expect_equal(sum(values_of(lines, period = "week") > 0), 6)
  }
})
