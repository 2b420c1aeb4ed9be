# Speed and accuracy beside the peers on carparts, on one thread.
source("bench/common.R")
options(lumpy.threads = 1)

parts <- real_catalogue("carparts")
parts <- unname(parts[, colSums(parts[1:39, ] > 0) >= 2])
y <- parts[1:39, ]

entry <- function(name, package, times, forecasts) {
  if (!suppressMessages(requireNamespace(package, quietly = TRUE))) {
    message(package, " is not installed, so it is left out.")
    return(NULL)
  }
  time <- seconds(rate <- forecasts(), times)
  errors <- metric_rmsse(t(colMeans(parts[40:51, ])), c(rate), y)
  data.frame(
    package = paste(package, packageVersion(package)), name = name,
    micro = 1e6 * time / ncol(y), score = sqrt(mean(errors^2))
  )
}
ours <- function(...) function() fit_demand(y, ...)$state$rate
each <- function(f) function() apply(y, 2, f)

results <- rbind(
  entry("Croston, fixed", "lumpy", 25, function() {
    forecast_croston(y, init = "first")
  }),
  entry("Croston, tuned per item", "lumpy", 9, function() {
    suppressWarnings(ours("croston", tune = "item")())
  }),
  entry("Croston, tuned per item by MAR", "lumpy", 9, function() {
    suppressWarnings(ours("croston", tune = "item", loss = "mar")())
  }),
  entry("TSB, tuned for the catalogue", "lumpy", 9, {
    ours("tsb", tune = "catalogue")
  }),
  entry("pooled", "lumpy", 5, ours("pooled")),
  entry("`crost()`, fixed", "tsintermittent", 3, each(function(one) {
    tsintermittent::crost(
      one, 1, c(0.1, 0.1), "naive",
      init.opt = FALSE
    )$frc.out
  })),
  entry("`crost()`, tuned", "tsintermittent", 1, each(function(one) {
    tsintermittent::crost(one, 1)$frc.out
  })),
  entry("`tsb()`, tuned", "tsintermittent", 1, each(function(one) {
    tsintermittent::tsb(one, 1)$frc.out
  })),
  entry("`croston()`", "forecast", 1, each(function(one) {
    forecast::croston(one, h = 1)$mean[1]
  })),
  entry("`CROSTON()`, tuned", "fable", 1, function() {
    long <- data.frame(item = c(col(y)), t = c(row(y)), q = c(y))
    data <- tsibble::as_tsibble(long, key = "item", index = "t")
    forecast(fabletools::model(data, fable::CROSTON(q)), h = 1)$.mean
  })
)

peer <- function(name) results$micro[match(name, results$name)]
report(
  package = results$package, call = results$name,
  "microseconds per item" = results$micro, rate_rmsse = results$score,
  "x faster than fixed `crost()`" = peer("`crost()`, fixed") / results$micro,
  "than tuned" = peer("`crost()`, tuned") / results$micro
)
