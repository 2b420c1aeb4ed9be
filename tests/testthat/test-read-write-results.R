items <- c("00417", "=SUM(A1)", "\u00d6lfilter", 'a,"b"')
x <- as_demand(ts(
  matrix(c(1e6, 2.5, 0, 4), 2, 4, dimnames = list(NULL, items)), 2024,
  frequency = 12
))

test_that("each format reads back, with formulas kept as text", {
  for (ending in c(".csv", ".TSV", ".csv.gz", ".xlsx", ".parquet")) {
    path <- withr::local_tempfile(fileext = ending)
    write_results(x, path)
    expected <- as.matrix(x)
    if (!ending %in% c(".xlsx", ".parquet")) {
      colnames(expected)[2] <- "'=SUM(A1)"
    }
    expect_equal(as.matrix(quietly(read_demand(path))), expected)
  }
})

test_that("a CSV file tells Excel that it is UTF-8, and keeps negatives", {
  path <- withr::local_tempfile(fileext = ".csv")
  write_results(data.frame(n = -1), path)
  expect_equal(readBin(path, "raw", 3), as.raw(c(0xef, 0xbb, 0xbf)))
  expect_equal(readLines(path)[2], "-1")
})

test_that("a failed write leaves the earlier file whole, and nothing else", {
  path <- file.path(withr::local_tempdir(), "plan.csv")
  writeLines("earlier", path)
  fail_midway <- function(file) {
    writeLines("half", file)
    stop("disk full")
  }
  expect_refusal(write_whole(path, fail_midway), "disk full", "file")
  expect_equal(readLines(path), "earlier")
  expect_equal(dir(dirname(path), all.files = TRUE, no.. = TRUE), "plan.csv")

  expect_refusal(write_results(x, file.path(path, "a.csv")), "folder", "file")
  expect_refusal(write_results(x, "plan.doc"), "xlsx")
  expect_refusal(write_results(fit_demand(x), path), "plan_stock")
  tall <- data.frame(n = seq_len(2^20))
  expect_refusal(write_results(tall, "plan.xlsx"), "Parquet", "limit")
})

test_that("local times keep their day", {
  days <- c("2024-01-01", "2024-01-02")
  for (zone in c("Asia/Tokyo", "America/Chicago", "")) {
    withr::local_timezone("Europe/Berlin")
    for (hours in list(c("00:00", "00:00"), c("00:30", "23:30"))) {
      date <- as.POSIXct(paste(days, hours), zone)
      for (ending in c(".csv", ".xlsx", ".parquet")) {
        path <- withr::local_tempfile(fileext = ending)
        write_results(data.frame(item = "a", date, qty = 1:2), path)
        expect_equal(rownames(as.matrix(quietly(read_demand(path)))), days)
      }
    }
  }
  path <- withr::local_tempfile(fileext = ".csv")
  date <- as.POSIXct(c("2024-01-01 00:30", NA), "Asia/Tokyo")
  write_results(data.frame(date, midnight = date - 1800), path)
  expect_equal(
    readLines(path)[-1], c("2024-01-01T00:30:00+0900,2024-01-01", ",")
  )
})

test_that("64-bit keys keep their digits in a workbook", {
  skip_if_not_installed("bit64")
  keys <- list(long = c("9007199254740993", NA), short = c(7, 8))
  path <- withr::local_tempfile(fileext = ".xlsx")
  write_results(data.frame(lapply(keys, bit64::as.integer64)), path)
  expect_equal(as.list(readxl::read_excel(path)), keys)
})
