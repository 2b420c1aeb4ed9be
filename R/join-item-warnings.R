# Warnings that joined item data may not be what the table meant.

# Warns if the rows being summed may include stock that is not the user's own
# today: rows for vendors, customers or scrap, or the same stock on several
# dates.
warn_not_stock <- function(table, asked) {
  if (length(table$quantity) == 0) {
    return(invisible())
  }
  open <- \(...) setdiff(columns_of(...), filter_columns(asked$filter, table))
  labels <- \(at) lapply(table$columns[at], distinct_text)
  repeats <- function(at) {
    rows <- c(list(list(id = table$groups$row)), labels(at))
    anyDuplicated(combinations(rows)$id) > 0
  }
  elsewhere <- function(label) {
    any(has_words(label$values, "^(partner|virtual)|vendors|customers|scrap"))
  }
  places <- open(table, "text", place_hints)
  dates <- open(table, "time")
  others <- setdiff(columns_of(table, c("text", "number")), table$quantity)
  dated <- length(dates) > 0 && repeats(others) && !repeats(c(others, dates))
  odd <- c(places[vapply(labels(places), elsewhere, NA)], if (dated) dates)
  if (length(odd) > 0) {
    warn_lumpy(c(
      "Rows of different {.val {table$names[odd]}} are added together.",
      i = "If some are not your stock today, leave them out with {.arg filter}."
    ), "kinds")
  }
}

# Gives one warning about the items that the table lacks, or whose rows do not
# give one clear value. `columns` are results of item_column() for the table's
# columns `at`, and `amounts` says which of them may hold stock. If any column
# is summed, several rows per item are expected, so only columns whose names
# suggest stock or a stock term are worth a warning.
warn_item_gaps <- function(table, columns, at, amounts, items) {
  group <- table$groups$item
  summed <- length(table$quantity) > 0
  named <- !summed | table$hint[at] %in% c(term_hints, stock_hints, "quantity")
  # One line of the warning and its hint, or NULL. `groups` lists the affected
  # groups of items for each column.
  line <- function(groups, text, hint = NULL) {
    groups <- Filter(length, groups)
    odd <- items[group %in% unlist(groups, use.names = FALSE)]
    data <- list(
      columns = quoted_few(names(groups)),
      items = paste0(counted(length(odd), "item"), ", such as ", quoted(odd[1]))
    )
    if (length(odd) > 0) {
      text <- gsub("\\s+", " ", text)
      said <- cli::format_inline(text, .envir = list2env(data))
      c(escape_braces(said), i = hint)
    }
  }
  part <- \(name, wanted) lapply(columns[wanted], `[[`, name)
  shared <- intersect(group[duplicated(group)], table$groups$row)
  lines <- c(
    line(list(data = setdiff(group, table$groups$row)), paste0(
      "The table lacks {items}. Their values are missing",
      if (summed) ", and their sums 0", "."
    )),
    line(
      part("disputed", named),
      "Rows disagree on {columns}, or may be bins, for {items}. Those values
       are missing.",
      "Add them up with {.arg sum}, or choose among them with {.arg filter} or
       {.arg latest}."
    ),
    line(
      part("repeated", named & amounts),
      "Equal rows of {columns} are counted once for {items}.",
      "If they are bins or lots, add them up with {.arg sum}."
    ),
    line(
      lapply(columns[amounts], \(column) shared),
      "The table lacks a key, so one row's {columns} is given to each of
       {items}.", "If that is stock, name the key's column in {.arg item}."
    )
  )
  others <- lengths(part("disputed", !named)) + lengths(
    part("repeated", !named)
  )
  if (any(others > 0)) {
    add_note("Not summed: ", quoted_few(names(which(others > 0))), ".")
  }
  if (length(lines) > 0) {
    warn_lumpy(lines, "missing")
  }
}
