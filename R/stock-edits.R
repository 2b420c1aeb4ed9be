# A planner's edits are a list with an element for each term or decided column
# that has any. That is a vector of values, named after their items. It may name
# items that the catalogue lacks for the time being.

decided_columns <- c("stock_level", "reorder_point", "order_quantity")

# The edits that `previous` carries to the next plan.
own_bound_terms <- c("min_level", "max_level")

# Of two edits of one value, the `later` holds.
merge_edits <- function(edits, later) {
  edits <- as.list(edits)
  for (name in names(later)) {
    both <- c(later[[name]], edits[[name]])
    edits[[name]] <- both[!duplicated(names(both))]
  }
  edits
}

# The edited value of each item, or NA.
edited_values <- function(edit, items) {
  unname(c(edit, NA))[match(items, names(edit), length(edit) + 1)]
}

# An edit of a term that belongs to a product or a supplier holds for all its
# rows. A branch's lead time is its own, since it is that of the transfer.
edited_terms <- function(terms, edits, items) {
  table <- term_table()
  for (name in intersect(c(names(table), "target"), names(edits))) {
    edit <- edits[[name]]
    at <- match(items, names(edit))
    group <- if (name != "lead_time") {
      scope_groups(table[[name]]$scope %||% "product", terms, length(items))
    }
    if (!is.null(group)) {
      edited <- which(!is.na(at) & group > 0)
      at <- ifelse(is.na(at), at[edited][match(group, group[edited])], at)
    }
    rows <- which(!is.na(at))
    blank <- table[[name]]$blank %||% NA
    values <- rep(terms[[name]] %||% edit[NA_integer_], length.out = length(at))
    if (is.null(terms[[name]])) values[] <- blank
    values[rows] <- replace(edit, is.na(edit), blank)[at[rows]]
    terms[[name]] <- unname(values)
    terms <- after_edit(terms, name, rows, length(items))
  }
  terms
}

scope_groups <- function(scope, terms, n) {
  if (identical(scope, "product") && !is.null(terms[["branch"]])) {
    terms$product
  } else if (identical(scope, "supplier")) {
    supplier_ids(terms, n)
  }
}

# An edited lead time is in periods. A level that is only held, for want of the
# request that gave it, is chosen again if a lasting term is edited.
after_edit <- function(terms, name, rows, n) {
  reset <- function(term, value) {
    if (!is.null(terms[[term]])) {
      terms[[term]] <<- replace(rep_len(terms[[term]], n), rows, value)
    }
  }
  if (name == "lead_time") reset("lead_unit", "period")
  if (!name %in% c("price", "supplier")) {
    reset("gap", NA)
    if (!isTRUE(terms[["optimised"]])) reset("optimum", NA)
  }
  terms
}

# An edited `on_order` replaces the item's dated deliveries.
with_edited_orders <- function(problem) {
  lines <- problem$deliveries
  at <- which(problem$items %in% names(problem$edits[["on_order"]]))
  if (!is.null(lines) && length(at) > 0) {
    lines <- vctrs::vec_rbind(
      lines[!lines$item %in% at, ],
      new_deliveries(at, 0, problem$terms$on_order[at])
    )
    problem$deliveries <- lines[order(lines$item), ]
    problem$terms$on_order[at] <- 0
  }
  problem
}

# The names that items have in the catalogue `x` now. A code is matched as by
# match_codes(), or else followed to its successor, unless that is listed too.
current_names <- function(names, x, ...) {
  items <- demand_items(x)
  at <- match_codes(names, items, ...)
  lost <- which(is.na(at))
  if (length(lost) > 0 && !is.null(x$replaced)) {
    heirs <- match(successor_names(names[lost], x), items)
    at[lost] <- replace(heirs, heirs %in% at | duplicated(heirs), NA)
  }
  replace(names, !is.na(at), items[at[!is.na(at)]])
}
