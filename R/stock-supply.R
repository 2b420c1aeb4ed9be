# What a plan's items have to live on until a later order could arrive: their
# stock, their open orders and the plan's own orders, less what is promised.

# Lines of `item`, `time` and `quantity`, in that order. A promise is negative,
# and comes after any delivery at its time.
plan_supply <- function(case) {
  plan <- case$plan
  problem <- case$problem
  items <- seq_len(nrow(plan))
  undated <- if (is.null(problem$deliveries)) plan$on_order else 0
  part <- function(item, time, quantity) {
    vctrs::data_frame(item = item, time = time, quantity = quantity)
  }
  lines <- \(table, sign) part(table$item, table$time, sign * table$quantity)
  sent <- case[["sent"]] %||% 0
  arrives <- order_arrivals(case)
  supply <- vctrs::vec_rbind(
    part(items, 0, free_stock(plan) + undated),
    if (!is.null(problem$deliveries)) lines(problem$deliveries, 1),
    part(items, arrives, sent),
    part(items, arrives + warehouse_waits(case), plan$order_quantity - sent),
    if (!is.null(problem$promises)) lines(problem$promises, -1)
  )
  supply <- supply[which(supply$quantity != 0 & !is.na(supply$time)), ]
  vctrs::vec_slice(supply, order(supply$item, supply$time))
}

# The time at which each of the plan's orders can first meet a demand: see
# Timing::delay().
order_arrivals <- function(case) {
  plan <- case$plan
  lead <- plan$lead_time + (case$problem$terms[["order_delay"]] %||% 0)
  lead - (plan$review_period == 0) * pmin(lead, 1)
}

# What a warehouse cannot send now waits for its own lead time.
warehouse_waits <- function(case) {
  terms <- case$problem$terms
  if (is.null(terms[["branch"]])) 0 else supply_times(terms) - terms$lead_time
}

# The customers' orders that this supply cannot meet on their dates, even with
# no other demand.
broken_promises <- function(case) {
  if (is.null(case$problem$promises)) {
    return(NULL)
  }
  supply <- plan_supply(case)
  supply <- supply[supply$item %in% case$problem$promises$item, ]
  left <- stats::ave(supply$quantity, supply$item, FUN = cumsum)
  late <- which(
    supply$quantity < 0 & left < -1e-9 & supply$time > 0 &
      supply$time < supplied_until(case)[supply$item]
  )
  late <- late[!duplicated(supply$item[late])]
  at <- late[match(seq_len(nrow(case$plan)), supply$item[late])]
  x <- case$fit$data
  findings(
    "shortage", supply$item[late], -pmax(left, supply$quantity)[at],
    "%s of the %s promised to a customer for %s will not be here in time.",
    -pmax(left, supply$quantity)[at], -supply$quantity[at],
    format(as_calendar_time(x, day_ahead(x, supply$time[at])), trim = TRUE)
  )
}

# The items that cannot be ordered now, and are likely to run out before they
# can be supplied again.
waiting_shortages <- function(case) {
  plan <- case$plan
  waits <- plan[["order_rule"]] %in% c("next_review", "last_order")
  if (!any(waits)) {
    return(NULL)
  }
  years <- 2 * periods_a_year(case$fit$data$calendar, 12)
  time <- supplied_until(case)
  time[is.infinite(time)] <- years
  time[!waits] <- 0
  stock <- units_before(plan_supply(case), time)
  found <- case_levels(
    case, pmax(0, stock),
    lead_time = 0, lead_time_sd = 0, review_period = time
  )
  likely <- waits & found$expected_service < 0.5 & plan$stock_level > 0
  when <- ifelse(
    plan$order_rule %in% "last_order", ", and it can no longer be ordered",
    paste(" before an order on", format(plan[["next_review"]]), "could arrive")
  )
  findings(
    "waits", which(likely),
    found$expected_demand * (1 - found$expected_fill_rate),
    "Likely to run out%s: it has %s free or on order, and about %s will be asked
     for.", when, pmax(0, stock), rough(found$expected_demand)
  )
}
