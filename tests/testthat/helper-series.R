worked <- c(0, 4, 0, 0, 0, 7, 0, 2, 0, 0, 0)
smoothers <- c("hes", "croston", "sba", "sy", "sbj", "esld", "tsb", "ses", "ls")
bootstraps <- c("wss", "empirical")
all_methods <- c(
  smoothers, "adida", "imapa", "ma", "auto", "pooled", "naive", "mean", "zero"
)
starts <- list("average", "first", c(size = 2, interval = 3))

# forecast_<method>(), with beta left out where the method has none.
forecast_with <- function(method, y, alpha = 0.1, beta = alpha, ...) {
  f <- getExportedValue("lumpy", paste0("forecast_", method))
  if (method %in% c("ses", "ls")) {
    f(y, alpha = alpha, ...)
  } else {
    f(y, alpha = alpha, beta = beta, ...)
  }
}

random_catalogue <- function(items, periods, seed = 1, missing = 0) {
  withr::local_seed(seed)
  chance <- rep(stats::runif(items), each = periods)
  cells <- items * periods
  y <- (stats::runif(cells) < chance) * (1 + stats::rgeom(cells, 0.3))
  y[stats::runif(cells) < missing] <- NA
  matrix(y, periods, dimnames = list(NULL, paste0("p", seq_len(items))))
}

# Enough items to fill three chunks of work, for a step that reads each period
# `passes` times: see chunk_size() in src/core/parallel.h. A single chunk starts
# no second thread, and two add up to the same sum in either order.
items_for_threads <- function(periods, passes = 1) {
  3 * (2^18 %/% (periods * passes + 8))
}

months_from <- function(start, n) {
  seq(as.Date(start), by = "month", length.out = n)
}

rates <- function(...) tidy(fit_demand(...))$rate

expect_refusal <- function(code, regexp = NULL, kind = NULL) {
  class <- paste(c("lumpy_error", kind), collapse = "_")
  testthat::expect_error({{ code }}, regexp, class = class)
}

expect_drawn <- function(plot) {
  testthat::expect_s3_class(plot, "ggplot")
  withr::local_pdf(NULL)
  testthat::expect_silent(print(plot))
}

# What each of a plot's layers of this geom draws, on the plot's scales.
drawn <- function(plot, geom) {
  withr::local_pdf(NULL)
  wanted <- vapply(plot$layers, \(l) class(l$geom)[1], "") == geom
  stopifnot(any(wanted))
  ggplot2::ggplot_build(plot)$data[wanted]
}

expect_all_in <- function(wanted, found) {
  testthat::expect_equal(setdiff(wanted, found), character())
}
