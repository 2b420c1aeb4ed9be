test_that("a run writes the workbook, the orders, the rules and its account", {
  folder <- local_project(c(project_lines, "erp: {erp: sap, location: 1000}"))
  said <- conditionMessage(rlang::catch_cnd(run_project(folder), "message"))
  expect_match(gsub("\\s+", " ", said), "To order: 1 line, worth 37.5")
  expect_setequal(dir(plan_file(folder, name = ""), recursive = TRUE), c(
    "plan.xlsx", "orders/A_S.xlsx", "rules.csv", "account.txt", "record.yml"
  ))
  expect_equal(read_plan(plan_file(folder))$order_quantity, c(15, 0))
  rules <- plan_file(folder, name = "rules.csv")
  rules <- read.csv(rules, colClasses = "character")
  expect_equal(rules[1:2], data.frame(MATNR = c("007", "No"), WERKS = "1000"))
  account <- readLines(plan_file(folder, name = "account.txt"))
  expect_match(account, "stock.csv: .*Total: 45", all = FALSE)
})

test_that("next month follows the last plan, wherever the folder has gone", {
  folder <- local_project()
  run(folder)
  moved <- withr::local_tempfile()
  file.rename(folder, moved)
  export_month(moved, sold = c(18, 10))
  export_stock(moved, c(13, 20))
  export_orders(moved, c(15, 0), "2024-03-01")
  for (again in 1:2) {
    plan <- run(moved)
    expect_equal(plan$previous_level, c(30, 30))
    expect_equal(plan$order_quantity[2], 10)
    record <- track_record(moved)
    expect_equal(record$plan, c("2024-01", "2024-02"))
    expect_equal(record$actual_units, c(28, NA))
    expect_equal(record$achieved_fill_rate, c(25 / 28, NA))
    expect_equal(record$on_hand_value, c(157.5, 112.5))
  }
  expect_drawn(autoplot(record))
  unlink(file.path(moved, "sales-2024-01-01.csv"))
  expect_refusal(run(moved), "plan for 2024-02 already", "data")
})

test_that("a month that is run again keeps what was typed", {
  folder <- local_project()
  run(folder)
  edit_workbook(plan_file(folder), function(sheets) {
    sheets$Orders$`Order quantity` <- 21
    sheets$`All items`$`Min level` <- c(NA, 44)
    sheets
  })
  writeLines("Call B", plan_file(folder, name = "notes.txt"))
  for (again in 1:2) {
    expect_equal(run(folder)$order_quantity, c(21, 14))
  }
  sent <- readxl::read_xlsx(plan_file(folder, name = "orders/A_S.xlsx"))
  expect_equal(sent$Quantity[1], 21)
  expect_equal(readLines(plan_file(folder, name = "notes.txt")), "Call B")
  expect_length(dir(plan_file(folder, name = "earlier"), recursive = TRUE), 1)

  edit_workbook(plan_file(folder), function(sheets) {
    replace(sheets, "Orders", list(sheets$Orders[sheets$Orders$Item != "No", ]))
  })
  expect_equal(run(folder)$order_quantity, c(21, 0))
  export_orders(folder, c(21, 0))
  plan <- with_warning(run(folder), "placed", "007")
  expect_equal(plan$order_quantity, c(0, 0))

  export_month(folder)
  export_stock(folder, c(26, 20))
  export_orders(folder, 0)
  expect_equal(suppressWarnings(run(folder))$order_quantity, c(4, 24))
})

test_that("a bound goes with its line of the settings", {
  folder <- local_project(with_term("min_level: 50"))
  expect_equal(run(folder)$stock_level, c(50, 50))
  writeLines(project_lines, file.path(folder, "lumpy.yml"))
  export_month(folder)
  expect_true(all(suppressWarnings(run(folder))$stock_level < 50))
})

test_that("every section reaches its function", {
  folder <- local_project(c(
    with_term("overrides: [{item: 007, max_level: 70}]"),
    "customer_orders: {path: promised.csv, quantity: Open, due: Due}",
    "replacements: {old: No, new: 1e3}", "stockouts: out.csv",
    "events: {fair: {path: out.csv, filter: Part == '007'}}",
    "workbook: {columns: [Per], projection: 2}"
  ))
  export(folder, "promised.csv", Part = "007", Open = 9, Due = "2024-02-02")
  months <- c("2023-04", "2023-06")
  export(folder, "out.csv", Part = c("007", "1e3"), Date = months)
  export_orders(folder, c(0, 4))
  expect_match(run_warnings(folder), 'replaced item: "No"', all = FALSE)
  plan <- suppressWarnings(run(folder))
  expect_equal(plan$item, c("007", "1e3", "No"))
  expect_equal(plan$max_level, c(70, NA, NA))
  expect_equal(plan$promised, c(9, 0, 0))
  expect_equal(plan$on_order, c(0, 4, 0))
  x <- attr(plan, "fit")$data
  expect_equal(sort(x$stockouts$period), c(16, 18))
  expect_equal(which(as.matrix(x, event = "fair") == 1), 16)
  expect_true("Purchases" %in% readxl::excel_sheets(plan_file(folder)))
  expect_true("per" %in% names(read_plan(plan_file(folder))))
})

test_that("the plan's terms choose its function, and classes their targets", {
  verbs <- lapply(list(
    list(price = 1), list(price = 1, cash = 5), list(fill_rate = 0.9),
    list(price = 1, fill_rate = 0.9, optimise = FALSE), list(transfer_time = 1)
  ), plan_verb)
  expect_equal(unlist(verbs), c("plan", "optimise", "plan", "plan", "network"))
  lines <- sub("service_level", "fill_rate", project_lines)
  lines[4] <- "items: [items.csv, {compute: {price: Cost / Per + Held}}]"
  folder <- local_project(c(lines, "classes: {by: Per, fill_rate: {100: 0.6}}"))
  plan <- run(folder)
  expect_equal(plan$target, c(0.6, 0.95))
  expect_equal(plan$price, c(17.5, 34))
})

test_that("a last period that is incomplete can be left out", {
  lines <- sub("Sold}", "Sold, period: month, to: complete}", project_lines)
  folder <- local_project(lines)
  export_month(folder, "2023-12-30", 0)
  export_month(folder, "2024-01-02", 1)
  expect_equal(run(folder)$expected_demand, c(30, 30))
  expect_equal(dir(file.path(folder, "plans")), "2024-01")
})

test_that("a plan of other exports is kept when it is replaced", {
  folder <- local_project()
  run(folder)
  export_stock(folder, c(12, 30))
  with_warning(run(folder), "stale", "replaces the plan for 2024-01")
  kept <- dir(plan_file(folder, name = "earlier"), full.names = TRUE)
  expect_equal(read_plan(file.path(kept, "plan.xlsx"))$on_hand, c(15, 30))
})

test_that("a run in the C locale reads any language's names", {
  skip_if_not(l10n_info()$`UTF-8`)
  skip_on_os(c("windows", "mac"))
  folder <- local_project(replace(project_lines, 3, paste(
    "stock: {path: Best\u00e4nde.csv, sum: Held,",
    "filter: Qualit\u00e4t == 'gepr\u00fcft'}"
  )))
  writeLines(
    c("Part,Held,Qualit\u00e4t", "007,15,gepr\u00fcft", "No,9,gesperrt"),
    file.path(folder, "Best\u00e4nde.csv")
  )
  withr::local_locale(c(LC_CTYPE = "C"))
  expect_equal(suppressWarnings(run(folder))$on_hand, c(15, 0))
  expect_equal(Sys.getlocale("LC_CTYPE"), "C")
})
