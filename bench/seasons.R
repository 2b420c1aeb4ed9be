# Accuracy and cost of seasons and events. The optional argument is a folder
# with the files that bench/README.md describes.
source("bench/common.R")
options(warn = -1)

# GIFT-Eval's CRPS over the last `blocks` of h periods.
crps <- function(x, h, blocks, ..., probs = 1:9 / 10) {
  sums <- sapply(nrow(x) - h * seq_len(blocks), function(end) {
    fit <- fit_demand(x[seq_len(end), ], "pooled", ...)
    actual <- as.matrix(x)[end + seq_len(h), ]
    loss <- sapply(seq_len(h), function(t) {
      q <- demand_quantiles(fit, probs, delay = t - 1)$quantile
      error <- rep(actual[t, ], each = length(probs)) - q
      sum(pmax(probs * error, (probs - 1) * error), na.rm = TRUE)
    })
    c(2 * sum(loss) / length(probs), sum(actual, na.rm = TRUE))
  })
  sum(sums[1, ]) / sum(sums[2, ])
}

m5_score <- function(x, ...) {
  fit <- fit_demand(x[1:152, ], "pooled", ...)
  errors <- as.matrix(x)[153:180, ] - forecast(fit, 28)$forecast
  items <- item_data(x)
  scores <- sqrt(colMeans(errors^2) / items$scale_152)
  ok <- is.finite(scores)
  stats::weighted.mean(scores[ok], items$weight[ok])
}

both <- function(score, ...) c(score(..., season = FALSE), score(...))
hospital <- expsmooth::hospital
colnames(hospital) <- NULL
rows <- list("hospital, CRPS" = both(crps, as_demand(hospital), 12, 1))
if (has_data_folder()) {
  pasta <- data_file("pasta")
  promoted <- add_events(pasta, promotion = data_file("pasta_promotions"))
  m5 <- add_item_data(data_file("m5_stores"), data_path("m5_items"))
  groups <- c("store", "department", "product")
  rows <- c(rows, list(
    "pasta, CRPS" = both(crps, pasta, 30, 7),
    "pasta with promotions, CRPS" = both(crps, promoted, 30, 7),
    "m5_stores, with groups" = both(m5_score, m5, groups = groups)
  ))
}
scores <- do.call(rbind, rows)
colnames(scores) <- c("`season = FALSE`", "default")
writeLines(c("", knitr::kable(scores, digits = 4)))

# Each demand is kept with a chance that follows the cycle.
seasonal_catalogue <- function(items, periods, by, cycle) {
  y <- bench_catalogue(items, periods)
  for (t in seq_len(periods)) {
    y[t, stats::runif(items) > (2 + sin(2 * pi * t / cycle)) / 3] <- 0
  }
  rownames(y) <- format(seq(as.Date("2020-01-01"), by = by, len = periods))
  add_item_data(y, data.frame(item = seq_len(items), kind = 1:100))
}
cost <- function(x) {
  fit <- function(season) {
    fit_demand(x, "pooled", season = season, groups = "kind")
  }
  times <- c(seconds(fit(FALSE), 3), seconds(fit(TRUE), 3))
  kept <- utils::object.size(fit(TRUE)$spec)
  c(times[2], times[2] / times[1], kept / 2^20, 8 * prod(dim(x)) / 2^20)
}
costs <- rbind(
  cost(seasonal_catalogue(1e6, 60, "month", 12)),
  cost(seasonal_catalogue(3e4, 1100, "day", 7))
)
report(
  "seasonal fit, 100 groups" = c(
    "1,000,000 x 60 months", "30,000 x 1,100 days"
  ),
  seconds = costs[, 1], "x a flat fit" = costs[, 2],
  "MB of pattern" = costs[, 3], "MB of data" = costs[, 4]
)
