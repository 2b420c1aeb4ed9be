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
  expect_refusal(write_whole(path, fail_midway, isTRUE), "disk full", "file")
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

test_that("a write that runs out of room is an error, in every writer", {
  skip_on_os("windows")
  endings <- c(".xlsx", ".xlsx", ".csv", ".csv.gz", ".parquet")
  paths <- tempfile(tmpdir = withr::local_tempdir(), fileext = endings)
  for (path in paths) writeLines("earlier", path)
  # The shell lets no file grow past 30 blocks, and R go on when one tries to.
  said <- in_new_r(shell = "trap '' XFSZ; ulimit -f 30;", bquote({
    fit <- lumpy::fit_demand(lumpy::simulate_demand(5000, 24, seed = 1))
    plan <- lumpy::plan_stock(fit, 2, on_hand = 0, price = stats::runif(5000))
    writers <- c(lumpy::write_plan, rep(list(lumpy::write_results), 4))
    writeLines(mapply(function(write, path) {
      class(tryCatch(write(plan, path), error = identity))[1]
    }, writers, .(paths)))
  }))
  expect_equal(said, rep("lumpy_error_file", 5))
  expect_equal(unname(vapply(paths, readLines, "")), rep("earlier", 5))
})

test_that("a workbook that lacks its last rows is not whole", {
  path <- withr::local_tempfile(fileext = ".xlsx")
  for (streamed in c(TRUE, FALSE)) {
    sheets <- list(data.frame(a = "x"), data.frame(a = 1:4e4, b = "<row r"))
    writexl::write_xlsx(sheets, path, constant_memory = streamed)
    expect_true(is_whole_workbook(path, c(1, 4e4)))
    expect_false(is_whole_workbook(path, c(1, 4e4 + 1)))
  }
})

test_that("a text file that lacks any of its end is not whole", {
  bytes <- charToRaw('a,b\n1,"x\ny"\n3,45\n')
  path <- withr::local_tempfile()
  whole <- vapply(seq_along(bytes), function(size) {
    writeBin(bytes[seq_len(size)], path)
    has_all_rows(path, ",", 3)
  }, logical(1))
  expect_equal(which(whole), length(bytes))
})

test_that("text that looks like an Excel escape stays as it is", {
  codes <- data.frame(a_x0041_ = c("BOLT_x1000_A", "_x0041_x0042_", "_x005F_"))
  path <- withr::local_tempfile(fileext = ".xlsx")
  write_results(codes, path)
  expect_equal(as.data.frame(readxl::read_excel(path)), codes)
})

test_that("R's decimal comma changes no table, and raises no warning", {
  plan <- plan_stock(fit_demand(x), 2, 0.975, on_hand = 1, price = 0.25)
  written <- function() {
    path <- withr::local_tempfile(fileext = ".xlsx")
    write_plan(plan, path)
    lapply(1:4, readxl::read_excel, path = path)
  }
  found <- withr::with_options(list(OutDec = ","), expect_silent(written()))
  expect_equal(found, written())
})
