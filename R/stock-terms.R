# The terms of a plan: times, stock, prices and the supplier's rules, checked,
# as one value for all items or one each. What was not given is NULL.

stock_terms <- function(x, lead_time, price = NULL, review_period = 0,
                        on_hand = NULL, on_order = NULL, ...,
                        lead_time_unit = NULL, review_period_unit = NULL,
                        lead_time_sd = 0, pack_size = NULL, min_order = NULL,
                        keep_obsolete = FALSE) {
  check_dots(...)
  lead <- item_lead_times(lead_time, lead_time_unit, x)
  terms <- list(
    lead_time = lead$periods,
    lead_time_sd = lead_time_spread(lead_time_sd, lead_time_unit, lead, x),
    review_period = item_periods(
      review_period, review_period_unit, "review_period", x
    ),
    price = if (!is.null(price)) unchecked_values(price, "price", x),
    pack_size = optional_values(pack_size, "pack_size", x),
    min_order = optional_values(min_order, "min_order", x),
    keep_obsolete = check_flag(keep_obsolete, "keep_obsolete"),
    lost_sales = FALSE
  )
  check_cover(terms$lead_time + terms$review_period)
  c(terms, stock_position(on_hand, on_order, x))
}

# In the lead time's own unit, unless it is a column that names another.
lead_time_spread <- function(sd, unit, lead, x) {
  if (rlang::is_string(sd) && length(find_units(sd)$units[[1]]) > 0) {
    unit <- find_units(sd)$units[[1]][1]
  } else {
    unit <- lead$unit
  }
  sd <- optional_values(sd %||% 0, "lead_time_sd", x)
  if (all(sd %in% 0)) {
    return(0)
  }
  capped_spread(in_periods(sd, unit, x$calendar), lead$periods)
}

capped_spread <- function(sd, lead_time) {
  pmin(sd, lead_time, limits$lead_time / 12)
}

# The most periods that a plan looks ahead: see Timing::reach().
terms_reach <- function(terms) {
  terms$lead_time + 11 * terms$lead_time_sd + terms$review_period
}

# A blank means none, as with a pack size. What cannot be read is NA.
optional_values <- function(value, arg, x) {
  if (rlang::is_string(value)) {
    return(item_values(value, arg, x, 0, limits$demand, blank = 0))
  }
  values <- if (!is.null(value)) unchecked_values(value, arg, x)
  if (!is.null(values)) replace(values, is.na(values), 0)
}

# Numbers from 0 up, with NA and no warning where a column has none.
unchecked_values <- function(value, arg, x) {
  suppressWarnings(
    item_values(value, arg, x, 0, limits$demand),
    classes = "lumpy_warning_missing"
  )
}

# `on_hand`, and either what is `on_order` or the `deliveries` that are due.
stock_position <- function(on_hand, on_order, x) {
  if (is.null(on_hand)) {
    if (!is.null(on_order)) {
      abort_lumpy("{.arg on_order} needs {.arg on_hand} too.")
    }
    return(NULL)
  }
  held <- item_values(on_hand, "on_hand", x, -limits$demand, limits$demand)
  if (is.matrix(on_order)) {
    return(list(on_hand = held, deliveries = matrix_deliveries(on_order, x)))
  }
  if (is.null(on_order) && !is.null(x$orders)) {
    return(list(on_hand = held, deliveries = open_deliveries(x)))
  }
  if (is.null(on_order)) warn_unused_orders(x, on_hand)
  coming <- item_values(on_order %||% 0, "on_order", x, 0, limits$demand, 0)
  list(on_hand = held, on_order = coming)
}

with_lost_sales <- function(terms, lost_sales) {
  if (!check_flag(lost_sales, "lost_sales")) {
    return(terms)
  }
  if (is.null(terms$on_hand)) {
    abort_lumpy(c(
      "{.arg lost_sales} needs {.arg on_hand}.",
      i = "What to order then depends on the stock that will be left."
    ))
  }
  terms$on_hand <- pmax(0, terms$on_hand)
  replace(terms, "lost_sales", TRUE)
}

# Up to the level, in whole packs, and none or at least the minimum.
order_quantities <- function(level, terms) {
  need <- pmax(0, level - terms$on_hand - terms$on_order)
  need[which(need < 1e-9 * level)] <- 0
  order <- pmax(need, (need > 0) * (terms$min_order %||% 0))
  if (is.null(terms$pack_size)) {
    return(order)
  }
  pack <- rep_len(terms$pack_size, length(order))
  ifelse(pack > 0, ceiling(order / pack - 1e-9) * pack, order)
}
