# A project in its second month, with nothing odd in it.
second_month <- function(env = parent.frame()) {
  folder <- local_project(env = env)
  export_orders(folder, c(10, 0))
  run(folder)
  export_month(folder)
  export_stock(folder, c(15, 20))
  export_orders(folder, c(5, 0))
  folder
}

test_that("an ordinary month has no warning", {
  expect_equal(run_warnings(second_month()), character())
})

test_that("a column that has gone stops the run, and is named with its file", {
  folder <- second_month()
  parts <- c("007", "No")
  export(folder, "items.csv", Part = parts, Cost = 1, Per = 1, Maker = "B")
  expect_refusal(run(folder), "items.csv no longer has.*Vendor", "data")
  export(folder, "items.csv", Part = parts, Cost = 1, Vendor = "B")
  expect_refusal(run(folder), "items.csv no longer has.*Per", "data")
  export(folder, "items.csv", Part = parts, Cost = 3, Per = 1, vendor = "B")
  name <- "sales-2024-01-01.csv"
  export(folder, name, Part = "No", Month = "2024-01-01", N = 1)
  expect_refusal(run(folder), "2024-01-01.csv has no column.*Sold", "data")
  expect_equal(track_record(folder)$plan, "2024-01")
})

test_that("each way in which a month differs is warned of", {
  changes <- list(
    "stock.csv has not changed" = \(f) export_stock(f, c(15, 30)),
    "orders.csv has not changed" = \(f) export_orders(f, c(10, 0)),
    "sales-1.csv has not changed" = function(f) {
      file.remove(file.path(f, "sales-2024-01-01.csv"))
    },
    'State" has the new value "held' = \(f) export_stock(f, 18, "held"),
    "stock.csv is 400, and was 45" = \(f) export_stock(f, 200),
    "orders.csv is 0, and was 10" = \(f) export_orders(f, 0),
    "2024-01 has sales of 90" = \(f) export_month(f, sold = 45),
    "earlier sales in .* is 880, and was 440" = function(f) {
      file.copy(file.path(f, "sales-1.csv"), file.path(f, "sales-copy.csv"))
    },
    "value of the levels is 7,620, and was 195" = function(f) {
      export(
        f, "items.csv",
        Part = c("007", "No"), Cost = c(250, 4), Per = 1, Vendor = "B"
      )
    }
  )
  for (said in names(changes)) {
    folder <- second_month()
    changes[[said]](folder)
    warnings <- run_warnings(folder)
    expect_match(warnings, said, all = FALSE)
  }
})
