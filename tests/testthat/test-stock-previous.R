y <- random_catalogue(200, 49)
price <- withr::with_seed(1, round(rlnorm(200, 2.5, 1.5), 2) + 0.1)
earlier <- fit_demand(y[1:48, ], "pooled")
later <- update(earlier, y[49, , drop = FALSE])
monthly <- function(fit, ...) plan_stock(fit, 2, review_period = 1, ...)
best <- function(fit, ...) {
  quietly(optimise_stock(fit, 2, price, review_period = 1, ...))
}
changed <- function(plan, before) sum(plan$stock_level != before$stock_level)

test_that("a level stays while it meets its target, and is not far above", {
  before <- monthly(earlier, rep(c(0.9, 0.99), 100))
  fresh <- monthly(later, 0.9)$stock_level
  plan <- monthly(later, 0.9, previous = before)
  old <- before$stock_level
  most <- pmax(1.1 * fresh, monthly(later, 0.95)$stock_level)
  stays <- old > fresh & old <= most
  expect_true(any(stays) && any(old > most))
  expect_equal(plan$stock_level, ifelse(stays, old, fresh))
  expect_equal(plan$rule == "previous", stays)
  expect_equal(plan$change == "unchanged", plan$stock_level == old)
  expect_match(why(plan, which(stays)[1]), "as in the last plan")
})

test_that("other goals change few levels, and are still met", {
  goals <- list(
    list(best, fill_rate = 0.95), list(best, budget = 4e4),
    list(monthly, holding_cost = 1, shortage_cost = 30),
    list(monthly, holding_cost = 1, shortage_cost = 30, order_cost = 40)
  )
  for (goal in goals) {
    plan <- function(fit, ...) do.call(goal[[1]], c(list(fit, ...), goal[-1]))
    before <- plan(earlier)
    fresh <- plan(later)
    kept <- plan(later, previous = before)
    expect_lt(changed(kept, before), changed(fresh, before) / 3)
    expect_lte(changed(plan(earlier, previous = before), before), 1)
    if (identical(goal[[1]], best)) {
      expect_gte(attr(kept, "summary")$fill_rate, goal$fill_rate %||% 0)
      expect_lte(sum(kept$stock_value), goal$budget %||% Inf)
      expect_equal(
        attr(kept, "summary")[1:2], attr(fresh, "summary")[1:2],
        tolerance = 0.02
      )
      expect_equal(attr(kept, "summary")$counted, sum(kept$stock_value))
    }
  }
})

test_that("the plan says why a level changed", {
  fit <- fit_with(price = 1:5)
  before <- monthly(slice_fit(fit, 1:4))
  fit <- update(fit, cbind(a = 10, b = 10, c = 10, d = 90, e = 10))
  plan <- plan_stock(
    fit, c(2, 4, 2, 2, 2),
    review_period = 1, max_level = c(NA, NA, 5, NA, NA), previous = before
  )
  expect_equal(
    plan$change,
    c("unchanged", "lead time", "a bound", "demand rose", "new item")
  )
  expect_match(why(plan, "b"), "last plan had 30 .lead time")
  expect_match(review_stock(plan)$reason, "from 30 to 5 .a bound", all = FALSE)
})

test_that("under lost sales the standing level is compared", {
  lost <- function(...) monthly(fit_with(price = 1), lost_sales = TRUE, ...)
  before <- lost(on_hand = 0)
  plan <- lost(on_hand = 25, previous = before)
  expect_equal(c(before$stock_level, plan$stock_level), c(10, 30))
  expect_equal(c(plan$previous_level, plan$standing_level), c(30, 30))
  expect_false("change" %in% review_stock(plan, before, min_value = 0)$kind)
  expect_match(why(before), "for this review; its standing level is 30")
})

test_that("bounds that were typed into the workbook come back", {
  fit <- fit_with(price = 1:3)
  path <- withr::local_tempfile(fileext = ".xlsx")
  type <- function(column, cells) {
    sheet <- readxl::read_xlsx(path, "All items")
    sheet[[column]] <- cells
    writexl::write_xlsx(list("All items" = sheet), path)
  }
  levels <- function(...) monthly(fit, previous = path, ...)$stock_level
  write_plan(monthly(fit, min_level = c(40, 40, NA)), path)
  expect_equal(levels(), c(40, 40, 30))
  type("Min level", c(40, 70, NA))
  type("Max level", c(NA, NA, "12"))
  # The first minimum was an argument, and has since been lifted.
  plan <- monthly(fit, min_level = 0, previous = path)
  expect_equal(plan$stock_level, c(30, 70, 12))
  expect_equal(
    monthly(fit, min_level = 0, previous = plan)$stock_level, c(30, 70, 12)
  )

  write_plan(plan, path)
  expect_equal(levels(min_level = 0, max_level = 99), c(30, 70, 12))
  # A conflict leaves the item unplanned for a month, and loses nothing.
  plan <- suppressWarnings(monthly(fit, max_level = 50, previous = path))
  write_plan(plan, path)
  expect_equal(plan$stock_level, c(30, NA, 12))
  expect_equal(levels(max_level = 99), c(30, 70, 12))
  type("Max level", c(NA, NA, "a dozen"))
  expect_warning(found <- levels(), "cannot be read: max_level of c")
  expect_equal(found, c(30, 70, 30))
})

test_that("the plans and workbooks of earlier releases serve", {
  saved <- readRDS(test_path("fixtures", "plans-1.rds"))$plans$packed
  for (previous in list(saved, test_path("fixtures", "plans-1.xlsx"))) {
    plan <- plan_stock(attr(saved, "fit"), 2, previous = previous)
    expect_equal(plan$previous_level, saved$stock_level, tolerance = 1e-4)
  }
})

test_that("a backtest can keep its levels steady", {
  changes <- function(...) {
    backtest_stock(y, "hes", 2, 0.9, review_period = 1, ...)$level_changes
  }
  expect_lt(changes(previous = TRUE), changes() / 2)
})

test_that("crossed arguments are an error, with a previous plan too", {
  x <- steady_sales(item = "a")
  expect_refusal(
    steady_plan(x, min_level = 5, max_level = 2, previous = steady_plan(x)),
    "above `max_level`"
  )
})
