# The paper's tables: time, memory, and agreement with the printed values.
source("bench/common.R")

# One run of one row of a table, in plain R.
plain_run <- function(y, method, alpha, beta, warmup = 10000) {
  z <- x <- p <- 1
  k <- squared <- 0
  for (t in seq_along(y)) {
    if (t > warmup) {
      f <- if (method == "tsb") p * z else z / (x + beta * k / 2)
      squared <- squared + (f - y[t])^2
    }
    if (y[t] > 0) {
      z <- z + alpha * (y[t] - z)
      x <- x + beta * (k + 1 - x)
      p <- p + beta * (1 - p)
      k <- 0
    } else {
      k <- k + 1
      p <- p - beta * p
    }
  }
  squared
}

plain_tables <- function(runs) {
  for (rows in split(paper_tables, paper_tables$table)) {
    for (run in seq_len(runs)) {
      y <- c(simulate_demand(1, 10120, rows$p0[1], seed = run))
      Map(plain_run, list(y), rows$method, rows$alpha, rows$beta)
    }
  }
}

ours <- seconds(reproduce_paper())
plain <- seconds(plain_tables(100), times = 1)
report(
  "100 runs" = c("`reproduce_paper()`, 18 tables", "plain R, 16 tables"),
  seconds = c(ours, plain), ratio = c(1, plain / ours)
)

runs <- c(1000, 10000, 100000)
report(runs = runs, "peak MB, table 1" = vapply(runs, function(n) {
  in_new_process(bquote({
    reproduce_paper(1, runs = .(n))
    peak_mb()
  }))
}, double(1)))

far <- lapply(1:5, function(seed) {
  r <- reproduce_paper(setdiff(1:18, c(5, 10)), runs = 1000, seed = seed)
  r[abs(r$estimate - r$published) > 4 * r$se * sqrt(10), ]
})
report(
  "seed, 1,000 runs" = 1:5,
  "of 2,736, beyond four standard errors" = vapply(far, nrow, integer(1)),
  where = vapply(far, function(r) {
    toString(unique(sprintf("table %d %s %s", r$table, r$method, r$metric)))
  }, character(1))
)
