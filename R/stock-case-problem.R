# Turns the rows of a finished plan back into a problem, so that the engine can
# answer further questions about them.

# Cuts a case down to the items in `plan`, which is some of its plan's rows.
some_items <- function(case, plan, arg = "plan") {
  at <- pick_items(case$fit$data, plan$item, arg)
  if (!identical(at, seq_len(ncol(case$fit$data)))) {
    case$fit <- slice_fit(case$fit, at)
    due <- case$deliveries
    due <- due[due$item %in% at, ]
    case$deliveries <- if (!is.null(due)) {
      new_deliveries(match(due$item, at), due$time, due$quantity)
    }
  }
  list(plan = plan, fit = case$fit, deliveries = case$deliveries)
}

# The problem that the plan's rows describe, under `goal`. Terms in `...`
# replace the plan's own.
case_problem <- function(case, goal, ..., later = 0) {
  plan <- case$plan
  terms <- plan_terms(plan, case$fit$data)
  check_cover(terms$lead_time + terms$review_period)
  terms$lead_time_sd <- capped_spread(
    terms[["lead_time_sd"]] %||% 0, terms$lead_time
  )
  if (!is.null(case$deliveries)) terms$on_order <- 0
  terms <- utils::modifyList(terms, lapply(list(...), as.double))
  problem <- new_problem(plan$item, goal, terms, has_lost_sales(plan))
  problem$deliveries <- case$deliveries
  with_forecasts(problem, case$fit, later = later)
}

# The plan's terms that apply to each item separately. Those that tie items
# together, such as a supplier's minimum, are left out.
plan_terms <- function(plan, x) {
  given <- setdiff(c(names(item_terms()), names(blank_terms)), "weight")
  given <- setdiff(given, joint_terms)
  terms <- lapply(plain_frame(plan, columns = c(time_terms, given)), as.double)
  for (name in intersect(bound_terms, names(terms))) {
    terms[[name]][is.na(terms[[name]])] <- blank_terms[[name]]
  }
  if (!is.null(plan[["end_date"]])) {
    terms$end_date <- item_end_dates(plan$end_date, x)
  }
  terms
}

# The plan's problem under its own goal. In an optimised plan, each item's
# target is the fill rate that its level achieves.
own_problem <- function(case, ...) {
  plan <- case$plan
  target <- plan[["target"]] %||% 0
  if (plan$goal[1] == "optimised") {
    target <- pmin(plan$expected_fill_rate, 1 - 1e-6)
    # If no demand is expected in the cycle, as in an off season, the item's
    # fill rate is uninformative, so the catalogue's is used.
    unknown <- is.na(target) | target > 0.9999 & plan$stock_level %in% 0
    target[unknown] <- pmin(plan$target[unknown], 1 - 1e-6)
  }
  spare <- plan$rule %in% "min_level" & plan$status %in% unsold_statuses
  case_problem(
    case, plan$goal[1],
    target = target, obsolete = plan$rule %in% "obsolete" | spare, ...
  )
}

unsold_statuses <- c("obsolete", "no demand")

has_lost_sales <- function(plan) {
  isTRUE(attr(plan, "lost_sales"))
}

# The service that each `stock_level` gives, starting with no stock and nothing
# on order. If no levels are given, it finds those for a service level of
# `target`. With lost sales, a level faces only the demand of one cycle.
case_levels <- function(case, stock_level = NA, target = 0, ...) {
  goal <- if (missing(stock_level)) "service_level" else "by hand"
  case$deliveries <- NULL
  case$plan[names(blank_terms)] <- NULL
  solve_problem(case_problem(
    case, goal,
    stock_level = stock_level, target = target, on_hand = 0, ...
  ))
}
