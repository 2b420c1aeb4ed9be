long <- function(dates, qty = seq_along(dates), sep = ",") {
  c(paste("item", "date", "qty", sep = sep), paste("a", dates, qty, sep = sep))
}
periods_of <- function(...) rownames(as.matrix(read_lines(...)))

test_that("numbers with two readings are not guessed", {
  lines <- long(1:2, c("1.200", "3"), ";")
  expect_refusal(read_lines(lines), "As 1.2,.*As 1200,", "ambiguous")
  expect_equal(values_of(lines, decimal = ","), c(1200, 3))
  expect_equal(
    values_of(paste0(lines, c(";price", ";7,35", ";1,5"))), c(1200, 3)
  )
  expect_equal(values_of(long(1:2, c("1.200", "3"))), c(1.2, 3))
  expect_equal(values_of(long(c(1, 1, 1), c("9", "(2)", "3-"))), 4)
  expect_refusal(read_lines(long(1:2, c("1,5", "2.5"), ";")), "Line 2")
})

test_that("a surprise far down a file is not misread", {
  far <- function(last) c(long(rep(1, 5000), 1, ";"), last, "a;2;1")
  expect_equal(values_of(far("a;2;1.200"), decimal = ","), c(5000, 1201))
  expect_refusal(read_lines(far("a;2;x")), "Line 5,002")
  expect_refusal(read_lines(far("a;2;1;200")), "5,?00[23]")
  expect_refusal(read_lines(long(1:2, c("5", "1,200"))), "Line 3 has more")
})

test_that("dates are read in their one possible order", {
  expect_refusal(read_lines(long(c("24-01-15", "24-01-30"))), "year-first")
  expect_equal(periods_of(long(c("15/01/24", "30/01/24")))[1], "2024-01-15")
  expect_equal(periods_of(long(c("mrt 2024", "juillet 2024")))[5], "2024-07-01")
  expect_equal(periods_of(long(c("2020-W53", "2021-W01")))[2], "2021-01-04")
  expect_refusal(read_lines(long(c(202401, 202427))), "week", "ambiguous")
  expect_length(periods_of(long(c(202401, 202427)), period = "week"), 27)
  expect_refusal(read_lines(long(c("2024-01-01", "2024-02-30"))), "Line 3")
  expect_refusal(
    read_lines(long(c("13/01/2024", "01/14/2024"))),
    kind = "ambiguous"
  )
  expect_refusal(
    read_lines(long(paste0("Jan-", 10:20))), "a day with", "ambiguous"
  )
  expect_refusal(
    read_lines(long(c("2024-01", "2024-02")), period = "day"), "do not divide"
  )
})

test_that("years may stand in a column of their own", {
  x <- read_lines(c("year,week,sku,qty", "2023,52,a,1", "2024,2,a,3"))
  expect_equal(as.matrix(x)[, 1], c(
    "2023-12-25" = 1, "2024-01-01" = 0, "2024-01-08" = 3
  ))
  expect_equal(values_of(c(
    paste0("item,year,", paste(month.abb, collapse = ",")),
    "a,2023,1,,,,,,,,,,,2", "a,2024,,3,,,,,,,,,,"
  )), c(1, rep(0, 10), 2, 0, 3))
  expect_equal(values_of(c("item,Nov,Dec,Jan", "a,1,0,2")), c(1, 0, 2))
})

test_that("a stray date is refused by name, with the way out", {
  for (stray in c("9999-12-31", "1900-01-01", "2042-02-01")) {
    lines <- long(c("2024-01-01", "2024-02-01", stray, "2024-03-01"))
    expect_refusal(read_lines(lines), paste("Line 4 has", stray), "limit")
    kept <- values_of(lines, from = "2024-01-01", to = "2024-04-30")
    expect_equal(kept, c(1, 2, 4, 0))
  }
  withr::local_options(lumpy.max_cells = 100)
  expect_refusal(read_lines(long(c(1, 500))), "500 cells", "limit")
})

test_that("blanks mean zero only where no zero is written", {
  wide <- function(last) {
    c(
      "item,2024-01,2024-02,2024-04", paste0("a,1,,", last)
    )
  }
  expect_equal(values_of(wide(2)), c(1, 0, 0, 2))
  expect_equal(with_warning(values_of(wide(0)), "guess"), c(1, NA, NA, 0))
  expect_equal(values_of(wide("N/A")), c(1, 0, 0, NA))
  expect_equal(values_of(wide(0), blanks = "zero"), c(1, 0, 0, 0))
  expect_warning(
    found <- values_of(
      long(c(1, 2, 4, 4), c(1, "", 2, "n/a"))
    ), "2 lines.*line 3"
  )
  expect_equal(found, c(1, NA, 0, 2))
  expect_equal(
    values_of(long(1:3, c(0, 2, 0)), before_first = "missing"), c(NA, 2, 0)
  )
})

test_that("totals, footers and repeated headers are not items", {
  expect_equal(values_of(c(
    "Report,Sales", "From,2024-01-01,to,2024-02-29", "", "item,date,qty",
    "a,2024-01-01,1", "a Total,,1", "item,date,qty", "b,2024-02-01,2", ",,3",
    "",
    "Printed by the planning system"
  )), c(1, 0, 0, 2))
  wide <- c("item,Jan 2024,Feb 2024,Q1 2024,2024", "a,1,2,3,3", "Sum,1,2,3,3")
  expect_equal(values_of(c(wide, "", "Source: sales")), c(1, 2))
  expect_equal(values_of(wide, drop_totals = FALSE), c(1, 2, 1, 2))
  expect_refusal(read_lines(c(long(1:2), ",3,7")), "Line 4 has nothing")
})

test_that("columns with two readings are not guessed", {
  two <- function(header, ...) read_lines(c(header, ...))
  expect_refusal(
    two("item,date,qty ordered,qty shipped", "a,1,5,4"), "quantity = ",
    "ambiguous"
  )
  expect_refusal(
    two("item,order date,ship date,qty", "a,2024-01-01,2024-02-01,1"), "time = "
  )
  expect_refusal(
    two("Item,Material,date,qty", "10,a,1,1", "10,b,1,1"), "item = "
  )
  expect_refusal(two("item,date,sales", "a,1,7.35"), "quantity column")
  expect_refusal(two("item,zone,1,2", "a,N,1,2", "a,S,7,9"), "repeats")
  x <- two("Product,Product Code,Store,date,qty,unit price", "nut,7,N,1,2,0.5")
  expect_equal(as.list(item_data(x))[1:3], list(
    item = "7 / N", `Product Code` = "7", Store = "N"
  ))
})

test_that("other scripts need their encoding, and odd spaces are plain", {
  path <- withr::local_tempfile()
  names <- c(
    CP1251 = "\u0424\u0438\u043b\u044c\u0442\u0440", GBK = "\u6ee4\u6e05\u5668",
    CP932 = "\u30ae\u30a2\u30aa\u30a4\u30eb"
  )
  for (encoding in names(names)) {
    text <- paste0("item,date,qty\n", names[[encoding]], ",1,2\n")
    writeBin(iconv(text, "UTF-8", encoding, toRaw = TRUE)[[1]], path)
    expect_refusal(read_demand(path), "`encoding`", "ambiguous")
    x <- quietly(read_demand(path, encoding = encoding))
    expect_equal(colnames(x), names[[encoding]])
  }
  lines <- c("item,date,qty", "----,----,---", "a b,1,1", " a\u00a0b,1,2")
  expect_equal(as.matrix(read_lines(lines)), cbind("a b" = 3))
})

test_that("an incomplete last period is reported", {
  days <- format(as.Date("2024-01-01") + 0:70)
  read <- function(days, ...) {
    suppressMessages(read_demand(file_of(long(days)), period = "month", ...))
  }
  expect_warning(
    read(days), '2024-03.*"2024-02-29"',
    class = "lumpy_warning_incomplete"
  )
  expect_silent(read(days[1:60]))
  expect_equal(nrow(read(days, to = "2024-02-29")), 2)
})

test_that("files that are not tables are refused", {
  path <- withr::local_tempfile()
  expect_refusal(read_demand(path), "no file", "file")
  for (bytes in list(
    raw(), as.raw(0:255), charToRaw("PK\003\004"), charToRaw("PAR1")
  )) {
    writeBin(bytes, path)
    expect_refusal(read_demand(path), kind = "file")
  }
  data.table::fwrite(list(date = 1:5e4, qty = 5e4:1), path, compress = "gzip")
  writeBin(readBin(path, "raw", 9000), path)
  expect_refusal(read_demand(path), kind = "file")
  expect_refusal(read_lines("item,date,qty"), "at least one row")
})

test_that("workbooks keep numbers and dates, and two tables are a question", {
  sales <- data.frame(
    item = c(417, 1e14), date = as.Date("2024-01-01") + c(0, 7),
    qty = c(1.234, 2)
  )
  path <- withr::local_tempfile(fileext = ".xls")
  writexl::write_xlsx(list(north = sales, south = sales), path)
  expect_refusal(read_demand(path), "north.*south", "ambiguous")
  expect_equal(
    as.matrix(quietly(read_demand(path, sheet = 2)))[1, ],
    c("417" = 1.234, "100000000000000" = 0)
  )
  old <- readxl::readxl_example("datasets.xls")
  x <- quietly(read_demand(old, "cyl", "gear", "wt", sheet = "mtcars"))
  totals <- xtabs(wt ~ gear + cyl, mtcars)
  expect_equal(c(by_name(as.matrix(x))), c(totals))
})

test_that("long codes survive Parquet, or are refused", {
  skip_if_not_installed("bit64")
  code <- "123456789012345678"
  sales <- data.frame(item = bit64::as.integer64(code), period = 1, qty = 2)
  expect_equal(colnames(quietly(as_demand(sales))), code)
  path <- withr::local_tempfile()
  nanoparquet::write_parquet(sales, path)
  expect_equal(colnames(quietly(read_demand(path))), code)
  sales$item <- 123456789012345678
  expect_refusal(as_demand(sales), "lose digits")
})

test_that("a data frame is read by the same rules, with bare or quoted names", {
  sales <- data.frame(x = factor(c("b", "a")), when = 1:2, n = c(2L, 3L))
  expected <- cbind(b = c(2, 0), a = c(0, 3))
  n <- "n"
  expect_equal(as.matrix(quietly(as_demand(sales, x, when, n))), expected)
  column <- "when"
  x <- quietly(as_demand(sales, "X", column, "n"))
  expect_equal(as.matrix(x), expected)
  sales$when <- 3:4
  expect_equal(nrow(quietly(update(fit_demand(x), sales))$data), 4)
  expect_refusal(as_demand(sales, "nope"), '"nope".*"when"', "argument")
  expect_refusal(as_demand(expected, period = "month"), "only to a data frame")
  wide <- read.csv(file_of("item,2024-01,2024-02", "a,1,0"))
  expect_equal(rownames(as.matrix(quietly(as_demand(wide))))[2], "2024-02-01")
})
