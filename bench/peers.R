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

# Quantiles of each of the last six periods, for the same 100 items of each
# catalogue. lumpy learns from all items; the peers fit one at a time.
probs <- c(0.5, 0.8, 0.9, 0.95, 0.99)
as_months <- function(y) {
  data <- data.frame(item = c(col(y)), t = c(row(y)), q = c(y))
  tsibble::as_tsibble(data, key = "item", index = "t")
}
fable_quantiles <- function(model) {
  function(y, items) {
    fits <- fabletools::model(as_months(y[, items]), model(q))
    found <- forecast(fits, h = 6)$q
    t(sapply(probs, function(p) stats::quantile(found, p)))
  }
}
rivals <- list(
  "lumpy, pooled" = function(y, items) {
    fit <- fit_demand(y[, items], fit_demand(y, "pooled"))
    found <- sapply(0:5, \(t) demand_quantiles(fit, probs, delay = t)$quantile)
    matrix(aperm(array(found, c(length(probs), 100, 6)), c(1, 3, 2)), 5)
  },
  "fable.intermittent, `TWEES()`" = fable_quantiles(fable.intermittent::TWEES),
  "fable.intermittent, `NEGBINES()`" =
    fable_quantiles(fable.intermittent::NEGBINES),
  "smooth, iETS" = function(y, items) {
    do.call(cbind, lapply(items, function(i) {
      fit <- smooth::adam(y[, i], "MNN", occurrence = "auto")
      t(forecast(
        fit,
        h = 6, interval = "simulated", level = probs, side = "upper",
        nsim = 2000
      )$upper)
    }))
  }
)
compare <- function(name) {
  y <- unname(real_catalogue(name))
  past <- utils::head(y, -6)
  set.seed(1)
  items <- sample(which(colSums(past > 0) >= 3), 100)
  actual <- rep(utils::tail(y, 6)[, items], each = length(probs))
  runs <- lapply(rivals, function(rival) {
    time <- seconds(error <- actual - suppressWarnings(rival(past, items)), 1)
    loss <- colMeans(matrix(pmax(probs * error, (probs - 1) * error), 30))
    list(time = time, loss = loss / colMeans(abs(diff(past[, items]))))
  })
  loss <- sapply(runs, `[[`, "loss")
  loss <- loss[is.finite(rowSums(loss)), ]
  excess <- loss - loss[, 1]
  data.frame(
    catalogue = name, method = names(rivals), items = nrow(loss),
    "quantile loss" = colMeans(loss),
    "less lumpy's" = colMeans(excess),
    "its standard error" = apply(excess, 2, stats::sd) / sqrt(nrow(loss)),
    seconds = sapply(runs, `[[`, "time"), check.names = FALSE
  )
}
report(do.call(rbind, lapply(c("carparts", "raf", "auto"), compare)))
