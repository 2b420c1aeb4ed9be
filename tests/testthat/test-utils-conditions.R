test_that("a condition has its problem in words, and its hint for R", {
  error <- expect_error(abort_lumpy(c(
    "{.arg on_hand} has {.val Bosch NA}.",
    x = "It is odd.",
    i = "Give {.code on_hand = 0}."
  )))
  expect_equal(error$problem, 'The stock on hand has "Bosch NA".\nIt is odd.')
  expect_equal(error$hint, "Give `on_hand = 0`.")
})

test_that("the user's text is the same in the problem", {
  text <- "`sum` {1 + 1} NA"
  warning <- expect_warning(warn_lumpy("Supplier {.val {text}}.", "data"))
  expect_equal(warning$problem, 'Supplier "`sum` {1 + 1} NA".')
  expect_null(warning$hint)
})
