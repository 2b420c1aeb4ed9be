# The reasons of review_stock() that come from a planner's own rules.

# Why an order is less than its level calls for.
put_off_causes <- c(
  ceiling = "since a whole pack or minimum would pass its maximum or its end",
  cash = "since the cash does not stretch to it",
  supplier = "since the supplier's minimum is not reached"
)

adjusted_orders <- function(plan) {
  if (is.null(plan[["put_off"]])) {
    return(NULL)
  }
  vctrs::vec_rbind(
    findings(
      "put off", which(plan$put_off > 0), plan$put_off,
      "Put off: %s of the %s that its level calls for, %s.", plan$put_off,
      plan$put_off + plan$order_quantity,
      unname(put_off_causes[plan$order_rule])
    ),
    findings(
      "early", which(plan$brought_forward > 0), plan$brought_forward,
      "Brought forward: %s of the order of %s, to reach the supplier's
       minimum.", plan$brought_forward, plan$order_quantity
    )
  )
}

# Whether the optimiser has left each item to run out in most cycles. A
# warehouse may do so, since its branches hold the stock.
is_left_short <- function(plan) {
  plan$rule %in% "optimised" & (plan[["own_share"]] %||% 1) > 0 &
    (plan$expected_service < 0.5) %in% TRUE
}

# Finds levels that give little service, and minimums far above an item's needs.
# A minimum on an item that does not sell is taken to be a deliberate spare, and
# is not reported.
bounded_levels <- function(case) {
  plan <- case$plan
  limits <- c(
    max_level = "Your maximum", shelf_life = "Its shelf life",
    min_order = "The cost of a whole pack or minimum"
  )
  fill_rate <- plan[["order_fill_rate"]] %||% plan$expected_fill_rate
  low <- plan$rule %in% names(limits) & fill_rate < 0.8
  unmet <- plan$expected_demand * (1 - fill_rate)
  years <- two_years_demand(case)
  high <- plan$rule %in% "min_level" & plan$status == "ok" &
    plan$stock_level > pmax(1, plan$expected_demand + years)
  vctrs::vec_rbind(
    findings(
      "capped", which(low), unmet,
      "%s holds the level at %s, so only %s of the units are met at once.",
      unname(limits[plan$rule]), plan$stock_level, as_percent(fill_rate, 0)
    ),
    findings(
      "dear", which(is_left_short(plan)), unmet,
      "Left short: at %s each, the money buys more service in other items. Its
       level of %s is against a demand of about %s, so it will usually run
       out.",
      plan[["price"]], plan$stock_level, rough(plan$expected_demand)
    ),
    findings(
      "floor", which(high), plan$stock_level - plan$expected_demand,
      "Your minimum of %s is far above its demand of about %s a year.",
      plan$stock_level, rough(years / 2)
    )
  )
}

# An item may seem dormant only because it has been out of stock, and would then
# never be bought again. So without stock, a whole demand is at stake.
dormant_items <- function(case) {
  plan <- case$plan
  past <- case$profile
  rows <- which(plan$rule == "dormant" & past$demands > 0)
  if (length(rows) == 0) {
    return(NULL)
  }
  empty <- rep_len((plan[["on_hand"]] %||% NA) <= 0, nrow(plan)) %in% TRUE
  findings(
    "dormant", rows, pmax(plan$expected_demand, empty * past$size),
    "Dormant: it is not stocked, after no demand for %s. It sold about %s at a
     time, and may start again.%s",
    counted_periods(past$idle, case$fit$data), rough(past$size),
    ifelse(empty, " It has no stock, which may be why it does not sell.", "")
  )
}

# Stock that will probably outlast the item's demand or its own life.
outlasting_stock <- function(case) {
  plan <- case$plan
  if (is.null(plan[["on_hand"]])) {
    return(NULL)
  }
  terms <- case$problem$terms
  end <- end_times(terms, case$fit$data)
  life <- plan$lead_time + (terms[["shelf_life"]] %||% Inf)
  time <- pmin(end, life)
  stock <- eventual_stock(plan) + plan$order_quantity
  needed <- plan$stock_level * (plan$lead_time < end)
  sold <- time * case$fit$state$rate
  findings(
    "outlasts", which(stock > pmax(sold, needed)), stock - sold,
    "It will have %s, and only about %s will sell before %s.",
    stock, rough(sold), ifelse(end < life, "its end date", "it expires")
  )
}
