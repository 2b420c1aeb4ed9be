# What the optimiser aims at over the whole catalogue, and what it reached.

# See Aim in src/core/stock/problem.h.
new_aim <- function(budget, amount = 0, share = 0, wanted = NA_real_) {
  list(budget = budget, amount = amount, share = share, wanted = wanted)
}

# The optimiser's aim, from a fill rate or a budget. It is NULL if only `cash`
# is given.
catalogue_aim <- function(fill_rate, budget, cash = NULL) {
  if (is.null(c(fill_rate, budget)) && !is.null(cash)) {
    return(NULL)
  }
  if (is.null(fill_rate) == is.null(budget)) {
    abort_lumpy(
      "Give one of {.arg fill_rate} and {.arg budget}, or only {.arg cash}."
    )
  }
  if (is_by_item(fill_rate)) {
    return(new_aim(FALSE, share = NA_real_))
  }
  if (is.null(budget)) {
    share <- check_probability(fill_rate, "fill_rate")
    return(new_aim(FALSE, share = share, wanted = share))
  }
  new_aim(TRUE, check_money(budget, "budget"))
}

is_by_item <- function(value) {
  rlang::is_string(value) || length(value) > 1
}

# Whether the items of each target meet it together.
has_classes <- function(problem) {
  anyNA(problem$aim$share)
}

with_aim <- function(problem, aim) {
  if (is.null(aim) && !is.null(problem$terms[["branch"]])) {
    abort_lumpy(
      "In a network, {.arg cash} needs a {.arg fill_rate} or a {.arg budget}."
    )
  }
  problem$aim <- aim
  replace(problem, "spend_all", is.null(aim))
}

check_priced <- function(problem) {
  price <- problem$terms$price
  unpriced <- which(is.na(price) | price == 0)
  if (length(unpriced) == length(price)) {
    abort_lumpy("{.arg price} must be above 0 for some item.")
  }
  if (length(unpriced) > 0) {
    warn_lumpy(c(
      "{.arg price} is 0 or missing for {counted(length(unpriced), 'item')},
       such as {.val {problem$items[unpriced[1]]}}.",
      i = "Those are stocked for the catalogue's fill rate, outside any budget
           or cash."
    ), "missing")
  }
}

is_over <- function(amount, limit) {
  isTRUE(amount > limit * (1 + 1e-9))
}

budget_of <- function(aim) {
  if (isTRUE(aim$budget)) aim$amount
}

check_affordable <- function(cost, aim) {
  if (is_over(cost, budget_of(aim))) {
    abort_lumpy(c(
      "Meeting {.arg min_level} and {.arg min_fill_rate} alone needs
       {as_money(cost)}, which is {as_money(cost - aim$amount)} over the
       {.arg budget}.",
      i = "Raise the budget, or lower those floors."
    ))
  }
}

warn_of_aim <- function(fill_rate, aim) {
  if (isTRUE(fill_rate < aim$share - 1e-9)) {
    warn_lumpy(c(
      "No plan reaches that {.arg fill_rate}; this one gives
       {as_percent(fill_rate, 2)}.",
      i = "No item is stocked far beyond 99.95%."
    ), "unreachable")
  }
}

# The attribute "summary" of an optimised plan. `reached` is the optimiser's
# fill rate, which does not hold for typed levels or for orders within cash.
plan_summary <- function(plan, found, reached, problem) {
  rationed <- !is.null(problem[["cash"]])
  met <- if (rationed) found$order_fill_rate else found$expected_fill_rate
  share_met <- function(weight, met, rate = found$rate) {
    wanted <- weight * rate * (plan[["own_share"]] %||% 1) + 0 * met
    ratio(sum(wanted * met, na.rm = TRUE), sum(wanted, na.rm = TRUE))
  }
  within <- min(1, ratio(found$reach, found$worth))
  weight <- problem$terms$weight %||% 1
  if (rationed) {
    reached <- share_met(weight, met)
  } else if (any(found$by_hand$stock_level)) {
    reached <- min(1, share_met(
      weight, found[["demands_met"]] %||% met,
      found[["demand_rate"]] %||% found$rate
    ) / within)
  }
  typed <- plan$stock_level - found$instead$stock_level
  list(
    investment = sum(plan$stock_value, na.rm = TRUE), fill_rate = reached,
    value_fill_rate = share_met(plan$price, met),
    unstocked = sum(plan$stock_level == 0, na.rm = TRUE),
    counted = found$cost + sum(plan$price * typed, na.rm = TRUE),
    left_out = 1 - within
  )
}
