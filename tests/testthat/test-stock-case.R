fit <- fit_with(price = c(5000, 1))
plan <- plan_stock(
  fit, 2, 0.5, review_period = 1, on_hand = 4, price = "price", pack_size = 5
)

test_that("a level that was edited is followed, and said to be", {
  plan$stock_level[2] <- 20
  expect_match(why(plan, 2), "20, set by hand in place of 30")
  expect_no_match(why(plan, 2), "the least that")
  expect_match(why(plan, 1), "the least that has a 50% chance")
  followed <- explain_item(plan, 2)$plan
  expect_equal(
    as.list(followed)[c(
      "rule", "order_quantity", "order_value", "safety_stock"
    )],
    list(
      rule = "by hand", order_quantity = 20, order_value = 20,
      safety_stock = -10
    )
  )
  # The level meets none of the third month's 10, and the order's 24 meet 4.
  expect_lt(followed$expected_fill_rate, 0.02)
  expect_equal(followed$order_fill_rate, 0.4, tolerance = 0.02)
  expect_equal(why(followed), why(plan, 2))

  found <- review_stock(plan)
  expect_equal(found$units[found$kind == "edited"], 10)
  path <- withr::local_tempfile(fileext = ".xlsx")
  write_plan(plan, path)
  orders <- readxl::read_xlsx(path, "Orders")
  expect_equal(orders$Rule, c("service target", "set by hand"))
  expect_equal(orders$`Order quantity`, c(30, 20))
  expect_all_in("Levels set by hand", readxl::read_xlsx(path, "Summary")$What)
})

test_that("an edited order stands, and edited stock changes the order", {
  plan$order_quantity[1] <- 21
  plan$on_hand[2] <- 26
  plan <- followed <- with_warning(current_plan(plan), "contradiction", "packs")
  expect_equal(followed$order_quantity, c(21, 5))
  expect_equal(followed$order_fill_rate, c(0.5, 1), tolerance = 0.02)
  expect_equal(followed$rule, rep("service_level", 2))
  expect_equal(grepl("by hand", c(why(plan, 1), why(plan, 2))), c(TRUE, FALSE))

  dated <- plan_stock(fit, 3, 0.5, on_hand = 0, on_order = cbind(0, c(9, 9)))
  dated$on_order[1] <- 2
  expect_equal(plan_case(dated)$plan$order_quantity, c(28, 21))
})

test_that("an item that could not be planned is not ok, and takes a level", {
  plan <- suppressWarnings(plan_stock(fit, c(NA, 2), on_hand = c(3, NA)))
  expect_equal(plan$status, rep("not planned", 2))
  plan$stock_level[1] <- 8
  expect_match(why(plan), "The level is 8, set by hand\\..+order 5")
  expect_drawn(autoplot(explain_item(plan, 1)))
})

test_that("an explanation gives the rule that set the level", {
  best <- function(item, ...) {
    why(fit, item, 2, "price", optimise = TRUE, fill_rate = 0.7, ...)
  }
  expect_match(best(1, min_fill_rate = 0.6), "least that meets 60%.+its floor")
  expect_match(best(1), "at 5,000 each.+other items")
  lost <- function(...) {
    why(fit, 1, 2, 0.5, review_period = 1, lost_sales = TRUE, ...)
  }
  expect_match(
    lost(on_hand = 0), "are lost.+last 1 month.+10 on average.+order 10"
  )
  expect_match(lost(on_hand = 50), "which is enough")
  expect_match(
    why(fit, 1, 2, pack_size = 50, fill_rate = 0.5), "In the long run"
  )
})

test_that("an explanation rounds neither a price nor an order away", {
  said <- why(fit, 1, 1, 0.5, on_hand = 0.25, pack_size = 12.5, price = 1e-4)
  expect_match(said, "With 0.25 on hand.+order 12.5 \\(9.75 raised.+for 0.001")
})

test_that("backorders are reviewed, whatever is on order and however few", {
  found <- review_stock(plan_stock(
    fit, 2,
    on_hand = c(50, -1), on_order = c(0, 99), price = "price"
  ))
  expect_equal(paste(found$item, found$kind), "b shortage")
  expect_equal(found$units, 1)
})

test_that("a row with edited terms is what a fresh plan gives", {
  fit <- fit_demand(cbind(counts(rep(8, 48), 2), slow = c(1, numeric(7))))
  late <- cbind(0, c(4, 0, 0), 0, 3)
  changes <- list(
    on_hand = c(20, -2, 1), lead_time = 1, pack_size = c(NA, 5, 1),
    min_order = 41, on_order = c(1, 1, 2), service_level = 0.6
  )
  for (lost in c(FALSE, TRUE)) {
    terms <- list(
      fit,
      lead_time = 2, service_level = 0.9, review_period = 2, min_order = 40,
      on_hand = c(0, 9, NA), on_order = late, pack_size = 2, lost_sales = lost
    )
    make <- \(terms) suppressWarnings(do.call(plan_stock, terms))
    shown <- c("stock_level", "order_quantity", "on_order", "order_fill_rate")
    for (name in names(changes)) {
      edited <- make(terms)
      edited[[sub("service_level", "target", name)]] <- changes[[name]]
      fresh <- make(replace(terms, name, changes[name]))
      expect_equal(
        as.list(plan_case(edited)$plan)[c(shown, "rule", "status")],
        as.list(fresh)[c(shown, "rule", "status")],
        label = name
      )
    }
  }
})

test_that("rows of two plans, or a blank level, are no edit by hand", {
  other <- plan_stock(
    fit, 2, 0.999, review_period = 1, on_hand = 4, price = "price",
    pack_size = 5
  )
  both <- rbind(plan[1, ], other[2, ])
  both$stock_level[1] <- NA
  followed <- plan_case(both)$plan
  expect_equal(followed$stock_level, c(30, other$stock_level[2]))
  expect_equal(followed$rule, rep("service_level", 2))
})
