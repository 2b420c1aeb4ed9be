test_that("what was decided about one table reads another", {
  first <- read_lines(
    c("Part;Day;Menge", "a;02/01/2024;-1,5", "a;02/29/2024;-2"),
    period = "month", sales_sign = "-"
  )
  expect_mapequal(first$reading, list(
    layout = "long", item = "Part", time = "Day", quantity = "Menge",
    date_order = "mdy", decimal = ",", sales_sign = "-"
  ))
  # Alone, neither its dates nor its numbers could be told.
  second <- file_of("Part;Day;Menge", "a;03/04/2024;-1.200")
  expect_equal(demand_after(fit_demand(first), second), c(3.5, 1200))
})

test_that("a filter is kept with its variables, and outlives them", {
  ledger <- data.frame(
    item = "a", date = months_from("2024-01-01", 4),
    kind = c("s", "s", "s", "r"),
    qty = 1:4
  )
  x <- local({
    wanted <- "s"
    quietly(as_demand(ledger[1:2, ], filter = kind %in% wanted))
  })
  saved <- withr::local_tempfile()
  saveRDS(fit_demand(x), saved)
  expect_lt(file.size(saved), 2000)
  expect_equal(demand_after(readRDS(saved), ledger[3:4, ]), c(1, 2, 3))
  expect_refusal(update(readRDS(saved), ledger[3:4, -3]), "`filter` cannot")
})

test_that("another kind of table is read afresh", {
  wide <- read_lines(
    c("Item,2024-01,2024-02", "a,-1,-2", "b,-3,"), sales_sign = "-"
  )
  long <- data.frame(Item = c("a", "b"), date = "2024-03", qty = c(5, NA))
  expect_equal(demand_after(fit_demand(wide), long), c(1, 2, 5, 3, 0, NA))

  columns <- read_lines(c("period,7,8", "2024-01,1,2", "2024-02,0,0"))
  long <- data.frame(item = 7:8, period = "2024-03", quantity = 3:4)
  expect_equal(demand_after(fit_demand(columns), long), c(1, 0, 3, 2, 0, 4))
})

test_that("blanks keep the meaning that they had", {
  fit <- fit_demand(read_lines(c("Item,2024-01,2024-02", "a,,2", "b,3,")))
  later <- file_of("Item,2024-03", "a,", "b,0")
  expect_equal(demand_after(fit, later), c(0, 2, 0, 3, 0, 0))
})

test_that("a sign that no longer fits is a question", {
  ledger <- data.frame(item = "a", date = months_from("2024-01-01", 6), qty = 5)
  x <- quietly(as_demand(transform(ledger[1:3, ], qty = -5), sales_sign = "-"))
  expect_refusal(update(fit_demand(x), ledger[4:6, ]), 'sales_sign = "\\+"')
})
