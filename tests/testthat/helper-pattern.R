# Catalogues on a calendar, with known multipliers.

dated <- function(y, by = "month", from = "2021-01-01") {
  y <- as.matrix(y)
  rownames(y) <- format(seq(as.Date(from), by = by, length.out = nrow(y)))
  as_demand(y)
}

# Poisson counts. `mean` is a series for all, or a matrix.
counts <- function(mean, items = NCOL(mean), seed = 1) {
  withr::local_seed(seed)
  matrix(
    rpois(NROW(mean) * items, mean), NROW(mean),
    dimnames = list(NULL, paste0("P", seq_len(items)))
  )
}

wave <- function(n, cycle = 12, height = 0.6, shift = 0) {
  1 + height * sin(2 * pi * (seq_len(n) - shift) / cycle)
}

forecasts <- function(fit, h) matrix(forecast(fit, h)$forecast, h)

# Each item's forecasts, relative to their mean.
shapes <- function(fit, h) {
  f <- forecasts(fit, h)
  sweep(f, 2, colMeans(f), "/")
}

# The mean forecast is flat but for the multipliers.
seasonal <- function(x, ...) fit_demand(x, "mean", season = TRUE, ...)

# The chances of a demand, were orders to come m times as fast.
slow_faster <- function(chance, m) {
  orders <- pmin(50, -log1p(-pmin(1, pmax(1e-9, chance / 0.999))))
  chance * expm1(-m * orders) / expm1(-orders)
}

# A fit under which the periods have exactly these multipliers.
with_multipliers <- function(y, fit, m) {
  fit$spec$pattern <- list(learned = "event known", layers = list(list(
    kind = "event", name = "known", by = character(), own = FALSE, labels = "",
    effects = matrix(1), prior = rep(1, 10), range = c(-20, 20)
  )))
  x <- add_events(y, known = c(log(m), 0))
  new_fit(x, fit$spec, nrow(x), 1)
}
