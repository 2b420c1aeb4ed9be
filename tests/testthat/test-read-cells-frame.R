sales <- data.frame(item = c("a", "b"), date = 1:2, qty = 3:4)

from_parquet <- function(data) {
  path <- withr::local_tempfile()
  nanoparquet::write_parquet(data, path)
  quietly(read_demand(path))
}

test_that("64-bit integers are numbers, and long codes keep their digits", {
  skip_if_not_installed("bit64")
  codes <- c("9007199254740993", "9007199254740992")
  sales[] <- lapply(list(codes, 1:2, 3:4), bit64::as.integer64)
  sales$lead_time <- bit64::as.integer64(c(2, 5))
  sales$barcode <- sales$item
  for (x in list(from_parquet(sales), quietly(as_demand(sales)))) {
    expect_equal(colnames(x), codes)
    expect_equal(c(as.matrix(x)), c(3, 0, 0, 4))
    expect_equal(as.character(item_data(x)$barcode), codes)
    expect_equal(quietly(plan_stock(fit_demand(x)))$lead_time, c(2, 5))
  }
})

test_that("a matrix of 64-bit integers stays a matrix", {
  skip_if_not_installed("bit64")
  expected <- cbind(a = c(1, NA, 3), b = 4:6)
  y <- bit64::as.integer64(expected)
  attributes(y) <- c(attributes(expected), class = "integer64")
  expect_equal(as.matrix(as_demand(y)), expected)
  expect_equal(forecast_hes(y), forecast_hes(expected))
})

test_that("codes stored as bytes are read", {
  sales$item <- list(charToRaw("\u00d6l"), as.raw(c(0x42, 0, 0)))
  expect_equal(colnames(from_parquet(sales)), c("\u00d6l", "B"))
  sales$item <- list(as.raw(c(0, 0xff)), as.raw(c(0x41, 0x42)))
  expect_equal(colnames(quietly(as_demand(sales))), c("00ff", "4142"))
  sales$item <- list(NULL, charToRaw("B"))
  expect_refusal(as_demand(sales), "Row 1 ")
})

test_that("a column of another type is left out with a note", {
  sales <- tibble::tibble(tags = list(1:2, "x"), sales, z = 1i)
  expect_message(x <- as_demand(sales), 'dates:\\s+"tags",\\s+"z"')
  expect_equal(as.matrix(x), cbind(a = c(3, 0), b = c(0, 4)))
  expect_equal(frame_source(sales)$top[1, 2:4], c("item", "date", "qty"))
})

test_that("a name is one item, whatever its encoding mark", {
  name <- "Dichtung-\u00e4"
  others <- list(
    rawToChar(charToRaw(name)), iconv(name, "UTF-8", "latin1"),
    `Encoding<-`(name, "bytes")
  )
  for (other in others) {
    sales$item <- c(other, name)
    x <- quietly(as_demand(sales))
    expect_equal(colnames(x), name)
    expect_equal(c(as.matrix(x)), 3:4)
    y <- matrix(1, 2, 2, dimnames = list(NULL, c(other, name)))
    expect_refusal(as_demand(y), "more than once", "data")
    fit <- update(fit_demand(y[, 1, drop = FALSE]), y[, 2, drop = FALSE])
    expect_equal(dim(fit$data), c(4, 1))
  }
})

test_that("an unsigned 32-bit code in Parquet does not overflow", {
  skip_if_not_installed("nanoparquet")
  path <- withr::local_tempfile(fileext = ".parquet")
  nanoparquet::write_parquet(
    data.frame(item = 3e9, date = months_from("2024-01-01", 2), qty = 1),
    path,
    schema = nanoparquet::parquet_schema(item = "UINT_32")
  )
  expect_equal(colnames(as.matrix(quietly(read_demand(path)))), "3000000000")
})
