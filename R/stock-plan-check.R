# Checks and upgrades a plan, which may have been saved by an earlier release or
# edited by the user.

check_plan <- function(plan, arg) {
  if (missing(plan) || !is.data.frame(plan) ||
    !inherits(attr(plan, "fit"), "lumpy_fit")) {
    abort_argument(
      plan, arg, "a result of `plan_stock()` or `optimise_stock()`",
      "It needs the fit that it carries as an attribute."
    )
  }
  check_format(list(format = attr(plan, "format") %||% 1L), "plan", plan_format)
  planned <- attr(plan, "planned")
  check_parts(
    "plan",
    record = is.null(planned) || is.character(planned$rule),
    deliveries = all(vapply(attr(plan, "deliveries")[1:3], is.double, NA))
  )
  if (nrow(plan) == 0) {
    abort_lumpy(c(
      "{.arg {arg}} has no rows.",
      i = "Give the whole plan: its workbook lists the orders by themselves."
    ))
  }
  numbers <- plan_numbers(plan)
  if (is.null(planned)) numbers <- setdiff(numbers, format_2_columns())
  signed <- c("on_hand", "reorder_point", "transferred")
  bad <- c(
    Filter(\(name) !is.character(plan[[name]]), c("item", "status", "goal")),
    Filter(\(name) !is_amounts(plan[[name]], name %in% signed), numbers)
  )
  if (length(bad) > 0 || !all(plan$goal %in% names(plan_goals))) {
    abort_lumpy(
      "{.arg {arg}} must keep its column {.field {c(bad, 'goal')[1]}}, with
       values of the kind that it had. Only stock on hand can be negative."
    )
  }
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
    "lead_time_sd", "due_later", "price", "overdue", "holding_cost",
    "reorder_point", "standing_level", "previous_level", "put_off",
    "brought_forward", names(blank_terms)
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
  is.logical(x) && all(is.na(x)) ||
    is_plain_number(x) && cpp_is_within(x, -signed * 1e300, 1e300)
}

format_2_columns <- function() {
  c(
    "rule", "reorder_point", "standing_level", adjusted_columns, "reserved",
    bound_terms, "end_date", "order_cost", "supplier_minimum", "previous_level",
    "change", "transferred", "backlog", "backlog_variance", "supplied_by",
    "own_share"
  )
}

# Brings a plan of format 1 up to date. That format has no record of what was
# planned, so the rules are inferred from the goal, the planned level from the
# safety stock, and the planned order from that level. Its attribute `due` has
# the deliveries that were counted, by period.
upgrade_plan <- function(plan, fit) {
  if (!is.null(attr(plan, "planned"))) {
    return(plan)
  }
  # A user's own columns may have names that mean something now.
  own <- names(plan) %in% format_2_columns()
  names(plan)[own] <- paste0("own_", names(plan)[own])
  planned <- plain_frame(plan, columns = c("item", recorded_columns()))
  level <- plan$expected_demand + (plan[["safety_stock"]] %||% NA)
  planned$stock_level <- unless_near(plan$stock_level, level)
  if (!is.null(planned[["order_quantity"]])) {
    terms <- lapply(planned[setdiff(names(planned), "item")], as.double)
    terms$order_quantity <- NULL
    found <- solve_problem(new_problem(plan$item, "by hand", terms))
    planned$order_quantity <- unless_near(
      plan$order_quantity, found$order_quantity
    )
  }
  planned$rule <- plan$goal
  unpriced <- plan$goal == "optimised" & (plan[["price"]] %||% NA) %in% c(0, NA)
  planned$rule[unpriced] <- "no price"
  unsold <- plan$status %in% c("obsolete", "no demand")
  planned$rule[unsold & planned$stock_level %in% 0] <- "obsolete"
  due <- attr(plan, "due")
  deliveries <- if (!is.null(due)) {
    at <- pick_items(fit$data, plan$item, "plan")
    due <- cbind(due[at, , drop = FALSE], plan[["due_later"]] %||% 0)
    time <- pmin(col(due) - 1, plan$lead_time * (1 - 1e-9))
    time[, ncol(due)] <- Inf
    new_deliveries(at[row(due)], c(time), c(due))
  }
  as_plan(plan, list(planned = planned, deliveries = deliveries))
}

unless_near <- function(x, other) {
  ifelse(is_near(x, other) | is.na(other), as.double(x), other)
}

check_has_stock <- function(plan) {
  if (is.null(plan[["on_hand"]])) {
    abort_lumpy("{.arg plan} must have been made with {.arg on_hand}.")
  }
}
