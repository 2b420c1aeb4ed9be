# The rest of a planner's month: what following review_orders() does on raf, how
# often accuracy() is within its range, and the time of each verb. The argument
# is a folder with the files that bench/README.md describes.
source("bench/common.R")
options(warn = -1)
stopifnot(has_data_folder())
raf <- suppressMessages(raf_months())
days <- unique(as.data.frame(raf$demand[, 1])$period)

# The open `lines` after the `actions` of their review. A supplier changes none
# that is due this month, and brings none into it.
followed <- function(lines, review, actions, next_month) {
  taken <- review$action %in% actions & lines$due >= next_month
  lines$quantity[taken] <- review$new_quantity[taken]
  lines$due[taken] <- pmax(review$new_due[taken], next_month)
  structure(lines[lines$quantity > 0, ], touched = sum(taken))
}

# From an empty shelf, with the last 24 of the 36 months scored.
replay <- function(actions, scored = FALSE) {
  items <- colnames(raf$demand)
  stock <- numeric(length(items))
  lines <- data.frame(item = character(), quantity = double(), due = days[0])
  plan <- totals <- NULL
  for (k in seq_along(raf$months)) {
    month <- seq(days[raf$months[k]], by = "month", length.out = 13)
    planned <- function() {
      suppressMessages(optimise_stock(
        add_open_orders(raf$fits[[k]], lines), raf$lead_time, raf$price, 0.95,
        review_period = 1, on_hand = stock, previous = plan, count = "demands"
      ))
    }
    now <- planned()
    open <- nrow(lines)
    lines <- followed(lines, review_orders(now), actions, month[2])
    touched <- attr(lines, "touched")
    plan <- if (touched > 0) planned() else now
    score <- if (scored) accuracy(plan, raf$demand[raf$months[k], ])
    lines <- rbind(lines, data.frame(
      item = items, quantity = plan$order_quantity,
      due = month[raf$lead_time + 1]
    )[plan$order_quantity > 0, ])
    come <- lines$due < month[2]
    at <- factor(lines$item[come], items)
    stock <- stock + c(tapply(lines$quantity[come], at, sum, default = 0))
    lines <- lines[!come, ]
    demand <- raf$y[raf$months[k], ]
    totals <- rbind(totals, data.frame(c(list(
      met = sum(demand > 0 & demand <= stock), demands = sum(demand > 0),
      stock = sum(raf$price * pmax(0, stock - demand)), open = open,
      touched = touched
    ), score)))
    stock <- unname(stock - demand)
  }
  totals[13:36, ]
}

less <- c("cancel", "reduce", "put back")
runs <- list(
  none = replay(NULL, TRUE), "cancel, reduce and put back" = replay(less),
  "and bring forward" = replay(c(less, "bring forward"))
)
means <- sapply(runs, \(run) colMeans(run[1:5]))
report(
  "advice followed" = names(runs),
  "stock, % of the first" = sprintf("%.1f", 100 * means[3, ] / means[3, 1]),
  "demands met" = sprintf("%.2f%%", 100 * means[1, ] / means[2, ]),
  "open lines" = means["open", ], "changed a month" = means["touched", ]
)
inside <- \(x, low, high) sum(x >= low & x <= high)
with(runs$none, report(
  "of 24 months, in the range" = c("units sold", "units met", "demands met"),
  months = c(
    inside(actual_units, units_low, units_high),
    inside(achieved_fill_rate, fill_rate_low, fill_rate_high),
    inside(achieved_demands, demands_low, demands_high)
  )
))

n <- 1e5
y <- as_demand(ts(bench_catalogue(n, 61), 2020, frequency = 12))
due <- \(k) as.Date("2025-01-01") + sample(0:180, k, TRUE)
lines <- function(k) {
  data.frame(item = sample(colnames(y), k), quantity = 5, due = due(k))
}
fit <- fit_demand(y[1:60, ], "pooled")
fit <- suppressMessages(add_open_orders(fit, lines(n / 2)))
promised <- lines(n / 10)
terms <- list(
  lead_time = 3, review_period = 1, fill_rate = 0.95,
  price = stats::rlnorm(n, 2), on_hand = stats::rpois(n, 5),
  supplier = sample(50, n, TRUE)
)
optimised <- function(fit) {
  suppressMessages(do.call(optimise_stock, c(list(fit), terms)))
}
plan <- optimised(fit)
times <- c(
  "`optimise_stock()`" = seconds(optimised(fit), 3),
  "`add_customer_orders()`" = seconds(
    suppressMessages(add_customer_orders(fit, promised)), 3
  ),
  "`review_orders()`" = seconds(review_orders(plan), 3),
  "`accuracy()`" = seconds(accuracy(plan, y[61, ]), 3),
  "`tidy(plan, \"stock\")`" = seconds(tidy(plan, "stock"), 3),
  "`write_orders()`" = seconds(write_orders(plan, tempfile()), 3)
)
report(
  "100,000 items" = names(times), seconds = times, ratio = times / times[[1]]
)
