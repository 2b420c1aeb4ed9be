# Saves results from every part of the core, to compare two platforms:
#
#   Rscript tools/results.R mine.rds [theirs.rds]
#
# Given the other platform's file, it takes the demand from there, prints how
# far the results differ, and fails if that is more than rounding explains.

library(lumpy)
paths <- commandArgs(trailingOnly = TRUE)
theirs <- if (length(paths) > 1) readRDS(paths[2])
drawn <- simulate_demand(200, 48, probability = 1:200 / 250, seed = 1)
y <- if (is.null(theirs)) drawn else theirs$simulate_demand
x <- stats::ts(y, 2022, frequency = 12)
price <- rep(c(1, 10, 100, 1000), 50)

hes <- fit_demand(x)
pooled <- fit_demand(x, "pooled")
plan <- \(fit, ...) plan_stock(fit, 2.5, review_period = 1, on_hand = 3, ...)
quietly <- \(x) suppressWarnings(suppressMessages(x))
ours <- quietly(list(
  simulate_demand = drawn,
  hes = forecast(hes, 1)$forecast,
  tuned = forecast(fit_demand(x, "tsb", tune = "item"), 1)$forecast,
  imapa = forecast(fit_demand(x, "imapa"), 1)$forecast,
  seasons = forecast(fit_demand(x, season = TRUE), 12)$forecast,
  pooled = forecast(pooled, 3)$forecast,
  quantiles = demand_quantiles(pooled, c(0.5, 0.95), 3)$quantile,
  levels = plan(pooled, fill_rate = 0.9)$stock_level,
  lost_sales = plan(
    hes, holding_cost = 1, shortage_cost = 9, lost_sales = TRUE
  )$order_quantity,
  optimised = optimise_stock(pooled, 2, price, 0.9)$stock_level,
  projected = project_stock(plan(hes), 6, nsim = 50)$on_hand,
  replayed = backtest_stock(x, "hes", 2, 0.9, by = "item")$mean_stock,
  paper = reproduce_paper(3)$estimate
))
stopifnot(lengths(ours) > 0)
saveRDS(ours, paths[1])

if (!is.null(theirs)) {
  gaps <- Map(\(a, b) abs(c(a - b)) / pmax(1, abs(c(b))), ours, theirs)
  print(R.version$platform)
  print(data.frame(
    values = lengths(gaps), differ = vapply(gaps, \(gap) sum(gap > 0), 0),
    largest = signif(vapply(gaps, max, 0), 2)
  ))
  quit(status = as.integer(max(unlist(gaps)) > 1e-6))
}
