# A pin is a level, a reorder point or an order that the planner typed. The plan
# is first made without it, so that it moves no other level or purchase.

# The engine's answer with the pins. It gains `by_hand`, which flags the pins
# that differ from the engine's own values, and `instead`, which has those.
with_pins <- function(found, problem) {
  pins <- problem$edits[intersect(decided_columns, names(problem$edits))]
  pins <- pins[names(pins) %in% names(found)]
  if (length(pins) == 0) {
    return(found)
  }
  first <- found
  terms <- problem$terms
  each <- \(values) rep_len(values %||% NA_real_, length(problem$items))
  terms$optimum <- each(found[["optimum"]] %||% terms[["optimum"]])
  terms$target <- found[["unpriced_target"]] %||% terms[["target"]]
  terms$weight <- found[["cash_weight"]] %||% terms[["weight"]]
  problem$aim <- NULL
  by_hand <- instead <- list()
  for (name in names(pins)) {
    value <- edited_values(pins[[name]], problem$items)
    own <- by_hand[[name]] <- !is.na(value) & !is_near(value, found[[name]])
    instead[[name]] <- found[[name]]
    if (name == "reorder_point") {
      level <- found$stock_level
      if (problem$lost_sales) level <- found$standing_level
      warn_point_above(own & value > level, problem$items)
      terms$optimum[own] <- level[own]
      terms$gap <- ifelse(own, pmin(level - value, level + 1), each(terms$gap))
    } else {
      terms[[name]] <- replace(value, !own, NA)
    }
    if (any(own)) found <- solve_problem(replace(problem, "terms", list(terms)))
  }
  held <- by_hand$reorder_point & !found$rule %in% "by hand"
  found$rule[held] <- first$rule[held]
  kept <- c("cost", "gain", "worth", "reach", "cash_weight")
  found[c(kept, "by_hand", "instead")] <- c(first[kept], list(by_hand, instead))
  found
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

# Warns of what the floors or the planner's pins break: the budget, the cash, a
# pack or a minimum.
warn_of_limits <- function(plan, problem, typed) {
  counted <- attr(plan, "summary")$counted
  budget <- budget_of(problem$aim)
  if (is_over(counted, budget)) {
    warn_lumpy(
      "With your edits the levels cost {as_money(counted)}, which is
       {as_money(counted - budget)} over the {.arg budget}.", "unreachable"
    )
  }
  spent <- sum(plan[["order_value"]], na.rm = TRUE)
  if (is_over(spent, problem$cash)) {
    cause <- if (any(typed)) {
      "With those that you typed, the orders cost"
    } else if (any(plan$rule %in% "last_order")) {
      "With the last-time buys and any floors, the orders cost"
    } else {
      "Meeting {.arg min_level} and {.arg min_fill_rate} needs orders of"
    }
    warn_lumpy(c(
      paste(
        cause, "{as_money(spent)}, which is {as_money(spent - problem$cash)}
        over the {.arg cash}."
      ),
      i = if (!any(typed)) "Only those are ordered."
    ), "unreachable")
  }
  if (any(typed, plan$rule %in% "last_order") && !is.null(plan[["on_hand"]])) {
    warn_of_minimums(plan, problem$terms, typed)
  }
}

warn_of_minimums <- function(plan, terms, typed) {
  order <- plan$order_quantity
  packs <- order / (terms$pack_size %||% 0)
  odd <- which(typed & order > 0 & (
    order < (terms$min_order %||% 0) |
      is.finite(packs) & !is_near(packs, round(packs))
  ))
  if (length(odd) > 0) {
    warn_lumpy(
      "The order that you typed is below the minimum, or is not whole packs, for
       {quoted_few(plan$item[odd], 5)}.", "contradiction"
    )
  }
  id <- terms[["supplier_id"]]
  if (!is.null(id)) {
    value <- known_sums(plan$order_value, id + 1, max(id) + 1)[id + 1]
    short <- which(
      id > 0 & value > 0 & value < terms$supplier_minimum * (1 - 1e-9)
    )
    if (length(short) > 0) {
      warn_lumpy(
        "With the {if (any(typed)) 'orders that you typed' else
         'last-time buys'}, the supplier's minimum is not reached
         for {quoted_few(unique(plan$supplier[short]), 5)}.", "contradiction"
      )
    }
  }
}
