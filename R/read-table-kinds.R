# A ledger sorts its rows into kinds that must not be added together, such as
# receipts and issues, or boxes and pieces. Only the user can say which are
# demand.

# Columns that may do so, by their names or by what their first rows say.
kind_columns <- function(table) {
  Filter(function(j) {
    labels <- unique(filled_cells(table, j))
    short <- length(labels) <= 12 && all(nchar(labels) < 25)
    !is.na(kind_of_name(table$words[j])) || table$words[j] == "state" ||
      short && is_telling(label_meaning(labels))
  }, spare_columns(table))
}

is_telling <- function(meaning) {
  "void" %in% meaning || "demand" %in% meaning &&
    any(meaning %in% c("other", "return"))
}

# The quantities in one unit, once no kinds are left that should stay apart.
settle_kinds <- function(quantity, table, asked) {
  if (length(table$kinds) == 0) {
    return(quantity)
  }
  sums <- rowSums(matrix(quantity, table$size), na.rm = TRUE)
  columns <- lapply(table$kinds, kind_column, table)
  units <- vapply(columns, function(x) x$kind == "unit", logical(1))
  if (!is.null(asked$unit_sizes) && any(units)) {
    unit <- columns[[which.max(units)]]
    sizes <- unname(asked$unit_sizes[unit$values])
    quantity <- quantity * replace(sizes, is.na(sizes), 1)[unit$id]
    columns <- columns[!units]
  }
  settled <- table$names[filter_columns(asked$filter, table$names)]
  mixed <- Filter(
    function(x) !x$name %in% settled && is_mixed(x, sums, table), columns
  )
  if (length(mixed) > 0 && !isTRUE(asked$filter$expr)) {
    report_mixed(mixed, settled, sums, table, asked)
  }
  quantity
}

report_mixed <- function(mixed, settled, sums, table, asked) {
  if (is.null(asked$filter)) {
    ask_kinds(mixed, sums, table, asked)
  }
  routes <- c("movement", "source", "destination")
  routed <- any(kind_of_name(name_words(settled)) %in% routes)
  for (column in Filter(\(x) !(routed && x$kind %in% routes), mixed)) {
    if (column$kind == "unit") ask_kinds(list(column), sums, table, asked)
    warn_lumpy(c(
      "Rows of different {.val {column$name}} are added together.",
      kind_lines(column, sums),
      i = "Use that column in {.arg filter}, to say which of them are demand."
    ), "kinds")
  }
}

kind_column <- function(j, table) {
  column <- distinct_text(table$columns[[j]], table$source)
  kind <- kind_of_name(table$words[j])
  c(column, list(
    name = table$names[j], kind = if (is.na(kind)) "unnamed" else kind
  ))
}

is_mixed <- function(column, sums, table) {
  said <- nzchar(column$values)
  if (sum(said) < 2 && column$kind == "unit" || !length(said) %in% 2:200) {
    return(FALSE)
  }
  meaning <- label_meaning(column$values)
  totals <- c(rowsum(sums, column$id))
  ordinary <- (meaning == "demand" | !said) & totals >= 0 |
    meaning == "return" & totals < 0
  within_item <- function() length(mixed_items(column, table)) > 0
  switch(column$kind,
    unit = within_item(),
    movement = ,
    destination = !all(ordinary),
    source = !all(ordinary) && "destination" %in% kind_of_name(table$words),
    unnamed = "void" %in% meaning ||
      is_telling(meaning) && !all(ordinary) && within_item(),
    "void" %in% meaning || !all(ordinary) && within_item()
  )
}
