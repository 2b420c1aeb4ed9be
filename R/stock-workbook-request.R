# A plan's request as plain data, and as two sheets of its workbook. "Request"
# has the function and the terms that hold for all items. "Request by item" has
# the other terms, and the planner's edits that last.

plan_functions <- c(
  plan = "plan_stock", optimise = "optimise_stock", network = "optimise_network"
)

# Stands for an `on_order` that was a matrix, which holds for one review only.
lapsed_matrix <- "(a matrix)"

# The `verb`, the terms as `given` with values by item named after their items,
# and the `edits`. Unless it is for the `same` review, it leaves out what holds
# for that review only. NULL for a plan of an earlier release.
plain_request <- function(plan, same = FALSE) {
  request <- attr(plan, "request")
  if (isTRUE(request$upgraded)) {
    return(NULL)
  }
  items <- demand_items((request$base %||% attr(plan, "fit"))$data)
  given <- lapply(request$given, function(value) {
    if (is.matrix(value)) {
      if (same) value else lapsed_matrix
    } else if (length(value) == 1) {
      unname(value)
    } else {
      stats::setNames(value, names(value) %||% items)
    }
  })
  edits <- request$edits
  if (!same) {
    edits[c(decided_columns, terms_with("today", TRUE))] <- NULL
    edits <- Filter(length, lapply(edits, \(x) x[!x %in% c(NA, Inf)]))
  }
  list(
    verb = request$verb, given = given, edits = edits,
    accepted = request[["accepted"]]
  )
}

request_sheets <- function(plan) {
  request <- plain_request(plan)
  if (is.null(request)) {
    return(NULL)
  }
  single <- lengths(request$given) == 1
  values <- request$given[single]
  values <- c("function" = plan_functions[[request$verb]], values)
  numeric <- vapply(values, is_plain_number, NA)
  terms <- data.frame(
    term = names(values), number = NA_real_, text = NA_character_
  )
  terms$number[numeric] <- as.double(values[numeric])
  terms$text[!numeric] <- vapply(values[!numeric], as_text, "")
  terms$number[is.infinite(terms$number)] <- NA
  edits <- request$edits
  names(edits) <- sprintf("edited_%s", names(edits))
  columns <- c(request$given[!single], edits)
  items <- unique(unlist(lapply(columns, names), use.names = FALSE))
  columns <- lapply(columns, function(column) {
    values <- edited_values(column, items)
    replace(values, values %in% Inf, NA)
  })
  list(
    Request = terms,
    "Request by item" = if (length(items) > 0) {
      vctrs::data_frame(item = items, !!!columns)
    }
  )
}

# The reverse, from the sheets as they were read. Either may be missing, and the
# result has no `verb` unless the first names a function.
read_request <- function(terms, by_item) {
  numbers <- loose_numbers(terms[["number"]])
  text <- as_text(terms[["text"]])
  names <- as_text(terms[["term"]])
  given <- lapply(stats::setNames(seq_along(names), names), function(k) {
    if (names[k] %in% terms_with("type", "flag")) {
      return(as.logical(text[k]))
    }
    if (text[k] %in% c("", NA)) numbers[k] else text[k]
  })
  verb <- names(plan_functions)[plan_functions %in% given[["function"]]]
  items <- code_text(by_item[["item"]])
  columns <- lapply(as.list(by_item)[-1], function(column) {
    if (inherits(column, "POSIXct")) column <- as.Date(column)
    if (is.logical(column)) column <- as.double(column)
    stats::setNames(column, items)[!is.na(items) & !duplicated(items)]
  })
  edited <- startsWith(as.character(names(columns)), "edited_")
  edits <- lapply(columns[edited], \(edit) edit[!is.na(edit)])
  names(edits) <- sub("edited_", "", names(edits))
  for (name in intersect(own_bound_terms, names(edits))) {
    bounds <- loose_numbers(edits[[name]])
    names(bounds) <- names(edits[[name]])
    edits[[name]] <- bounds[which(bounds >= 0 & bounds <= limits$demand)]
  }
  list(
    verb = if (length(verb) == 1) verb,
    given = c(given[names(given) != "function"], columns[!edited]),
    edits = edits[names(edits) %in% c("target", terms_with("shown", TRUE))]
  )
}

# Codes that a spreadsheet has turned into numbers are text again.
code_text <- function(x) {
  if (is.character(x)) x else replace(as_text(x), is.na(x), NA)
}
