# Every verb starts from the plan as it stands now. What the user has changed in
# its table becomes edits of its request, which is then answered again.

# The same rows, with columns and attributes that agree with each other.
current_plan <- function(plan, arg = "plan") {
  check_plan(plan, arg)
  fit <- check_fit(attr(plan, "fit"), arg)
  pick_items(fit$data, plan$item, arg)
  plan <- upgrade_plan(structure(plan, fit = fit))
  edits <- table_edits(plan)
  if (length(edits) == 0) {
    return(plan_rows(plan, plan))
  }
  request <- attr(plan, "request")
  edited <- unique(unlist(lapply(edits, names)))
  if (request$goal == "optimised" && !has_classes(request) &&
    !is.null(edits$target)) {
    request <- with_edited_aim(request, edits$target)
    edits$target <- NULL
  }
  request$edits <- merge_edits(request$edits, edits)
  plan_again(plan, request, edited)
}

# Answers a changed request, and returns the rows that `plan` has. If the level
# of an `edited` item has moved since the previous plan, that is the reason.
plan_again <- function(plan, request, edited = NULL) {
  request$threads <- check_threads()
  whole <- answer_request(request, attr(plan, "fit"))
  record <- attr(whole, "planned")
  table <- record$table
  before <- attr(plan, "planned")$table
  same <- is_near(standing_levels(table), standing_levels(before))
  if (isTRUE(request$upgraded)) {
    held <- same & !table$rule %in% "by hand"
    table$rule[held] <- before$rule[held]
  }
  if (!is.null(before[["change"]])) {
    moved <- has_changed(standing_levels(table), table$previous_level)
    table$change <- ifelse(same, before$change, table[["change"]] %||% NA)
    table$change[table$item %in% edited & !same & moved] <- "an edit"
    table$change[moved %in% FALSE] <- "unchanged"
  }
  attr(whole, "planned")$table <- table
  attr(whole, "summary") <- attr(whole, "summary") %||% attr(plan, "summary")
  plan_rows(whole, plan)
}

# The recorded rows of `whole` for the items of the table `rows`, with any of
# that table's columns that are the user's own.
plan_rows <- function(whole, rows) {
  table <- attr(whole, "planned")$table
  if (!identical(rows$item, table$item)) {
    table <- vctrs::vec_slice(table, match(rows$item, table$item))
  }
  known <- c(names(attr(rows, "planned")$table), edited_columns(rows))
  own <- setdiff(names(rows), known)
  taken <- own %in% c(names(table), plan_columns, terms_with("shown", TRUE))
  table[paste0(ifelse(taken, "own_", ""), own)] <- as.list(rows)[own]
  as_plan(table, attributes(whole)[plan_attributes])
}

# The columns that are followed if they are edited. A term that an item may lack
# can also be added as a column.
edited_columns <- function(plan) {
  request <- attr(plan, "request")
  planned <- names(attr(plan, "planned")$table)
  shown <- terms_with("shown", TRUE)
  optional <- intersect(c(names(term_field("blank")), "price"), shown)
  added <- Filter(
    \(name) all(term_table()[[name]]$needs %in% names(plan)),
    intersect(optional, verb_terms(request$verb))
  )
  followed <- intersect(c(shown, "target", decided_columns), planned)
  intersect(names(plan), c(followed, added))
}

# The values of a plan's table that differ from its record.
table_edits <- function(plan) {
  table <- attr(plan, "planned")$table
  whole <- identical(plan$item, table$item)
  at <- if (whole) seq_len(nrow(plan)) else match(plan$item, table$item)
  edits <- lapply(rlang::set_names(edited_columns(plan)), function(name) {
    now <- plan[[name]]
    before <- if (whole) table[[name]] else table[[name]][at]
    if (!identical(now, before)) {
      rows <- which(differs(now, before %||% NA) | is.null(before))
      edit <- read_edits(now[rows], name, attr(plan, "fit")$data, at[rows])
      stats::setNames(edit, plan$item[rows])
    }
  })
  Filter(length, edits)
}

differs <- function(now, before) {
  if (is.numeric(now) && (is.numeric(before) || all(is.na(before)))) {
    !vctrs::vec_equal(as.double(now), as.double(before), na_equal = TRUE)
  } else {
    as_text(now) != as_text(before)
  }
}

# Edited terms are read as arguments are. `at` has their items' positions.
read_edits <- function(values, name, x, at) {
  read <- term_table()[[name]]$read
  if (name == "target") read <- \(...) item_targets(..1, ..2, ..3)
  known <- which(!is.na(values) & !duplicated(at))
  if (is.null(read) || length(known) == 0) {
    return(if (is.logical(values)) as.double(values) else values)
  }
  # A factor is never taken for the name of a column.
  cells <- if (is.character(values)) factor(values[known]) else values[known]
  cells <- read(cells, name, x[, at[known]], list())
  if (is.list(cells)) cells <- cells[[name]]
  rep(cells, length.out = length(known))[match(at, at[known])]
}

# Without classes, the `target` of an optimised plan is the whole catalogue's.
with_edited_aim <- function(request, target) {
  if (is.null(request$aim) || length(target) < length(request$items) ||
    length(unique(target)) > 1) {
    warn_lumpy(c(
      "The edited {.field target} is not used, since it is the whole
       catalogue's.",
      i = "Give single items a {.field min_fill_rate}, or plan with a
           {.arg fill_rate} by item."
    ), "unused")
    return(request)
  }
  request$given$budget <- NULL
  request$given$fill_rate <- target[[1]]
  with_aim(request, catalogue_aim(target[[1]], NULL))
}
