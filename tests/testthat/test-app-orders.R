test_that("a typed order moves no other, is sent, and can be reset", {
  local_exports()
  with_app({
    upload_all()
    press("target-term", "cash", "900")
    before <- window$plan()
    rows <- utils::head(which(before$order_quantity > 0), 2)
    press("orders-order", before$item[rows[1]], "77")
    press("orders-order", before$item[rows[2]], "0")
    typed <- replace(before$order_quantity, rows, c(77, 0))
    expect_equal(window$plan()$order_quantity, typed)
    supplier <- match(before$supplier[rows[1]], c("Acme", "Bolt & Co"))
    expect_true(77 %in% readxl::read_xlsx(download("order", supplier))$Quantity)
    expect_false(file.exists("acme/typed.yml"))
    expect_equal(window$plan()$order_quantity, typed)
    press("orders-order", before$item[rows[1]], "")
    typed[rows[1]] <- before$order_quantity[rows[1]]
    expect_equal(read_plan(download("workbook"))$order_quantity, typed)
  })
})

test_that("the warehouse's code is asked for, and lasts", {
  local_exports()
  with_app({
    upload_all()
    press("files-sales-role", "2", "key")
    press("orders-downloads-erp", "", list("sap", ""))
    expect_match(refused(), "location")
    press("orders-downloads-erp", "", list("sap", "Werk"))
  })
  write_exports(25)
  with_app({
    upload("sales", "ledger.csv")
    expect_setequal(read.csv(download("rules"))$WERKS, c("North", "South"))
  })
})

test_that("after a change of prices, the changes add up", {
  local_exports()
  with_app({
    upload_all()
    then <- sum(read_plan(download("workbook"))$stock_value)
    write_exports(25)
    items <- readLines("items.csv")
    writeLines(sub(".50", "0.00", items, fixed = TRUE), "items.csv")
    upload("sales", "ledger.csv")
    upload("items", "items.csv")
    plan <- window$plan()
    repriced <- sum(plan$previous_level * plan$price) - then
    expect_match(shown("changes-cards"), paste("other", as_money(repriced)))
  })
})
