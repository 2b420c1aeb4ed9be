# From a long frame of 100,000 items and 60 months to their forecasts, beside
# statsforecast. The argument is a Python that has it and pyarrow.
source("bench/common.R")
stopifnot(length(commandArgs(TRUE)) == 1)

n <- 1e5
sales <- data.frame(
  unique_id = rep(sprintf("P%06d", seq_len(n)), each = 60),
  ds = seq(as.Date("2020-01-01"), by = "month", length.out = 60),
  y = c(bench_catalogue(n, 60))
)
files <- tempfile(c("sales", "peer"), fileext = ".parquet")
write_results(sales, files[1])
arguments <- c("bench/peer_in_python.py", files)
stopifnot(system2(commandArgs(TRUE), arguments) == 0)
peer <- nanoparquet::read_parquet(files[2])

settings <- list(
  croston = list("croston", init = "first"), tsb = list("tsb", init = "first"),
  tuned = list("croston", init = "first", tune = "item"), imapa = list("imapa")
)
found <- sapply(names(settings), function(name) {
  forecasts <- function() {
    x <- as_demand(sales, "unique_id", "ds", "y", "month")
    fit <- suppressWarnings(do.call(fit_demand, c(list(x), settings[[name]])))
    forecast(fit, h = 1)
  }
  theirs <- peer[peer$model == name, ]
  ours <- forecasts()
  gap <- abs(ours$forecast[match(theirs$item, ours$item)] - theirs$forecast)
  c(seconds(forecasts()), theirs$seconds[1], mean(gap < 1e-5))
})
stopifnot(found[3, "croston"] == 1)
report(
  method = c("Croston", "TSB", "Croston, tuned per item", "IMAPA"),
  "lumpy, seconds" = found[1, ], statsforecast = found[2, ],
  "x faster" = found[2, ] / found[1, ], "share of forecasts equal" = found[3, ]
)
