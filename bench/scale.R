# Whether time and memory grow in step with the job. With the argument "huge",
# a matrix of more than 2^31 cells instead, which needs 18 GB.
source("bench/common.R")

if ("huge" %in% commandArgs()) {
  y <- matrix(0, 1000, 2.2e6)
  y[, ncol(y)] <- rep(c(0, 6), 500)
  time <- seconds(fit <- fit_demand(y), times = 1)
  report(
    cells = length(y), seconds = time, "peak MB" = peak_mb(),
    "last item's forecast, which must be 3" = tidy(fit)$rate[ncol(y)]
  )
  quit()
}

y <- bench_catalogue(1e5, 60)
fit <- fit_demand(y[, 1:1e4], "pooled")
jobs <- list(
  "`forecast()`, h from 100" = function(k) forecast(fit, 100 * k),
  "`simulate()`, nsim from 20" = function(k) simulate(fit, 20 * k, 1, h = 6),
  "`plan_stock()`, lead time from 12" = function(k) plan_stock(fit, 12 * k),
  "`plan_stock()`, lead time from 1,000" = function(k) plan_stock(fit, 1e3 * k),
  "`backtest()`, items from 10,000" = function(k) {
    suppressWarnings(backtest(y[, 1:(1e4 * k)], c("hes", "tsb")))
  },
  "`backtest_stock()`, items from 10,000" = function(k) {
    backtest_stock(y[, 1:(1e4 * k)], "hes", 2)
  },
  "`run_experiment()`, runs from 1,000" = \(k) run_experiment(runs = 1000 * k)
)
added_mb <- function(job, k) {
  before <- sum(gc(reset = TRUE)[, 2])
  job(k)
  sum(gc()[, 6]) - before
}
growth <- function(measure) {
  vapply(jobs, function(job) measure(job, 10) / measure(job, 1), double(1))
}
report(
  "ten times the job" = names(jobs),
  "x time" = growth(function(job, k) seconds(job(k), times = 3)),
  "x R's peak memory" = growth(added_mb)
)
