# A case is a finished plan together with the data behind its rows: the `fit`,
# the `deliveries`, and the history's `profile` and `largest` demands. Any rows
# that the user edited have been planned again.

plan_case <- function(plan, arg = "plan") {
  case <- bare_case(plan, arg)
  x <- case$fit$data
  threads <- check_threads()
  c(case, list(
    profile = cpp_profiles(core_demand(x, NULL, nrow(x)), threads),
    largest = cpp_largest_demands(
      core_demand(x, case$fit$spec$pattern, nrow(x)), threads
    )
  ))
}

# A case without `profile` and `largest`, which only the review and the
# explanation need.
bare_case <- function(plan, arg = "plan") {
  check_plan(plan, arg)
  fit <- check_fit(attr(plan, "fit"), arg)
  plan <- upgrade_plan(plan, fit)
  whole <- list(plan = plan, fit = fit, deliveries = attr(plan, "deliveries"))
  follow_edits(some_items(whole, plan, arg))
}

# Plans the edited rows again from their new values. An edited level, reorder
# point or order is kept as set by hand, unless it is blank or equals what the
# engine gives anyway. The case gains `by_hand`, which flags those values, and
# `instead`, which has the engine's values. If nothing was edited, it also gains
# the `rate` of demand that was planned for.
follow_edits <- function(case) {
  plan <- case$plan
  planned <- as_planned(plan)
  decided <- intersect(decided_columns, names(plan))
  edited <- lapply(rlang::set_names(recorded_columns()), function(name) {
    now <- plan[[name]]
    before <- planned[[name]] %||% if (name %in% bound_terms) NA else 0
    !is.null(now) &
      !vctrs::vec_equal(as.double(now %||% 0), as.double(before), TRUE)
  })
  case$plan$rule <- planned$rule
  case$instead <- as.list(plan)[decided]
  case$by_hand <- lapply(case$instead, \(column) logical(nrow(plan)))
  rows <- which(Reduce(`|`, edited))
  if (length(rows) > 0) {
    case <- plan_again(with_edited_terms(case, edited), rows, edited, planned)
  } else {
    case$rate <- planned[["rate"]]
  }
  replace(case, "plan", list(with_values(case$plan)))
}

plan_again <- function(case, rows, edited, planned) {
  plan <- case$plan
  problem <- own_problem(some_items(case, plan[rows, ]))
  # A level is kept if none of the item's terms changed. A level that the
  # optimiser set is kept even if they did, within the item's bounds.
  held <- !Reduce(`|`, edited[setdiff(names(edited), decided_columns)])[rows]
  optimised <- plan$goal[1] == "optimised" & !has_lost_sales(plan)
  level <- planned$stock_level[rows]
  gap <- level - (planned[["reorder_point"]][rows] %||% NA)
  problem$terms$stock_level <- replace(level, !held, NA)
  problem$terms$optimum <- replace(level, !optimised, NA)
  problem$terms$gap <- replace(gap, !held, NA)
  problem$terms$order_quantity <- rep(NA_real_, length(rows))
  found <- solve_problem(problem)
  kept <- held | found$rule %in% c("no price", "optimised"[optimised]) &
    !plan$rule[rows] %in% bound_terms
  plan$rule[rows] <- ifelse(kept, plan$rule[rows], found$rule)
  for (name in names(case$instead)) {
    value <- plan[[name]][rows]
    own <- edited[[name]][rows] & !is.na(value) & !is_near(value, found[[name]])
    case$by_hand[[name]][rows] <- own
    case$instead[[name]][rows] <- found[[name]]
    if (name == "reorder_point") {
      warn_point_above(own & value > found$stock_level, plan$item[rows])
      gap <- pmin(found$stock_level - value, found$stock_level + 1)
      problem$terms$gap[own] <- gap[own]
    } else {
      problem$terms[[name]][own] <- value[own]
    }
    found <- solve_problem(problem)
  }
  plan$rule[case$by_hand$stock_level] <- "by hand"
  plan <- with_results(plan, rows, found)
  replace(case, "plan", list(with_edit_as_change(plan, rows)))
}

with_edit_as_change <- function(plan, rows) {
  if (!is.null(plan[["change"]])) {
    moved <- has_changed(standing_levels(plan), plan$previous_level)[rows]
    plan$change[rows] <- ifelse(moved %in% FALSE, "unchanged", "an edit")
  }
  plan
}

warn_point_above <- function(above, items) {
  if (any(above, na.rm = TRUE)) {
    warn_lumpy(c(
      "The {.field reorder_point} is above the level for
       {quoted_few(items[which(above)], 5)}.",
      i = "Any fall below the level is then ordered."
    ), "contradiction")
  }
}

# Treats edited terms as plan_stock() treats its arguments: a blank means no
# such rule, and with lost sales stock cannot be negative. An edited `on_order`
# replaces the item's dated deliveries.
with_edited_terms <- function(case, edited) {
  plan <- case$plan
  zero_if_blank <- setdiff(names(blank_terms), c(bound_terms, joint_terms))
  for (name in intersect(zero_if_blank, names(plan))) {
    plan[[name]][edited[[name]] & is.na(plan[[name]])] <- 0
  }
  if (has_lost_sales(plan)) plan$on_hand <- pmax(0, plan$on_hand)
  if (!is.null(case$deliveries)) {
    at <- which(edited$on_order)
    due <- case$deliveries[!case$deliveries$item %in% at, ]
    case$deliveries <- new_deliveries(
      c(due$item, at), c(due$time, 0 * at), c(due$quantity, plan$on_order[at])
    )
  }
  replace(case, "plan", list(plan))
}

with_results <- function(plan, rows, found) {
  unplanned <- plan$status[rows] == "not planned"
  unfounded <- which(is.na(plan$expected_service[rows]) & !unplanned)
  found <- plan_results(found, unfounded)
  if (any(found$due_later > 0, na.rm = TRUE)) {
    plan$due_later <- plan[["due_later"]] %||% 0
  }
  for (name in intersect(names(found), setdiff(names(plan), "rule"))) {
    plan[[name]][rows] <- found[[name]]
  }
  done <- !is.na(found$order_quantity %||% found$stock_level)
  plan$status[rows[unplanned & done]] <- "ok"
  plan
}

# The words " in place of <the engine's value>", to end a sentence which says
# that a level or an order was set by hand.
in_place_of <- function(case, name) {
  value <- case$instead[[name]]
  ifelse(is.na(value), "", paste(" in place of", as_exact(value)))
}
