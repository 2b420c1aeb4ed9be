# What must hold for any mix of terms.

cases <- property_cases()
n <- mixed_items

expect_orderable <- function(plan) {
  order <- plan$order_quantity
  pack <- plan[["pack_size"]] %||% numeric(n)
  packs <- (order / pack)[pack > 0]
  expect_equal(packs, round(packs))
  expect_true(all(order == 0 | order >= plan[["min_order"]] %||% 0))
  position <- plan$on_hand - (plan[["reserved"]] %||% 0) + plan$on_order
  over <- position + order - plan$stock_level
  plain <- is.na(plan[["order_rule"]] %||% NA)
  # It is placed at the point, reaches the level, and no smaller order would.
  above <- position - plan$reorder_point
  expect_true(all(order[plain & above >= 1] == 0))
  expect_true(
    all((over >= -1e-6 * plan$stock_level - 1e-9)[plain & above <= 0])
  )
  smaller <- order - pmax(pack, 1e-6) >= plan[["min_order"]] %||% 0
  expect_true(all((over < pmax(pack, 1e-6))[plain & smaller]))

  least <- pmax(0, plan[["min_level"]] %||% NA, na.rm = TRUE)
  most <- plan[["max_level"]] %||% NA
  expect_true(
    all(plan$stock_level >= least & plan$reorder_point <= plan$stock_level)
  )
  expect_false(any(plan$stock_level > most, na.rm = TRUE))
  past <- order > 0 & position + order > most + 1e-6 & position >= least
  expect_false(any(past, na.rm = TRUE))
  if (!is.null(plan[["supplier"]])) {
    values <- tapply(plan$order_value, plan$supplier, sum)
    expect_true(all(values == 0 | values >= plan$supplier_minimum[1] - 1e-6))
  }
}

test_that("orders are whole packs, meet their minimum and keep the budget", {
  for (seed in seq_len(cases)) {
    withr::local_seed(seed)
    fit <- list(fit_demand(mixed_demand(36)))
    terms <- c(some_terms(), list(price = round(rlnorm(n, 2), 2) + 0.01))
    goal <- sample(list(
      list(service_level = 0.9), list(fill_rate = 0.8),
      list(holding_cost = 1, shortage_cost = 15)
    ), 1)[[1]]
    rules <- c(some_stock(), some_rules(fit))
    plan <- planned(plan_stock, fit, terms, goal, rules)
    expect_orderable(plan)
    expect_no_match(
      c(why(plan, seed %% n + 1), review_stock(plan)$reason), "NA"
    )

    floors <- planned(stock_curve, fit, terms)$investment[1]
    budget <- floors + runif(1, 0, 3000)
    best <- function(...) {
      planned(optimise_stock, fit, terms, budget = budget, ...)
    }
    expect_orderable(best(some_stock()))
    cash <- runif(1, 0, 2000)
    for (aim in list(NULL, list(fill_rate = 0.8))) {
      plan <- planned(optimise_stock, fit, terms, rules, aim, cash = cash)
      expect_orderable(plan)
      floored <- any(c("min_level", "min_fill_rate") %in% names(terms))
      if (!floored) expect_lte(sum(plan$order_value), cash + 1e-6)
    }
    empty <- best(on_hand = 0, lost_sales = seed %% 2 == 0)
    expect_lte(max(sum(empty$order_value), sum(empty$stock_value)), budget)
    least <- terms$min_fill_rate %||% 0
    free <- is.na(empty[["max_level"]] %||% NA) &
      is.na(empty[["shelf_life"]] %||% NA)
    expect_true(all((empty$expected_fill_rate >= least - 1e-9)[free]))
  }
})

test_that("a higher target, or point of the curve, never lowers a level", {
  for (seed in seq_len(cases)) {
    withr::local_seed(seed)
    fit <- list(fit_demand(mixed_demand(36)))
    terms <- c(some_terms(), list(price = rlnorm(n, 2)))
    stock <- some_stock()
    goal <- sample(c("service_level", "fill_rate"), 1)
    # With an order cost, a higher target may be met by a narrower gap.
    own <- terms[!names(terms) %in% c("order_cost", "holding_cost")]
    levels <- sapply(sort(runif(4, 0.3, 0.999)), function(target) {
      aim <- stats::setNames(list(target), goal)
      planned(plan_stock, fit, own, stock, aim)$stock_level
    })
    expect_gte(min(apply(levels, 1, diff)), 0)

    curve <- planned(stock_curve, fit, terms)
    money <- sort(sample(curve$investment[curve$policy == "optimised"], 4))
    levels <- sapply(money, function(budget) {
      planned(optimise_stock, fit, terms, budget = budget)$stock_level
    })
    expect_gte(min(apply(levels, 1, diff)), 0)
  }
})

test_that("the service claimed for the long run is that of a simulation", {
  withr::local_seed(1)
  y <- mixed_demand(10000)
  # A history that ends high would make the method doubt its own rate.
  fit <- list(fit_demand(rbind(y, 0 * y[1:12, ]), "mean"))
  gaps <- sapply(seq_len(cases / 2), function(seed) {
    withr::local_seed(seed)
    terms <- some_terms()
    plan <- planned(plan_stock, fit, terms, fill_rate = runif(1, 0.85, 0.97))
    claimed <- cbind(plan$order_service, plan$order_fill_rate)
    abs(achieved(simulated(plan, rbind(y, y, y), 1000)) - claimed)
  })
  # The few exceptions have an uncertain lead time, or packs that split a unit.
  expect_gt(mean(gaps < 0.02), 0.98)
  expect_lt(max(gaps), 0.06)
})

test_that("the service claimed for an order is that of its simulated cycle", {
  withr::local_seed(1)
  y <- mixed_demand(2000)
  fit <- fit_demand(y, "mean")
  copies <- rep(seq_len(n), 10000)
  for (seed in seq_len(cases / 4)) {
    withr::local_seed(seed)
    terms <- c(some_terms()[-1], some_stock())
    terms[c("lead_time", "review_period", "lead_time_sd")] <- list(2, 3, 0)
    plan <- planned(plan_stock, list(fit), terms, fill_rate = 0.85)
    periods <- sample(2000, 5 * length(copies), replace = TRUE)
    future <- matrix(y[cbind(periods, rep(copies, each = 5))], 5)
    due <- terms$on_order[copies, ]
    problem <- new_problem(paste(seq_along(copies)), "by hand", list(
      lead_time = 2, review_period = 3, stock_level = 0,
      on_hand = plan$on_hand[copies],
      order_quantity = plan$order_quantity[copies]
    ), terms$lost_sales)
    problem$deliveries <- new_deliveries(c(row(due)), c(col(due)) - 1, c(due))
    found <- achieved(cpp_simulate(problem, future, 0, 5, NULL)$record, copies)
    gaps <- found - cbind(plan$order_service, plan$order_fill_rate)
    # With a delivery in the cycle, the service is that of its worst stretch.
    gaps[rowSums(terms$on_order[, 4:5]) > 0, 1] <- 0
    # With lost sales, the claim after such a delivery is a little cautious.
    expect_true(all(gaps > -0.02 & gaps < 0.025), label = paste("seed", seed))
  }
})
