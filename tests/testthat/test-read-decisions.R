test_that("what was decided about one table reads another", {
  read <- function(asked, ...) use_file(file_of(...), asked, read_table)
  first <- read(
    check_asked(list(period = "month", sales_sign = "-")),
    "Part;Day;Menge", "a;02/01/2024;-1,5", "a;02/29/2024;-2"
  )
  expect_mapequal(first$reading, list(
    layout = "long", item = "Part", time = "Day", quantity = "Menge",
    period = "month", week_start = as.Date("2024-02-01"), date_order = "mdy",
    decimal = ",", blanks = "missing", sales_sign = "-"
  ))
  # Alone, neither its dates nor its numbers could be told.
  second <- read(
    with_reading(check_asked(), first$reading),
    "Part;Day;Menge", "a;03/04/2024;-1.200"
  )
  expect_equal(
    as.matrix(second$catalogue),
    matrix(1200, dimnames = list("2024-03-01", "a"))
  )
})
