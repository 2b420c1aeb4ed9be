# What must hold from one plan to the next, for any mix of terms, with and
# without a network, and in months of every length.

cases <- property_cases()
n <- mixed_items
decided <- c("stock_level", "reorder_point", "order_quantity")

# Four products at a warehouse and two branches. The plan is for the first day
# of a month from January 2023 to December 2024.
some_catalogue <- function() {
  x <- at_sites(mixed_demand(36), 3)
  start <- months_from("2020-01-01", 24)[sample(24, 1)]
  x$calendar <- new_calendar("month", start)
  x
}

today <- function(x) period_at(x$calendar, nrow(x) + 1)

some_goal <- function(verb) {
  goals <- if (verb == "plan_stock") {
    list(
      list(service_level = 0.9), list(fill_rate = 0.8),
      list(holding_cost = 1, shortage_cost = 15)
    )
  } else {
    list(
      list(fill_rate = 0.9), list(fill_rate = 0.8, count = "demands"),
      list(budget = runif(1, 20000, 30000)),
      list(fill_rate = 0.85, cash = runif(1, 0, 2000))
    )
  }
  sample(goals, 1)[[1]]
}

# A function that plans with a random request, in which its arguments replace
# terms. Its attribute has the terms.
some_planner <- function(seed) {
  verb <- c("plan_stock", "optimise_stock", "optimise_network")[seed %% 3 + 1]
  x <- some_catalogue()
  by_product <- \(values) rep(values[1:4], each = 3)
  rules <- list(
    list(reserved = pick(0, 0, 6)), list(lost_sales = TRUE),
    list(end_date = today(x) + pick(NA, NA, 58, 200)),
    list(supplier = by_product(pick("x", "y")), supplier_minimum = 300),
    list(next_review = today(x) + pick(NA, NA, -40, 0, 10, 70)),
    list(
      end_date = today(x) + pick(400, 900),
      last_order = today(x) + pick(NA, NA, -5, 20, 100)
    )
  )
  if (runif(1) < 0.4) {
    x <- quietly(add_customer_orders(x, data.frame(
      item = colnames(x), quantity = pick(3, 50),
      due = today(x) + pick(NA, 10, 50, 100, 300)
    )))
  }
  terms <- c(
    list(
      fit = fit_demand(x), lead_time = pick(28, 30, 31, 45, 61, 90),
      lead_time_unit = "day", price = round(rlnorm(n, 2), 2) + 0.01,
      on_hand = rpois(n, 8) * pick(0, 1, 1, 9)
    ),
    some_goal(verb), some_terms(), do.call(c, rules[runif(6) < 0.4])
  )
  if (verb == "optimise_network") {
    terms <- terms[names(terms) %in% c("fit", verb_terms("network"))]
    own <- names(terms) %in% terms_with("scope", "product") & lengths(terms) > 1
    terms[own] <- lapply(terms[own], by_product)
    terms[c("location", "warehouse", "transfer_time")] <- list("site", "s1", 7)
  }
  terms <- terms[!duplicated(names(terms))]
  structure(\(...) planned(verb, list(...), terms), terms = terms)
}

for_each_planner <- function(check) {
  for (seed in seq_len(cases %/% 2)) {
    withr::with_seed(seed, check(some_planner(seed), paste("seed", seed)))
  }
}

expect_same <- function(found, wanted, label) {
  expect_equal(
    plain_frame(found, columns = decided),
    plain_frame(wanted, columns = decided),
    label = label, tolerance = 1e-6
  )
}

silently <- function(code) {
  suppressWarnings(quietly(code), classes = "lumpy_warning")
}

test_that("a plan that is given back as the previous one changes nothing", {
  for_each_planner(function(plan, label) {
    first <- plan()
    again <- plan(previous = first)
    expect_same(again, first, label)
    expect_equal(unique(again$change), "unchanged", label = label)
    expect_same(silently(update(first)), first, label)
  })
})

test_that("once a plan's orders are placed, nothing more is ordered", {
  for_each_planner(function(plan, label) {
    first <- plan()
    terms <- attr(plan, "terms")
    x <- terms$fit$data
    bought <- rep_len(is_purchased(first), n)
    asked <- c(rowsum(first$order_quantity * !bought, first$part))
    placed <- data.frame(
      item = first$item, quantity = first$order_quantity,
      due = pmax(today(x), first[["next_review"]] %||% today(x), na.rm = TRUE) +
        ifelse(bought, terms$lead_time, 7)
    )
    if (any(placed$quantity > 0) && !"cash" %in% first[["order_rule"]]) {
      again <- plan(
        fit = fit_demand(quietly(add_open_orders(x, placed))), previous = first,
        on_hand = terms$on_hand - bought * rep(asked, each = 3)
      )
      expect_lt(max(again$order_quantity), 1e-6, label = label)
    }
  })
})

test_that("an edited plan is the plan that those terms and pins give", {
  for_each_planner(function(plan, label) {
    edited <- plan()
    product <- 3 * sample(0:3, 1) + 1:3
    edited$on_hand[sample(n, 2)] <- c(0, 40)
    edited$price[product] <- 3
    edited$min_level <- replace(edited[["min_level"]] %||% rep(NA, n), 5, 9)
    fresh <- do.call(plan, as.list(edited)[c("on_hand", "price", "min_level")])
    expect_same(silently(current_plan(edited)), fresh, label)

    # A typed purchase changes nothing else.
    edited$order_quantity[4] <- fresh$order_quantity[4] <- 777
    expect_same(silently(current_plan(edited)), fresh, label)
  })
})

test_that("a workbook gives next month what its plan gives", {
  path <- withr::local_tempfile(fileext = ".xlsx")
  for_each_planner(function(plan, label) {
    first <- plan(overrides = data.frame(item = "p2 / s2", min_level = 7))
    silently(write_plan(first, path))
    fit <- attr(plan, "terms")$fit
    fit <- update(fit, data.frame(
      item = first$item, date = today(fit$data), quantity = rpois(n, 6)
    ))
    wanted <- plan(fit = fit, previous = first)
    expect_gte(wanted$stock_level[5], 7)
    for (found in list(
      plan(fit = fit, previous = path), silently(update(first, fit)),
      silently(update(read_plan(path), fit))
    )) {
      expect_same(found, wanted, label)
      expect_equal(found$change, wanted$change, label = label)
    }
  })
})

test_that("following the review of open orders buys nothing again", {
  for_each_planner(function(plan, label) {
    terms <- attr(plan, "terms")
    x <- terms$fit$data
    ordered <- function(lines) {
      fit <- fit_demand(quietly(add_open_orders(x, lines)))
      ties <- intersect(c("cash", "supplier_minimum"), names(terms))
      do.call(plan, c(list(fit = fit), lapply(terms[ties], \(term) NULL)))
    }
    first <- ordered(data.frame(
      item = sample(colnames(x), 30, TRUE), quantity = rgeom(30, 0.03) + 1,
      due = today(x) + sample(-30:200, 30)
    ))
    lines <- silently(review_orders(first))
    expect_equal(nrow(lines), 30, label = label)
    # What comes sooner meets sales that were lost, and is then replaced.
    if (isTRUE(terms$lost_sales)) {
      lines$new_due <- pmax(lines$new_due, lines$due)
    }
    lines <- lines[lines$action != "cancel", ]
    again <- ordered(with(lines, data.frame(item, new_quantity, due = new_due)))
    more <- again$order_quantity - first$order_quantity
    expect_lt(max(more, na.rm = TRUE), 1e-6, label = label)
    expect_equal(
      sum(tidy(first, "stock")$value), sum(first$on_hand * first$price),
      label = label
    )
  })
})
