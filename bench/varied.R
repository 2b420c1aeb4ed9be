# The pooled method beside the best of three others, on catalogues of many
# kinds. The argument is a folder with the files that bench/README.md describes.
source("bench/common.R")
source("bench/scores.R")
options(warn = -1)
set.seed(1)

# Real catalogues end before the periods that the other benchmarks score.
before <- function(y, end) {
  y <- unname(as.matrix(y))
  y[seq_len(end), !is.na(colSums(y))]
}
carparts <- before(real_catalogue("carparts"), 39)
raf <- before(real_catalogue("raf"), 60)
auto <- before(real_catalogue("auto"), 12)
hospital <- before(expsmooth::hospital, 72)
m5 <- before(data_file("m5_long"), 1801)
stores <- before(data_file("m5_stores"), 152)
vn2 <- before(data_file("vn2"), 105)
pasta <- as.matrix(data_file("pasta"))
pasta <- before(replace(pasta, is.na(pasta), 0), 1615)

in_blocks <- function(y, k) {
  block <- rep(seq_len(nrow(y) %/% k), each = k)
  unname(rowsum(utils::tail(y, length(block)), block))
}
reversed <- function(y) y[rev(seq_len(nrow(y))), ]
some <- function(y, items) y[, sample(ncol(y), items)]

# Poisson orders of gamma sizes, which is not the pooled model. path(t) is each
# item's pace, at the share t of the history.
drawn <- function(items, periods, chance, size, path = \(t) 1, noise = 0.6) {
  pace <- sapply(seq_len(periods) / periods, \(t) rep_len(path(t), items))
  y <- t(-log1p(-stats::rbeta(items, 2, 2 / chance - 2)) * pace)
  orders <- stats::rpois(length(y), y)
  sizes <- rep(stats::rlnorm(items, log(size)), each = periods)
  y[] <- ceiling(stats::rgamma(length(y), orders / noise^2) * sizes * noise^2)
  y
}
trends <- stats::rnorm(500)
launches <- stats::runif(500, 0, 0.9)
walk <- function(items, sd) {
  at <- numeric(items)
  function(t) {
    at <<- at + stats::rnorm(items, 0, sd)
    exp(at)
  }
}

# Each has its lead time.
catalogues <- list(
  "carparts" = list(carparts, 3),
  "carparts, reversed" = list(reversed(carparts), 3),
  "carparts, 50 items" = list(some(carparts, 50), 3),
  "carparts, 20 months" = list(utils::tail(carparts, 20), 2),
  "carparts, quarterly" = list(in_blocks(carparts, 3), 1),
  "raf, 2,000 items" = list(some(raf, 2000), 6),
  "raf, reversed" = list(reversed(some(raf, 2000)), 6),
  "raf, 100 items" = list(some(raf, 100), 6),
  "raf, half-yearly" = list(in_blocks(raf, 6), 1),
  "auto" = list(auto, 1),
  "auto, 40 items" = list(some(auto, 40), 1),
  "m5_long" = list(m5, 28),
  "m5_long, weekly" = list(in_blocks(m5, 7), 4),
  "m5_long, monthly" = list(in_blocks(m5, 30), 3),
  "m5_long, first 400 days" = list(m5[1:400, ], 14),
  "m5_long, first 100 weeks" = list(in_blocks(m5[1:700, ], 7), 4),
  "m5_long, 30 items" = list(utils::tail(some(m5, 30), 300), 14),
  "m5_stores" = list(some(stores, 1500), 14),
  "m5_stores, weekly" = list(in_blocks(some(stores, 3000), 7), 2),
  "pasta" = list(pasta, 30),
  "pasta, weekly" = list(in_blocks(pasta, 7), 4),
  "pasta, monthly" = list(in_blocks(pasta, 30), 3),
  "pasta, 120 days" = list(utils::tail(pasta, 120), 7),
  "vn2" = list(vn2, 3),
  "vn2, reversed" = list(reversed(vn2), 3),
  "vn2, four-weekly" = list(in_blocks(vn2, 4), 2),
  "vn2, 30 weeks" = list(utils::tail(vn2, 30), 3),
  "hospital" = list(hospital, 3),
  "hospital, 24 months" = list(hospital[1:24, ], 3),
  "hospital, 30 items" = list(some(hospital, 30), 6),
  "drawn, flat" = list(drawn(500, 48, 0.3, 5), 3),
  "drawn, rising" = list(drawn(500, 48, 0.2, 5, \(t) exp(1.5 * t)), 3),
  "drawn, fast movers rising" = list(
    drawn(500, 36, 0.7, 20, \(t) exp(1.5 * t)), 3
  ),
  "drawn, weekly rising" = list(drawn(200, 104, 0.3, 3, \(t) 0.2 + 2 * t), 4),
  "drawn, falling" = list(drawn(500, 48, 0.6, 5, \(t) exp(-1.5 * t)), 3),
  "drawn, own trends" = list(drawn(500, 48, 0.4, 5, \(t) exp(trends * t)), 3),
  "drawn, launches" = list(
    drawn(500, 48, 0.5, 10, \(t) pmin(1, pmax(0, 4 * (t - launches)))), 3
  ),
  "drawn, weekly random walks" = list(
    drawn(300, 104, 0.4, 5, walk(300, 0.1)), 4
  ),
  "drawn, daily random walks" = list(
    drawn(100, 700, 0.2, 2, walk(100, 0.04)), 14
  ),
  "drawn, wild sizes" = list(drawn(500, 36, 0.6, 50, noise = 1.5), 3),
  "drawn, 15 items" = list(drawn(15, 36, 0.4, 5), 3),
  "drawn, daily rising" = list(drawn(60, 365, 0.3, 2, \(t) 0.3 + 2 * t), 14),
  "drawn, one shared walk" = list(drawn(300, 60, 0.6, 20, walk(1, 0.12)), 3)
)

ratios <- sapply(catalogues, function(set) {
  loss <- function(...) rolling_pinball(set[[1]], set[[2]], ...)
  loss("pooled") / min(
    loss("tsb", tune = "catalogue"), loss("hes", tune = "catalogue"),
    loss("imapa")
  )
})
ratios <- c(
  sort(ratios, decreasing = TRUE), "geometric mean" = exp(mean(log(ratios)))
)
report(catalogue = names(ratios), "pooled over the best other" = ratios)
