# Runs one method's policy through the held-out periods. A policy is the `terms`
# and the `goals` to replay, and for optimising, what to `count`.

# For each goal, what cpp_replay() counted by item, and each item's mean
# `level`.
replay_method <- function(x, spec, ends, policy, threads, bar) {
  actual <- unconstrained(x, ends[1], nrow(x) - ends[1], threads)
  terms <- policy$terms
  ahead <- max(1, terms$lead_time, na.rm = TRUE)
  run <- function(orders, periods) {
    cpp_replay(actual, periods, orders, terms, ahead, threads)
  }
  orders <- levels <- lapply(policy$goals, function(goal) {
    matrix(NA_real_, length(ends), ncol(x))
  })
  if (!is.null(spec)) spec <- learn_spec(x, ends[1], spec, threads)
  for (r in seq_along(ends)) {
    plan <- review_planner(x, ends[r], ends[1], spec, policy, threads)
    for (k in seq_along(orders)) {
      now <- run(orders[[k]], ends[r] - ends[1])
      stocked <- c(terms, list(
        on_hand = now$sums$on_hand, on_order = rowSums(now$due), due = now$due
      ))
      levels[[k]][r, ] <- plan(stocked, policy$goals[[k]])
      orders[[k]][r, ] <- order_quantities(levels[[k]][r, ], stocked)
    }
    cli::cli_progress_update(id = bar)
  }
  Map(function(orders, levels) {
    sums <- run(orders, nrow(actual))$sums
    level <- ratio(colSums(levels, na.rm = TRUE), colSums(!is.na(levels)))
    c(sums[names(sums) != "on_hand"], list(level = level))
  }, orders, levels)
}

# A function from terms and a goal to levels, after `periods` rows. Without a
# spec, it is the normal rule.
review_planner <- function(x, periods, window, spec, policy, threads) {
  if (is.null(spec)) {
    past <- cpp_profiles(unconstrained(x, 0, periods, threads), threads)
    return(\(terms, goal) normal_levels(past, terms, goal))
  }
  spec <- extend_spec(x, periods, spec)
  state <- final_state(x, periods, spec, threads, window)
  horizon <- cost_horizon(policy$goals[[1]], x$calendar)
  basis <- plan_basis(x, periods, spec, state, policy$terms, threads, horizon)
  function(terms, goal) {
    found <- if (is.null(policy$count)) {
      plan_levels(basis, terms, goal)
    } else {
      suppressWarnings(classes = "lumpy_warning", optimal_levels(
        new_problem(x, basis, terms, policy$count),
        list(kind = "gain", share = goal$target)
      ))
    }
    # Only the pooled method has a level for an item with no history.
    replace(found$level, state$periods == 0, NA)
  }
}

# The textbook rule: the history's mean over the cover, plus a multiple of its
# standard deviation, rounded up.
normal_levels <- function(past, terms, goal) {
  cover <- terms$lead_time + terms$review_period
  cycle <- pmin(cover, pmax(1, terms$review_period))
  chance <- ratio(past$demands, past$periods)
  size <- replace(past$size, past$demands == 0, 0)
  spread <- replace(past$cv2 * (1 - 1 / past$demands), past$demands < 2, 0)
  sd <- size * sqrt(cover * chance * (1 + spread - chance))
  z <- switch(goal$name,
    service_level = stats::qnorm(goal$target),
    cost = stats::qnorm(pmin(1 - 1e-6, goal$target / (goal$target + cycle))),
    fill_rate = normal_loss_inverse(
      (1 - goal$target) * cycle * chance * size / sd
    )
  )
  safety <- ifelse(sd > 0, z * sd, 0)
  pmax(0, ceiling(cover * chance * size + safety - 1e-9))
}

# The z at which a standard normal variable is expected to exceed z by `loss`.
normal_loss_inverse <- function(loss) {
  z <- seq(-6, 6, by = 0.01)
  losses <- stats::dnorm(z) - z * stats::pnorm(-z)
  stats::approx(log(losses), z, log(loss), rule = 2)$y
}
