# A warehouse and ten stores. The argument is a folder with the files that
# bench/README.md describes.
source("bench/common.R")
source("tests/testthat/helper-network.R")
options(warn = -1)
stopifnot(has_data_folder())
set.seed(1)

sales <- utils::read.csv(data_path("m5_network"), check.names = FALSE)
items <- utils::read.csv(data_path("m5_items"))
keys <- items[match(sales$item, items$item), c("product", "store")]
x <- suppressMessages(
  as_demand(cbind(keys, sales[-1]), item = c("product", "store"))
)
y <- as.matrix(x)[125:180, ]
fit <- fit_demand(x[1:124, ], "pooled")

# The levels are held, and days 145 to 180 are scored. A store that buys for
# itself is one whose warehouse has no stock.
replay <- function(plan) {
  stores <- plan[plan$store != "central", ]
  central <- plan$stock_level[plan$store == "central"]
  names(central) <- plan$product[plan$store == "central"]
  rows <- split(seq_len(nrow(stores)), stores$product)
  sums <- rowSums(sapply(names(rows), function(product) {
    own <- rows[[product]]
    held <- max(0, central[product], na.rm = TRUE)
    slow_network(y[, own], held, stores$stock_level[own], 14, 2, 21:56)
  }))
  c(met = sums[["met"]] / sums[["demand"]], stock = sums[["stock"]])
}
targets <- c(0.85, 0.9, 0.93, 0.95, 0.97, 0.98, 0.985, 0.99, 0.995)
runs <- lapply(
  list(
    "each store alone" = \(...) optimise_stock(fit, 16, ...),
    "`optimise_network()`" = \(...) optimise_network(fit, "store", 14, 2, ...)
  ),
  function(plan) {
    t(sapply(targets, function(target) {
      replay(suppressMessages(plan(1, target, review_period = 1)))
    }))
  }
)
report(
  m5_network = names(runs),
  "units on hand, for 85% met" = sapply(runs, function(run) {
    stats::approx(run[, "met"], run[, "stock"], 0.85)$y
  }),
  "met when 90% is asked" = sapply(runs, \(run) run[2, "met"]),
  "when 95% is" = sapply(runs, \(run) run[4, "met"])
)

many <- data.frame(
  product = rep(1:1e5, each = 10), store = 1:10, t(bench_catalogue(1e6, 60))
)
names(many)[-(1:2)] <- 1:60
many <- suppressMessages(as_demand(many, item = c("product", "store")))
fit <- fit_demand(many, "pooled")
price <- rep(stats::rlnorm(1e5, 2, 1.5), each = 10)
time <- function(plan, ...) {
  seconds(suppressMessages(plan(fit, ..., price, 0.95, review_period = 1)), 1)
}
times <- c(time(optimise_stock, 4), time(optimise_network, "store", 3, 1))
report(
  "100,000 products in 10 stores" = c("`optimise_stock()`", names(runs)[2]),
  seconds = times, ratio = times / times[1]
)
