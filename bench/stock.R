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
