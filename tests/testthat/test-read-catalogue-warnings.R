read_matrix_file <- function(y, ...) {
  cells <- replace(y, is.na(y), "")
  rows <- paste(seq_len(ncol(y)), apply(cells, 2, toString), sep = ",")
  header <- toString(c("item", format(months_from("2020-01-01", nrow(y)))))
  suppressMessages(read_demand(file_of(header, rows), ...))
}

test_that("a catalogue that falls silent is warned of, but not one item", {
  y <- rbind(matrix(1:24, 8), 0, 0)
  expect_warning(
    read_matrix_file(y), 'after 2020-08.*to = "2020-08-31"',
    class = "lumpy_warning_incomplete"
  )
  expect_silent(read_matrix_file(y[, 1, drop = FALSE]))
  expect_silent(read_matrix_file(rbind(y, y)))
  expect_silent(read_matrix_file(y, to = "2020-10-31"))
})

test_that("a guess about blanks is warned of only where it matters", {
  y <- cbind(c(6, NA, NA, NA, NA, 6), c(1, 0, 2, 0, 3, 4))
  expect_warning(
    read_matrix_file(y), "averages 6, or 2 if",
    class = "lumpy_warning_blank"
  )
  expect_silent(read_matrix_file(y, blanks = "missing"))
  y[, 1] <- c(NA, NA, NA, NA, 6, 6)
  expect_silent(read_matrix_file(y))
})
