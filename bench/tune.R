# Tuning a million items of 60 periods on two threads, and a backtest's memory.
source("bench/common.R")

y <- bench_catalogue(1e6, 60)
tune <- function(...) seconds(suppressWarnings(fit_demand(y, ...)), times = 3)
times <- c(
  "HES, each item" = tune("hes", tune = "item"),
  "TSB, each item" = tune("tsb", tune = "item"),
  "HES, each item, loss `\"mar\"`" = tune("hes", tune = "item", loss = "mar"),
  "HES, the catalogue" = tune("hes", tune = "catalogue")
)
options(lumpy.avx2 = FALSE)
times["HES, each item, portable code"] <- tune("hes", tune = "item")
report_against_colsums(y, times)

peak <- function(methods, origins) {
  in_new_process(bquote({
    y <- bench_catalogue(2e5, 60)
    suppressWarnings(backtest(y, .(methods), origins = .(origins)))
    peak_mb()
  }))
}
eight <- c("hes", "tsb", "sba", "sy", "sbj", "esld", "ses", "croston")
report(
  "backtest of 200,000 items" = c("2 methods, 3 origins", "8 and 30"),
  "peak MB" = c(peak(eight[1:2], 3), peak(eight, 30))
)
