# raf as a planner would run it, month by month. The first argument is a folder
# with the files that bench/README.md describes. A second, the last month, moves
# the whole run earlier.
source("bench/common.R")
options(warn = -1)
stopifnot(has_data_folder())
last <- as.integer(c(commandArgs(TRUE)[-1], 84)[1])

raf <- raf_months(last)
y <- raf$y
price <- raf$price
lead_time <- raf$lead_time
months <- raf$months
fits <- raf$fits

# From an empty shelf. It has each month's `plan`, and a row of `totals`.
replay <- function(target, steady, ...) {
  stock <- numeric(ncol(y))
  due <- matrix(0, ncol(y), 13)
  plans <- list()
  totals <- NULL
  for (k in seq_along(months)) {
    before <- if (k > 1) plans[[k - 1]]
    plan <- plans[[k]] <- suppressMessages(optimise_stock(
      fits[[k]], lead_time, price, target,
      review_period = 1, on_hand = stock, on_order = due,
      previous = if (steady) before, ...
    ))
    at <- cbind(seq_along(stock), lead_time + 1)
    due[at] <- due[at] + plan$order_quantity
    demand <- y[months[k], ]
    met <- pmin(demand, pmax(0, stock + due[, 1]))
    stock <- stock + due[, 1] - demand
    due <- cbind(due[, -1], 0)
    totals <- rbind(totals, c(
      met = sum(met), demand = sum(demand),
      stock = sum(price * pmax(0, stock)) / 1e6,
      bought = 12 * sum(plan$order_value) / 1e6, out = sum(stock < 0),
      lines = sum(plan$order_quantity > 0),
      changed = sum(
        plan$stock_level != before$stock_level |
          plan$reorder_point != before$reorder_point
      )
    ))
  }
  list(plans = plans, totals = totals)
}

# The last 24 of the 36 months are scored.
run <- function(...) {
  means <- colMeans(replay(...)$totals[13:36, ])
  c(fill_rate = means[["met"]] / means[["demand"]], means[-(1:2)])
}

# Interpolated at the fill rate that is achieved.
achieving <- function(name, ...) {
  runs <- t(sapply(c(0.82, 0.87, 0.9, 0.93, 0.96), run, ...))
  found <- apply(runs[, -1], 2, \(x) stats::approx(runs[, 1], x, 18:19 / 20)$y)
  data.frame(
    levels = name, "units met" = c("90%", "95%"),
    "stock, millions" = found[, "stock"],
    "bought a year, millions" = found[, "bought"],
    "order lines a month" = found[, "lines"],
    "levels changed a month" = found[, "changed"], check.names = FALSE
  )
}
report(rbind(
  achieving("afresh each month", FALSE),
  achieving("with `previous`", TRUE),
  achieving(
    "and an `order_cost`", TRUE,
    order_cost = 20, holding_cost = 0.02 * price
  )
))

# The last twelve months as they were projected, over what then happened.
projected <- sapply(c("90%" = 0.9, "95%" = 0.95), function(target) {
  found <- replay(target, TRUE)
  ahead <- project_stock(found$plans[[25]], 12)
  sums <- colSums(ahead[c("order_value", "stock_value", "chance_out")])
  real <- colMeans(found$totals[25:36, c("bought", "stock", "out")])
  sums / c(1e6, 12e6, 12) / real
})
report(
  "projected over real, for a target of" = colnames(projected),
  purchases = projected[1, ], "stock value" = projected[2, ],
  "items out" = projected[3, ]
)
