# What the plans cost on real catalogues. The argument is a folder with the
# files that bench/README.md describes.
source("bench/common.R")
source("bench/scores.R")
options(warn = -1)
stopifnot(has_data_folder())

# raf: plan once after 60 months, and hold those levels through months 73 to 84.
raf <- add_item_data(data_file("raf"), data_path("raf_items"))
items <- item_data(raf)
raf <- raf[, items$price_gbp > 0 & items$lead_time_months <= 12]
items <- item_data(raf)
y <- as.matrix(raf)
fit <- fit_demand(raf[1:60, ], "pooled")
sums <- apply(y, 2, cumsum)
before <- t(sapply(73:84, function(t) {
  sums[t - 1, ] - sums[cbind(t - 1 - items$lead_time_months, seq_len(ncol(y)))]
}))
achieved <- function(plan) {
  actual <- y[73:84, ]
  met <- pmin(actual, pmax(0, rep(plan$stock_level, each = 12) - before))
  c(
    units = sum(met) / sum(actual), demands = mean((met == actual)[actual > 0]),
    value = sum(met %*% plan$price) / sum(actual %*% plan$price),
    millions = sum(plan$stock_value) / 1e6
  )
}
replay <- function(plan, targets, ..., from = fit) {
  t(sapply(targets, function(target) {
    achieved(suppressMessages(plan(
      from, "lead_time_months",
      price = "price_gbp", fill_rate = target, review_period = 1, ...
    )))
  }))
}
targets <- c(0.6, 0.7, 0.8, 0.85, 0.88, 0.9, 0.92, 0.95, 0.96, 0.97, 0.98, 0.99)
runs <- list(
  "the same target" = replay(plan_stock, targets),
  "optimised for units" = replay(optimise_stock, targets),
  "optimised for demands" = replay(optimise_stock, targets, count = "demands")
)
needs <- function(count, at) {
  sapply(runs, \(r) stats::approx(r[, count], r[, "millions"], at)$y)
}
report(
  "raf, millions of pounds for" = names(runs),
  "90% of units" = needs("units", 0.9), "95%" = needs("units", 0.95),
  "90% of demands" = needs("demands", 0.9), "95% " = needs("demands", 0.95)
)
asked <- do.call(rbind, lapply(runs, \(r) r[targets %in% c(0.9, 0.95), ]))
report(
  raf = rep(names(runs), each = 2), asked = c(0.9, 0.95),
  "units met" = asked[, 1], demands = asked[, 2], "by value" = asked[, 3]
)

# The same with shorter histories, and with the price as a covariate.
year <- t(colSums(y[61:72, ]))
with_history <- function(months, covariates) {
  own <- fit_demand(raf[(61 - months):60, ], "pooled", covariates = covariates)
  probs <- c(0.8, 0.9, 0.95, 0.99)
  # The floor takes items that never sold to the target too.
  runs <- do.call(rbind, lapply(targets, function(target) {
    replay(plan_stock, target, min_fill_rate = target, from = own)
  }))
  usage <- matrix(forecast(own, 12)$forecast, 12) %*% items$price_gbp
  c(
    sum(usage) / sum(year * items$price_gbp),
    sum(items$price_gbp %*% pinball(year, quantiles(own, probs, 12), probs)),
    stats::approx(runs[, "demands"], runs[, "millions"], 0.95)$y,
    replay(plan_stock, 0.95, from = own)[, "demands"]
  )
}
months <- c(12, 24, 60)
without <- sapply(months, with_history, NULL)
priced <- sapply(months, with_history, "price_gbp")
report(
  "months of history" = months, "usage, without prices" = without[1, ],
  "with" = priced[1, ], "pinball loss, with over without" =
    priced[2, ] / without[2, ],
  "millions, without" = without[3, ], "with " = priced[3, ],
  "met with no floor" = priced[4, ]
)

carparts <- ts(real_catalogue("carparts"), 1998, frequency = 12)
dead <- vctrs::vec_rbind(!!!lapply(list(carparts, raf), function(x) {
  vctrs::vec_rbind(!!!lapply(c(FALSE, TRUE), function(keep) {
    backtest_stock(
      x, "pooled", 2,
      fill_rate = 0.95, review_period = 1, keep_obsolete = keep
    )
  }))
}))
report(
  "95% asked" = rep(c("carparts", "raf"), each = 2),
  "`keep_obsolete`" = c(FALSE, TRUE), "units met" = dead$achieved_fill_rate,
  "mean stock" = dead$mean_stock
)

# vn2: an order placed before a week is on the shelf two weeks later.
vn2 <- add_item_data(data_file("vn2"), utils::read.csv(data_path("vn2_items")))
vn2 <- mark_stockouts(vn2, as.matrix(data_file("vn2_in_stock")) == 0)
y <- as.matrix(vn2)
groups <- c("Store", "Product", "ProductGroup", "Division", "Department")
fits <- lapply(105:156, \(t) fit_demand(vn2[1:t, ], "pooled", groups = groups))
vn2_cost <- function(...) {
  stock <- numeric(ncol(y))
  due <- matrix(0, ncol(y), 2)
  cost <- c(holding = 0, shortage = 0)
  for (week in 106:157) {
    order <- plan_stock(
      fits[[week - 105]], 2,
      review_period = 1, on_hand = stock, on_order = due, ...
    )$order_quantity
    stock <- unname(stock + due[, 1] - y[week, ])
    cost <- cost + (week >= 110) * c(
      0.2 * sum(pmax(0, stock)), sum(pmax(0, -stock))
    )
    stock <- pmax(0, stock)
    due <- cbind(due[, 2], order)
  }
  c(cost, total = sum(cost))
}
writeLines(c("", knitr::kable(rbind(
  "service level 5/6" = vn2_cost(service_level = 5 / 6),
  "the same, lost sales" = vn2_cost(service_level = 5 / 6, lost_sales = TRUE),
  "by cost, lost sales" = vn2_cost(
    holding_cost = 0.2, shortage_cost = 1, lost_sales = TRUE
  )
), digits = 0, format.args = list(big.mark = ","))))
