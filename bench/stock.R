# From a million items of 60 periods to their stock levels, on two threads.
source("bench/common.R")

y <- bench_catalogue(1e6, 60)
price <- stats::rlnorm(1e6, 2, 1.5)
plans <- function(fit) {
  time <- function(...) seconds(plan_stock(fit, ...), times = 3)
  c(
    "`plan_stock()`, lead time 3" = time(3),
    "for a fill rate" = time(3, fill_rate = 0.95),
    "by cost" = time(3, holding_cost = 1, shortage_cost = 19),
    "by cost, with lost sales" = time(
      3,
      holding_cost = 1, shortage_cost = 19, on_hand = 2, lost_sales = TRUE
    ),
    "lead time 30" = seconds(plan_stock(fit, 30), 1),
    "`optimise_stock()`, lead time 3" = seconds(
      suppressMessages(optimise_stock(fit, 3, price, 0.95)), 3
    )
  )
}
base <- seconds(colSums(y), 15)
times <- sapply(c("hes", "pooled"), function(method) {
  fitting <- seconds(fit <- fit_demand(y, method), 3)
  c("`fit_demand()`" = fitting, plans(fit))
})
report(
  call = rownames(times), "HES, seconds" = times[, 1],
  "x `colSums`" = times[, 1] / base, "pooled, seconds" = times[, 2],
  "x `colSums` " = times[, 2] / base
)

# Every term at once, beside the plain plan with the same stock.
n <- ncol(y)
stock <- stats::rpois(n, 4)
some <- function(value) replace(rep(NA, n), seq(1, n, by = 10), value)
rules <- function(plan, ...) {
  suppressWarnings(suppressMessages(plan(
    ...,
    min_level = some(1), max_level = rev(some(30)), reserved = some(1),
    end_date = some(70), shelf_life = some(12), pack_size = some(4),
    order_cost = 5, holding_cost = 0.02 * price,
    supplier = seq_len(n) %% 20000, supplier_minimum = 2000
  )))
}
costs <- sapply(c("hes", "pooled"), function(method) {
  fit <- fit_demand(y, method)
  each <- function(...) {
    plan_stock(fit, 3, review_period = 1, on_hand = stock, price = price, ...)
  }
  best <- function(...) {
    suppressMessages(optimise_stock(
      fit, 3, price, 0.95,
      review_period = 1, on_hand = stock, ...
    ))
  }
  alone <- seconds(plan <- each(), 3)
  together <- seconds(best(), 1)
  few <- fit_demand(y[, 1:1e5], fit)
  planning <- seconds(
    small <- plan_stock(few, 3, review_period = 1, on_hand = 4)
  )
  c(
    seconds(rules(each, previous = plan), 1) / alone,
    seconds(rules(best, previous = plan, cash = 1e7), 1) / together,
    seconds(project_stock(small, 12), 1) / planning
  )
})
report(
  "x the plain plan" = c(
    "`plan_stock()` with every term", "`optimise_stock()` with every term",
    "`project_stock()`, 100,000 items and 12 periods"
  ),
  HES = costs[, 1], pooled = costs[, 2]
)

sizes <- colSums(y) / pmax(1, colSums(y > 0))
described <- as_demand(y)
described$extra <- tibble::tibble(
  price = stats::rlnorm(ncol(y)) / sizes,
  unit = ifelse(sizes * stats::rlnorm(ncol(y), 0, 0.3) > 5, "metre", "each")
)
times <- c(
  none = seconds(fit_demand(described, "pooled")),
  "a price and a unit" = seconds(
    fit_demand(described, "pooled", covariates = c("price", "unit"))
  )
)
report(covariates = names(times), seconds = times, ratio = times / times[[1]])
