# What the last plan, or its workbook, carries to the next: a `table` with its
# levels, and the `edits` that last.

read_previous <- function(previous) {
  if (inherits(previous, "lumpy_previous")) {
    return(previous)
  }
  if (rlang::is_string(previous)) {
    path <- check_path(previous, "previous")
    previous <- read_workbook_plan(path, FALSE)
  }
  usable <- is.data.frame(previous) && !is.null(previous[["item"]]) &&
    is.numeric(previous[["stock_level"]])
  if (!usable) {
    abort_argument(previous, "previous", "a plan, or the path of its workbook")
  }
  if (inherits(attr(previous, "fit"), "lumpy_fit") && nrow(previous) > 0 &&
    length(faulty_columns(previous)) == 0) {
    previous <- suppressWarnings(current_plan(previous, "previous"))
  }
  table <- previous_table(with_given_bounds(previous))
  request <- attr(previous, "request")
  new_previous(
    table, lasting_bounds(table, request$edits),
    accepted = request[["accepted"]]
  )
}

# It is `partial` if the catalogue is only a part of the one that was planned.
# For `accepted`, see without_accepted().
new_previous <- function(table, edits, partial = FALSE, accepted = NULL) {
  structure(
    list(table = table, edits = edits, partial = partial, accepted = accepted),
    class = "lumpy_previous"
  )
}

# The plan as a plain table, with the bounds that came as arguments. Where its
# own bounds differ from those, a planner set them.
with_given_bounds <- function(plan) {
  table <- plain_frame(plan)
  record <- attr(plan, "planned")
  at <- match(table$item, (record[["table"]] %||% record)[["item"]])
  for (name in own_bound_terms) {
    table[[name]] <- table[[name]] %||% NA_real_
  }
  for (name in own_bound_terms) {
    column <- given_bounds[[name]]
    given <- record[["given"]][[name]] %||% record[[column]]
    table[[column]] <- table[[column]] %||% given[at] %||% NA_real_
  }
  table
}

# The columns that the next plan needs, in which anything may have been typed.
previous_table <- function(plan) {
  item <- as_text(plan$item)
  numbers <- function(name, least = 0) {
    values <- loose_numbers(plan[[name]])
    replace(values, which(values < least | values > limits$demand), NA)
  }
  names <- intersect(c(compared_columns, given_bounds), names(plan))
  table <- vctrs::data_frame(
    item = item, !!!lapply(rlang::set_names(names), numbers),
    rule = plan[["rule"]], level = numbers(
      if (is.null(plan[["standing_level"]])) "stock_level" else "standing_level"
    ),
    gap = if (!is.null(plan[["reorder_point"]])) {
      numbers("stock_level") - numbers("reorder_point", -Inf)
    }
  )
  for (name in intersect(c("next_review", "review_after"), names(plan))) {
    days <- typed_times(plan[[name]])$values %||% loose_numbers(plan[[name]])
    table[[name]] <- as.double(days)
  }
  for (name in own_bound_terms) {
    bad <- which(is.na(table[[name]]) & !is.na(plan[[name]]))
    bad <- bad[nzchar(as_text(plan[[name]][bad]))]
    if (length(bad) > 0) {
      warn_lumpy(
        "The {.field {name}} in {.arg previous} cannot be read, and is left out,
         for {counted(length(bad), 'item')}: {quoted_few(item[bad], 5)}.",
        "unreadable"
      )
    }
  }
  table
}

# The planner's bounds, for the items of a table that have any.
own_bounds <- function(table) {
  own <- Map(function(name, given) {
    same <- abs(table[[name]] - table[[given]]) < 1e-3
    replace(table[[name]], which(same), NA)
  }, own_bound_terms, given_bounds)
  own <- tibble::tibble(item = table$item, !!!own)
  own[!is.na(own$min_level) | !is.na(own$max_level), ]
}

# The planner's bounds in a table, and the `earlier` ones of items that it
# lacks.
lasting_bounds <- function(table, earlier) {
  own <- own_bounds(table)
  Filter(length, lapply(rlang::set_names(own_bound_terms), function(name) {
    absent <- earlier[[name]][!names(earlier[[name]]) %in% table$item]
    bounds <- c(stats::setNames(own[[name]], own$item), absent)
    bounds[!is.na(bounds)]
  }))
}

# The previous plan's row for each item of `x`, which is blank for a new item.
previous_rows <- function(previous, x) {
  table <- previous$table
  table$item <- current_names(table$item, x)
  at <- match(demand_items(x), table$item)
  if (all(is.na(at)) && !previous$partial) {
    abort_lumpy("{.arg previous} has none of the plan's items.", "data")
  }
  vctrs::vec_slice(table, at)
}

# Adds the previous plan's levels, gaps and edits to a request. Its arguments'
# bounds come back too, unless the request has its own.
with_previous <- function(request, previous, x) {
  request$edits <- Map(function(edit, name) {
    items <- current_names(names(edit), x, say = invisible)
    at <- match(items, demand_items(x))
    # A workbook's edits may have been typed over.
    known <- which(!is.na(at))
    edit[known] <- read_edits(unname(edit[known]), name, x, at[known])
    stats::setNames(edit, items)
  }, as.list(previous$edits), names(previous$edits))
  request$accepted <- previous[["accepted"]]
  if (is.null(previous$table)) {
    return(request)
  }
  rows <- request$previous <- previous_rows(previous, x)
  request$terms$previous_level <- rows$level
  request$terms$previous_gap <- rows[["gap"]]
  for (name in setdiff(own_bound_terms, names(request$terms))) {
    given <- rows[[given_bounds[[name]]]]
    cleared <- is.na(given + rows[[name]])
    if (!all(cleared)) {
      blank <- term_table()[[name]]$blank
      request$terms[[name]] <- replace(given, cleared, blank)
    }
  }
  request
}

# The case with each item's level `before`, if there is a previous plan, and
# with the reasons to review that were `accepted` there.
with_plan_before <- function(case, previous) {
  case$before <- case$plan[["previous_level"]]
  case$accepted <- case$problem[["accepted"]]
  if (!is.null(previous)) {
    previous <- read_previous(previous)
    case$before <- previous_rows(previous, case$fit$data)$level
    case$accepted <- previous[["accepted"]]
  }
  case
}
