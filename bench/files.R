# Items of 24 months, in Parquet files of 250,000, through a pooled fit to stock
# levels on disk.
source("bench/common.R")

folder <- tempfile()
dir.create(folder)
months <- seq(as.Date("2024-01-01"), by = "month", length.out = 24)
paths <- vapply(1:40, function(k) {
  y <- bench_catalogue(250000, 24, seed = k)
  sold <- which(y > 0 | row(y) == 1, arr.ind = TRUE)
  items <- sprintf("%x-%d", sample.int(2e9, ncol(y)), k)
  path <- file.path(folder, paste0(k, ".parquet"))
  write_results(
    data.frame(
      item = items[sold[, 2]], date = months[sold[, 1]], qty = y[sold]
    ),
    path
  )
  path
}, character(1))

run <- function(files, workers) {
  in_new_process(bquote({
    cluster <- parallelly::makeClusterPSOCK(.(workers))
    future::plan(future::cluster, workers = cluster)
    time <- seconds(times = 1, done <- forecast_files(
      .(paths[seq_len(files)]), "pooled",
      lead_time = 2, output = tempfile(), threads = 1
    ))
    stopifnot(all(done$status == "done"))
    workers <- unlist(parallel::clusterCall(cluster, peak_mb))
    c(sum(done$items), time, peak_mb(), max(workers))
  }))
}

y <- ts(bench_catalogue(1e6, 24), 2024, frequency = 12)
options(lumpy.threads = 1)
in_memory <- ncol(y) / seconds(plan_stock(fit_demand(y, "pooled"), 2), 1)
rm(y)

workers <- c(2, 2, 1)
found <- mapply(run, c(4, 40, 40), workers)
report(
  items = found[1, ], workers = workers, seconds = found[2, ],
  "items a second, x one thread in memory" =
    found[1, ] / found[2, ] / in_memory,
  "peak MB, main" = found[3, ], "peak MB, worker" = found[4, ]
)
