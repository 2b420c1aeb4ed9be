# A case is a finished plan with what lies behind each of its rows: the `fit`,
# when orders are `due`, and the history's `profile` and `largest` demands.

plan_case <- function(plan, arg = "plan") {
  plan <- check_plan(plan, arg)
  fit <- check_fit(attr(plan, "fit"), arg)
  at <- pick_items(fit$data, as.character(plan$item), arg)
  if (!identical(at, seq_len(ncol(fit$data)))) {
    fit <- slice_fit(fit, at)
  }
  y <- core_demand(fit$data, NULL, nrow(fit$data))
  list(
    plan = plan, fit = fit, due = attr(plan, "due")[at, , drop = FALSE],
    profile = cpp_profiles(y, check_threads()),
    largest = cpp_largest_demands(
      core_demand(fit$data, fit$spec$pattern, nrow(fit$data)), check_threads()
    )
  )
}

# Returns the plan with its values worked out again, since it may have been
# edited.
check_plan <- function(plan, arg) {
  if (missing(plan) || !is.data.frame(plan) ||
    !inherits(attr(plan, "fit"), "lumpy_fit")) {
    abort_argument(
      plan, arg, "a result of `plan_stock()` or `optimise_stock()`",
      "It needs the fit that it carries as an attribute."
    )
  }
  if (nrow(plan) == 0) {
    abort_lumpy(c(
      "{.arg {arg}} has no rows.",
      i = "Give the whole plan: its workbook lists the orders by themselves."
    ))
  }
  numbers <- plan_numbers(plan)
  bad <- c(
    Filter(\(name) !is.character(plan[[name]]), c("item", "status", "goal")),
    Filter(\(name) !is_amounts(plan[[name]], name == "on_hand"), numbers)
  )
  if (length(bad) > 0 || !all(plan$goal %in% names(plan_goals))) {
    abort_lumpy(
      "{.arg {arg}} must keep its column {.field {c(bad, 'goal')[1]}}, with
       values of the kind that it had."
    )
  }
  with_values(plan)
}

plan_goals <- c(
  service_level = "A chance of no shortage, for each item",
  fill_rate = "A fill rate, for each item",
  cost = "The least cost of holding and shortage",
  optimised = "The most service for the money, over all items"
)

# The numeric columns that this plan must have.
plan_numbers <- function(plan) {
  ordering <- c("order_quantity", "on_hand", "on_order")
  optional <- c(
    "lead_time_sd", "due_later", "pack_size", "min_order", "price", "overdue"
  )
  c(
    "expected_demand", "stock_level", "lead_time", "review_period",
    "expected_service", "expected_fill_rate",
    if (identical(plan[["goal"]][1], "cost")) {
      c("holding_cost", "shortage_cost")
    } else {
      "target"
    },
    if (any(ordering %in% names(plan))) ordering,
    intersect(optional, names(plan))
  )
}

is_amounts <- function(x, signed) {
  is_plain_number(x) && cpp_is_within(x, -signed * 1e300, 1e300)
}

plan_terms <- function(plan) {
  check_cover(plan$lead_time + plan$review_period)
  list(
    lead_time = as.double(plan$lead_time),
    lead_time_sd = capped_spread(plan[["lead_time_sd"]] %||% 0, plan$lead_time),
    review_period = as.double(plan$review_period)
  )
}

# Whether each order is the one that its level calls for.
is_as_planned <- function(plan) {
  planned <- order_quantities(plan$stock_level, as.list(plan))
  abs(plan$order_quantity - planned) <= 1e-9 * planned
}

# As plan_levels(), for every item and with backorders.
case_levels <- function(case, terms, goal, target) {
  threads <- check_threads()
  outlook <- fit_outlook(case$fit, threads, terms_reach(terms))
  cpp_plan(outlook, terms, goal, as.double(target), NULL, 0, threads)
}

# Some of a plan's rows and columns, without what it carries.
plain_frame <- function(plan, rows = TRUE, columns = names(plan)) {
  columns <- intersect(columns, names(plan))
  tibble::as_tibble(lapply(as.list(plan)[columns], vctrs::vec_slice, rows))
}
