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
