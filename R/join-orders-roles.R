# Finds the columns of a table of order lines.

find_orders <- function(source, x, asked) {
  table <- with_keys(find_header(source, asked), x, asked, "data")
  table <- with_given_roles(table, asked, c("quantity", "due"))
  table$guessed <- is.null(asked$quantity) &&
    !any(table$hint %in% c("open", "on_order"))
  table$quantity <- table$quantity %||% guess_open_quantity(table)
  table$due <- table[["due"]] %||% guess_due(table, x)
  table
}

# Guesses the column of the open quantity, or else two columns: the quantity
# ordered and the quantity received. A column that only looks like a part of the
# ordered quantity could be what is open or what was received, so the user is
# asked.
guess_open_quantity <- function(table) {
  counts <- \(...) columns_of(table, number_types, c(...))
  says <- \(at, words) at[has_words(table$names[at], words)]
  open <- columns_of(table, hints = "open")
  open <- setdiff(open, says(open, "days|^is "))
  open <- Filter(\(j) any(grepl("[0-9]", table$rows[, j])), open)
  if (length(open) > 0) {
    return(choose_column(table, "quantity", list(open)))
  }
  at <- counts(
    "on_order", "quantity", "outflow", "received", "stock", "vague", "none"
  )
  at <- setdiff(at, says(at, "billed|invoiced"))
  received <- union(
    counts("received"), says(at, "deliver|geliefert|\\b(rcvd|gr|wemng)\\b")
  )
  at <- setdiff(at, received)
  parts <- Filter(\(j) any(vapply(setdiff(at, j), is_part, NA, j, table)), at)
  if (length(parts) == length(at)) parts <- parts[-1]
  rest <- table
  rest$hint[setdiff(counts(table$hint), setdiff(at, parts))] <- "other"
  ordered <- choose_column(rest, "quantity", list(
    columns_of(rest, number_types, "on_order"), named_quantities(rest)
  )) %||% guess_quantity(rest)
  candidates <- Find(
    length, list(received, Filter(\(j) is_part(ordered, j, table), parts))
  )
  if (length(received) != 1 && length(candidates) > 0) {
    ask_user(
      "{.val {table$names[candidates]}} may be what has been received of
       {.val {table$names[ordered]}}, or what has yet to come. Of two columns,
       the second is taken from the first.",
      column_answers(
        table, c(lapply(candidates, \(j) c(ordered, j)), candidates, ordered),
        "quantity"
      )
    )
  }
  c(ordered, received)
}

# Whether column j looks like a part of column `whole`: it is never larger, and
# in some row it is 0 or equal to it.
is_part <- function(whole, j, table) {
  all <- loose_numbers(table$columns[[whole]])
  part <- loose_numbers(table$columns[[j]])
  !any(part > all, na.rm = TRUE) && any(part == 0 | part == all, na.rm = TRUE)
}

# Guesses the column of due dates. A header such as "due" decides. Otherwise the
# column with the latest dates is the likeliest, leaving out those that look
# like order dates by their header or because they all lie in the history.
guess_due <- function(table, x) {
  at <- date_columns(table)$at
  says <- \(words) has_words(table$names, words)
  coming <- which(says(due_words))
  past <- says("order|\\bpo\\b|creat|document|updat|modif|print|bestell|beleg")
  latest <- vapply(at, function(j) {
    days <- scan_times(distinct_text(table$columns[[j]])$values)$days
    if (all(is.na(days))) Inf else max(days, na.rm = TRUE)
  }, double(1))
  others <- at[order(-latest)]
  others <- setdiff(others, at[past[at] | latest < future_periods(x, 1)])
  named <- intersect(coming, c(at, columns_of(table, "text", "date")))
  choose_column(table, "due", list(named, others)) %||% integer()
}
