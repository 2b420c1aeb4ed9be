# From a million items of 60 periods to their stock levels, on two threads.
source("bench/common.R")

y <- bench_catalogue(1e6, 60)
plan <- function(y, method, ...) {
  seconds(plan_stock(fit_demand(y, method), ...), times = 3)
}
large <- y * 1e6
report_against_colsums(y, c(
  "pooled fit" = seconds(fit_demand(y, "pooled"), times = 3),
  "pooled fit and plan, lead time 3" = plan(y, "pooled", 3),
  "the same for a fill rate" = plan(y, "pooled", 3, fill_rate = 0.95),
  "the same, lead time 30" = plan(y, "pooled", 30),
  "the same, lead time 3, sizes in millions" = plan(large, "pooled", 3),
  "HES fit and plan, lead time 3" = plan(y, "hes", 3)
))
