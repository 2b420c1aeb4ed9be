saved <- function(text) {
  settings <- stats::setNames(text, settings_line)
  saved_settings(structure(list(), settings = settings))
}

test_that("settings come back as they were written", {
  filter <- quote(!`a \`b\`` %in% c("x\"\n", "\\"))
  settings <- list(
    target = list(service = 97.5, lost_sales = TRUE),
    files = list(sales = list(
      columns = "a `b`", terms = list(price = NA),
      arguments = list(filter = filter, unit_sizes = c("Box 6" = 6), item = 1:2)
    ))
  )
  back <- saved(settings_note(settings))
  expect_identical(back, settings)
})

test_that("nothing in a workbook's settings is run", {
  withr::local_dir(withr::local_tempdir())
  file <- "list(files = list(a = list(columns = 'a', arguments = list(%s))))"
  for (code in c(
    "file.create('ran')", "base::c(1)", "list(target = list(a = list(1)))", "(",
    sprintf(file, "filter = quote(file.create('ran'))"),
    sprintf(file, "filter = quote((file.create)('ran'))")
  )) {
    expect_null(saved(code))
  }
  expect_false(file.exists("ran"))
  expect_false(is.null(saved(sprintf(file, "filter = quote(a == 1)"))))
})
