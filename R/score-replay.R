# Runs one method through the held-out periods, planning anew after each of the
# `ends`. For each problem, it returns what the simulator recorded by item.
# Without a spec, the method is the normal rule.
replay_method <- function(spec, x, network, actual, ends, problems, bar) {
  threads <- problems[[1]]$threads
  if (!is.null(spec)) spec <- learn_spec(x, ends[1], spec, threads)
  signal_seen(spec, ends[1])
  runs <- vector("list", length(problems))
  for (r in seq_along(ends)) {
    now <- if (is.null(spec)) {
      normal_problems(problems, cpp_profiles(actual, threads, ends[r]))
    } else {
      method_problems(
        problems, x, network, extend_spec(x, ends[r], spec), ends[r], ends[1]
      )
    }
    until <- c(ends, nrow(x))[r + 1]
    runs <- Map(function(problem, run) {
      if (problem$steady && !is.null(run)) {
        problem$terms$previous_level <- run$record$level
        problem$terms$previous_gap <- run$record$gap
      }
      run <- cpp_simulate(problem, actual, ends[r], until, run$state)
      check_affordable(run$cost, problem$aim)
      run
    }, now, runs)
    cli::cli_progress_update(id = bar)
  }
  lapply(runs, \(run) customers_record(run$record, problems[[1]]$terms))
}

# In a network, a branch's orders are no purchases, and a warehouse has cycles
# only if it has customers of its own.
customers_record <- function(record, terms) {
  if (!is.null(terms[["branch"]])) {
    bought <- c("purchases", "order_lines")
    record[bought] <- lapply(record[bought], `*`, terms$branch == 0)
    served <- c("cycles", "cycles_met")
    record[served] <- lapply(record[served], `*`, terms$own_share > 0)
  }
  record
}

# The problems, with the method's predictive distributions after the first
# `periods` periods.
method_problems <- function(problems, x, network, spec, periods, window) {
  first <- problems[[1]]
  state_of <- function(x, spec, ahead) {
    final_state(x, periods, spec, first$threads, window, ahead)
  }
  if (!is.null(network)) {
    rate <- state_of(x, spec, NULL)$rate
    first$terms$share <- demand_shares(rate, network$product)
    x <- network$data
    spec <- extend_spec(x, periods, with_factors_for(spec, ncol(x)))
  }
  state <- state_of(x, spec, problem_reach(first, x))
  known <- with_model(
    first, list(data = x, spec = spec, state = state), periods
  )
  # Only the pooled method can plan an item with no history. To compare like
  # with like, an NA weight leaves such items unplanned under every method.
  known$terms$weight <- ifelse(
    state$periods == 0, NA_real_, first$terms$weight %||% 1
  )
  lapply(problems, function(problem) {
    known$terms$target <- problem$terms$target
    known$aim <- problem$aim
    known
  })
}

# Adds to the problems of a catalogue's fill rate the `service_value` of each
# item: what a plan pays for its last unit of service. It is the same for all
# methods, since it comes from the mean demand of the first `periods` periods.
with_service_values <- function(problems, x, network, periods) {
  if (!isFALSE(problems[[1]]$aim$budget)) {
    return(problems)
  }
  spec <- settings_spec(list(method = "mean"), x)
  known <- method_problems(problems, x, network, spec, periods, periods)
  Map(function(problem, known) {
    known$cash <- known$terms$on_hand <- known$terms$previous_level <- NULL
    found <- solve_problem(known)
    weight <- found[["cash_weight"]] %||% problem$terms[["weight"]] %||% 1
    c(problem, list(service_value = found$service_value * weight))
  }, problems, known)
}

normal_problems <- function(problems, past) {
  lapply(problems, function(problem) {
    terms <- problem$terms
    levels <- normal_levels(past, terms, problem$goal)
    problem$terms$stock_level <- pmax(
      terms$min_level %||% 0, pmin(terms$max_level %||% Inf, levels)
    )
    replace(untied(problem), "goal", "by hand")
  })
}

# The textbook rule: the history's mean demand over the lead time and review
# period, plus a multiple of its standard deviation, rounded up.
normal_levels <- function(past, terms, goal) {
  cover <- terms$lead_time + terms$review_period
  cycle <- pmin(cover, terms$review_period + (terms$review_period == 0))
  chance <- ratio(past$demands, past$periods)
  size <- replace(past$size, past$demands == 0, 0)
  spread <- replace(past$cv2 * (1 - 1 / past$demands), past$demands < 2, 0)
  sd <- size * sqrt(
    cover * chance * (1 + spread - chance) + (chance * terms$lead_time_sd)^2
  )
  z <- switch(goal,
    service_level = stats::qnorm(terms$target),
    cost = stats::qnorm(pmin(
      1 - 1e-6, 1 / (1 + cycle * terms$holding_cost / terms$shortage_cost)
    )),
    normal_loss_inverse((1 - terms$target) * cycle * chance * size / sd)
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
