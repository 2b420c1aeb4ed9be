# Forecasting and fitting a million items of 60 periods, on two threads.
source("bench/common.R")

y <- bench_catalogue(1e6, 60)
named <- y
colnames(named) <- paste0("part", seq_len(ncol(y)))
report_against_colsums(y, c(
  "`anyNA(y)`, one bare read" = seconds(anyNA(y)),
  "`forecast_hes(y)`" = seconds(forecast_hes(y)),
  "`forecast_hes(y, threads = 1)`" = seconds(forecast_hes(y, threads = 1)),
  "`forecast_tsb(y)`" = seconds(forecast_tsb(y)),
  "`fit_demand(y)`" = seconds(fit_demand(y)),
  "`fit_demand(y)`, named items" = seconds(fit_demand(named))
))

bytes <- function(column) 8 * gc()["Vcells", column]
invisible(gc(reset = TRUE))
before <- bytes("used")
fit <- fit_demand(named)
report(
  "bytes per item" = c("the matrix", "peak while fitting", "kept by the fit"),
  bytes = c(8 * length(y), bytes("max used") - before, bytes("used") - before) /
    ncol(y)
)

small <- y[, 1:1e5]
long <- bench_catalogue(1e5, 600)
base <- seconds(fit_demand(small), 15)
report(
  "`fit_demand()`, from 100,000 x 60" = c("10 x items", "10 x periods"),
  "x time" = c(seconds(fit_demand(y)), seconds(fit_demand(long))) / base
)
