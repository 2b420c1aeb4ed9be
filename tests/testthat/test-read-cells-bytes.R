total_in <- function(bytes, ending = ".csv") {
  path <- withr::local_tempfile(fileext = ending)
  writeBin(bytes, path)
  sum(as.matrix(quietly(read_demand(path))))
}
text_of <- function(lines, end = "\n") {
  charToRaw(paste0(lines, end, collapse = ""))
}
lines <- c("Sales report", "", "item,date,qty", "A,1,100", "A,2,2", "B,3,3")

test_that("every kind of line end is read under a title, and counted", {
  for (end in c("\r\n", "\r\r\n", "\r", "\n\r")) {
    expect_equal(total_in(text_of(lines, end)), 105)
    expect_refusal(total_in(text_of(c(lines, "B,4,x"), end)), "Line 7 ")
  }
  expect_equal(total_in(text_of(c(lines, '"C\nD",1,1'), "\r")), 106)
  expect_equal(total_in(text_of(c("A\rtitle", lines, "C\rD,1,1"))), 106)
  expect_equal(total_in(c(text_of(lines, "\r\n"), as.raw(0x1a))), 105)
})

test_that("plain text is read whatever it is called", {
  for (ending in c(".csv.gz", ".bz2", ".xz", ".zip", ".tar")) {
    expect_equal(total_in(text_of(lines), ending), 105)
  }
})

test_that("a packed file is read whole or not at all", {
  rows <- paste0("P", seq_len(6e4) %% 977, ",", seq_len(6e4) %% 31 + 1, ",1")
  for (connection in list(gzfile, bzfile, xzfile)) {
    pack <- function(lines) {
      path <- withr::local_tempfile()
      output <- connection(path, "wb", compression = 1)
      writeLines(lines, output)
      close(output)
      readBin(path, "raw", 1e7)
    }
    bytes <- pack(c("item,date,qty", rows))
    n <- length(bytes)
    expect_equal(total_in(bytes), 6e4)
    expect_equal(total_in(c(bytes, pack(rows))), 12e4)
    for (size in c(20, n %/% 2, n - 30)) {
      expect_refusal(total_in(bytes[seq_len(size)]), kind = "file")
    }
    expect_refusal(total_in(c(bytes, bytes[1:(n / 2)])), kind = "file")
    at <- round(0.8 * n)
    expect_refusal(total_in(replace(bytes, at, !bytes[at])), kind = "file")
  }
})
