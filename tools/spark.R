# Run by spark.sh. It plans Parquet files through Spark, and checks the result
# against forecast_files(). Then it ends a worker midway through a smaller run.

library(lumpy)
options(cli.progress_show_after = Inf)
items <- as.double(commandArgs(TRUE)[1])
scratch <- tempfile()
dir.create(file.path(scratch, "sales"), recursive = TRUE)
setwd(scratch) # Spark leaves files in the working folder.
months <- format(seq(as.Date("2025-01-01"), by = "month", length.out = 12))
elapsed <- \(expr) system.time(expr)[["elapsed"]]

set.seed(1)
paths <- file.path(scratch, "sales", sprintf("%02d.parquet", 1:10))
for (k in 1:10) {
  n <- items / 10
  sold <- stats::runif(12 * n) < rep(stats::rbeta(n, 2, 10), each = 12)
  sold[12 * seq_len(n) - sample(0:11, n, TRUE)] <- TRUE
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
config$sparklyr.gateway.port <- parallelly::freePort()
cluster <- sparklyr::spark_connect(address, config = config)

# The model is learned once, from a fiftieth of the items.
sales <- sparklyr::spark_read_parquet(
  cluster, "sales", dirname(paths[1]),
  memory = FALSE
) |>
  dplyr::mutate(bucket = !!quote(pmod(hash(part), 50L))) |>
  sparklyr::sdf_register("lines")
sample <- dplyr::collect(dplyr::filter(sales, !!quote(bucket == 0)))
learned <- fit_demand(as_demand(
  sample[1:3], "part", "month", "quantity", "month",
  from = months[1], to = months[12]
), "pooled")

# Without arrow, sparklyr hands R one row at a time, which is slow. So each
# bucket goes in, and comes out, as one text in CSV.
step <- function(buckets, context) {
  plan_text <- function(text) {
    chunk <- data.table::fread(
      text = text, header = FALSE, col.names = c("part", "month", "quantity"),
      colClasses = c("character", "character", "numeric")
    )
    plan <- lumpy::forecast_partition(
      chunk, context$from, context$to, "month", context$learned,
      lead_time = 2, review_period = 1, fill_rate = 0.95, on_hand = 3
    )
    columns <- plan[c("item", "forecast", "stock_level", "order_quantity")]
    data.table::fwrite(columns, file <- tempfile(), col.names = FALSE)
    trimws(readChar(file, file.size(file)))
  }
  data.frame(text = vapply(buckets$text, plan_text, "", USE.NAMES = FALSE))
}
plan_on_spark <- function(buckets) {
  query <- \(...) sparklyr::sdf_sql(cluster, paste(...))
  output <- tempfile("plan", scratch)
  query(
    "SELECT concat_ws('\\n', collect_list(to_csv(struct(part, month,
     quantity)))) AS text FROM lines WHERE bucket <", buckets, "GROUP BY bucket"
  ) |>
    sparklyr::spark_apply(
      step,
      packages = FALSE, memory = FALSE, columns = c(text = "character"),
      context = list(from = months[1], to = months[12], learned = learned)
    ) |>
    sparklyr::sdf_register("planned")
  query(
    "SELECT plan.* FROM (SELECT from_csv(line, 'item STRING, forecast DOUBLE,
     stock_level DOUBLE, order_quantity DOUBLE') AS plan FROM planned
     LATERAL VIEW explode(split(text, '\\n')) AS line)"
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
check_plan <- function(found, expected, rows) {
  at <- match(found$item, expected$item)
  stopifnot(nrow(found) == rows, !anyDuplicated(at))
  for (name in c("forecast", "stock_level", "order_quantity")) {
    stopifnot(abs(found[[name]] - expected[[name]][at]) < 1e-12)
  }
}

taken <- elapsed(found <- plan_on_spark(50))
check_plan(found, expected, nrow(expected))
cat(sprintf(
  "%d items: the same plan in %.0f s, which is %.0f a second.\n",
  nrow(found), taken, nrow(found) / taken
), sprintf("forecast_files() takes %.1f s.\n", own), sep = "")

# The second worker and its processes are ended once one of them is R.
whole <- elapsed(some <- plan_on_spark(5))
ending <- parallel::mcparallel({
  worker <- workers[[2]]$as_ps_handle()
  names <- \() try(sapply(ps::ps_children(worker, TRUE), ps::ps_name), TRUE)
  while (!"R" %in% names()) Sys.sleep(0.05)
  for (process in c(worker, ps::ps_children(worker, TRUE))) {
    try(ps::ps_kill(process), TRUE)
  }
})
taken <- elapsed(found <- plan_on_spark(5))
stopifnot(!workers[[2]]$is_alive())
check_plan(found, expected, nrow(some))
cat(sprintf(
  "A tenth of them: %.0f s, and the same plan in %.0f s with a worker ended.\n",
  whole, taken
))

sparklyr::spark_disconnect(cluster)
for (process in c(master, workers)) process$kill_tree()
