test_that("a condition is shown without its hint, and with the user's text", {
  error <- expect_error(abort_lumpy(c(
    "{.arg lead_time} is missing for {.val Bosch NA}.",
    i = "Name it with {.arg quantity}.", x = "Rows disagree."
  )))
  expect_equal(
    plain_lines(error),
    c('The lead time is missing for "Bosch NA".', "Rows disagree.")
  )
  expect_equal(plain_lines(simpleError("Out of memory")), "Out of memory")
})

test_that("answers are put in words", {
  filters <- c(
    "!Part %in% c('a, b', 'c') & Qty < 0" =
      '"Part" is not "a, b", "c" and "Qty" is below 0',
    "!(Type != 261)" = '"Type" is 261', "Qty <= -5" = '"Qty" is at most -5',
    "!(a == 1 & b == 2)" = "!(a == 1 & b == 2)", "Sold > Back" = "Sold > Back"
  )
  for (filter in names(filters)) {
    expect_equal(
      answer_words(list(filter = filter)),
      paste("Only rows where", filters[[filter]])
    )
  }
  expect_equal(
    answer_words(list(date_order = "dmy", due = FALSE)),
    c("Dates: Day first", "Due date: none")
  )
})
