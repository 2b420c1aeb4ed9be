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
