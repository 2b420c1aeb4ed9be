local_exports <- function(env = parent.frame()) {
  withr::local_dir(withr::local_tempdir(.local_envir = env), .local_envir = env)
  write_exports()
}

test_that("a faulty file is left out, says so, and can be mended", {
  local_exports()
  items <- utils::read.csv("items.csv", check.names = FALSE)
  items$Code <- items$SKU
  items$SKU <- paste0("old", 1:14)
  utils::write.csv(items[c(1, 3)], "others.csv", row.names = FALSE)
  with_app({
    upload("items", "others.csv")
    upload("sales", "ledger.csv")
    press("files-sales-answer", "1 1")
    upload("stock", "stock.xlsx")
    expect_match(shown("files-items-details"), "table has none of the items")
    expect_match(shown("totals-notices"), 'made without "others.csv"')
    expect_match(shown("totals-figures"), "28 of 28")
    upload("items", "items.csv")
    press("totals-answer", "1 1")
    expect_equal(shown("totals-notices"), "")
    # The bins have 1 each but for 900 of part 1 and 60 of part 14, and part k
    # costs k + 0.5.
    worth <- 4 * sum(1:14 + 0.5) + 899 * 1.5 + 59 * 14.5
    expect_match(shown("totals-figures"), paste(as_money(worth), "on hand"))
    press("files-items-role", "2", "price")
    expect_match(shown("totals-figures"), paste(as_money(99 * 1014), "on hand"))
    press("files-stock-remove")
    expect_match(shown("totals-notices"), "levels but no orders")
  })
})

test_that("only a change in the sales fits them again", {
  local_exports()
  fits <- 0
  count <- function() fits <<- fits + 1
  quietly(trace(
    "fit_demand", as.call(list(count)),
    print = FALSE, where = asNamespace("lumpy")
  ))
  withr::defer(quietly(untrace("fit_demand", where = asNamespace("lumpy"))))
  with_app({
    upload("sales", "ledger.csv")
    press("files-sales-answer", "1 1")
    for (slot in c("stock", "items", "orders")) upload(slot, dir(".", slot))
    press("totals-answer", "1 1")
    set("target-service", 80)
    upload("previous", download("workbook"))
    press("files-items-role", "2", "price")
    expect_match(shown("totals-figures"), "order on 1 Jan 2026 [1-9]")
    expect_equal(fits, 1)
    press("files-sales-role", "2", "")
    expect_match(shown("files-sales-details"), "14 items over 24 months")
    expect_equal(fits, 2)
  })
})

test_that("every answer about a file can be taken back", {
  local_exports()
  with_app({
    upload("sales", "ledger.csv")
    press("files-sales-answer", "1 2")
    expect_match(shown("files-sales-details"), "7,356 units sold")
    press("files-sales-forget", "1")
    expect_match(shown("files-sales-status"), "Has a question")
    set("files-sales-where", "4")
    set("files-sales-not", "Are left out")
    set("files-sales-among", "Wareneingang")
    set("files-sales-to", "2024-12-31")
    press("files-sales-apply")
    expect_match(shown("files-sales-details"), "12 months.* 1,428 units sold")
  })
})

test_that("each file is known in every slot but its own", {
  local_exports()
  own <- c(
    sales = "ledger.csv", stock = "stock.xlsx", items = "items.csv",
    orders = "orders.csv"
  )
  with_app({
    upload("sales", "ledger.csv")
    press("files-sales-answer", "1 1")
    file.copy(download("workbook"), "plan.xlsx")
    upload("previous", "stock.xlsx")
    expect_match(shown("files-previous-details"), "not the workbook of a plan")
    for (slot in rev(names(own))) {
      # A list of parts and quantities could well be one of orders.
      wrong <- setdiff(own, c(own[[slot]], "stock.xlsx"[slot == "orders"]))
      for (name in c(wrong, "plan.xlsx")) {
        upload(slot, name)
        expect_match(
          shown(sprintf("files-%s-details", slot)), "looks like",
          info = paste(slot, name)
        )
      }
    }
  })
})

test_that("a stale column of the item file does not replace the stock", {
  local_exports()
  items <- cbind(utils::read.csv("items.csv")[c(1, 3)], Qty = 5000)
  utils::write.csv(items, "items.csv", row.names = FALSE)
  with_app({
    upload("sales", "ledger.csv")
    press("files-sales-answer", "1 1")
    upload("stock", "stock.xlsx")
    upload("items", "items.csv")
    expect_equal(sum(read_plan(download("workbook"))$on_hand), 1014)
  })
})

test_that("a kind of row that is new next month is not dropped in silence", {
  local_exports()
  with_app({
    upload("sales", "ledger.csv")
    press("files-sales-answer", "1 1")
    file.copy(download("workbook"), "plan.xlsx")
  })
  cat(
    "P04;North;28.12.2025;Barverkauf;44\n", file = "ledger.csv", append = TRUE
  )
  with_app({
    upload("previous", "plan.xlsx")
    upload("sales", "ledger.csv")
    expect_match(shown("totals-notices"), 'ledger.csv: Rows with "Barverkauf"')
    press("files-sales-answer", "2 1")
    expect_match(shown("files-sales-status"), "Has a question")
    press("files-sales-answer", "1 2")
    expect_match(shown("files-sales-details"), "7,400 units sold")
  })
})

test_that("the size of a box and an unfinished month are the user's to say", {
  withr::local_dir(withr::local_tempdir())
  utils::write.csv(data.frame(
    Item = "a", Description = "Bolt",
    Date = as.Date("2025-01-02") + 0:40 * 10 + 0:40 %% 3,
    Qty = 1, UOM = c("BOX", rep("EA", 40))
  ), "sales.csv", row.names = FALSE)
  with_app({
    upload("sales", "sales.csv")
    expect_match(shown("files-sales-details"), 'Pieces in one "BOX"')
    press("files-sales-answer", "1 2", list("24"))
    expect_match(shown("files-sales-details"), "14 months.* 64 units sold")
    expect_match(shown("totals-notices"), "2026-02, looks incomplete")
    press("files-sales-answer", "2 1")
    expect_match(shown("totals-figures"), "on 1 Feb 2026")
    expect_no_match(shown("totals-notices"), "incomplete")
  })
})

test_that("a script tells apart two files of one name", {
  local_exports()
  dir.create("sales")
  dir.create("orders")
  file.copy("ledger.csv", "sales/export.csv")
  file.copy("orders.csv", "orders/export.csv")
  with_app({
    upload("sales", "sales/export.csv")
    press("files-sales-answer", "1 1")
    upload("stock", "stock.xlsx")
    upload("orders", "orders/export.csv")
    script <- download("script")
    expect_match(readLines(script)[2], "share a name go in subfolders")
    expect_equal(run_script(script), 0)
    expect_equal(sum(read_plan("plan-2026-01.xlsx")$on_order), 3 + 4)
  })
})
