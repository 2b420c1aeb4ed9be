# Why the levels have changed since the previous plan.

# The previous plan's numbers that are compared.
compared_columns <- c(
  "expected_demand", "lead_time", "review_period", "target", "holding_cost",
  "shortage_cost", "order_cost", "price", "min_level", "max_level", "shelf_life"
)

# Whether a level differs by more than the rounding in an old workbook.
has_changed <- function(now, before) {
  abs(now - before) > 1e-4
}

# Why each level of a new plan's `columns` differs from the previous one.
change_reasons <- function(columns, previous) {
  now <- standing_levels(columns)
  before <- columns$previous_level
  moved <- function(..., by = 1e-3) {
    Reduce(`|`, lapply(c(...), function(name) {
      then <- previous[[name]] %||% NA
      own <- rep_len(columns[[name]] %||% NA, length(now))
      abs(own - then) > by * then | xor(is.na(own), is.na(then))
    })) %in% TRUE
  }
  optimised <- columns$goal == "optimised"
  demand <- columns$expected_demand / (previous[["expected_demand"]] %||% NA)
  was <- function(...) {
    (previous[["rule"]] %||% NA) %in% c(..., rule_words[c(...)])
  }
  reasons <- list(
    "new item" = is.na(previous$item), "not planned before" = is.na(before),
    "unchanged" = !has_changed(now, before), "an edit" = was("by hand"),
    "a bound" = columns$rule %in% c(bound_terms, "min_fill_rate") |
      moved(bound_terms) | was(bound_terms),
    "demand ends" = columns$rule %in% c("obsolete", "end_date"),
    "lead time" = moved("lead_time", "review_period"),
    "target or costs" = moved("target", by = if (optimised) 0.005 else 1e-3) |
      moved("holding_cost", "shortage_cost", "order_cost"),
    "price" = optimised & moved("price", by = 0.05),
    "demand rose" = demand > 1.02 & now > before,
    "demand fell" = demand < 0.98 & now < before
  )
  why <- rep(
    if (optimised) "other items' needs" else "spread of demand", length(now)
  )
  for (reason in rev(names(reasons))) {
    why[rep_len(reasons[[reason]], length(now)) %in% TRUE] <- reason
  }
  replace(why, is.na(now), NA)
}
