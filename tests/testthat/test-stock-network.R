network <- function(fit, ...) {
  quietly(optimise_network(fit, "site", ..., review_period = 1))
}
summary_of <- function(plan) attr(plan, "summary")

# A branch's share of the warehouse's backorders is exactly binomial.
exact_fill_rate <- function(rates, central, levels, lead_time, transfer_time) {
  total <- 0:80
  backorders <- pmax(0, total - central)
  met <- mapply(function(rate, level) {
    owed <- colSums(dpois(total, sum(rates) * lead_time) * outer(
      backorders, 0:level, \(b, k) dbinom(k, b, rate / sum(rates))
    ))
    left <- function(periods) {
      sum(owed * sapply(level:0, \(s) sum(dpois(0:s, rate * periods) * s:0)))
    }
    left(transfer_time) - left(transfer_time + 1)
  }, rates, levels)
  sum(met) / sum(rates)
}

test_that("small Poisson networks are within 1% of the exact optimum", {
  skip_on_cran()
  poisson <- function(y, h) matrix(rpois(h * 40000, mean(y)), h)
  for (rates in list(c(0.1, 0.1, 0.1), c(0.2, 0.5, 0.05), c(1, 0.6, 0.3))) {
    # Whole numbers with these means.
    y <- sapply(rates, \(rate) diff(floor(0:100 * rate + 1e-9)))
    fit <- fit_demand(at_sites(y, 3), poisson, seed = 1)
    most <- qpois(0.999, 6 * rates)
    plans <- as.matrix(
      expand.grid(0:16, 0:min(8, most[1]), 0:min(7, most[2]), 0:4)
    )
    plans <- plans[rowSums(plans) <= 22, ]
    alone <- function(j) {
      own <- unique(plans[, c(1, j + 1)])
      met <- apply(own, 1, function(pair) {
        exact_fill_rate(rates, pair[1], replace(c(0, 0, 0), j, pair[2]), 4, 1)
      })
      met[vctrs::vec_match(plans[, c(1, j + 1)], own)]
    }
    fill <- alone(1) + alone(2) + alone(3)
    for (budget in ceiling(c(6, 9, 11) * sum(rates))) {
      plan <- network(fit, 4, 1, 1, budget = budget)
      ours <- exact_fill_rate(
        rates, plan$stock_level[4], plan$stock_level[1:3], 4, 1
      )
      expect_gt(ours, 0.99 * max(fill[rowSums(plans) <= budget]))
      expect_lt(abs(summary_of(plan)$fill_rate - ours), 0.01)
    }
  }
})

test_that("with lumpy sizes, the claim is that of a simulated network", {
  skip_on_cran()
  withr::local_seed(1)
  n <- 20000
  busy <- rgamma(n, 0.7, 0.7)
  demands <- list(
    lumpy = replicate(5, rbinom(n, 1, 0.15) * (1 + rgeom(n, 0.2))),
    mixed = cbind(rpois(n, 4), rbinom(n, 1, 0.1) * rpois(n, 20), rpois(n, 0.2)),
    together = replicate(6, rpois(n, 0.8 * busy))
  )
  for (y in demands) {
    fit <- fit_demand(
      at_sites(rbind(y[1:3000, ], 0 * y[1:12, ]), ncol(y)), "mean"
    )
    for (target in c(0.85, 0.95)) {
      plan <- network(fit, 8, 1, 1, target)
      levels <- plan$stock_level
      found <- slow_network(y, tail(levels, 1), head(levels, -1), 8, 1)
      achieved <- found[["met"]] / found[["demand"]]
      expect_lt(abs(achieved - summary_of(plan)$fill_rate), 0.025)
    }
  }
})

# Three sites sell 10 a period.
steady <- fit_demand(at_sites(matrix(10, 24, 3), 3))

test_that("the warehouse buys for its branches' requests, in packs", {
  plan <- network(
    steady, 4, 1, 2, 0.95,
    on_hand = c(0, 15, 99), pack_size = 50
  )
  expect_equal(plan$site, c("s1", "s2", "s3", "central"))
  expect_equal(plan$lead_time, c(1, 1, 1, 4))
  requests <- plan$order_quantity[1:3]
  expect_equal(requests, pmax(0, plan$stock_level[1:3] - c(0, 15, 99)))
  bought <- 50 * ceiling((plan$stock_level[4] + sum(requests)) / 50)
  expect_equal(plan$order_value, c(0, 0, 0, 2 * bought))
  held <- round(100 * plan$stock_level[4] / sum(plan$stock_level))
  expect_match(why(plan, 4), sprintf("is the warehouse.*holds %d%% of", held))
  expect_match(why(plan, 1), "order [0-9]+ from central")
  expect_drawn(autoplot(explain_item(plan, 4)))
  expect_false(any(review_stock(plan)$item == "p1 / central"))
  path <- withr::local_tempfile(fileext = ".xlsx")
  rules <- write_rules(plan, path, "erpnext", location = "site")
  expect_equal(
    rules$reorder_levels.material_request_type,
    rep(c("Transfer", "Purchase"), c(3, 1))
  )
})

test_that("a warehouse may sell, and a product may skip a branch", {
  y <- random_catalogue(6, 36)
  x <- at_sites(y, 3)[, -6]
  x <- add_events(mark_stockouts(x, 1:36 == 5), offer = as.matrix(x) > 6)
  fit <- fit_demand(x)
  plan <- network(
    fit, 4, 1, 3, 0.9,
    warehouse = "s3", on_hand = c(0, 1, 7, 0, 0)
  )
  expect_equal(plan$item[is.na(plan$supplied_by)], c("p1 / s3", "p2 / s3"))
  rates <- fit$state$rate
  expect_equal(plan$own_share, c(1, 1, rates[3] / sum(rates[1:3]), 1, 1, 0))
  expect_equal(
    unname(as.matrix(attr(plan, "fit")$data)[-5, c(3, 6)]),
    cbind(rowSums(y[-5, 1:3]), rowSums(y[-5, 4:5]))
  )
  expect_equal(
    sum(attr(plan, "transfers")$quantity), min(7, sum(plan$order_quantity[1:2]))
  )

  path <- withr::local_tempfile(fileext = ".xlsx")
  write_plan(plan, path)
  expect_setequal(readxl::read_xlsx(path, "Orders")$Site, "s3")
  expect_setequal(readxl::read_xlsx(path, "Transfers")$From, "s3")
  facts <- readxl::read_xlsx(path, "Summary")
  met <- facts$Value[facts$What == "Units expected to be met at once"]
  expect_equal(met, as_percent(summary_of(plan)$fill_rate))
  expect_match(why(plan, 1), "supplied by s3.*holds [0-9]+% of")
})

test_that("the order of the rows and the threads change nothing", {
  x <- at_sites(random_catalogue(400, 30), 4)
  levels <- function(x, threads) {
    plan <- network(fit_demand(x), 5, 1, 2, 0.9, threads = threads)
    plan$stock_level[order(plan$item)]
  }
  expect_identical(levels(x[, 400:1], 2), levels(x, 1))
})

test_that("what a network cannot honour is named", {
  expect_refusal(network(steady, 4, 1, 2, 0.9, shelf_life = 5), "`shelf_life`")
  expect_refusal(network(fit_demand(worked), 4, 1, 2, 0.9), "`location`")
  expect_warning(
    plan <- network(steady, 4, 1, c(2, 2, 3), 0.9), 'another `price`.*"p1 / s1"'
  )
  expect_equal(plan$price, rep(3, 4))
})

bought <- function(plan) sum(tidy(plan, "orders")$order_value)

test_that("a short warehouse shares its stock, so that all run out together", {
  y <- cbind(0, matrix(c(10, 10, 20), 24, 3, byrow = TRUE))
  plan <- network(
    fit_demand(at_sites(y, 4)), 4, 1, 1, 0.95,
    warehouse = "s1", on_hand = c(16, 0, 4, 0)
  )
  sent <- tidy(plan, "transfers")
  expect_equal(sent$quantity[order(sent$to)], c(5, 1, 10))
})

test_that("a branch's surplus moves before anything is bought", {
  plan <- network(steady, 4, 1, 1, 0.95, on_hand = c(900, 0, 0))
  expect_gt(bought(plan), 100)
  expect_equal(bought(plan_transfers(plan, "site")), 0)
  expect_equal(bought(update(plan, transfer_cost = 0)), 0)
})

test_that("cash and a supplier's minimum limit the warehouse's purchases", {
  plan <- function(...) network(steady, 4, 1, 1, 0.95, on_hand = 0, ...)
  expect_equal(bought(plan(cash = 170)), 170)
  expect_equal(bought(plan(supplier = "x", supplier_minimum = 400)), 400)
  expect_equal(
    bought(plan(cash = 50, supplier = "x", supplier_minimum = 60)), 0
  )
})

test_that("a network's replay and projection agree with a slow simulation", {
  skip_on_cran()
  withr::local_seed(1)
  y <- sapply(c(0.5, 1, 3), rpois, n = 3000)
  fit <- fit_demand(at_sites(y, 3), "mean")
  levels <- network(fit, 4, 1, 1, 0.9)$stock_level
  slow <- slow_network(y, levels[4], levels[1:3], 4, 1)
  met <- slow[["met"]] / slow[["demand"]]

  plan <- network(fit, 4, 1, 1, 0.9, on_hand = 0)
  ahead <- project_stock(plan, 30, nsim = 400)
  ahead <- ahead[ahead$period > 3010, ]
  sold <- ahead[ahead$site != "central", ]
  expect_equal(1 - sum(sold$shortage) / sum(sold$demand), met, tolerance = 0.02)
  expect_equal(sum(ahead$on_hand) / 20, slow[["stock"]], tolerance = 0.1)
  expect_equal(sum(ahead$order_value) / 20, 4.5, tolerance = 0.05)

  replay <- backtest_stock(
    fit$data[2401:3000, ], "mean", 4,
    fill_rate = 0.9, review_period = 1, holdout = 300, price = 1,
    location = "site", transfer_time = 1
  )
  levels <- network(fit_demand(fit$data[2401:2850, ], "mean"), 4, 1, 1, 0.9)
  levels <- levels$stock_level
  slow <- slow_network(y[2701:3000, ], levels[4], levels[1:3], 4, 1)
  met <- slow[["met"]] / slow[["demand"]]
  expect_equal(replay$achieved_fill_rate, met, tolerance = 0.02)
  expect_equal(replay$purchases, sum(y[2701:3000, ]), tolerance = 0.05)
})
