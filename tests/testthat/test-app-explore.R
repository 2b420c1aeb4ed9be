test_that("a planner gets from untidy exports to orders, for two months", {
  skip_without_browser()
  withr::local_dir(withr::local_tempdir())
  write_exports()
  app <- local_app()
  expect_match(app$address, "^http://127\\.0\\.0\\.1:")
  give <- function(slot, name) {
    app$type(sprintf("#files-%s_upload", slot), normalizePath(name))
    app$shows(sprintf("#files-%s-status", slot), name)
  }
  give_others <- function() {
    give("stock", "stock.xlsx")
    give("items", "items.csv")
    give("orders", "orders.csv")
  }
  go <- \(screen) app$click(sprintf(".navbar a[data-value=%s]", screen))

  give("sales", "ledger.csv")
  question <- app$shows("#files-sales-details .alert", "Wareneingang")
  expect_match(question, 'Only rows where "Bewegungsart" is "Verkauf"')
  expect_no_match(question, "filter|=")
  app$click("#files-sales-details .answer")
  # (1 + ... + 14 + 14) units in each of 24 months.
  app$shows(
    "#files-sales-details", "28 items over 24 months.* 2,856 units sold"
  )
  give_others()
  app$shows("#files-orders-details", "2 of 2 rows.* 7 units on order")

  go("target")
  app$shows("#totals-notices", "does not say its unit")
  app$click("#totals-notices .answer")
  app$shows("#totals-figures .items", "lead time: 1.5 months")
  app$set("#target-service", 80)
  app$shows("#totals-figures .service .value", "^80")
  app$set("#target-least", 50)
  app$shows("#totals-figures .items", "28 of 28")
  app$click("#target-savings-saving button")
  app$shows("#target-savings-saving", "met 100% of demand.* less")

  # By keyboard, the first item gets a minimum, and the totals follow.
  go("review")
  expect_equal(app$shows("#review-items a.item", "x"), "<b>x</b> / North")
  before <- app$shows("#totals-figures .orders .value", ".")
  app$type("#review-items a.item", "\ue007")
  app$shows("#item-text", "Excess")
  expect_equal(app$run("return $('#review-items b, .modal b').length"), 0)
  app$type("#item-min_level", "2000\ue007")
  app$shows("#item-text", "^Level 2,000.*Order 1,099")
  expect_false(app$shows("#item-totals .orders .value", ".") == before)
  app$click("#item-undo_button button")
  app$shows("#item-totals .orders .value", paste0("^", before, "$"))
  app$type("#item-min_level", "1000\ue007")
  app$shows("#item-text", "^Level 1,000")
  app$press("\ue00c")

  go("orders")
  app$shows("#orders-suppliers", "Acme.*Bolt & Co")
  app$shows("#orders-transfers", "P14 South North")
  asks_before_leaving <- function() {
    app$run("return !dispatchEvent(new Event('beforeunload', {cancelable: 1}))")
  }
  expect_true(asks_before_leaving())
  file.copy(app$download("#orders-workbook", "plan-2026-01.xlsx"), "app.xlsx")
  expect_false(asks_before_leaving())
  expect_equal(run_script(app$download("#orders-script", "[.]R")), 0)
  expect_equal(all_sheets("app.xlsx"), all_sheets("plan-2026-01.xlsx"))
  rules <- readxl::read_xlsx(app$download("#orders-rules", "xlsx"))
  expect_equal(rules$product_max_qty[1], 1000)
  expect_setequal(rules$product_id[1:3], c("<b>x</b>", "007", "A\"1"))

  # Next month nothing is asked again, whichever file comes first.
  write_exports(25)
  app$run("location.reload()")
  app$shows("#files-onward", "example")
  give("sales", "ledger.csv")
  give("previous", "plan-2026-01.xlsx")
  app$shows("#files-sales-status", "Read")
  give_others()
  go("changes")
  app$shows("#changes-cards", "Of 28 levels, \\d+ changed since the plan of")
  expect_equal(app$run("return $('#target-service').val()"), "80")
  go("orders")
  file.copy(app$download("#orders-workbook", "plan-2026-02.xlsx"), "next.xlsx")
  expect_equal(run_script(app$download("#orders-script", "[.]R")), 0)
  expect_equal(all_sheets("next.xlsx"), all_sheets("plan-2026-02.xlsx"))
  plan <- read_plan("next.xlsx")
  expect_equal(plan$stock_level[1], 1000)
  expect_equal(plan$previous_level, read_plan("app.xlsx")$stock_level)
})

test_that("a file that cannot serve gets a plain message, in a browser", {
  skip_without_browser()
  withr::local_dir(withr::local_tempdir())
  write_exports()
  file.create("empty.csv")
  writeBin(as.raw(c(0x89, 0x50, 0x4e, 0x47, 0:200)), "photo.png")
  writeLines(rep("a,b", 1e5), "large.csv")
  app <- local_app("lumpy::explore_stock(max_upload = 0.2)")
  give <- \(name) app$type("#files-sales_upload", normalizePath(name))
  details <- \(pattern) app$shows("#files-sales-details", pattern)

  give("empty.csv")
  expect_match(details("is empty"), "^'empty.csv' is empty.*another file")
  give("photo.png")
  details("'photo.png' is not text")
  give("large.csv")
  app$shows(".modal", '"large.csv" has more than the 0.2 MB')
  app$click(".modal button")
  expect_match(details("."), "photo.png")
  give("items.csv")
  details("looks like item terms, and not like sales")
  app$click("#files-sales-details .answer")
  app$shows("#files-items-status", "items.csv.*Waits for the sales")
})

test_that("the script of sales that came from R defines them itself", {
  withr::local_dir(withr::local_tempdir())
  x <- add_item_data(
    dated(counts(rep(5, 24), 4)),
    data.frame(item = colnames(counts(1, 4)), on_hand = 0:3)
  ) |> quietly()
  for (given in list(x, fit_demand(x, "tsb"))) {
    with_app(x = given, {
      expect_match(shown("totals-notices"), "1 month is assumed")
      set("target-lead_time", 3)
      press("target-unit", "lead_time_unit", "week")
      workbook <- download("workbook")
      expect_equal(run_script(download("script")), 0)
      expect_equal(all_sheets(workbook), all_sheets(basename(workbook)))
      fit <- if (inherits(given, "demand")) fit_demand(x, "pooled") else given
      plan <- quietly(plan_stock(
        fit, 3,
        fill_rate = 0.95, review_period = 1, lead_time_unit = "week",
        on_hand = 0:3
      ))
      expect_equal(read_plan(workbook)$order_quantity, plan$order_quantity)
      set("target-lead_time", -1)
      expect_match(shown("totals-notices"), "^The lead time must be")
    })
  }
})
