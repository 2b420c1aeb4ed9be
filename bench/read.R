# Reading order lines, beside data.table::fread() alone. Each figure is from a
# new process, with two threads for both.
source("bench/common.R")

write_lines <- function(n, items, times) {
  set.seed(1)
  seconds <- 1577836800 + sort(stats::runif(n, 0, 1827 * 86400))
  quantity <- 1L + stats::rgeom(n, 0.4)
  path <- tempfile(fileext = ".csv")
  data.table::fwrite(list(
    order = 1e6 + seq_len(n) %/% 3,
    part = sprintf("P-%07d", seq_len(items))[sample.int(items, n, TRUE)],
    date = times(.POSIXct(round(seconds), "UTC")), qty = quantity,
    value = quantity * 7.35
  ), path, scipen = 10)
  path
}

measure <- function(call) {
  runs <- replicate(3, in_new_process(bquote({
    loadNamespace("data.table")
    c(seconds(suppressMessages(.(call)), times = 1), peak_mb())
  })))
  apply(runs, 1, stats::median)
}

day_first <- function(x) {
  days <- as.Date(x)
  format(unique(days), "%d/%m/%Y")[match(days, unique(days))]
}
cases <- list(
  "1 million lines, 200,000 items" = list(1e6, 2e5, as.Date),
  "10 million lines, 200,000 items" = list(1e7, 2e5, as.Date),
  "the same, day-first dates" = list(1e7, 2e5, day_first),
  "the same, timestamps" = list(1e7, 2e5, identity),
  "1 million lines, 10,000 items" = list(1e6, 1e4, as.Date),
  "10 million lines, 10,000 items" = list(1e7, 1e4, as.Date),
  "10 million lines, 1 million items" = list(1e7, 1e6, as.Date)
)
found <- sapply(cases, function(case) {
  path <- do.call(write_lines, case)
  on.exit(unlink(path))
  c(
    measure(bquote(read_demand(.(path), period = "month"))),
    measure(bquote(data.table::fread(.(path), nThread = 2)))
  )
})
report(
  file = names(cases), seconds = found[1, ],
  "x `fread`" = found[1, ] / found[3, ],
  "peak MB" = found[2, ], "x `fread`'s" = found[2, ] / found[4, ]
)
