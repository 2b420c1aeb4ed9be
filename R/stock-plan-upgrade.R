# Brings the plans of earlier releases up to date. They have no request, so one
# is rebuilt from their columns. What the optimiser aimed at is not known, so
# the request holds the levels and any transfers as they are.

upgrade_plan <- function(plan) {
  if (!is.null(attr(plan, "request"))) {
    return(plan)
  }
  if (is.null(attr(plan, "planned"))) plan <- upgrade_format_1(plan)
  plan <- plan[!duplicated(plan$item), ]
  fit <- attr(plan, "fit")
  at <- pick_items(fit$data, plan$item, "plan")
  planned <- attr(plan, "planned")
  planned <- vctrs::vec_slice(planned, match(plan$item, planned$item))
  table <- recorded_table(plan, planned, names(item_frame(fit$data)))
  request <- held_request(table, plan)
  request$deliveries <- slice_deliveries(attr(plan, "deliveries"), at)
  if (!is.null(request$deliveries)) {
    request$deliveries$due <- NA_real_
    request$terms$on_order <- 0 * table$on_order
  }
  if (!identical(at, seq_len(ncol(fit$data)))) fit <- slice_fit(fit, at)
  given <- lapply(given_bounds, \(name) planned[[name]])
  structure(
    plan,
    format = plan_format, fit = fit, request = request,
    planned = list(table = table, rate = planned[["rate"]], given = given)
  )
}

# The hidden columns of a workbook that have the bounds from the arguments.
given_bounds <- c(min_level = "given_min_level", max_level = "given_max_level")

# The plan's table as it was planned. A term that is not in the old record was
# added since, or was never followed.
recorded_table <- function(plan, planned, ids) {
  terms <- terms_with("shown", TRUE)
  unfollowed <- c("price", "weight", "supplier", "supplier_minimum")
  added <- setdiff(terms, c(names(planned), unfollowed))
  columns <- setdiff(c(ids, paste0(ids, "_key"), plan_columns, terms), added)
  table <- plain_frame(plan, columns = intersect(names(plan), columns))
  recorded <- intersect(names(planned), columns)
  table[recorded] <- planned[recorded]
  table
}

held_request <- function(table, plan) {
  blanks <- term_field("blank")
  names <- c(
    terms_with("shown", TRUE), "target", "previous_level", network_columns
  )
  terms <- as.list(table)[intersect(names, names(table))]
  numbers <- !names(terms) %in% c("supplier", "supplied_by", "end_date")
  terms[numbers] <- lapply(terms[numbers], as.double)
  for (name in intersect(bound_terms, names(terms))) {
    terms[[name]][is.na(terms[[name]])] <- blanks[[name]]
  }
  unsold <- table$status %in% unsold_statuses
  terms <- c(terms, list(
    obsolete = as.double(
      table$rule %in% "obsolete" | table$rule %in% "min_level" & unsold
    ),
    optimum = as.double(standing_levels(table)),
    gap = as.double(reorder_gaps(table)),
    optimised = table$goal[1] == "optimised"
  ))
  terms$lead_time_sd <- terms[["lead_time_sd"]] %||% 0
  request <- new_problem(
    table$item, table$goal[1], terms, isTRUE(attr(plan, "lost_sales"))
  )
  request$cash <- attr(plan, "cash")
  request$obsolete <- which(table$status == "obsolete")
  request$old_transfers <- attr(plan, "transfers")
  request$verb <- if (terms$optimised) "optimise" else "plan"
  c(request, upgraded = TRUE)
}

format_2_columns <- function() {
  c(
    "rule", "reorder_point", "standing_level", adjusted_columns, "reserved",
    bound_terms, "end_date", "order_cost", "supplier_minimum", "previous_level",
    "change", network_columns
  )
}

# Format 1 has no record of what was planned, so the rules are inferred from the
# goal, the planned level from the safety stock, and the planned order from that
# level. Its attribute `due` has the deliveries that were counted, by period.
upgrade_format_1 <- function(plan) {
  # A user's own columns may have names that mean something now.
  own <- names(plan) %in% format_2_columns()
  names(plan)[own] <- paste0("own_", names(plan)[own])
  recorded <- c(decided_columns, "target", terms_with("shown", TRUE))
  planned <- plain_frame(plan, columns = c("item", recorded))
  level <- plan$expected_demand + (plan[["safety_stock"]] %||% NA)
  planned$stock_level <- unless_near(plan$stock_level, level)
  if (!is.null(planned[["order_quantity"]])) {
    terms <- lapply(Filter(is.numeric, planned), as.double)
    terms$order_quantity <- NULL
    found <- solve_problem(new_problem(plan$item, "by hand", terms))
    planned$order_quantity <- unless_near(
      plan$order_quantity, found$order_quantity
    )
  }
  planned$rule <- plan$goal
  unpriced <- plan$goal == "optimised" & (plan[["price"]] %||% NA) %in% c(0, NA)
  planned$rule[unpriced] <- "no price"
  unsold <- plan$status %in% unsold_statuses
  planned$rule[unsold & planned$stock_level %in% 0] <- "obsolete"
  due <- attr(plan, "due")
  deliveries <- if (!is.null(due)) {
    at <- pick_items(attr(plan, "fit")$data, plan$item, "plan")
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
