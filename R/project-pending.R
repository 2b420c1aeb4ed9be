# Bounds and orders that were typed in the app, and that no run has taken into a
# workbook yet. They are a planner's edits, in which NA takes one back, with the
# name of the `plan` that the orders are for.

pending_path <- function(path) {
  file.path(path, "typed.yml")
}

read_pending <- function(path) {
  if (!file.exists(pending_path(path))) {
    return(list())
  }
  found <- read_data(pending_path(path))
  names <- intersect(c(own_bound_terms, typed_columns), names(found))
  c(found["plan"], lapply(found[names], function(edit) {
    vapply(edit, \(value) if (is.numeric(value)) value[1] else NA_real_, 0)
  }))
}

# Adds the `values` of one item, by term.
add_pending <- function(path, plan, item, values) {
  with_plans_locked(path, {
    pending <- read_pending(path)
    if (!identical(pending[["plan"]], plan)) pending[typed_columns] <- NULL
    pending$plan <- NULL
    edits <- merge_edits(pending, lapply(values, stats::setNames, item))
    edits <- lapply(edits, \(edit) replace(as.list(edit), is.na(edit), "none"))
    write_lines(
      yaml_lines(c(list(format = project_format, plan = plan), edits)),
      pending_path(path)
    )
  })
}
