# The reasons of review_stock(). Each gives a row for every item that it finds.

# The review's rows for one `kind` of reason. `reason` is a template for
# sprintf(), and `...` has its values. Those and `units` have an element for
# every item, from which `rows` are taken.
findings <- function(kind, rows, units, reason, ...) {
  values <- lapply(list(...), function(x) {
    x <- if (length(x) == 1) rep(x, length(rows)) else x[rows]
    if (is.numeric(x)) as_exact(x) else x
  })
  tibble::tibble(
    row = rows, kind = kind, units = as.double(units[rows]),
    reason = do.call(sprintf, c(gsub("\\s+", " ", reason), values))
  )
}

# As in "1 week" and "3 weeks", for each of the `numbers`.
counted_periods <- function(numbers, x) {
  distinct <- unique(numbers)
  unit <- period_noun(x$calendar)
  paste0(with_commas(distinct), " ", unit, ifelse(distinct %in% 1, "", "s"))[
    match(numbers, distinct)
  ]
}

# The items that are short now or likely to run out. The stock must last until
# the first dated delivery, or through the lead time if that is sooner. Orders
# without a date count as in stock.
shortages <- function(case) {
  plan <- case$plan
  if (is.null(plan[["on_hand"]])) {
    return(NULL)
  }
  time <- plan$lead_time
  free <- free_stock(plan)
  stock <- free + plan$on_order
  due <- case$problem$deliveries
  if (!is.null(due)) {
    stock <- free + 0 * plan$on_order +
      group_sums(due$quantity * (due$time == 0), due$item, nrow(plan))
    later <- due[which(due$time > 0 & due$quantity > 0), ]
    time <- pmin(
      time, later$time[match(seq_along(time), later$item)], na.rm = TRUE
    )
  }
  stock <- stock - units_before(case$problem$promises, time)
  found <- case_levels(
    case, pmax(0, stock),
    lead_time = 0, lead_time_sd = 0, review_period = time
  )
  demand <- found$expected_demand
  owed <- owed_stock(plan)
  short <- demand * (1 - found$expected_fill_rate) + pmax(owed, -stock)
  likely <- owed == 0 & found$expected_service < 0.5 & plan$stock_level > 0 &
    (plan[["own_share"]] %||% 1) > 0
  vctrs::vec_rbind(
    findings(
      "shortage", which(likely), short,
      "Likely to run out before the next delivery: it has %s, and about %s
       will be asked for%s.",
      pmax(0, stock), rough(demand),
      if (has_lost_sales(plan)) ". Sales that are not met are lost" else ""
    ),
    findings(
      "late", which(plan[["due_later"]] > 0 & plan$order_quantity > 0),
      pmin(plan[["due_later"]], plan$order_quantity),
      "%s of what is on order does not count, since it comes late, and the order
       is %s. It may be better to bring that delivery forward.",
      plan[["due_later"]], plan$order_quantity
    ),
    findings(
      "shortage", which(owed > 0), pmax(short, owed, na.rm = TRUE),
      "Short already: %s %s, with %s on order.", owed,
      ifelse(owed > -plan$on_hand, "more promised than held", "on backorder"),
      plan$on_order + (plan[["due_later"]] %||% 0)
    )
  )
}

overdue_orders <- function(plan) {
  findings(
    "overdue", which(plan[["overdue"]] > 0), plan[["overdue"]],
    "Overdue: %s on order, counted as if here already. Chase the supplier, or
     close the order.", plan[["overdue"]]
  )
}

edits <- function(case, name, noun) {
  rows <- which(case$by_hand[[name]] %||% FALSE)
  now <- case$plan[[name]]
  if (length(rows) > 0) {
    findings(
      "edited", rows, abs(now - case$instead[[name]]),
      "The %s of %s was set by hand%s.", noun, now, in_place_of(case, name)
    )
  }
}

two_years_demand <- function(case) {
  2 * periods_a_year(case$fit$data$calendar, 12) * case$fit$state$rate
}

is_dead <- function(plan) {
  plan$stock_level %in% c(0, NA) & plan$status %in% unsold_statuses
}

surpluses <- function(case) {
  plan <- case$plan
  if (is.null(plan[["on_hand"]])) {
    return(NULL)
  }
  x <- case$fit$data
  stock <- eventual_stock(plan)
  dead <- is_dead(plan)
  excess <- stock + plan$order_quantity - plan$stock_level
  long <- excess > (!dead) * pmax(two_years_demand(case), plan$stock_level / 2)
  need <- plan$stock_level - stock_position(plan)
  cause <- ifelse(
    (plan[["order_rule"]] %||% "") %in% "supplier",
    " but for the supplier's minimum", " but for the pack or minimum"
  )
  over <- if (is_dated(x$calendar)) "two years" else "24 periods"
  vctrs::vec_rbind(
    findings(
      "dead", which(dead & stock > 0), stock,
      "Dead stock: %s held or on order, and no demand for %s.",
      stock, counted_periods(case$profile$idle, x)
    ),
    findings(
      "excess", which(long & !dead & plan$order_quantity == 0), excess,
      "Excess: %s held or on order against a level of %s; the rest would last
       over %s%s.",
      stock, plan$stock_level, over,
      ifelse(plan$rule %in% "dormant", ", unless it starts selling", "")
    ),
    findings(
      "excess", which(long & plan$order_quantity > 0), excess,
      "The order is %s, where %s would do%s; the rest would last over %s.",
      plan$order_quantity, pmax(0, need),
      ifelse(case$by_hand$order_quantity, "", cause), over
    )
  )
}

changes <- function(plan, before, price) {
  if (is.null(before)) {
    return(NULL)
  }
  now <- standing_levels(plan)
  change <- abs(now - before)
  # A step of one unit is as small as a change can be.
  share <- (change != 1) * change / pmax(before, now)
  dearest <- rank(-change * price * (share > 0.1), ties.method = "first") <= 10
  large <- share > 1 / 3 | share > 0.1 & dearest
  findings(
    "change", which(large), change, "The level %s from %s to %s%s.",
    ifelse(now > before, "rose", "fell"), before, now, change_cause(plan)
  )
}

change_cause <- function(plan) {
  if (is.null(plan[["change"]])) "" else paste0(" (", plan$change, ")")
}

unplanned <- function(plan) {
  inputs <- intersect(names(plan), c(
    "lead_time", "review_period", "target", "holding_cost", "shortage_cost",
    "on_hand", "on_order", "lead_time_sd", "pack_size", "min_order", "reserved",
    "order_cost"
  ))
  bounded <- any(c(bound_terms, date_terms()) %in% names(plan))
  lacks <- ifelse(
    bounded & plan$status == "not planned", "bounds or dates", "history"
  )
  for (name in rev(inputs)) {
    lacks[is.na(plan[[name]])] <- sub("^the ", "", argument_words(name))
  }
  findings(
    "unplanned", which(is.na(plan[["order_quantity"]] %||% plan$stock_level)),
    rep(NA, nrow(plan)), "Not planned: it has no usable %s.", lacks
  )
}
