sheets_of <- function(path) {
  names <- readxl::excel_sheets(path)
  lapply(rlang::set_names(names), \(name) readxl::read_xlsx(path, name))
}

test_that("a workbook has the month's tables, with the columns asked for", {
  words <- data.frame(item = c("A", "B"), Name = "Bolt", Price = 2, Bin = "=X")
  x <- add_item_data(steady_pair(), words) |>
    add_open_orders(lines_of(10, "2024-02-01")) |>
    quietly()
  plan <- steady_plan(x, c(500, 5), price = "Price")
  path <- withr::local_tempfile(fileext = ".xlsx")
  write_plan(plan, path, outcome = accuracy(plan, january()))
  sheets <- sheets_of(path)
  expect_equal(sheets$Orders$Name, "Bolt")
  expect_equal(sheets$`Open orders`$Action, "cancel")
  expect_equal(sheets$Stock$Value, c(70, 480, 460, 0))
  expect_equal(sheets$`Last plan`$`Actual units`, 20)
  write_plan(plan, path, columns = c("Bin", "Price"))
  expect_equal(sheets_of(path)$Review$Bin[1], "=X")
  expect_equal(read_plan(path)$price, c(2, 2))
})

test_that("an accepted line stays away until its reason changes", {
  fit <- fit_demand(steady_pair())
  plan <- \(on_hand, ...) steady_plan(fit$data, on_hand, ...)
  path <- withr::local_tempfile(fileext = ".xlsx")
  write_plan(plan(c(900, 800)), path)
  sheets <- sheets_of(path)
  sheets$Review$Accepted <- c("ok", NA)
  writexl::write_xlsx(sheets, path)
  listed <- \(on_hand) review_stock(plan(on_hand, previous = path))$item
  expect_equal(listed(c(890, 790)), "B")
  expect_equal(review_stock(plan(900), path)$item, "B")
  expect_equal(listed(c(1400, 30)), "A")
  expect_equal(listed(c(-5, 30)), "A")

  later <- update(read_plan(path), fit, on_hand = c(880, 30))
  expect_equal(nrow(review_stock(update(later, fit, on_hand = c(870, 30)))), 0)
  write_plan(later, path)
  expect_length(listed(c(870, 30)), 0)
  write_plan(plan(30, previous = path), path)
  expect_equal(listed(c(870, 30)), "A")
})

test_that("a bound is the reason for a change only if it moved", {
  change <- function(before, now, qty = 10) {
    fit <- fit_demand(steady_pair()[, "A"])
    first <- do.call(plan_stock, c(list(fit, 2), before))
    later <- update(fit, january(qty, "A"))
    do.call(plan_stock, c(list(later, 2, previous = first), now))$change
  }
  floor <- list(service_level = 0.01, min_fill_rate = 0.99)
  expect_equal(change(floor, floor, 90), "demand rose")
  most <- list(max_level = 22)
  expect_equal(change(most, most, 90), "demand rose")
  expect_equal(change(most, list(max_level = 5)), "a bound")
})
