# The last plan, or its workbook: its levels, the bounds that a planner has set,
# and why the levels have changed since.

# The previous plan, with a row for each of `items`. The row is blank for an
# item that the plan lacked.
read_previous <- function(previous, items) {
  if (rlang::is_string(previous)) {
    previous <- read_plan(check_path(previous, "previous"))
  }
  usable <- is.data.frame(previous) && !is.null(previous[["item"]]) &&
    is.numeric(previous[["stock_level"]])
  if (!usable) {
    abort_argument(previous, "previous", "a plan, or the path of its workbook")
  }
  at <- match_codes(items, as_text(previous$item))
  if (all(is.na(at))) {
    abort_lumpy("{.arg previous} has none of the plan's items.", "data")
  }
  vctrs::vec_slice(with_given_bounds(previous), at)
}

given_bounds <- c(min_level = "given_min_level", max_level = "given_max_level")

# The plan as a plain table, with the bounds that came as arguments. Where its
# own bounds differ from those, a planner set them.
with_given_bounds <- function(plan) {
  table <- plain_frame(plan)
  planned <- if (is.data.frame(attr(plan, "planned"))) as_planned(plan)
  for (name in c(names(given_bounds), given_bounds)) {
    recorded <- if (name %in% given_bounds) planned[[name]]
    table[[name]] <- table[[name]] %||% recorded %||% NA_real_
  }
  table
}

# A column of the previous plan, in which anything may have been typed.
previous_numbers <- function(previous, name) {
  cells <- previous[[name]] %||% rep(NA, nrow(previous))
  numbers <- if (is.numeric(cells)) as.double(cells) else loose_numbers(cells)
  replace(numbers, which(numbers < 0 | numbers > limits$demand), NA)
}

standing_levels <- function(plan) {
  plan[["standing_level"]] %||% plan$stock_level
}

previous_levels <- function(previous) {
  standing <- "standing_level" %in% names(previous)
  previous_numbers(previous, if (standing) "standing_level" else "stock_level")
}

# Adds the previous plan's levels, gaps and bounds to a problem. Bounds that the
# planner typed overrule those that are given as arguments.
with_previous <- function(problem, previous, x) {
  terms <- problem$terms
  terms$previous_level <- previous_levels(previous)
  point <- previous[["reorder_point"]]
  if (is.numeric(point)) terms$previous_gap <- previous$stock_level - point
  for (name in names(given_bounds)) {
    typed <- previous_numbers(previous, name)
    given <- previous_numbers(previous, given_bounds[[name]])
    items <- such_items(is.na(typed) & nzchar(as_text(previous[[name]])), x)
    if (!is.null(items)) {
      warn_lumpy(paste0(
        "The {.field {name}} in {.arg previous} cannot be read, and is left out,
         for ", items, "."
      ), "unreadable")
    }
    if (is.null(terms[[name]])) {
      problem$given_bounds[[name]] <- given
    } else {
      typed[which(abs(typed - given) < 1e-3)] <- NA
    }
    terms <- with_bound(terms, name, typed)
  }
  replace(problem, c("terms", "previous"), list(terms, previous))
}

# `own` is NA for the items that keep the bound that they have.
with_bound <- function(terms, name, own) {
  if (!all(is.na(own))) {
    terms[[name]] <- ifelse(
      is.na(own), terms[[name]] %||% blank_terms[[name]], own
    )
  }
  terms
}

# Whether a level differs by more than a workbook's rounding.
has_changed <- function(now, before) {
  abs(now - before) > 1e-4
}

# Why each level of a new plan's `columns` differs from the previous one.
change_reasons <- function(columns, previous) {
  now <- standing_levels(columns)
  before <- columns$previous_level
  moved <- function(..., by = 1e-3) {
    Reduce(`|`, lapply(c(...), function(name) {
      then <- previous_numbers(previous, name)
      own <- rep_len(columns[[name]] %||% NA, length(now))
      abs(own - then) > by * then | xor(is.na(own), is.na(then))
    })) %in% TRUE
  }
  optimised <- columns$goal == "optimised"
  demand <- columns$expected_demand /
    previous_numbers(previous, "expected_demand")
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

# NULL, or each item's level in the previous plan.
levels_before <- function(plan, previous) {
  if (is.null(previous)) {
    return(plan[["previous_level"]])
  }
  previous_levels(read_previous(previous, plan$item))
}
