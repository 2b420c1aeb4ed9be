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
  filter <- quote(!(Type == "Box" & Part %in% c("a", "b")))
  expect_equal(
    unname(
      answer_words(list(date_order = "dmy", filter = filter, due = FALSE))
    ),
    c(
      "Dates: Day first",
      'Without rows where "Type" is "Box" and "Part" is "a", "b"',
      "Due date: none"
    )
  )
})
