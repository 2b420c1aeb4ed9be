worked <- c(0, 4, 0, 0, 0, 7, 0, 2, 0, 0, 0)
smoothers <- c("hes", "croston", "sba", "sy", "sbj", "esld", "tsb", "ses", "ls")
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
