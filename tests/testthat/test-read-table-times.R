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
