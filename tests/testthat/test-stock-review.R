healthy <- counts(rep(6, 48), 60)
odd <- cbind(
  short = 20, dead = rep(c(9, 0), c(12, 36)), excess = 2,
  freak = replace(rep(c(4, 0, 6), 16), 46, 300), new = rep(c(0, 30), c(46, 2)),
  stale = rep(c(10, NA), c(40, 8)), thin = replace(numeric(48), c(9, 30), 80),
  owed = 5, packed = 1, unknown = 3
)
plan_odd <- function(y = cbind(odd, healthy), ...) {
  x <- add_item_data(dated(y), data.frame(
    item = colnames(y), price = c(10, 20, 3, 2, rep(1, 66)),
    stock = c(5, 40, 500, 0, 0, 30, 0, -7, 0, NA, rep(22, 60)),
    pack = replace(rep(1, 70), 9, 100)
  )) |> quietly()
  suppressWarnings(plan_stock(
    fit_demand(x), 2,
    fill_rate = 0.9, review_period = 1, on_hand = "stock", price = "price",
    pack_size = "pack", ...
  ))
}
plan <- plan_odd()

test_that("each trouble is found, and healthy items are not listed", {
  found <- review_stock(plan)
  expect_true(all(found$item %in% colnames(odd)))
  wanted <- c(
    short = "shortage", dead = "dead", excess = "excess", freak = "freak",
    new = "lagging", stale = "stale", thin = "thin", owed = "shortage",
    packed = "excess", unknown = "unplanned"
  )
  expect_all_in(paste(names(wanted), wanted), paste(found$item, found$kind))
  expect_false(is.unsorted(-found$value, na.rm = TRUE))
  at_stake <- function(item, kind) {
    found$value[found$item == item & found$kind == kind]
  }
  expect_equal(at_stake("short", "shortage"), 10 * (40 - 5))
  expect_equal(at_stake("dead", "dead"), 20 * 40)
  expect_equal(at_stake("excess", "excess"), 3 * (500 - 6))
  expect_equal(at_stake("owed", "shortage"), 7 + 10)
  calm <- plan_odd(replace(cbind(odd, healthy), cbind(46, 4), 6))
  expect_equal(
    at_stake("freak", "freak"), 2 * (plan$stock_level - calm$stock_level)[4]
  )
  expect_match(found$reason[found$kind == "freak"], "300 in 2024-10")
  expect_match(found$reason[found$kind == "unplanned"], "stock on hand")
  expect_equal(nrow(review_stock(plan[11:70, ])), 0)
  pooled <- plan_stock(fit_demand(odd, "pooled"), 2)
  expect_equal(review_stock(pooled[5, ])$kind, "new")
  expect_gte(min(review_stock(plan, min_value = 500)$value, na.rm = TRUE), 500)
})

test_that("a one-off order can be left out, and a promotion is no freak", {
  x <- dated(odd[, "freak", drop = FALSE])
  kinds <- function(x) review_stock(plan_stock(fit_demand(x), 3))$kind
  expect_equal(kinds(x), "freak")
  expect_length(kinds(mark_stockouts(x, as.Date("2024-10-01"))), 0)
  offer <- replace(numeric(48), 46, 1)
  many <- add_events(counts(5 + 100 * offer, 20), offer = offer)
  expect_length(kinds(many), 0)
})

test_that("a delivery with a date ends the wait", {
  fit <- fit_demand(matrix(10, 100, 2))
  due <- rbind(c(0, 50, 0), c(0, 0, 50))
  found <- review_stock(plan_stock(fit, 4, on_hand = 12, on_order = due))
  expect_equal(
    as.list(found[c("item", "units")]), list(item = "2", units = 8),
    tolerance = 0.01
  )
})

test_that("large changes are found from a plan or from its workbook", {
  before <- plan[70:1, ]
  before$stock_level[1:3] <- before$stock_level[1:3] + c(100, 1, -15)
  path <- withr::local_tempfile(fileext = ".xlsx")
  write_plan(before, path)
  for (previous in list(before, path)) {
    found <- review_stock(plan, previous)
    found <- found[found$kind == "change", ]
    expect_equal(found$item, c("P60", "P58"))
    expect_equal(found$value, c(100, 15))
    expect_match(found$reason[1], "fell from")
  }
  strangers <- data.frame(item = "z", stock_level = 1)
  expect_refusal(review_stock(plan, strangers), "none of", "data")
  expect_refusal(review_stock(plain_frame(plan)), "carries")
})

test_that("an explanation has the plan's own numbers", {
  fit <- fit_with(price = 2.5, stock = 4)
  why <- explain_item(
    fit, "a", 2,
    review_period = 1, on_hand = "stock", price = "price", pack_size = 12
  )
  said <- paste(why$text, collapse = " ")
  expect_match(said, "sold 240 in 24 months")
  expect_match(said, "cover 3 months: a lead time of 2, and 1 until")
  expect_match(said, "30 on average")
  expect_match(
    said,
    sprintf("The level is %d, the least that has a 95%%", why$plan$stock_level)
  )
  expect_match(
    said, "order 36 \\(\\d+ raised to the pack or minimum\\), for 90"
  )
  expect_output(print(why), "Item \"a\"")

  for (item in colnames(odd)) {
    why <- explain_item(plan, item)
    expect_no_match(why$text, "NA|NaN|Inf")
    expect_drawn(autoplot(why))
  }
  expect_match(explain_item(plan, "dead")$text, "no longer needed", all = FALSE)
  expect_refusal(explain_item(plan, "z"), "exist")
  expect_refusal(explain_item(plan), "one item")
})

test_that("the picture's bars add up to the service at the level", {
  fit <- fit_demand(rep(c(0, 40, 0, 90), 12))
  why <- explain_item(fit, lead_time = 3, service_level = 0.8)
  bars <- drawn(autoplot(why), "GeomRect")[[1]]
  level <- drawn(autoplot(why), "GeomVline")[[1]]$xintercept
  expect_equal(level, why$plan$stock_level + 0.5)
  none <- c(cpp_cdf(fit_predictive(fit, 1), 3, 0, 1))
  expect_equal(
    none + sum(bars$ymax[bars$xmax <= level]) / 100, why$plan$expected_service
  )
})

test_that("the workbook has the plan, in sheets that a planner can use", {
  folder <- withr::local_tempdir()
  path <- file.path(folder, "plan.xlsx")
  write_plan(plan, path)
  expect_equal(
    readxl::excel_sheets(path),
    c(
      "Summary", "Orders", "Review", "Stock", "All items", "Settings",
      "Request", "Expected", "Periods", "Supply", "Decided"
    )
  )
  sheet <- function(name) readxl::read_xlsx(path, name)
  orders <- sheet("Orders")
  expect_setequal(orders$Item, plan$item[which(plan$order_quantity > 0)])
  expect_false(is.unsorted(-orders$`Order value`))
  expect_equal(sheet("All items")$`Stock level`, plan$stock_level)
  expect_equal(sheet("Review")$Reason, review_stock(plan)$reason)
  expect_all_in(with_commas(sum(orders$`Order value`)), sheet("Summary")$Value)
  expect_all_in(format(packageVersion("lumpy")), sheet("Settings")$Value)
  xml <- function(part) {
    paste(
      readLines(utils::unzip(path, part, exdir = folder), warn = FALSE),
      collapse = ""
    )
  }
  expect_match(xml("xl/worksheets/sheet4.xml"), "frozen.*<cols>.*<autoFilter")
  expect_match(xml("xl/styles.xml"), "0.0%", fixed = TRUE)

  whole <- tools::md5sum(path)
  long <- plan
  long$note <- strrep("x", 4e4)
  expect_refusal(write_plan(long, path), "Cannot write", "file")
  expect_equal(tools::md5sum(path), whole)

  codes <- c("007", "=1+1", "1e5")
  bare <- plan_stock(
    fit_demand(matrix(1, 9, 3, dimnames = list(NULL, codes))), 1
  )
  write_plan(bare, path)
  expect_identical(sheet("All items")$Item, codes)
  expect_equal(nrow(sheet("Orders")), 0)
})

test_that("the dearest changes are listed even if they are under a third", {
  steady <- plan_stock(fit_demand(matrix(100, 24, 30)), 1, price = 1:30)
  before <- replace(steady, "stock_level", steady$stock_level * 0.8)
  before$stock_level[30] <- steady$stock_level[30] * 0.95
  expect_equal(review_stock(steady, before)$item, as.character(29:20))
  path <- withr::local_tempfile(fileext = ".xlsx")
  write_plan(steady[1:7, ], path, previous = before)
  summary <- readxl::read_xlsx(path, "Summary")
  expect_equal(summary$Value[grep("previous", summary$What)], "7")
})

test_that("a delivery that comes too late does not stop an order", {
  fit <- fit_demand(matrix(10, 100, 3))
  due <- rbind(c(0, 0, 0, 100), 0, c(0, 0, 100, 0))
  for (lost in c(FALSE, TRUE)) {
    plan <- plan_stock(
      fit, 2,
      review_period = 1, on_hand = 25, on_order = due, lost_sales = lost
    )
    expect_equal(plan$order_quantity, c(5, 5, 0))
    expect_equal(plan$due_later, c(100, 0, 0))
    found <- review_stock(plan)
    expect_equal(found$units[found$kind == "late"], 5)
  }
})

test_that("a minimum order of a dead item is listed at its full value", {
  dead <- plan_stock(
    fit_demand(dated(odd[, "dead"])), 2,
    on_hand = -1, min_order = 500, price = 10
  )
  expect_equal(review_stock(dead)$value[1], 4990)
})

test_that("an edited plan is valued anew, and a broken one is refused", {
  edited <- plan[11:12, ]
  edited$order_quantity <- c(1000, 0)
  path <- withr::local_tempfile(fileext = ".xlsx")
  write_plan(edited, path)
  orders <- readxl::read_xlsx(path, "Orders")
  expect_equal(orders$`Order value`, 1000)
  expect_equal(orders$`To review`, "excess")
  expect_all_in("1,000", readxl::read_xlsx(path, "Summary")$Value)
  expect_match(explain_item(edited, 1)$text, "set by hand", all = FALSE)
  expect_no_match(explain_item(edited, 1)$text, "pack or minimum")
  for (name in c("on_hand", "on_order", "target", "lead_time", "goal")) {
    expect_refusal(review_stock(plan[names(plan) != name]), name)
    expect_refusal(explain_item(replace(plan, name, "x"), 1), name)
  }
  expect_refusal(write_plan(replace(plan, "price", -1), path), "price")
  expect_refusal(review_stock(plan[0, ]), "no rows")
})

test_that("an item with no period on record is said to have none", {
  y <- cbind(counts(rep(5, 24), 20), unseen = NA)
  plan <- quietly(plan_stock(fit_demand(y, "pooled"), 2))
  said <- paste(explain_item(plan, "unseen")$text, collapse = " ")
  expect_match(said, "No period of it is on record.+No history: the level of")
})

test_that("a large order that the level ignores is listed while it is recent", {
  y <- cbind(now = c(rep(5, 48), 5000), once = c(rep(5, 9), 5000, rep(5, 39)))
  plan <- plan_stock(fit_demand(y, "pooled"), 2)
  found <- review_stock(plan)
  expect_equal(paste(found$item, found$kind), "now spike")
  expect_equal(found$units, 5000 - plan$stock_level[1])
})

test_that("a level that rests on old demand is listed", {
  y <- cbind(faded = c(rep(c(200, 0), 24), rep(c(1, 0, 0), 12)), busy = c(9, 0))
  found <- review_stock(plan_stock(fit_demand(dated(y), "mean"), 3))
  expect_equal(paste(found$item, found$kind), "faded faded")
  expect_match(found$reason, "sold 12 in the last 36 months")
})

test_that("gaps do not make an old item new", {
  y <- cbind(old = c(5, NA, NA, 6, NA, 4), new = c(NA, NA, NA, 5, 6, 4))
  found <- review_stock(plan_stock(fit_demand(y), 1))
  expect_equal(found$item[found$kind == "new"], "new")
})

test_that("a spike is listed at a level of 0, but not after its season", {
  y <- replace(numeric(48), c(5, 20, 47), c(1, 1, 200))
  plan <- plan_stock(fit_demand(y), 1, 0.8)
  expect_equal(plan$stock_level, 0)
  expect_equal(review_stock(plan)$kind, "spike")
  y <- counts(rep(c(rep(0.02, 10), 2, 2), 4), 300)
  y[47, 1] <- 40
  found <- review_stock(plan_stock(fit_demand(dated(y), "pooled"), 2))
  expect_false("spike" %in% found$kind)
})

test_that("an item that could not be sold has not faded", {
  y <- c(rep(c(200, 0), 6), numeric(36))
  fit <- fit_demand(mark_stockouts(y, 1:48 > 12), "mean")
  expect_false("faded" %in% review_stock(plan_stock(fit, 3))$kind)
})

test_that("stock that a fill rate keeps through an off season is pointed out", {
  x <- dated(counts(rep(c(rep(0, 10), 3, 3), 4), 50))
  fit <- fit_demand(x, "pooled")
  expect_warning(
    plan <- plan_stock(fit, 2, fill_rate = 0.9),
    class = "lumpy_warning_off_season"
  )
  expect_equal(review_stock(plan)$kind, rep("off season", 50))
  expect_silent(plan_stock(fit, 2))
  expect_silent(plan_stock(fit, 11, fill_rate = 0.9))
})

test_that("a delivery late in the cycle covers only the demand after it", {
  fit <- fit_demand(matrix(100, 200, 3))
  due <- cbind(0, 0, c(0, 0, 700), c(0, 250, 0), 0, c(700, 50, 0))
  for (lost in c(FALSE, TRUE)) {
    plan <- plan_stock(
      fit, 2, 0.5,
      review_period = 4, on_hand = 200, on_order = due, lost_sales = lost
    )
    expect_equal(plan$order_quantity, c(300, 100, 0), tolerance = 0.02)
    expect_equal(plan$due_later, c(600, 0, 0))
    expect_true("late" %in% review_stock(plan)$kind)
  }
  best <- quietly(optimise_stock(
    fit, 2, 1, 0.99,
    review_period = 4, on_hand = 200, on_order = due
  ))
  expect_equal(best$order_quantity[1], 300, tolerance = 0.03)
})

test_that("a level that rests on a stock-out's scaled sales is listed", {
  y <- counts(rep(20, 36), 30)
  y[35:36, 2] <- 2
  out <- replace(0 * y, row(y) > 34 & col(y) <= 2, 0.9)
  plan <- plan_stock(fit_demand(mark_stockouts(y, out), "pooled"), 2)
  found <- review_stock(plan)
  expect_equal(paste(found$item, found$kind), "P1 scaled")
  expect_equal(
    plan$stock_level[1] - found$units, qpois(0.95, 40),
    tolerance = 0.15
  )
})

test_that("a level far above a short history's sales is reviewed", {
  y <- cbind(a = c(60, 70, 30, rep(0, 8)), b = 20)
  plan <- plan_stock(fit_demand(y, "mean"), 30, 0.5)
  expect_true(all(plan$stock_level > colSums(y) * 12 / 11))
  expect_equal(review_stock(plan)$kind, c("thin", "thin"))
})

test_that("a steady seller that is too dear to stock is listed, and told of", {
  sales <- steady_sales(item = sprintf("P%02d", 1:20))
  plan <- quietly(optimise_stock(
    fit_demand(sales), 2, c(1000, rep(1, 19)), 0.9,
    review_period = 1, count = "demands", on_hand = 0
  ))
  review <- review_stock(plan)
  dear <- review[review$kind == "dear", ]
  expect_equal(dear$item[1], "P01")
  # None of three months' demand is met.
  expect_equal(dear$value[1], 30 * 1000)
  expect_match(dear_words(plan), "will usually run out, such as \"P01\"")
  expect_null(dear_words(steady_plan(sales, price = 1000)))
})
