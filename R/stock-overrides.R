# The bounds that a planner sets for single items, which overrule the arguments
# `min_level` and `max_level`.

# An item that is listed loses any bounds that were typed in an earlier plan.
with_overrides <- function(edits, overrides, x, partial = FALSE) {
  check_overrides(overrides)
  codes <- current_names(as_text(overrides$item), x)
  known <- partial | codes %in% c(demand_items(x), unlist(lapply(edits, names)))
  if (!all(known)) {
    warn_lumpy(
      "{.arg overrides} has items that the catalogue lacks:
       {quoted_few(codes[!known], 5)}.", "unmatched"
    )
  }
  edits <- as.list(edits)
  for (name in intersect(own_bound_terms, names(overrides))) {
    own <- stats::setNames(as.double(overrides[[name]]), codes)[known]
    own <- merge_edits(edits, stats::setNames(list(own), name))[[name]]
    edits[[name]] <- if (!all(is.na(own))) own[!is.na(own)]
  }
  edits
}

check_overrides <- function(overrides) {
  bounds <- intersect(own_bound_terms, names(overrides))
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
}
