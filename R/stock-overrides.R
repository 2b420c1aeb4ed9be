# The bounds that a planner sets for single items, which overrule the arguments
# `min_level` and `max_level`.

# An item that is listed loses any bounds that were typed in an earlier plan.
with_overrides <- function(problem, overrides, x) {
  overrides <- matched_overrides(overrides, problem$items)
  for (name in intersect(names(given_bounds), names(overrides))) {
    own <- overrides[[name]]
    given <- rep_len(problem$given_bounds[[name]] %||% NA, ncol(x))
    if (!is.null(problem$terms[[name]])) {
      given[is.na(given)] <- blank_terms[[name]]
    }
    own <- ifelse(is.na(own), given[overrides$item], own)
    problem$terms <- with_bound(
      problem$terms, name, replace(rep(NA_real_, ncol(x)), overrides$item, own)
    )
  }
  problem
}

# The rows of known items, with their positions as `item`.
matched_overrides <- function(overrides, items) {
  bounds <- intersect(names(given_bounds), names(overrides))
  item <- if (is.data.frame(overrides)) overrides[["item"]]
  if (any(is.null(item), length(bounds) == 0, duplicated(item))) {
    abort_argument(
      overrides, "overrides",
      "a data frame of `item`, each once, and `min_level` or `max_level`"
    )
  }
  for (name in bounds) {
    known <- overrides[[name]][!is.na(overrides[[name]])]
    if (length(known) > 0) check_numbers(known, name, 0, limits$demand)
  }
  codes <- as_text(overrides$item)
  overrides$item <- match_codes(codes, items)
  if (anyNA(overrides$item)) {
    warn_lumpy(
      "{.arg overrides} has items that the catalogue lacks:
       {quoted_few(codes[is.na(overrides$item)], 5)}.", "unmatched"
    )
  }
  overrides[!is.na(overrides$item), ]
}

# The bounds of a plan that did not come as arguments, for the items with any.
own_bounds <- function(plan) {
  table <- with_given_bounds(plan)
  own <- Map(function(name, given) {
    replace(table[[name]], is_near(table[[name]], table[[given]]), NA)
  }, names(given_bounds), given_bounds)
  own <- tibble::tibble(item = table$item, !!!own)
  own[!is.na(own$min_level) | !is.na(own$max_level), ]
}
