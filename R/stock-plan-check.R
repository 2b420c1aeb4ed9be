# Checks a plan, which may have been saved by an earlier release or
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
  check_record(plan)
  if (nrow(plan) == 0) {
    abort_lumpy(c(
      "{.arg {arg}} has no rows.",
      i = "Give the whole plan: its workbook lists the orders by themselves."
    ))
  }
  for (name in faulty_columns(plan)) {
    abort_lumpy(
      "{.arg {arg}} must keep its column {.field {name}}, with values of the
       kind that it had. Only stock on hand can be negative."
    )
  }
}

check_record <- function(plan) {
  planned <- attr(plan, "planned")
  request <- attr(plan, "request")
  table <- if (is.list(planned)) planned[["table"]]
  check_parts(
    "plan",
    record = is.null(planned) ||
      is.list(planned) && is.character((table %||% planned)[["rule"]]),
    request = identical(request$items, table$item) &&
      is.list(request$terms) == is.list(table),
    deliveries = all(vapply(
      (request$deliveries %||% attr(plan, "deliveries"))[1:3], is.double, NA
    ))
  )
}

faulty_columns <- function(plan) {
  numbers <- plan_numbers(plan)
  if (is.null(attr(plan, "planned"))) {
    numbers <- setdiff(numbers, format_2_columns())
  }
  signed <- c("on_hand", "reorder_point", "transferred")
  c(
    Filter(\(name) !is.character(plan[[name]]), c("item", "status", "goal")),
    Filter(\(name) !is_amounts(plan[[name]], name %in% signed), numbers),
    if (!all(plan[["goal"]] %in% names(plan_goals))) "goal"
  )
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
    "price", "reorder_point", names(Filter(is.numeric, term_field("blank")))
  )
  if (is.null(attr(plan, "request"))) {
    optional <- c(
      optional, "due_later", "overdue", "standing_level", "previous_level",
      "put_off", "brought_forward", setdiff(network_columns, "supplied_by")
    )
  }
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

check_has_stock <- function(plan) {
  if (is.null(plan[["on_hand"]])) {
    abort_lumpy("{.arg plan} must have been made with {.arg on_hand}.")
  }
}

# An earlier release's plan of a network does not say which rows are one
# product.
check_whole_network <- function(plan, doing) {
  if (is_network(plan) && is.null(attr(plan, "request")$terms[["branch"]])) {
    abort_lumpy(c(
      "This {.arg plan} is from an earlier version, and cannot be {doing}.",
      i = "Make it again, with {.code previous = plan}."
    ))
  }
}
