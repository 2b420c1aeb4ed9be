# Run by spark.sh. It plans Parquet files through Spark, and checks the result
# against forecast_files(). Then it ends a worker midway through a smaller run.

library(lumpy)
items <- as.double(commandArgs(TRUE)[1])
scratch <- tempfile()
dir.create(file.path(scratch, "sales"), recursive = TRUE)
months <- format(seq(as.Date("2025-01-01"), by = "month", length.out = 12))
elapsed <- \(expr) system.time(expr)[["elapsed"]]

set.seed(1)
paths <- file.path(scratch, "sales", sprintf("%02d.parquet", 1:10))
for (k in 1:10) {
  n <- items / 10
  sold <- stats::runif(12 * n) < rep(stats::rbeta(n, 2, 10), each = 12)
  write_results(data.frame(
    part = rep(sprintf("P%02d-%06d", k, seq_len(n)), each = 12), month = months,
    quantity = 1 + stats::rgeom(12 * n, 0.4)
  )[sold, ], paths[k])
}

spark_process <- function(...) {
  processx::process$new(
    file.path(Sys.getenv("SPARK_HOME"), "bin", "spark-class"),
    c(..., "--host", "127.0.0.1", "--webui-port", "0"),
    cleanup_tree = TRUE
  )
}
port <- parallelly::freePort()
address <- paste0("spark://127.0.0.1:", port)
master <- spark_process("org.apache.spark.deploy.master.Master", "-p", port)
workers <- lapply(1:2, function(k) {
  spark_process(
    "org.apache.spark.deploy.worker.Worker", address, "--cores", "1",
    "--memory", "3g", "--work-dir", file.path(scratch, k)
  )
})

config <- sparklyr::spark_config()
config[c(
  "spark.driver.host", "sparklyr.gateway.address", "spark.ui.enabled",
  "spark.executor.memory", "spark.sql.shuffle.partitions",
  "spark.sql.adaptive.enabled", "spark.sql.warehouse.dir",
  "spark.sql.catalogImplementation", "spark.executorEnv.R_LIBS"
)] <- list(
  "127.0.0.1", "127.0.0.1", "false", "2g", 4, "false", scratch, "in-memory",
  Sys.getenv("R_LIBS")
)
cluster <- sparklyr::spark_connect(address, config = config)

# The model is learned once, from a fiftieth of the items.
sales <- sparklyr::spark_read_parquet(
  cluster, "sales", dirname(paths[1]),
  memory = FALSE
) |>
  dplyr::mutate(bucket = !!quote(pmod(hash(part), 50L)))
sample <- dplyr::collect(dplyr::filter(sales, !!quote(bucket == 0)))
learned <- fit_demand(as_demand(
  sample[1:3], "part", "month", "quantity", "month",
  from = months[1], to = months[12]
), "pooled")

step <- function(chunk, context) {
  plan <- lumpy::forecast_partition(
    chunk[c("part", "month", "quantity")], context$from, context$to, "month",
    context$learned,
    lead_time = 2, review_period = 1, fill_rate = 0.95, on_hand = 3
  )
  as.data.frame(plan[c("item", "forecast", "stock_level", "order_quantity")])
}
plan_on_spark <- function(sales) {
  output <- tempfile("plan", scratch)
  sparklyr::spark_apply(
    sales, step,
    group_by = "bucket", packages = FALSE, memory = FALSE,
    context = list(from = months[1], to = months[12], learned = learned),
    columns = c(
      bucket = "integer", item = "character", forecast = "numeric",
      stock_level = "numeric", order_quantity = "numeric"
    )
  ) |>
    sparklyr::spark_write_parquet(output)
  parts <- dir(output, "parquet$", full.names = TRUE)
  do.call(rbind, lapply(parts, nanoparquet::read_parquet))
}

future::plan(future::multisession, workers = 2)
own <- elapsed(expected <- forecast_files(
  paths, learned,
  lead_time = 2, review_period = 1, fill_rate = 0.95, on_hand = 3
))
future::plan(future::sequential)
check_plan <- function(found, rows) {
  at <- match(found$item, expected$item)
  stopifnot(nrow(found) == rows, !anyDuplicated(at))
  for (name in c("forecast", "stock_level", "order_quantity")) {
    stopifnot(identical(found[[name]], expected[[name]][at]))
  }
}

taken <- elapsed(found <- plan_on_spark(sales))
check_plan(found, nrow(expected))
cat(sprintf(
  "%d items that sold: the same plan in %.0f s, which is %.0f a second.\n",
  nrow(found), taken, nrow(found) / taken
), sprintf("forecast_files() takes %.1f s.\n", own), sep = "")

# The second worker and its processes are ended once one of them is R.
some <- dplyr::filter(sales, !!quote(bucket < 5))
whole <- elapsed(plan_on_spark(some))
ending <- parallel::mcparallel({
  worker <- workers[[2]]$as_ps_handle()
  names <- \() try(sapply(ps::ps_children(worker, TRUE), ps::ps_name), TRUE)
  while (!"R" %in% names()) Sys.sleep(0.05)
  for (process in c(worker, ps::ps_children(worker, TRUE))) {
    try(ps::ps_kill(process), TRUE)
  }
})
taken <- elapsed(found_again <- plan_on_spark(some))
stopifnot(!workers[[2]]$is_alive())
check_plan(found_again, sum(found$bucket < 5))
cat(sprintf(
  "A tenth of them: %.0f s, and the same plan in %.0f s with a worker ended.\n",
  whole, taken
))

sparklyr::spark_disconnect(cluster)
for (process in c(master, workers)) process$kill_tree()
