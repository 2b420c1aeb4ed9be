# Shared by the benchmarks. Run them from the top of the checkout, with lumpy
# installed and the machine otherwise idle.

library(lumpy)
options(cli.progress_show_after = Inf)

# The median of several timings, in seconds.
seconds <- function(expr, times = 5) {
  expr <- substitute(expr)
  env <- parent.frame()
  stats::median(replicate(times, {
    gc()
    start <- Sys.time()
    eval(expr, env)
    as.double(Sys.time() - start, units = "secs")
  }))
}

# Items that differ in how often they sell (a quarter of periods on average)
# and in how much.
bench_catalogue <- function(items, periods, seed = 1) {
  set.seed(seed)
  y <- matrix(0, periods, items)
  chance <- stats::rbeta(items, 2, 6)
  excess <- stats::rlnorm(items, 0.5)
  for (t in seq_len(periods)) {
    sold <- which(stats::runif(items) < chance)
    y[t, sold] <- 1 + stats::rnbinom(length(sold), size = 1, mu = excess[sold])
  }
  y
}

report <- function(...) {
  table <- data.frame(..., check.names = FALSE)
  numbers <- vapply(table, is.numeric, logical(1))
  table[numbers] <- lapply(table[numbers], function(x) {
    trimws(formatC(signif(x, 3), digits = 3, format = "fg", big.mark = ","))
  })
  writeLines(c("", knitr::kable(table, row.names = FALSE)))
}

report_against_colsums <- function(y, times) {
  times <- c("`colSums(y)`" = seconds(colSums(y)), times)
  report(
    call = names(times), seconds = times, "x `colSums`" = times / times[[1]]
  )
}

# The most memory that this process has held, in MB. Linux only.
peak_mb <- function() {
  line <- grep("^VmHWM", readLines("/proc/self/status"), value = TRUE)
  as.double(gsub("\\D", "", line)) / 1024
}

# Runs R code in a new process, with these helpers, and returns its value.
in_new_process <- function(expr) {
  files <- tempfile(c("code", "value"))
  code <- bquote({
    source("bench/common.R")
    saveRDS(.(expr), .(files[2]))
  })
  writeLines(deparse(code), files[1])
  stopifnot(system2(file.path(R.home("bin"), "Rscript"), files[1]) == 0)
  readRDS(files[2])
}

# The complete items of a public catalogue, as a periods x items matrix. They
# come from CRAN's expsmooth (carparts) and fable.intermittent (raf and auto).
real_catalogue <- function(name) {
  package <- if (name == "carparts") "expsmooth" else "fable.intermittent"
  found <- new.env()
  utils::data(list = name, package = package, envir = found)
  y <- as.matrix(suppressMessages(as_demand(found[[name]])))
  y[, !is.na(colSums(y))]
}

# Catalogues that are not on CRAN are in the folder given to the script.
has_data_folder <- function() {
  length(commandArgs(TRUE)) > 0
}

data_path <- function(name) {
  file.path(commandArgs(TRUE)[1], paste0(name, ".csv"))
}

data_file <- function(name) {
  suppressMessages(read_demand(data_path(name)))
}

# The items of raf that have a price and a lead time of at most a year, and the
# pooled `fits` before each of the 36 `months` up to the `last`.
raf_months <- function(last = 84) {
  raf <- add_item_data(data_file("raf"), data_path("raf_items"))
  items <- item_data(raf)
  raf <- raf[, items$price_gbp > 0 & items$lead_time_months <= 12]
  months <- last - 35:0
  list(
    demand = raf, y = unname(as.matrix(raf)), months = months,
    price = item_data(raf)$price_gbp,
    lead_time = item_data(raf)$lead_time_months,
    fits = Reduce(
      \(fit, t) update(fit, raf[t, ]), utils::head(months, -1),
      fit_demand(raf[seq_len(months[1] - 1), ], "pooled"),
      accumulate = TRUE
    )
  )
}
