# Speed and accuracy beside the peers on carparts, on one thread.
source("bench/common.R")
options(lumpy.threads = 1)

parts <- real_catalogue("carparts")
parts <- unname(parts[, colSums(parts[1:39, ] > 0) >= 2])

# The score is that of backtest(), and the time that of the bare calls: one fit
# of the matrix for lumpy, and for a peer a loop over the first 300 items.
entry <- function(name, package, method, micro) {
  scores <- suppressWarnings(backtest(parts, list(own = method), 12, 1))
  data.frame(
    package = paste(package, packageVersion(package)), name = name,
    micro = micro, score = scores$rate_rmsse
  )
}
ours <- function(name, ...) {
  settings <- c(list(parts[1:39, ]), list(...))
  time <- seconds(suppressWarnings(do.call(fit_demand, settings)), 9)
  entry(name, "lumpy", list(...), 1e6 * time / ncol(parts))
}
theirs <- function(name, package, f) {
  loadNamespace(package)
  time <- seconds(for (j in 1:300) f(parts[1:39, j], 12), 3)
  entry(name, package, f, 1e6 * time / 300)
}

results <- rbind(
  ours("Croston, fixed", "croston", init = "first"),
  ours("Croston, tuned per item", "croston", tune = "item"),
  ours("the same by MAR", "croston", tune = "item", loss = "mar"),
  ours("TSB, tuned for the catalogue", "tsb", tune = "catalogue"),
  ours("pooled", "pooled"),
  theirs("`crost()`, fixed", "tsintermittent", function(y, h) {
    tsintermittent::crost(y, h, c(0.1, 0.1), "naive", init.opt = FALSE)$frc.out
  }),
  theirs("`crost()`, tuned", "tsintermittent", function(y, h) {
    tsintermittent::crost(y, h)$frc.out
  }),
  theirs("`tsb()`, tuned", "tsintermittent", function(y, h) {
    tsintermittent::tsb(y, h)$frc.out
  }),
  theirs("`croston()`", "forecast", function(y, h) {
    rep(forecast::croston(y, h = 1)$mean, h)
  })
)

peer <- function(name) results$micro[match(name, results$name)]
report(
  package = results$package, call = results$name,
  "microseconds per item" = results$micro, rate_rmsse = results$score,
  "x faster than fixed `crost()`" = peer("`crost()`, fixed") / results$micro,
  "than tuned" = peer("`crost()`, tuned") / results$micro
)

# Quantiles of the last six periods' total, for the same 100 items of each
# catalogue. lumpy learns from all items; the peers fit one at a time, and give
# 2,000 sample paths.
fable_paths <- function(model) {
  function(y, h) {
    data <- tsibble::tsibble(t = seq_along(y), q = y, index = "t")
    fit <- fabletools::model(data, model(q))
    matrix(fabletools::generate(fit, h = h, times = 2000)$.sim, h)
  }
}
rivals <- list(
  "fable.intermittent, `TWEES()`" = fable_paths(fable.intermittent::TWEES),
  "fable.intermittent, `NEGBINES()`" =
    fable_paths(fable.intermittent::NEGBINES),
  "smooth, iETS" = function(y, h) {
    fit <- smooth::adam(y, "MNN", occurrence = "auto")
    forecast(
      fit,
      h = h, interval = "simulated", nsim = 2000, scenarios = TRUE
    )$scenarios
  }
)
compare <- function(name, probs = c(0.5, 0.8, 0.9, 0.95, 0.99)) {
  y <- unname(real_catalogue(name))
  past <- utils::head(y, -6)
  set.seed(1)
  items <- sample(which(colSums(past > 0) >= 3), 100)
  methods <- c(list("lumpy, pooled" = fit_demand(past, "pooled")), rivals)
  scores <- suppressWarnings(
    backtest(y[, items], methods, 6, 1, "item", probs = probs, seed = 1)
  )
  ranks <- compare_methods(scores, "pinball")
  data.frame(
    catalogue = name, method = ranks$method, items = attr(ranks, "items"),
    "pinball loss" = ranks$score, "mean rank" = ranks$mean_rank,
    "p-value" = ranks$p_value, check.names = FALSE
  )
}
report(do.call(rbind, lapply(c("carparts", "raf", "auto"), compare)))
