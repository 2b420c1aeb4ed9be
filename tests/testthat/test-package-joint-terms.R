# The terms that tie items together: cash, and suppliers' minimums.

# Each sells 10 a month, so a level of 30 covers a lead time of 2.
three <- fit_with(price = c(1, 5, 20), supplier = c("x", "x", "y"))
best <- function(..., fit = three) {
  quietly(optimise_stock(fit, 2, "price", review_period = 1, ...))
}

test_that("cash goes where it buys most service, given the shelf", {
  # With 20 on hand each unit meets a demand. Without, the first 20 meet none.
  plan <- best(0.9, on_hand = 20, cash = 35)
  expect_equal(plan$order_quantity, c(10, 5, 0))
  expect_equal(plan$order_rule[2:3], c("cash", "cash"))
  expect_equal(plan$stock_level, best(0.9)$stock_level)
  expect_equal(plan$put_off, plan$stock_level - 20 - plan$order_quantity)
  expect_equal(attr(plan, "summary")$fill_rate, 0.5, tolerance = 0.02)
  expect_match(why(plan, "c"), "order nothing .[0-9] put off, since the cash")
  expect_true("put off" %in% review_stock(plan)$kind)
  expect_equal(
    best(0.9, on_hand = c(30, 0, 20), cash = 100)$order_quantity[2:3], c(0, 5)
  )

  enough <- best(0.9, on_hand = 20, cash = 1e6)
  expect_equal(enough$order_quantity, best(0.9, on_hand = 20)$order_quantity)
  expect_refusal(best(0.9, cash = 5), "`cash` needs `on_hand`")
})

test_that("cash alone is as good as a search of every order", {
  y <- cbind(
    counts(rep(1, 60)), rep(c(0, 0, 0, 6), 15), counts(rep(3, 60), seed = 2)
  )
  fit <- fit_demand(unname(y))
  price <- c(7, 2, 3)
  held <- c(1, 4, -1)
  packs <- c(1, 4, 2)
  met <- sapply(1:3, function(i) {
    short <- function(periods, stock) {
      chances <- period_chances(slice_fit(fit, i), 200, periods)
      sum(chances * pmax(0, 0:200 - stock))
    }
    sapply(0:12 * packs[i], function(order) {
      short(1, held[i] + order) - short(2, held[i] + order) +
        min(0, held[i] + order)
    })
  })
  plans <- as.matrix(expand.grid(0:12, 0:12, 0:12))
  gain <- function(lots) {
    met[lots[, 1] + 1, 1] + met[lots[, 2] + 1, 2] + met[lots[, 3] + 1, 3]
  }
  for (cash in c(9, 25, 60)) {
    plan <- quietly(optimise_stock(
      fit, 1, price,
      review_period = 1, on_hand = held, pack_size = packs, cash = cash
    ))
    expect_lte(sum(plan$order_value), cash)
    within <- plans[plans %*% (price * packs) <= cash, ]
    expect_equal(
      gain(t(plan$order_quantity / packs)), max(gain(within)),
      tolerance = 1e-3
    )
  }
})

test_that("floors are ordered beyond the cash, with the shortfall", {
  expect_warning(
    plan <- best(0.9, on_hand = 0, cash = 100, min_level = c(0, 0, 8)),
    "160, which is 60 over"
  )
  expect_equal(plan$order_quantity, c(0, 0, 8))
})

supplied <- function(..., supplier = "x", price = 2) {
  quietly(plan_stock(
    three, 2,
    review_period = 1, price = price, supplier = supplier, ...
  ))
}

test_that("a supplier's order is filled with what is needed soonest", {
  # "a" needs 10. In 1.5 periods it needs 15 more, and "b" 10.
  plan <- supplied(on_hand = c(20, 35, 90), supplier_minimum = 70)
  expect_equal(plan$order_quantity, c(25, 10, 0))
  expect_equal(plan$brought_forward, c(15, 10, 0))
  expect_match(why(plan, "b"), "order 10 from x .10 brought forward")
  expect_true("early" %in% review_stock(plan)$kind)
  capped <- supplied(
    on_hand = c(20, 35, 90), supplier_minimum = 70, max_level = c(30, NA, NA)
  )
  expect_equal(capped$order_quantity, c(10, 25, 0))
  enough <- supplied(on_hand = c(20, 35, 90), supplier_minimum = 20)
  expect_equal(enough$order_quantity, c(10, 0, 0))
  none <- supplied(
    on_hand = 20, supplier = c("x", "", NA), supplier_minimum = 40
  )
  expect_equal(none$order_quantity, c(20, 10, 10))
})

test_that("it is put off if waiting costs less", {
  # Waiting leaves 2 units short, and ordering holds 98 more for a period.
  by_cost <- function(shortage_cost, ...) {
    supplied(
      on_hand = c(28, 900, 900), supplier_minimum = 200, holding_cost = 1,
      shortage_cost = shortage_cost, ...
    )
  }
  expect_equal(by_cost(55)$order_quantity, c(100, 0, 0))
  waits <- by_cost(45)
  expect_equal(waits$order_quantity, c(0, 0, 0))
  expect_match(why(waits, "a"), "put off, since the supplier's minimum")
  expect_equal(by_cost(45, min_level = c(29, 0, 0))$order_quantity[1], 100)
  far <- supplied(on_hand = 0, supplier_minimum = 1e6)
  expect_equal(far$put_off, c(30, 30, 30))
})

test_that("cash that is too little for one supplier goes to another", {
  plan <- best(
    0.99,
    on_hand = 20, cash = 50, supplier = c("x", "y", "y"),
    supplier_minimum = c(500, 0, 0)
  )
  expect_equal(plan$order_quantity, c(0, 10, 0))
  expect_equal(plan$order_rule[c(1, 3)], c("supplier", "cash"))
})

test_that("a supplier has one minimum, which any of its items may state", {
  stated <- supplied(
    on_hand = c(20, 35, 90), supplier_minimum = c(NA, NA, 70),
    supplier = c("Acme", "ACME ", "acme")
  )
  expect_equal(stated$order_quantity, c(25, 10, 0))
  expect_warning(
    supplied(on_hand = 0, supplier_minimum = c(5, 9, 9)), '1 item: "a"'
  )
})

test_that("the workbook lists the orders by supplier, with totals", {
  path <- withr::local_tempfile(fileext = ".xlsx")
  write_plan(supplied(
    on_hand = 20, price = "price", supplier = c("z", "z", "y"),
    supplier_minimum = c(0, 0, 300)
  ), path)
  expect_equal(readxl::read_xlsx(path, "Orders")$Item, c("c", "b", "a"))
  expect_equal(as.list(readxl::read_xlsx(path, "Suppliers")), list(
    Supplier = c("y", "z"), "Order lines" = c(1, 2), "Order value" = c(300, 60),
    "Minimum value" = c(300, 0), "Brought forward value" = c(100, 0),
    "Put off value" = c(0, 0)
  ))
})

test_that("a backtest keeps to cash and minimums at every review", {
  replay <- function(..., review_period = 1) {
    backtest_stock(
      three$data, "hes", 2,
      review_period = review_period, holdout = 8, price = 1, ...
    )[1, ]
  }
  expect_equal(replay(cash = 25)$purchases, 8 * 25)
  # The first order is 90, and then 60 in every other month.
  joint <- replay(0.9, supplier = 1, supplier_minimum = 60)
  expect_equal(c(joint$purchases, joint$order_lines), c(90 + 4 * 60, 5 * 3))
  expect_equal(joint$achieved_fill_rate, 1)
  expect_refusal(replay(cash = 25, review_period = c(1, 1, 2)), "one `review")
})

test_that("cash buys an economic order in full, or puts it off", {
  fit <- fit_demand(random_catalogue(60, 36))
  plan <- function(...) {
    quietly(optimise_stock(
      fit, 2, 1:60, 0.95,
      review_period = 1, order_cost = 25, holding_rate = 0.2, on_hand = 1, ...
    ))
  }
  whole <- plan()$order_quantity
  rationed <- plan(cash = 0.3 * sum(whole * 1:60))$order_quantity
  expect_true(all(rationed == 0 | rationed == whole))
  expect_gt(sum(rationed * 1:60), 0.29 * sum(whole * 1:60))
})

test_that("a floor is ordered beyond the cash, with its supplier's minimum", {
  plan <- with_warning(
    optimise_stock(
      three, 2, "price", 0.95,
      review_period = 1, on_hand = c(20, 0, 30), min_level = c(NA, 2, NA),
      cash = 5, supplier = "x", supplier_minimum = 40
    ), "unreachable"
  )
  expect_gte(plan$order_quantity[2], 2)
  expect_gte(sum(plan$order_value), 40)
})

test_that("more cash never buys less service, whatever the minimums", {
  service <- sapply(seq(60, 300, by = 20), function(cash) {
    plan <- best(
      0.95,
      on_hand = 10, cash = cash, supplier = "supplier", supplier_minimum = 100
    )
    attr(plan, "summary")$fill_rate
  })
  expect_gte(min(diff(service)), -1e-9)
})

test_that("a projection keeps to the cash and the minimums of each review", {
  spent <- function(plan, ...) {
    ahead <- quietly(project_stock(plan, 6, nsim = 1, ...))
    c(rowsum(ahead$order_value, as.double(ahead$period)))
  }
  # Demand costs 260 a month, and the empty shelf 780.
  plan <- best(0.999, on_hand = 0, cash = 300)
  expect_true(all(spent(plan, cash = 300) <= 300))
  expect_gt(sum(spent(plan, cash = 300)), 6 * 260)
  expect_gt(spent(plan)[2], 600)
  orders <- spent(supplied(on_hand = 30, supplier_minimum = 100))
  expect_true(all(orders == 0 | orders >= 100) && any(orders > 0))
  expect_message(project_stock(plan, 2, cash = 300), "together, on 1,000 paths")
})

test_that("a missing price stops no other item's order", {
  for (ties in list(list(cash = 200), list(supplier_minimum = 20))) {
    orders <- function(price) {
      planned(optimise_stock, ties, list(
        fit = three, lead_time = 2, price = c(price, 5, 20), fill_rate = 0.9,
        on_hand = 10, supplier = "supplier"
      ))$order_quantity
    }
    expect_gt(orders(0)[2], 0)
    expect_equal(orders(NA), orders(0))
  }
})
