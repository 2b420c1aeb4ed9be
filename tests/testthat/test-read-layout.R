# Tables that could pass for something that they are not.

wide <- function(header, ...) c(header, "A,2,0,5", "B,0,3,1", ...)
both <- c(2, 0, 5, 0, 3, 1)

test_that("periods are found inside headers, and over measures", {
  for (header in c(
    "SKU,Qty Jan-24,Qty Feb-24,Qty Mar-24", "SKU,01/24,02/24,03/24",
    "SKU,qty_2024_01,qty_2024_02,qty_2024_03", "SKU,Jan-24,Feb-24,Mar-24*"
  )) {
    x <- read_lines(wide(header))
    expect_equal(c(as.matrix(x)), both)
    expect_equal(rownames(as.matrix(x))[1], "2024-01-01")
  }
  expect_equal(values_of(wide("SKU,W52,W1,W2")), both)
  expect_equal(
    values_of(c(",Jan-24,,Feb-24,", "SKU,Qty,Value,Qty,Value", "A,1,70,2,140")),
    c(1, 2)
  )
})

test_that("periods of unclear order or year are a question", {
  back <- wide("SKU,M-3,M-2,M-1")
  expect_refusal(read_lines(back), "oldest first", "ambiguous")
  expect_equal(values_of(back, time = c("M-3", "M-2", "M-1")), both)
  for (lines in list(
    c("SKU,Year,Nov,Dec,Jan", "A,2024,1,2,3"),
    c(",2024,,", "SKU,Nov,Dec,Jan", "A,1,2,3"),
    c("SKU,Fiscal Year,Month,Qty", "A,2024,Nov,1", "A,2024,Jan,3")
  )) {
    expect_refusal(read_lines(lines), "fiscal", "ambiguous")
  }
  coded <- function(...) c("SKU,Period,Qty", paste0("A,", c(...), ",1"))
  expect_refusal(read_lines(coded(2312, 2401)), "look like dates", "ambiguous")
  expect_refusal(read_lines(coded(310124, 290224)), "date_order", "ambiguous")
  expect_equal(values_of(coded(310124, 310324), date_order = "dmy"), c(1, 0, 1))
})

test_that("a second table, or a row of data, is not taken for the first", {
  second <- wide("SKU,Jan-23,Feb-23,Mar-23", "", "SKU,Jan-24,Feb-24,Mar-24")
  expect_refusal(read_lines(c(second, "C,1,1,1")), "Line 5 is another header")
  unknown <- c("SKU,x,y,z", "A,1,2,3", "B,0,3,1")
  expect_refusal(read_lines(unknown), "find the dates")
  expect_refusal(
    read_lines(c("Datum,Kunde,Nr X,Menge", "2024-01-01,Acme,1001,2")),
    "which column names the item"
  )
})

test_that("empty months at the end, totals and mangled codes are reported", {
  read <- function(...) suppressMessages(read_demand(file_of(...)))
  expect_warning(read("SKU,Jan-24,Feb-24,Mar-24", "A,2,,"), 'to = "2024-01-31"')
  header <- "SKU,Jan-24,Feb-24,Mar-24"
  expect_warning(read(wide(header, "All,2,3,6")), '"All" is the sum')
  expect_equal(values_of(wide(header, "Overall Result,2,3,6")), both)
  expect_warning(read(wide(header, "4.00638E+12,1,1,1")), "lost digits")
})

test_that("negative sales and blank labels have a way out", {
  ledger <- c("SKU,Date,Qty", "A,1,-2", "A,2,-1", "A,3,-5", "A,3,1")
  expect_refusal(read_lines(ledger), "sales_sign", "ambiguous")
  expect_equal(values_of(ledger, sales_sign = "-"), c(2, 1, 4))

  pivot <- c("SKU,Month,Qty", "A,Jan-24,2", ",Feb-24,5", "B,Feb-24,1")
  expect_refusal(read_lines(pivot), "blank_labels", "data")
  expect_equal(values_of(pivot, blank_labels = "above"), c(2, 5, 0, 1))
  expect_equal(values_of(pivot, blank_labels = "drop"), c(2, 0, 0, 1))
})

test_that("the message names the columns that were summed over", {
  path <- file_of("SKU,Date,Zone,Qty", "A,1,N,2", "A,1,S,9")
  expect_message(read_demand(path), '"Zone";\\s+rows\\s.*\\ssummed')
  sales <- data.frame(sku = "A", plant = 1:2, date = "2024-01", qty = 2:3)
  expect_message(
    as_demand(sales, "sku", "date", "qty", "month"), 'summed\\s+over\\s+"plant"'
  )
})

test_that("a wide table needs no telling names, but one column per period", {
  counted_rows <- c(",Ware,2024-01,2024-02", "0,A,2,0", "1,B,0,3")
  expect_equal(colnames(read_lines(counted_rows)), c("A", "B"))
  expect_equal(values_of(c("2024-01,2024-02", "2,3")), c(2, 3))
  expect_equal(values_of(wide("SKU,Mar,Feb,Jan")), c(5, 0, 2, 1, 3, 0))
  expect_refusal(read_lines(wide("SKU,Jan,Mar,Feb")), "oldest first")
  expect_refusal(read_lines(wide("SKU,Jan-24,2024-01,Feb-24")), "more than one")
  expect_refusal(read_lines(c("SKU,Date,Qty", "A,1,1", "A,,1")), "nothing in")
})

test_that("UTF-16 needs no mark, and spaces can separate", {
  path <- withr::local_tempfile()
  text <- "item date qty\na 1 2\na 2 3\n"
  writeBin(iconv(text, "UTF-8", "UTF-16BE", toRaw = TRUE)[[1]], path)
  expect_equal(c(as.matrix(quietly(read_demand(path)))), c(2, 3))
})

test_that("a span that is empty or too long is refused", {
  lines <- c("SKU,Date,Qty", "A,2024-01-05,1")
  expect_refusal(read_lines(lines, from = "2025-01-01"), "No line lies")
  expect_refusal(read_lines(lines, to = "2999-01-01"), "100,000", "limit")
})
