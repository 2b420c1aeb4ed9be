test_that("a workbook of the app of version 0.3.0 brings back its settings", {
  workbook <- normalizePath(test_path("fixtures", "app-1.xlsx"))
  local_exports()
  write_exports(25)
  files <- c(
    sales = "ledger.csv", stock = "stock.xlsx", items = "items.csv",
    orders = "orders.csv", previous = workbook
  )
  for (first in c("sales", "previous")) {
    with_app(project = first, {
      for (slot in union(first, names(files))) upload(slot, files[[slot]])
      plan <- window$plan()
      expect_equal(plan$previous_level, read_plan(workbook)$stock_level)
      expect_equal(plan$min_level[plan$item == "007 / North"], 300)
      expect_equal(
        lapply(plan[c("min_fill_rate", "price")], unique),
        list(min_fill_rate = 0.5, price = 99)
      )
      expect_equal(attr(plan, "request")$given$fill_rate, 0.8)
      expect_equal(attr(plan, "request")$count, "units")
      expect_lt(max(plan$lead_time), 2)
    })
  }
})

test_that("nothing in a workbook's settings is run", {
  withr::local_dir(withr::local_tempdir())
  for (code in c(
    "file.create('ran')", "base::c(1)", "list(a = quote(file.create('ran')))",
    "list(a = quote((file.create)('ran')))"
  )) {
    expect_error(harmless_value(str2lang(code)), "foreign_calls")
  }
  expect_false(file.exists("ran"))
  expect_equal(harmless_value(quote(list(quote(a == 1)))), list(quote(a == 1)))
})
