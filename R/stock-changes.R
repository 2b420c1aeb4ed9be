# Why the levels have changed since the previous plan.

# The previous plan's numbers that are compared.
compared_columns <- c(
  "expected_demand", "lead_time", "review_period", "target", "holding_cost",
  "shortage_cost", "order_cost", "price", "min_level", "max_level",
  "shelf_life", "min_fill_rate", "pack_size", "min_order", "lead_time_sd"
)

# Whether a level differs by more than the rounding in an old workbook.
has_changed <- function(now, before) {
  abs(now - before) > 1e-4
}

# Why each level of a new plan's `columns` differs from the previous one.
change_reasons <- function(columns, problem) {
  previous <- problem$previous
  now <- standing_levels(columns)
  before <- columns$previous_level
  moved <- function(..., by = 1e-3) {
    Reduce(`|`, lapply(c(...), function(name) {
      blank <- term_field("blank")[[name]] %||% 0
      filled <- \(x) replace(x, is.na(x), blank)
      then <- filled(previous[[name]] %||% NA)
      own <- filled(rep_len(columns[[name]] %||% NA, length(now)))
      abs(own - then) > by * pmin(own, then)
    })) %in% TRUE
  }
  optimised <- columns$goal == "optimised"
  demand <- columns$expected_demand / (previous[["expected_demand"]] %||% NA)
  was <- function(...) {
    (previous[["rule"]] %||% NA) %in% c(..., rule_words[c(...)])
  }
  set_by <- \(...) columns$rule %in% c(...) | was(...)
  bounds <- lapply(c(bound_terms, "min_fill_rate"), function(name) {
    set_by(name) & moved(name)
  })
  # Under a budget or cash alone, the target is a result and not a cause.
  aimed <- !optimised || !is.null(problem$given[["fill_rate"]])
  reasons <- list(
    "new item" = is.na(previous$item), "not planned before" = is.na(before),
    "unchanged" = !has_changed(now, before), "an edit" = was("by hand"),
    "a bound" = Reduce(`|`, bounds), "last order" = set_by("last_order"),
    "demand ends" = columns$rule %in% c("obsolete", "dormant", "end_date"),
    "first sale" = was("never sold") & !columns$rule %in% "never sold",
    "sells again" = was("dormant"),
    "lead time" = moved("lead_time", "review_period", "lead_time_sd"),
    "target or costs" = moved("holding_cost", "shortage_cost", "order_cost") |
      aimed & moved("target", by = if (optimised) 0.005 else 1e-3),
    "pack or minimum" = moved("pack_size", "min_order") &
      (columns$goal %in% c("optimised", "cost") | !is.null(columns$order_cost)),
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
