# Accuracy on the final hold-outs of three public catalogues. The optional
# argument is a folder with the files that bench/README.md describes.
source("bench/common.R")
source("bench/scores.R")
options(warn = -1)

data <- lapply(
  c(carparts = "carparts", raf = "raf", auto = "auto"), real_catalogue
)
usual <- Map(split_off, data, c(12, 12, 6))

# Each held-out period is scored against its own quantiles.
period_pinball <- function(set, probs) {
  fit <- fit_demand(set$history, "pooled")
  losses <- lapply(seq_len(set$h), function(t) {
    q <- quantiles(fit, probs, delay = t - 1)
    pinball(set$actual[t, , drop = FALSE], q, probs)
  })
  Reduce(`+`, losses) / set$h
}
crps <- function(set, probs = 1:9 / 10) {
  2 * mean(period_pinball(set, probs)) / mean(set$actual)
}
scaled_pinball <- function(set, probs = c(0.1, 0.25, 0.5, 0.75, 0.9)) {
  scaled(period_pinball(set, probs), set)
}
rate_rmsse <- function(...) {
  sapply(usual, function(set) {
    y <- set$all[, colSums(set$history > 0) >= 2]
    backtest(y, list(list(...)), set$h, origins = 1)$rate_rmsse
  })
}

lead_time_rules <- list(
  pooled = function(set, probs) {
    quantiles(fit_demand(set$history, "pooled"), probs, set$h)
  },
  "past windows" = function(set, probs) {
    apply(set$history, 2, function(y) {
      stats::quantile(rowSums(stats::embed(y, set$h)), probs)
    })
  },
  "normal rule" = function(set, probs) {
    apply(set$history, 2, function(y) {
      stats::qnorm(probs, set$h * mean(y), sqrt(set$h) * stats::sd(y))
    })
  }
)
lead_time_rows <- function(name, probs = c(0.8, 0.9, 0.95, 0.99)) {
  rows <- sapply(usual, function(set) {
    q <- lead_time_rules[[name]](set, probs)
    total <- colSums(set$actual)
    c(scaled(pinball(t(total), q, probs), set), mean(total <= q[3, ]))
  })
  rownames(rows) <- paste0(c("lead-time pinball, ", "95% coverage, "), name)
  rows
}

table <- rbind(
  "rolling pinball, pooled" = mapply(rolling_pinball, data, c(3, 6, 3)),
  "GIFT-Eval CRPS, pooled" = c(crps(usual$carparts), NA, NA),
  "scaled pinball loss, pooled" = sapply(
    Map(split_off, data, c(6, 12, 6)), scaled_pinball
  ),
  "`rate_rmsse`, pooled" = rate_rmsse("pooled"),
  "`rate_rmsse`, TSB tuned" = rate_rmsse("tsb", tune = "catalogue"),
  "`rate_rmsse`, HES tuned" = rate_rmsse("hes", tune = "catalogue"),
  "`rate_rmsse`, HES" = rate_rmsse("hes"),
  "`rate_rmsse`, HES, first start" = rate_rmsse("hes", init = "first"),
  do.call(rbind, lapply(names(lead_time_rules), lead_time_rows))
)
options(knitr.kable.NA = "")
writeLines(c("", knitr::kable(table, digits = 4)))

if (has_data_folder()) {
  y <- as.matrix(data_file("m5_long"))
  report(
    "rolling pinball, pooled" = "m5_long", default = rolling_pinball(y, 28),
    "without dates, so without seasons" = rolling_pinball(unname(y), 28)
  )
}
