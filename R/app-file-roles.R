# The role of each column of a file, and what a correction of one changes. Roles
# are a character vector with "" for a column that is not used.

key_roles <- c("item", "key", "location")
summed_terms <- c("on_hand", "reserved", "on_order")

# The reader's arguments in each slot, and the roles that make each, in order.
role_arguments <- function(slot, layout = NULL) {
  if (identical(layout, "items_in_columns")) {
    return(list(item = "quantity", time = c("year", "time")))
  }
  c(list(item = key_roles), switch(slot,
    sales = list(time = c("year", "time"), quantity = "quantity"),
    stock = list(sum = summed_terms),
    orders = list(quantity = c("quantity", "received"), due = "due")
  ))
}

# `file` has the `table` that the reader described, its `arguments`, and the
# user's `corrections` of terms. `keys` has the roles of the sales' keys.
column_roles <- function(file, slot, keys = NULL) {
  table <- file$table
  names <- colnames(table$head)
  at <- function(arg) {
    given <- file$arguments[[arg]]
    found <- if (is.character(given)) match(given, names, 0) else given
    as.integer(table$roles[[arg]] %||% if (!is.logical(found)) found)
  }
  corrected <- match(unlist(file$corrections), names)
  terms <- table$terms[!table$terms %in% corrected]
  terms[names(file$corrections)] <- corrected
  terms <- terms[!is.na(terms)]
  roles <- character(length(names))
  roles[terms] <- names(terms)
  roles[!roles %in% names(term_labels()) | !file$has_terms] <- ""
  item <- at("item")
  if (length(item) != length(keys)) {
    keys <- ifelse(item %in% terms["location"], "location", "key")
    keys[match("key", keys, 0)] <- "item"
  }
  roles[item] <- keys
  roles[at("time")] <- "time"
  if (length(at("time")) == 2) roles[at("time")[1]] <- "year"
  roles[at("quantity")] <- "quantity"
  if (slot == "orders") roles[at("quantity")[-1]] <- "received"
  replace(roles, at("due"), "due")
}

# Those that many columns share, as the periods of a wide table do.
crowded_roles <- function(roles) {
  counts <- table(roles[nzchar(roles)])
  as.character(names(counts)[counts > 2])
}

# The file's `arguments` and `corrections`, once column j has this `role`. The
# column that had it loses it.
with_role <- function(file, j, role, slot, keys = NULL) {
  names <- colnames(file$table$head)
  before <- roles <- file$roles
  if (!role %in% c("key", crowded_roles(roles))) roles[roles == role] <- ""
  roles[j] <- role
  parts <- role_arguments(slot, file$table$layout)
  for (arg in names(parts)) {
    order <- if (arg == "item") union(keys, parts$item) else parts[[arg]]
    columns <- function(roles) {
      at <- union(file$table$roles[[arg]], seq_along(roles))
      at <- at[roles[at] %in% parts[[arg]]]
      at[order(match(roles[at], order))]
    }
    at <- columns(roles)
    if (!identical(at, columns(before))) {
      file$arguments[[arg]] <- role_value(at, names, arg)
    }
  }
  terms <- c(names(term_labels()), "location")
  for (term in intersect(c(role, before[j]), terms)) {
    file$corrections[[term]] <- names[match(term, roles)]
  }
  file[c("arguments", "corrections")]
}

# Columns as an argument gives them. With none, the reader guesses again.
role_value <- function(at, names, arg) {
  clear <- nzchar(names[at]) & !names[at] %in% names[duplicated(names)]
  if (length(at) == 0) {
    if (arg == "due") FALSE
  } else if (all(clear) && length(at) <= 12) {
    names[at]
  } else {
    at
  }
}

# The first rows under their headers, with a list of roles for each column. Of a
# run of periods only the ends are shown.
roles_table <- function(file, slot, id) {
  tags <- shiny::tags
  head <- utils::head(file$table$head, 5)
  roles <- file$roles
  run <- which(roles %in% crowded_roles(roles))
  folded <- utils::head(run[-(1:2)], -2)
  blank <- !nzchar(colnames(head)) & colSums(head != "") == 0
  shown <- utils::head(setdiff(which(!blank), folded[-1]), 100)
  own <- unlist(role_arguments(slot, file$table$layout))
  own <- reader_role_labels[names(reader_role_labels) %in% own]
  cells <- function(tag, content) {
    tags$tr(
      lapply(shown, \(j) if (j %in% folded) tag("\u2026") else content(j))
    )
  }
  choose <- function(j) {
    labels <- c(if (!file$fixed) own, if (file$has_terms[j]) term_labels())
    labels <- c(
      labels, own[setdiff(intersect(roles[j], names(own)), names(labels))]
    )
    tags$td(key_select(
      id, j, c("Not used" = "", stats::setNames(names(labels), labels)),
      roles[j],
      "aria-label" = paste("Role of", colnames(head)[j]),
      class = if (nzchar(roles[j])) "used"
    ))
  }
  shiny::div(class = "table-responsive", tabindex = 0, tags$table(
    class = "table table-sm roles",
    tags$thead(
      cells(tags$td, choose), cells(tags$th, \(j) tags$th(colnames(head)[j]))
    ),
    tags$tbody(lapply(seq_len(nrow(head)), function(i) {
      cells(
        tags$td, \(j) tags$td(head[i, j], class = if (roles[j] == "") "unused")
      )
    }))
  ))
}
