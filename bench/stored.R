# Scoring a million stored forecasts, beside reading their file with fread().
source("bench/common.R")
options(warn = -1)

# The table has 3 origins, 12 horizons and these further columns.
timed <- function(items, ...) {
  y <- bench_catalogue(items, 60)
  colnames(y) <- paste0("P", seq_len(items))
  table <- expand.grid(
    horizon = 1:12, ..., item = colnames(y), origin = c(24, 36, 48)
  )
  if (is.null(table$draw)) {
    table$forecast <- round(stats::rgamma(nrow(table), 20, 30), 4)
  } else {
    table$quantity <- stats::rpois(nrow(table), 0.7)
  }
  path <- tempfile(fileext = ".csv")
  data.table::fwrite(table, path)
  method <- stored_method(path)
  c(
    seconds(data.table::fread(path, nThread = 2)), seconds(stored_method(path)),
    seconds(backtest(y, method), 3)
  )
}
times <- rbind(means = timed(27778), paths = timed(278, draw = 1:100))
report(
  "a million" = rownames(times), "`fread()`, seconds" = times[, 1],
  "`stored_method()`, x that" = times[, 2] / times[, 1],
  "`backtest()`, x that" = times[, 3] / times[, 1]
)
