# Exact dynamic programming for one small item that is ordered each period. A
# state is the stock once this period's delivery is in, and what comes next
# period, for a lead time of 2. `chances` are those of a demand of 0, 1, 2, ...

# The long-run cost per period of the best orders, or of those in `orders`, a
# matrix by stock and delivery.
slow_lost_sales <- function(chances, shortage, lead_time, most, orders = NULL) {
  stock <- 0:most
  demand <- seq_along(chances) - 1
  now <- sapply(stock, function(s) {
    sum(chances * (pmax(0, s - demand) + shortage * pmax(0, demand - s)))
  })
  # For each delivery, the chances of the next stock given this one.
  moves <- lapply(stock, function(q) {
    t(sapply(stock, function(s) {
      to <- factor(pmin(most, pmax(0, s - demand) + q), stock)
      tapply(chances, to, sum, default = 0)
    }))
  })
  value <- matrix(0, most + 1, if (lead_time == 1) 1 else most + 1)
  for (round in 1:400) {
    later <- sapply(seq_len(ncol(value)), function(k) {
      by_order <- if (lead_time == 1) {
        sapply(moves, `%*%`, value)
      } else {
        moves[[k]] %*% value
      }
      if (is.null(orders)) {
        return(apply(by_order, 1, min))
      }
      by_order[cbind(stock + 1, pmin(most, orders[, k]) + 1)]
    })
    # Damping lets a periodic chain settle too.
    gain <- now + later - value
    value <- value + 0.9 * (gain - gain[1])
  }
  gain[1]
}

# A fit of n copies of an item whose periods are independent.
copies_of <- function(history, n) {
  fit_demand(matrix(history, length(history), n), "mean")
}

period_chances <- function(fit, most, periods = 1) {
  one <- fit_predictive(slice_fit(fit, 1), 1)
  diff(c(0, cpp_cdf(one, periods, seq(0, most - 1) + 0, 1), 1))
}

small_items <- function() {
  withr::local_seed(1)
  list(
    steady = rpois(1500, 5), slow = rpois(1500, 0.4),
    geometric = rgeom(1500, 1 / 3),
    lumpy = rbinom(1500, 1, 0.3) * rpois(1500, 5)
  )
}

# Our orders' cost over the least possible.
lost_sales_excess <- function(history, shortage, lead_time, most = 24) {
  states <- expand.grid(
    stock = 0:most, coming = if (lead_time == 2) 0:most else 0
  )
  fit <- copies_of(history, nrow(states))
  orders <- plan_stock(
    fit, lead_time,
    review_period = 1, on_hand = states$stock,
    on_order = cbind(0, states$coming),
    holding_cost = 1, shortage_cost = shortage, lost_sales = TRUE
  )$order_quantity
  cost <- function(...) {
    slow_lost_sales(period_chances(fit, 60), shortage, lead_time, most, ...)
  }
  cost(matrix(orders, most + 1)) / cost() - 1
}

# The simulator's record of the plan's own policy, run through `demand` after
# its first `seen` periods. An optimised plan keeps its levels.
simulated <- function(plan, demand, seen = 0) {
  case <- plan_case(plan)
  problem <- with_forecasts(item_problem(case), case$fit)
  if (problem$goal == "optimised") {
    problem$goal <- "by hand"
    problem$terms$stock_level <- plan$stock_level
  }
  cpp_simulate(problem, demand + 0, seen, nrow(demand), NULL)$record
}

# The service and the fill rate in a record, by group of items.
achieved <- function(record, by = seq_along(record$cycles)) {
  sums <- lapply(record, \(x) unname(rowsum(x, by)[, 1]))
  cbind(sums$cycles_met / sums$cycles, 1 - sums$unmet / sums$demand)
}
