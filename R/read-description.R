# How a table was understood, for programs that show it to a person. The message
# and the errors of every reader carry this as their field `table`.

# `roles` has the positions of each role's columns, and `...` further fields.
describe_table <- function(table, roles = table[reader_roles], ...) {
  roles <- Filter(length, roles)
  if (!is.null(roles[["sum"]])) table$quantity <- NULL
  terms <- vapply(likely_terms(table), `[`, 0L, 1)
  summed <- setdiff(roles[["sum"]], terms[names(terms) != "on_hand"])
  if (length(summed) > 0) terms["on_hand"] <- summed[1]
  list(
    head = `colnames<-`(table$rows, table$names), roles = roles, terms = terms,
    kinds = possible_kinds(table), layout = table[["layout"]],
    left_out = table[["left_out"]], filtered = table[["filtered"]], ...
  )
}

# Describes as much as possible of a table that could not be read, or returns
# NULL if not even its header can be found.
describe_unread <- function(data, asked, find, store) {
  steps <- list(find, find_header, find_header)
  for (k in seq_along(steps)) {
    if (k == 3) asked["compute"] <- list(NULL)
    table <- with_notes(try_lumpy(
      suppressWarnings(find_whole_table(data, asked, steps[[k]], store))
    ))$value
    if (!is_error(table)) {
      return(describe_table(table))
    }
  }
}

# For each stock term that some column seems to hold, such as lead time or
# price, the positions of the likeliest columns.
likely_terms <- function(table) {
  at <- setdiff(which(table$type != "empty"), role_columns(table))
  at <- utils::head(at, 200)
  names <- table$names[at]
  rank <- first_fit(names, stats::setNames(term_words, seq_along(term_words)))
  rank <- match(rank, seq_along(term_words))
  term <- names(term_words)[rank]
  own <- names %in% c(names(term_words), "min_level", "max_level")
  term[own] <- names[own]
  rank[own] <- 0
  digits <- vapply(at, \(j) mostly(grepl("[0-9]", filled_cells(table, j))), NA)
  fits <- term %in% c("supplier", "description") |
    digits & (table$type[at] != "time" | term %in% "end_date")
  term[!fits | term %in% "none"] <- NA
  best <- which(rank == stats::ave(rank, paste(term), FUN = min) & !is.na(term))
  found <- split(at[best], term[best])
  # What is available has had the reserved units taken off.
  if (any(has_words(table$names[found$on_hand], available_words))) {
    found$reserved <- NULL
  }
  found$location <- intersect(table[["item"]], which(table$hint == "place"))
  if (length(table[["item"]]) < 2) found$location <- NULL
  Filter(length, found)
}

# The columns of a stock list that add up over an item's bins.
stock_sums <- function(table) {
  terms <- likely_terms(table)
  spare <- \(at) setdiff(at, unlist(terms))
  on_hand <- choose_column(table, "sum", list(
    terms$on_hand, spare(columns_of(table, "number", "stock")),
    spare(named_quantities(table)),
    spare(columns_of(table, "number", c("none", "vague")))
  ))
  if (is.null(on_hand)) {
    abort_columns(
      "Cannot find a column of stock on hand.", table,
      "Name it in {.arg sum}."
    )
  }
  c(on_hand, terms$reserved[1], terms$on_order[1])
}

# Which kinds of table this could be, judging by its header: any of "sales",
# "stock", "items" and "orders". Words that lumpy does not know rule nothing
# out.
possible_kinds <- function(table) {
  first <- seq_len(min(200, length(table$names)))
  names <- table$names[first]
  hint <- table$hint[first]
  has <- \(...) any(hint %in% c(...))
  dated <- table$type[first] == "time" | hint %in% time_hints
  dated <- dated & !has_words(names, "expir|before|last|count|end|valid|mhd")
  across <- sum(!is.na(scan_times(names)$period)) >= 3
  counted <- has("outflow", "quantity", "vague")
  due <- has("open", "received") | any(has_words(names[dated], due_words))
  history <- across | any(dated) & counted & !has("open")
  terms <- setdiff(names(likely_terms(table)), c("location", "description"))
  unknown <- !any(counted, length(terms) > 0, across, has("open"))
  described <- !all(terms %in% c("on_hand", "reserved", "on_order"))
  kinds <- c(
    sales = history | unknown | any(dated) & !has(stock_hints),
    stock = !history & !due & any(has("stock"), counted, unknown),
    items = !history & !has("open") & any(described, unknown),
    orders = !across & any(due, has("on_order"), counted & !any(dated), unknown)
  )
  names(which(kinds))
}
