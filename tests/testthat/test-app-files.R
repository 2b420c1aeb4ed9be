test_that("a guess is shown until it is confirmed, after any restart", {
  local_exports()
  with_app({
    upload("items", "items.csv")
    expect_match(shown("files-items-status"), "Waits for the sales")
    upload("sales", "ledger.csv")
    expect_match(shown("files-sales-details"), "a total of 2,856.* of 7,356")
    press("files-sales-answer", "1 1")
  })
  with_app({
    expect_match(shown("files-items-details"), 'Guessed.*Price is "Unit cost"')
    expect_match(shown("totals-notices"), "guesses that you have not confirmed")
    press("files-items-confirm")
    expect_match(shown("files-sales-details"), "Guessed.*Plan by: Month")
    press("files-sales-confirm")
    expect_no_match(shown("totals-notices"), "guesses")
  })
  with_app(project = "other", expect_equal(shown("files-sales-status"), ""))
})

test_that("a role can be changed, and a faulty file stops the plan", {
  local_exports()
  writeLines(c("SKU,Unit cost", "old,2"), "others.csv")
  with_app({
    upload_all()
    # The bins have 1 each but for 900 of part 1 and 60 of part 14, and part k
    # costs k + 0.5.
    worth <- 4 * sum(1:14 + 0.5) + 899 * 1.5 + 59 * 14.5
    expect_match(shown("totals-figures"), paste(as_money(worth), "on hand"))
    press("files-items-role", "2", "price")
    expect_match(shown("totals-figures"), paste(as_money(99 * 1014), "on hand"))
    expect_equal(window$settings()$fit$covariates[[1]], "Sales price")
    upload("items", "others.csv")
    expect_match(shown("totals-notices"), "others.csv: .*none of the items")
    expect_match(shown("orders-downloads-card"), "no plan to download")
    upload("items", "items.csv")
    press("files-stock-remove", "1")
    expect_match(shown("totals-notices"), "levels but no orders")
    press("files-sales-role", "2", "")
    expect_match(shown("files-sales-details"), "14 items over 24 months")
  })
})

test_that("several files and sheets fill a slot, and a column is a formula", {
  local_exports()
  parts <- data.frame(Part = "007", Site = "North", Qty = 2)
  sheets <- list(A = parts, B = replace(parts, 3, 3), C = replace(parts, 3, 50))
  writexl::write_xlsx(sheets, "bins.xlsx")
  lines <- readLines("ledger.csv")
  writeLines(lines[1:337], "2024.csv")
  writeLines(lines[-(2:337)], "2025.csv")
  with_app({
    upload("sales", "2025.csv")
    press("files-sales-answer", "1 1")
    upload("sales", "2024.csv", "more")
    press("files-sales-option", "period", "3")
    expect_match(shown("files-sales-details"), "24 months.*Total: 2,856")
    upload("stock", "bins.xlsx")
    press("files-stock-sheets", "", list(TRUE, TRUE, FALSE))
    expect_match(shown("files-stock-details"), "Total: 5[.]")
    press("files-stock-formula", "", list("worth", "file.create('ran')"))
    expect_match(refused(), "which a formula cannot")
    press("files-formulas-formula", "", list("worth", "Qty + 1"))
    file <- slot_table("formulas", window)
    press("files-formulas-role", match("worth", table_columns(file)), "price")
    expect_match(shown("totals-figures"), "30 on hand")
  })
  expect_false(file.exists("ran"))
})

test_that("what was added together can be left out, and taken back", {
  local_exports()
  utils::write.csv(data.frame(
    Part = "007", Site = "North", State = c("free", "held, for QA"), Qty = 3:4
  ), "bins.csv", row.names = FALSE)
  with_app({
    upload_all()
    upload("stock", "bins.csv")
    expect_match(shown("files-stock-details"), "by State: held, for QA: 4")
    press("files-stock-leave_out", "1 1")
    expect_match(shown("files-stock-details"), 'Total: 3.*not "held, for QA"')
    press("files-stock-forget", "1")
    expect_match(shown("files-stock-details"), "Total: 7")
    press("files-sales-option", "to", "2024-12-31")
    expect_match(shown("files-sales-details"), "12 months.*Total: 1,428")
    upload("sales", "ledger.csv")
    expect_match(shown("files-sales-details"), "24 months")
  })
})

test_that("a stale column of the item file does not replace the stock", {
  local_exports()
  items <- cbind(utils::read.csv("items.csv")[c(1, 3)], Qty = 5000)
  utils::write.csv(items, "items.csv", row.names = FALSE)
  with_app({
    upload_all()
    expect_equal(sum(read_plan(download("workbook"))$on_hand), 1014)
  })
})

test_that("the size of a box is the user's to say, and an answer lasts", {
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
    expect_match(shown("files-sales-details"), "13 months.*left out. Total: 63")
    expect_equal(window$settings()$sales[[1]]$to, "complete")
  })
})

test_that("a file is kept within the project, whatever its name", {
  local_exports()
  upload <- list(name = "../../up.csv", datapath = "items.csv")
  kept <- keep_upload("acme", "items", upload)
  expect_equal(dirname(kept), "exports/items")
  expect_equal(dir(".", "up", recursive = TRUE), file.path("acme", kept))
})

test_that("a column can be taken out of a run of periods", {
  withr::local_dir(withr::local_tempdir())
  wide <- data.frame(Part = c("a", "b"), Days = 90, t(replicate(2, 1:14)))
  names(wide)[-(1:2)] <- paste(1:14, "back")
  utils::write.csv(wide, "wide.csv", row.names = FALSE)
  with_app({
    table <- new_table("sales", path = normalizePath("wide.csv"), time = "16:2")
    window$edit(\(settings) list(sales = list(table)))
    press("files-sales-role", "2", "")
    expect_equal(unname(as.matrix(window$read()$x)[, "a"]), 14:1)
  })
})

test_that("the item file is read while the stock has a question", {
  local_exports()
  writeLines(c("Part,Site,Aaa,Bbb", "007,North,1,2", "P04,North,5,3"), "x.csv")
  with_app({
    upload("sales", "ledger.csv")
    press("files-sales-answer", "1 1")
    upload("stock", "x.csv")
    upload("items", "items.csv")
    expect_match(shown("files-stock-status"), "Has a question")
    expect_match(shown("files-items-details"), "Joined 14 of 14")
  })
})
