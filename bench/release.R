# Times this build against an earlier release, on a million items of 60 periods.
# The argument is a library in which that release is installed. The two take
# turns, each time in a new process, and the fastest of each counts.
source("bench/common.R")
stopifnot(length(commandArgs(TRUE)) == 1)

timings <- quote({
  y <- bench_catalogue(1e6, 60)
  price <- stats::rlnorm(1e6, 2, 1.5)
  plain <- c(
    "`forecast_hes()`" = seconds(forecast_hes(y), 9),
    "`forecast_tsb()`" = seconds(forecast_tsb(y), 9),
    "tuning each item" = seconds(
      suppressWarnings(fit_demand(y, tune = "item")), 3
    )
  )
  long <- data.frame(
    item = rep(sprintf("P%06d", 1:1e5), each = 60), quantity = c(y[, 1:1e5]),
    month = seq(as.Date("2020-01-01"), by = "month", length.out = 60)
  )
  sites <- data.frame(product = rep(1:1e4, each = 10), store = 1:10)
  sites <- cbind(sites, t(y[, 1:1e5]))
  sites <- fit_demand(suppressMessages(as_demand(sites, 1:2)), "pooled")
  costs <- rep(price[1:1e4], each = 10)
  plain <- c(
    plain,
    "100,000 items from a long frame" = seconds(forecast(fit_demand(
      as_demand(long, "item", "month", "quantity", "month"), "croston"
    ), h = 1), 9),
    "a network of 10,000 products" = seconds(suppressMessages(optimise_network(
      sites, "store", 3, 1, costs, 0.95,
      review_period = 1
    )), 1)
  )
  c(plain, unlist(lapply(c(HES = "hes", pooled = "pooled"), function(method) {
    c(
      "`fit_demand()`" = seconds(fit <- fit_demand(y, method), 3),
      "`plan_stock()`" = seconds(plan_stock(fit, 3), 3),
      "`optimise_stock()`" = seconds(
        suppressMessages(optimise_stock(fit, 3, price, 0.95)), 1
      )
    )
  })))
})
time_with <- function(libraries) {
  Sys.setenv(R_LIBS = paste(libraries, collapse = .Platform$path.sep))
  in_new_process(timings)
}
runs <- replicate(2, simplify = FALSE, cbind(
  time_with(c(commandArgs(TRUE), .libPaths())), time_with(.libPaths())
))
times <- Reduce(pmin, runs)
both <- paste0("pooled.`", c("fit_demand", "optimise_stock"), "()`")
times <- rbind(times, "pooled.fit and optimise" = colSums(times[both, ]))
report(
  call = sub(".", ", ", rownames(times), fixed = TRUE),
  "release, seconds" = times[, 1], "now, seconds" = times[, 2],
  ratio = times[, 2] / times[, 1]
)
