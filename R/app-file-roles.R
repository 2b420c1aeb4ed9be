# The role of each column of a file, and what a correction of one changes. Roles
# are a character vector with "" for a column that is not used.

key_roles <- c("item", "key", "location")
summed_roles <- c("on_hand", "reserved", "on_order", "sum")

# The reader's arguments in a section, and the roles that make each, in order.
role_arguments <- function(section, layout = NULL) {
  if (identical(layout, "items_in_columns")) {
    return(list(item = "quantity", time = c("year", "time")))
  }
  if (identical(layout, "periods_in_columns")) {
    return(list(item = key_roles, time = "quantity"))
  }
  c(list(item = key_roles), switch(section,
    sales = list(time = c("year", "time"), quantity = "quantity"),
    stock = list(sum = summed_roles),
    items = list(sum = "sum"),
    list(quantity = c("quantity", "received"), due = "due")
  ))
}

# A table as it was read, with the `roles` of its columns, whether each
# `has_terms` or could have, and the roles that are `guessed`.
with_roles <- function(file, project) {
  if (is.null(file$table)) {
    return(file)
  }
  names <- table_columns(file)
  given <- as_arguments(as.list(file$settings))
  at <- function(arg) {
    own <- given[[arg]]
    found <- if (is.character(own)) match(own, names, 0) else own
    as.integer(file$table$roles[[arg]] %||% if (!is.logical(found)) found)
  }
  terms <- term_columns(project$settings())
  joined <- names(item_data(project$read()$x %||% 0))
  file$has_terms <- file$section %in% c("stock", "items") |
    file$section == "sales" & names %in% joined
  roles <- replace(character(length(names)), at("sum"), "sum")
  own <- terms[names(terms) %in% names(term_labels())]
  own <- own[own %in% names[file$has_terms]]
  roles[match(own, names)] <- names(own)
  keys <- names(project$read()$x$keys) %||% names[at("item")]
  if (length(keys) != length(at("item"))) keys <- names[at("item")]
  keys <- ifelse(keys %in% terms[["location"]], "location", "key")
  roles[at("item")] <- replace(keys, match("key", keys, 0), "item")
  roles[at("time")] <- "time"
  if (length(at("time")) == 2) roles[at("time")[1]] <- "year"
  roles[at("quantity")] <- "quantity"
  if (file$section != "sales") roles[at("quantity")[-1]] <- "received"
  file$roles <- replace(roles, at("due"), "due")
  open <- unlist(file$settings[["confirm"]])
  file$guessed <- intersect(file$roles, c(
    unlist(role_arguments(file$section, file$table$layout)[open]),
    setdiff(
      unlist(project$settings()$plan[["confirm"]]),
      "location"[file$section != "sales"]
    )
  ))
  file
}

# Those that many columns share, as the periods of a wide table do.
crowded_roles <- function(roles) {
  counts <- table(roles[nzchar(roles)])
  as.character(names(counts)[counts > 2])
}

# What changes once column j has this `role`: the reader's `answer`, and the
# `columns` of terms. The column that had the role loses it.
with_role <- function(file, j, role, slot) {
  names <- table_columns(file)
  before <- roles <- file$roles
  shared <- c("key", "sum", crowded_roles(roles))
  if (!role %in% shared) roles[roles == role] <- ""
  roles[j] <- role
  parts <- if (!is.null(file$paths)) {
    role_arguments(file$section, file$table$layout)
  }
  answer <- list()
  for (arg in names(parts)) {
    order <- parts[[arg]]
    if (arg == "item") order <- union(before[file$table$roles$item], order)
    columns <- function(roles) {
      known <- file$table$roles[c(arg, "quantity")]
      at <- union(unlist(known, use.names = FALSE), seq_along(roles))
      at <- at[roles[at] %in% parts[[arg]]]
      same <- arg == "item" && setequal(at, file$table$roles$item)
      if (same) at else at[order(match(roles[at], order))]
    }
    at <- columns(roles)
    if (!identical(at, columns(before))) {
      answer[arg] <- list(
        if (length(at) > 0) column_value(at, names) else if (arg == "due") FALSE
      )
    }
  }
  terms <- c(names(term_labels()), "location"[slot == "sales"])
  terms <- rlang::set_names(intersect(c(role, before[j]), terms))
  list(answer = answer, columns = lapply(terms, function(term) {
    if (term %in% roles) names[match(term, roles)]
  }))
}

# The first rows under their headers, with a list of roles for each column. Of a
# run of periods only the ends are shown.
roles_table <- function(file, id) {
  tags <- shiny::tags
  head <- utils::head(file$table$head, 5)
  roles <- file$roles
  run <- which(roles %in% crowded_roles(roles))
  folded <- utils::head(run[-(1:2)], -2)
  blank <- !nzchar(colnames(head)) & colSums(head != "") == 0
  shown <- utils::head(setdiff(which(!blank), folded[-1]), 100)
  own <- unlist(role_arguments(file$section, file$table$layout))
  own <- reader_role_labels[names(reader_role_labels) %in% own]
  cells <- function(tag, content) {
    tags$tr(
      lapply(shown, \(j) if (j %in% folded) tag("\u2026") else content(j))
    )
  }
  choose <- function(j) {
    labels <- c(own[!is.null(file$paths)], term_labels()[file$has_terms[j]])
    labels <- c(
      labels, own[setdiff(intersect(roles[j], names(own)), names(labels))]
    )
    tags$td(key_select(
      id, j, c("Not used" = "", stats::setNames(names(labels), labels)),
      roles[j],
      "aria-label" = paste("Role of", colnames(head)[j]),
      class = if (nzchar(roles[j])) "used",
      class = if (roles[j] %in% file$guessed) "guess"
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
