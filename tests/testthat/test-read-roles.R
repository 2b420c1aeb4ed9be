test_that("a table in an unknown language is read by its types", {
  wanted <- cbind(A1 = c(4000, 0, 3), B2 = c(0, 2, 0))
  read <- function(...) unname(as.matrix(read_lines(c(...))))
  rows <- c("20240101,A1,4000", "20240201,B2,2", "20240301,A1,3")
  beside <- function(header, cells) {
    guessing(read(paste0("Pvm,Tuote,Kpl,", header), paste0(rows, ",", cells)))
  }
  expect_equal(
    read("\u65e5\u671f,\u5546\u54c1,\u6570\u91cf", rows), unname(wanted)
  )
  # An amount of money, a lead time and a description.
  expect_equal(beside("Summa2", c("6000.00", "7.25", "4.50")), unname(wanted))
  expect_equal(beside("Aika", c(14, 30, 14)), unname(wanted))
  expect_equal(beside("Nimi", c("Anchor", "Bolt", "Anchor")), unname(wanted))
  expect_refusal(beside("Toinen", 7:9), 'quantity = "Kpl"')
  expect_refusal(
    beside("Kauppa", c("N", "N", "S")), 'item = c."Tuote", "Kauppa"'
  )
})

test_that("the only column of names is the item", {
  x <- read_lines(c(
    "Date,Brand,Quantity,Pct", "2024-01,Ash,4,40.5", "2024-01,Elm,6,59.5"
  ))
  expect_equal(colnames(x), c("Ash", "Elm"))
})

test_that("an empty later key is a key of its own", {
  header <- "Material,Plant,Storage Location,Date,Quantity"
  x <- read_lines(c(header, "A,P1,S1,2024-01,4", "A,P1,,2024-02,2"))
  expect_equal(item_data(x)$`Storage Location`, c("S1", ""))
  expect_equal(c(as.matrix(x)), c(4, 0, 0, 2))
  lines <- c("Store,Item,Date,Qty", "N,a,1,4", ",a,2,2")
  expect_refusal(read_lines(lines), '"keep"', "data")
  expect_equal(values_of(lines, blank_labels = "keep"), c(4, 0, 0, 2))
})

test_that("notes under a header lose no column", {
  x <- read_lines(c(
    "sku,lead time,2024-01,2024-02", ",(weeks),pcs,pcs", ",see contract,,",
    "A,7,1,2", "B,16,2,2"
  ))
  expect_equal(item_data(x)$`lead time`, c(7, 16))
})

test_that("rivals for the quantity or the item are a question", {
  lines <- function(header, ...) {
    c(header, paste("2024-01", c("a", "a", "b", "b"), ..., sep = ","))
  }
  litres <- c("5.25", "7.10", "3.33", "9.99")
  expect_refusal(read_lines(lines("Date,Item,L,Pump", litres, 1:4)), "quantity")
  expect_refusal(read_lines(lines("Date,Item,Kpl,Rivi", 1, 1:4)), "quantity")
  path <- file_of(lines("Date,Doctor,NDC,Qty", 4006381 + 0:1, 1))
  x <- following_advice(read_demand(path))
  expect_equal(colnames(x), c("4006381", "4006382"))
  expect_equal(colnames(read_lines(lines("Date,Category,Qty", 1))), c("a", "b"))
})

test_that("months that are known only in part are not lost", {
  lines <- c("Urun,Oca 2024,Sub 2024,Mar 2024,Nis 2024,May 2024", "a,1,2,3,4,5")
  expect_equal(advised_values(lines, "Oca"), 1:5)
})
