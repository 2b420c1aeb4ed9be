test_that("messages lose their R code, and the user's text stays", {
  said <- paste(
    '`lead_time` is missing for "NA. `x` catalogue"; the results there are NA.',
    "i Name it with `quantity`.",
    "x Rows disagree. Add them with `unit_sizes`.",
    sep = "\n"
  )
  expect_equal(plain_lines(simpleError(said)), c(
    paste(
      'The lead time is missing for "NA. `x` catalogue"; the results there are',
      "not known."
    ),
    "Rows disagree."
  ))
  expect_equal(plain_lines(simpleError("`h` must be 1.")), "H must be 1.")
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
