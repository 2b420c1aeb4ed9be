saved <- readRDS(test_path("fixtures", "plans-1.rds"))
workbook <- test_path("fixtures", "plans-1.xlsx")

test_that("a plan of format 1 is reviewed as its release reviewed it", {
  for (name in names(saved$plans)) {
    then <- saved$reviews[[name]]
    now <- review_stock(saved$plans[[name]])
    # Backorders are now listed whatever is on order.
    shown <- c("item", "kind", "stock_level", "units")
    expect_equal(now[now$item != "003", shown], then[then$item != "003", shown])
  }
})

test_that("a plan of format 1 is written with the values that it had", {
  path <- withr::local_tempfile(fileext = ".xlsx")
  write_plan(saved$plans$packed, path, previous = workbook)
  for (sheet in c("Orders", "All items")) {
    then <- readxl::read_xlsx(workbook, sheet)
    now <- readxl::read_xlsx(path, sheet)
    kept <- setdiff(names(then), "To review")
    expect_equal(now[kept], then[kept])
  }
  facts <- function(path) do.call(paste, readxl::read_xlsx(path, "Summary"))
  expect_all_in(facts(workbook)[1:9], facts(path))
  expect_all_in("Levels changed since the previous plan 0", facts(path))
})

test_that("a plan of format 1 is explained, by its goal or by an edit", {
  for (plan in saved$plans) {
    for (item in plan$item) expect_no_match(why(plan, item), "NA|by hand")
  }
  expect_match(why(saved$plans$packed, "steady"), "least that meets 90%")
  expect_match(why(saved$plans$packed, "dead"), "no longer needed")
  expect_match(why(saved$plans$optimised, "001"), "has no price")
  expect_match(why(saved$plans$lost, "steady"), "are lost")
  expect_drawn(autoplot(explain_item(saved$plans$lost, "steady")))

  # "steady" has 5 on hand and 1 on order, and comes in packs of 4.
  edited <- saved$plans$some
  edited$stock_level[1] <- 100
  edited$rule <- "mine"
  expect_match(why(edited, "steady"), "set by hand in place of 30.+order 96")
  expect_equal(explain_item(edited, "steady")$plan$own_rule, "mine")
  edited$order_quantity[3] <- 8
  expect_match(why(edited, "004"), "order 8 \\(set by hand")
})

test_that("a plan of the first release serves as the previous one", {
  first <- readRDS(test_path("fixtures", "saved-1.rds"))$item
  plan <- plan_stock(first$fit, 8)
  found <- review_stock(plan, previous = first$plan, min_value = 0)
  found <- found[found$kind == "change", ]
  expect_gt(nrow(found), 5)
  before <- first$plan$stock_level[match(found$item, first$plan$item)]
  expect_equal(found$units, found$stock_level - before)
})

test_that("a plan of a later format opens with what its release said of it", {
  path <- withr::local_tempfile(fileext = ".xlsx")
  for (format in 2:plan_format) {
    then <- readRDS(test_path("fixtures", sprintf("plans-%d.rds", format)))
    for (name in names(then$plans)) {
      plan <- then$plans[[name]]
      label <- paste(format, name)
      totals <- then$totals[[name]]
      expect_equal(tidy(plan)[seq_along(totals)], totals, label = label)
      expect_equal(tidy(plan, "orders"), then$orders[[name]], label = label)
      expect_equal(review_stock(plan), then$reviews[[name]], label = label)
      expect_no_match(why(plan, plan$item[2]), "NA")
      write_plan(plan, path)
      expect_equal(nrow(read_plan(path)), nrow(plan))
    }
    fit <- attr(then$plans$ruled, "fit")
    book <- test_path("fixtures", sprintf("plans-%d.xlsx", format))
    for (previous in list(then$plans$ruled, book, read_plan(book))) {
      again <- plan_stock(fit, 2, min_level = 0, previous = previous)
      expect_equal(again$previous_level, then$plans$ruled$stock_level)
      expect_equal(again$stock_level[2], 12)
    }
  }
})

test_that("a plan of format 2 follows edits, but cannot say how it was made", {
  plans <- readRDS(test_path("fixtures", "plans-2.rds"))$plans
  cash <- plans$cash
  cash$on_hand <- cash$on_hand - 1
  expect_lte(tidy(cash)$order_value, 500)
  expect_equal(
    project_stock(plans$packed, 1)$order_quantity, plans$packed$order_quantity
  )
  expect_refusal(update(plans$packed), "earlier versions")
  expect_refusal(project_stock(plans$network), "earlier version")
})

test_that("a plan of a newer format, or with a damaged record, is refused", {
  plan <- plan_stock(fit_demand(worked), 2)
  expect_equal(attr(plan, "format"), 3)
  expect_refusal(review_stock(structure(plan, format = 99)), "newer", "format")
  expect_refusal(
    review_stock(structure(plan, planned = 1)), "damaged", "format"
  )
})
