sales <- data.frame(
  item = c("a", "a", "b"), date = as.Date("2024-01-01") + c(0, 1, 1), qty = 1:3
)
total_in <- function(...) sum(as.matrix(quietly(read_demand(...))))

workbook <- function(..., envir = parent.frame()) {
  path <- withr::local_tempfile(fileext = ".xlsx", .local_envir = envir)
  writexl::write_xlsx(list(...), path)
}

# Calls change() among the workbook's unpacked parts.
repack <- function(path, change) {
  skip_if(!nzchar(Sys.which("zip")), "zip is not installed")
  withr::local_dir(withr::local_tempdir())
  utils::unzip(path)
  change()
  unlink(path)
  utils::zip(path, dir(all.files = TRUE, recursive = TRUE), "-q", zip = "zip")
}

edit <- function(part, from, to) {
  text <- sub(from, to, readChar(part, 1e6))
  cat(text, file = part)
}

test_that("a hidden sheet is read only when it is named", {
  for (state in c("hidden", "veryHidden")) {
    path <- workbook(old = transform(sales, qty = 10), "a > b" = sales)
    repack(path, function() {
      edit("xl/workbook.xml", '(name="old")', sprintf('\\1 state="%s"', state))
    })
    expect_equal(total_in(path), 6)
    expect_message(read_demand(path), "Hidden")
    expect_equal(total_in(path, sheet = "old"), 30)
  }
})

test_that("a chart's tab is passed over", {
  path <- workbook(chart = sales, data = sales)
  repack(path, function() {
    dir.create("xl/chartsheets")
    unlink("xl/worksheets/sheet1.xml")
    writeLines("<chartsheet/>", "xl/chartsheets/sheet1.xml")
    edit(
      "xl/_rels/workbook.xml.rels", 'worksheet" Target="worksheets/sheet1',
      'chartsheet" Target="chartsheets/sheet1'
    )
  })
  expect_equal(total_in(path), 6)
  expect_equal(total_in(path, sheet = 2), 6)
  expect_refusal(read_demand(path, sheet = 1), 'is a chart.*"data"', "file")
})

test_that("the tabs of an xls file are known too", {
  bytes <- readBin(readxl::readxl_example("datasets.xls"), "raw", 1e6)
  bytes[grepRaw("mtcars", bytes) - 4] <- as.raw(1)
  bytes[grepRaw("quakes", bytes) - 3] <- as.raw(2)
  path <- withr::local_tempfile(fileext = ".xls")
  writeBin(bytes, path)
  names <- readxl::excel_sheets(path)
  book <- xls_book(path, names)
  expect_equal(names[c(book$hidden, book$charts)], c("mtcars", "quakes"))
})

test_that("another zip file is not taken for a workbook", {
  path <- workbook(sales)
  repack(path, function() unlink("xl", recursive = TRUE))
  expect_refusal(read_demand(path), "zip archive.*Unpack", "file")
})

test_that("only sheets of demand are rivals", {
  notes <- data.frame(date = sales$date, note = c("strike", "fair", "count"))
  items <- data.frame(item = c("a", "b"), price = 2:3, "lead time" = 4:5)
  dated <- data.frame(item = c("a", "b"), date = sales$date[1:2], weight = 2:3)
  path <- workbook(
    notes = notes, items = items, dated = dated, empty = data.frame(),
    sales = sales
  )
  expect_equal(total_in(path), 6)

  doubtful <- cbind(sales, quantity = 4:6)
  path <- workbook(notes = notes, "{n}" = sales, south = doubtful)
  error <- expect_refusal(read_demand(path), 'sheet = "south"', "ambiguous")
  expect_no_match(conditionMessage(error), "notes")
  expect_equal(sum(as.matrix(quietly(eval(str2lang(error$advice))))), 6)
})

test_that("numeric cells keep their value among text cells", {
  mixed <- function(qty, price = "n/a") {
    path <- workbook(data.frame(
      item = c("X", "A-1"), date = 1, qty = c("X", qty), price = c("X", price)
    ))
    repack(path, function() {
      numbers <- c(A2 = "100.123", C2 = "1.234", D2 = "0.025")
      for (cell in names(numbers)) {
        edit(
          "xl/worksheets/sheet1.xml",
          sprintf('<c r="%s"[^>]*><v>[0-9]+', cell),
          sprintf('<c r="%s"><v>%s', cell, numbers[cell])
        )
      }
    })
    quietly(read_demand(path))
  }
  x <- mixed("2,5", "7,5")
  expect_equal(as.matrix(x), cbind("100.123" = 1.234, "A-1" = 2.5))
  expect_equal(item_data(x)$price, c(0.025, 7.5))
  expect_equal(c(as.matrix(mixed("1.200,5"))), c(1.234, 1200.5))
  expect_equal(c(as.matrix(mixed("1,200.5"))), c(1.234, 1200.5))
  expect_equal(c(as.matrix(mixed("3"))), c(1.234, 3))
})

test_that("an error cell is named, and is never no demand", {
  found <- function(name, ...) {
    path <- input(name)
    c(as.matrix(following_advice(read_demand(path), ...)))
  }
  expect_equal(
    found("error_cell.xlsx", 'Row 2 has "#REF!"'), c(5, NA, 4, 6, 1, 0, 2, 0)
  )
  expect_equal(
    found("error_formula.xls", 'Row 3 has "#DIV/0!"'), c(5, 2, 4, 1, NA, 2)
  )
  # One in the last row and column lies outside what readxl gives.
  path <- workbook(data.frame(item = c("a", "b"), on_hand = c(3, 7)))
  repack(path, function() {
    edit(
      "xl/worksheets/sheet1.xml", '<c r="B3"[^>]*><v>7',
      '<c r="B3" t="e"><f>A1&lt;B9</f><v>#N/A'
    )
  })
  x <- steady_sales(item = c("a", "b"))
  x <- with_warning(add_item_data(x, path), "unreadable", 'Row 3 has "#N/A"')
  plan <- with_unknown(steady_plan(x, on_order = "on_hand"), 1)
  expect_equal(plan$order_quantity, c(22, NA))
})

test_that("a number format that the workbook defines is no date", {
  x <- quietly(read_demand(input("own_number_format.xlsx")))
  expect_equal(c(as.matrix(x)), c(3, 7, 5, 2, 9, 4))
})

test_that("`header` and `n_max` reach the rows of a sheet", {
  read <- function(...) total_in(workbook(sales), "V1", "V2", "V3", ...)
  expect_equal(read(header = FALSE, skip = 1), 6)
  expect_equal(read(header = FALSE, skip = 1, n_max = 2), 3)
  expect_refusal(read(header = FALSE), 'Row 1 has "qty"')
})

test_that("item data is found among other sheets", {
  prices <- data.frame(item = c("b", "a"), price = c(7, 9))
  path <- workbook(notes = data.frame(a = "x", b = "y"), prices = prices)
  x <- quietly(add_item_data(as_demand(sales), path))
  expect_equal(item_data(x)$price, c(9, 7))
})
