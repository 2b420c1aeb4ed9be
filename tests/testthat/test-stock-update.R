# Next month's plan. Each item sells 10 a month, so a level of 30 covers it.

sales <- steady_sales(item = c("A", "B"))
two <- fit_demand(sales)
january <- data.frame(item = c("A", "B"), date = "2024-01-01", qty = 10)
later <- quietly(update(two, january))

written <- function(plan, envir = parent.frame()) {
  path <- withr::local_tempfile(fileext = ".xlsx", .local_envir = envir)
  write_plan(plan, path)
  path
}

with_stock <- function(fit, stock) {
  table <- data.frame(item = c("A", "B"), stock = stock)
  fit_demand(quietly(add_item_data(fit$data, table)))
}

test_that("update() repeats the request, with the new fit's columns", {
  plan <- steady_plan(
    with_stock(two, c(3, 4))$data,
    on_hand = "stock", pack_size = 4, min_level = c(40, NA)
  )
  expect_equal(plan$order_quantity, c(40, 28))
  for (object in list(plan, read_plan(written(plan)))) {
    again <- expect_silent(update(object, with_stock(later, c(30, 21))))
    expect_equal(again$order_quantity, c(12, 12))
    expect_equal(again$change, c("unchanged", "unchanged"))
  }
})

test_that("a term replaces the plan's, and NULL drops it", {
  plan <- steady_plan(sales, pack_size = 4, min_level = 40)
  expect_equal(update(plan, pack_size = NULL)$order_quantity, c(35, 35))
  expect_equal(update(plan, min_level = NULL)$stock_level, c(30, 30))
  again <- update(plan, later, on_hand = 0, min_level = NULL, lead_time = 3)
  expect_equal(again$order_quantity, c(40, 40))
  expect_refusal(update(plan, cash = 5), "no argument `cash`")
  expect_refusal(update(plan, later, pack = 5), "pack")
})

test_that("last month's stock is not used again without a word", {
  plan <- steady_plan(sales)
  with_warning(update(plan, later), "stale", "on_hand")
  plan <- steady_plan(sales, on_order = cbind(c(1, 2)))
  expect_refusal(update(plan, later, on_hand = 1), "matrix")
})

test_that("values by item follow their items, in any order", {
  plan <- steady_plan(sales, min_level = c(A = 40, B = 50))
  turned <- fit_demand(quietly(replace_items(later$data, "B", "B2"))[, 2:1])
  again <- update(plan, turned, on_hand = 0)
  expect_equal(again$stock_level, c(50, 40))
})

test_that("an edited term lasts, and a typed order or level does not", {
  plan <- steady_plan(sales)
  plan$lead_time[1] <- 4
  plan$order_quantity[2] <- 99
  for (object in list(plan, read_plan(written(plan)))) {
    expect_equal(update(object, later, on_hand = 0)$order_quantity, c(50, 30))
    again <- update(object, later, on_hand = 0, lead_time = 2)
    expect_equal(again$order_quantity, c(30, 30))
  }
})

test_that("a planner's bound lasts until it is cleared", {
  own <- data.frame(item = "B", min_level = 90)
  for (handed in list(identity, \(plan) written(plan, teardown_env()))) {
    next_plan <- \(plan, x, ...) steady_plan(x, previous = handed(plan), ...)
    plan <- steady_plan(sales, overrides = own)
    equal <- next_plan(plan, sales, min_level = 90)
    expect_equal(next_plan(equal, sales, min_level = 1)$stock_level, c(30, 90))
    absent <- next_plan(plan, sales[, 1])
    expect_equal(next_plan(absent, sales)$stock_level, c(30, 90))
    renamed <- next_plan(plan, quietly(replace_items(sales, "B", "B2")))
    expect_equal(renamed$stock_level[renamed$item == "B2"], 90)
    plan$min_level[2] <- NA
    expect_equal(next_plan(plan, sales)$stock_level, c(30, 30))
  }
})

test_that("a workbook comes back whatever its keys are called", {
  for (key in c("Item", "Status", "Stock level")) {
    keys <- stats::setNames(list(c("A", "B"), c("n", "s")), c(key, "Site"))
    x <- at_sites(matrix(10, 24, 2), 2)
    x$keys <- tibble::as_tibble(keys)
    again <- steady_plan(x, previous = written(steady_plan(x)))
    expect_equal(again$change, c("unchanged", "unchanged"), label = key)
  }
})

test_that("a bad cell is named, and the rest of the workbook is used", {
  path <- written(steady_plan(sales, overrides = data.frame(
    item = c("A", "B"), min_level = c(40, 90)
  )))
  sheets <- readxl::excel_sheets(path)
  book <- lapply(rlang::set_names(sheets), readxl::read_xlsx, path = path)
  book$`All items`$`Min level` <- c("ask Sales", "70")
  writexl::write_xlsx(book, path)
  plan <- with_warning(
    steady_plan(sales, previous = path), "unreadable", "min_level of A .row 2"
  )
  expect_equal(plan$stock_level, c(40, 70))
})
