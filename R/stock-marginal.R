# Marginal analysis: see src/optimise.cpp. A problem is a plan's `basis` and
# `terms`, the `aim`, and the `items`' names, which break ties.

new_problem <- function(x, basis, terms, count, weight = 1, min_fill_rate = 0) {
  least <- 0 * min_fill_rate
  if (any(min_fill_rate > 0, na.rm = TRUE)) {
    goal <- list(name = "fill_rate", target = min_fill_rate)
    least <- plan_levels(basis, terms, goal)$level
  }
  free <- rep(1, ncol(x))
  free[if (!terms$keep_obsolete) basis$obsolete] <- 0
  aim <- list(
    price = replace(terms$price, which(terms$price == 0), NA), weight = weight,
    least = least, free = free, demands = count == "demands", most_cost = Inf,
    most_gain = Inf, last_bin = Inf
  )
  warn_unpriced(rep_len(is.na(aim$price), ncol(x)), x)
  list(
    basis = basis, terms = terms, aim = aim, items = demand_items(x),
    min_fill_rate = min_fill_rate
  )
}

warn_unpriced <- function(unpriced, x) {
  if (all(unpriced)) {
    abort_lumpy("{.arg price} must be above 0 for some item.")
  }
  if (any(unpriced)) {
    warn_lumpy(c(
      "{.arg price} is 0 or missing for {counted(sum(unpriced), 'item')}, such
       as {.val {demand_items(x)[unpriced][1]}}.",
      i = "Those are stocked for the catalogue's fill rate, outside the budget."
    ), "missing")
  }
}

# Sums of `cost`, `gain` and items `stocked`: at the `start`, in each bin of
# `steps`, and under each of the `targets` for all items. `total` is the gain if
# all demand were met. Tallies of parts of a catalogue add up.
tally_steps <- function(problem, targets = double()) {
  basis <- problem$basis
  rows <- do.call(cbind, cpp_tally_steps(
    basis$outlook, problem$terms, problem$aim, targets, basis$threads
  ))
  last <- nrow(rows) - length(targets)
  list(
    start = rows[1, ], steps = rows[seq(2, last - 1), ],
    total = rows[[last, "gain"]], targets = rows[-seq_len(last), , drop = FALSE]
  )
}

goal_amount <- function(goal, tally) {
  amount <- goal$amount %||% (goal$share * tally$total)
  if (goal$kind == "cost" && tally$start[["cost"]] > amount * (1 + 1e-9)) {
    abort_lumpy(
      "{.arg min_fill_rate} alone needs {as_money(tally$start[['cost']])}, which
       is over the {.arg budget}."
    )
  }
  amount
}

# The `bin` in which the goal is reached, and how much is `open` at its start.
marginal_bin <- function(tally, kind, amount) {
  sums <- tally$start[[kind]] + cumsum(c(0, tally$steps[, kind]))
  bin <- min(which(sums[-1] >= amount), nrow(tally$steps))
  list(bin = bin, open = amount - sums[bin])
}

# A tally that is complete as far as the goal. In a large catalogue, a sample
# shows roughly where that is, which spares most items the tail of their demand.
tally_up_to <- function(problem, goal, every = 32, margin = 48) {
  n <- problem$basis$items
  if (n < 1000 * every) {
    return(tally_steps(problem))
  }
  some <- problem
  some$aim$price <- ifelse(seq_len(n) %% every == 0, problem$aim$price, NA)
  bin_in <- function(tally, scale) {
    amount <- if (is.null(goal$share)) goal$amount / scale
    marginal_bin(tally, goal$kind, amount %||% (goal$share * tally$total))$bin
  }
  cut <- problem
  cut$aim$last_bin <- bin_in(tally_steps(some), every) + margin
  tally <- tally_steps(cut)
  if (bin_in(tally, 1) <= cut$aim$last_bin) tally else tally_steps(problem)
}

# Each item's `level`, and the catalogue's `fill_rate`. The step that would
# overshoot the goal may be large. The analysis is then run again for what is
# left, with steps cut to that size.
optimal_levels <- function(problem, goal) {
  by_cost <- goal$kind == "cost"
  if (by_cost) problem$aim$most_cost <- goal$amount
  for (round in 1:40) {
    tally <- tally_up_to(problem, goal)
    amount <- goal_amount(goal, tally)
    taken <- take_steps(problem, tally, goal$kind, amount, round == 40)
    if (taken$done) break
    problem$aim$least <- taken$level
    problem$aim[[if (by_cost) "most_cost" else "most_gain"]] <- taken$open
  }
  fill_rate <- min(1, ratio(taken$gain, tally$total), na.rm = TRUE)
  if (isTRUE(fill_rate < goal$share - 1e-9)) {
    warn_lumpy(c(
      "No plan reaches that {.arg fill_rate}; this one gives
       {as_percent(fill_rate, 2)}.",
      i = "Obsolete items are not stocked, and none far beyond 99.95%."
    ), "unreachable")
  }
  wanted <- goal$share %||% goal$overall %||% fill_rate
  list(
    level = with_unpriced(problem, taken$level, wanted), fill_rate = fill_rate
  )
}

take_steps <- function(problem, tally, kind, amount, last_round) {
  basis <- problem$basis
  at <- marginal_bin(tally, kind, amount)
  aim <- replace(problem$aim, "last_bin", at$bin)
  found <- cpp_take_steps(basis$outlook, problem$terms, aim, basis$threads)
  steps <- ranked_steps(found, problem)
  left <- at$open - cumsum(c(0, steps[[kind]]))
  slack <- 1e-12 * amount
  n <- sum(if (kind == "cost") left[-1] >= -slack else left[-1] > slack)
  spent <- tally$start[["cost"]] + sum(tally$steps[seq_len(at$bin - 1), "cost"])
  done <- n == nrow(steps) || left[n + 1] <= slack || last_round
  # What remains is not worth another round if it is a thousandth of the money.
  if (kind == "cost") {
    done <- done || left[n + 1] <= 1e-3 * amount
  } else if (n < nrow(steps) && left[n + 1] > slack) {
    done <- done || left[n + 2] >= -slack || steps$cost[n + 1] <= 1e-3 * spent
    n <- n + done
  }
  taken <- steps$item[seq_len(n)]
  list(
    level = replace(found$level, taken, found$above[taken]), done = done,
    open = left[n + 1],
    gain = sum(
      tally$start[["gain"]], tally$steps[seq_len(at$bin - 1), "gain"],
      steps$gain[seq_len(n)]
    )
  )
}

# The steps in the marginal bin, the best buy first.
ranked_steps <- function(found, problem) {
  item <- which(found$above > found$level)
  price <- rep_len(problem$aim$price, length(found$level))[item]
  steps <- data.frame(
    item = item, cost = price * (found$above - found$level)[item],
    gain = found$gain[item]
  )
  steps[order(steps$cost / steps$gain, problem$items[item], method = "radix"), ]
}

with_unpriced <- function(problem, level, fill_rate) {
  terms <- problem$terms
  cover <- rep_len(terms$lead_time + terms$review_period, length(level))
  level[which(cover == 0)] <- 0
  unpriced <- which(rep_len(is.na(problem$aim$price), length(level)))
  if (length(unpriced) > 0) {
    target <- pmax(min(fill_rate, 0.9995), problem$min_fill_rate)
    target <- replace(rep_len(target, length(level)), -unpriced, NA)
    goal <- list(name = "fill_rate", target = target)
    level[unpriced] <- plan_levels(problem$basis, terms, goal)$level[unpriced]
  }
  level
}
