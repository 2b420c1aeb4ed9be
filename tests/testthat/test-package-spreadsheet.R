# A plan's workbook goes through LibreOffice, as a planner's would.

# Converts a file in the working folder to the format `to`. LibreOffice cannot
# start with the library path that R sets.
office <- function(path, to) {
  profile <- paste0("-env:UserInstallation=file://", getwd(), "/profile")
  withr::with_envvar(c(LD_LIBRARY_PATH = NA), system2(
    "soffice", c(shQuote(profile), "--headless", "--convert-to", to, path),
    stdout = FALSE, stderr = FALSE
  ))
  sub("[^.]*$", to, path)
}

# Types over the one cell that has this number, in a sheet of a flat document.
typed_over <- function(text, sheet, old, new) {
  pattern <- sprintf(
    '(?s)(table:name="%s".*?office:value=")%s("[^>]*>\\s*<text:p>)[^<]*',
    sheet, old
  )
  stopifnot(grepl(pattern, text, perl = TRUE))
  sub(pattern, sprintf("\\1%s\\2%s", new, new), text, perl = TRUE)
}

test_that("a workbook that LibreOffice has saved again is read back whole", {
  skip_on_cran()
  skip_if(!nzchar(Sys.which("soffice")), "LibreOffice is not installed")
  withr::local_dir(withr::local_tempdir())
  codes <- c("007", "123456789012345678", "1e3", "=1+1", "2024-01")
  x <- quietly(add_item_data(
    steady_sales(item = codes), data.frame(item = codes, held = c(-93, 1:4))
  ))
  plan <- plan_stock(
    fit_demand(x), 2, 0.9,
    review_period = 1, on_hand = "held", price = 1:5 / 3,
    end_date = as.Date("2030-01-31") + 0:4, next_review = "2024-01-01",
    overrides = data.frame(item = "1e3", min_level = 40.5)
  )
  write_plan(plan, "plan.xlsx")
  flat <- office("plan.xlsx", "fods")
  text <- readChar(flat, file.size(flat), useBytes = TRUE) |>
    typed_over("Orders", 123, 200) |>
    typed_over("All items", 40.5, 55)
  writeChar(text, "saved.fods", eos = NULL, useBytes = TRUE)
  back <- read_plan(office("saved.fods", "xlsx"))

  expect_equal(back$item, codes)
  expect_equal(back$order_quantity, c(200, 29, 39, 27, 26))
  expect_equal(as.Date(back$end_date), plan$end_date)
  later <- data.frame(item = codes, date = as.Date("2024-01-01"), qty = 10)
  fit <- update(fit_demand(x), stats::setNames(later, names(january())))
  again <- update(back, fit)
  expect_equal(again$stock_level, c(30, 30, 55, 30, 30))
  columns <- c("price", "target", "end_date", "on_hand")
  expect_equal(lapply(again[columns], c), lapply(plan[columns], c))
  expect_equal(accuracy(back, fit$data)$forecast_units, 50)
})
