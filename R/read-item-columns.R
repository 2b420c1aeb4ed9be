# The columns of a history that describe its items, such as price or lead time.

# Named columns with no other use.
spare_columns <- function(table) {
  at <- columns_of(table)
  names <- table$names[at]
  at[nzchar(names) & is.na(scan_times(names)$period) &
    !names %in% table$names[duplicated(table$names)] &
    !has_words(names, any_word(total_words))]
}

# Those that may have one value per item, as far as the first rows show. A
# document's number and a line's value belong to the line.
item_columns <- function(table) {
  at <- if (table$layout != "items_in_columns") spare_columns(table)
  of_line <- table$hint[at] == "document" | !table$hint[at] %in% "on_order" &
    has_words(table$names[at], "^(?!.*(unit|standard)).*(value|amount|revenue)")
  keyed <- rowSums(table$rows[, table$item, drop = FALSE] == "") == 0
  item <- row_groups(table, table$item)[keyed]
  constant <- Filter(function(j) {
    !any(keyed) ||
      !is.null(one_per_item(distinct_values(table$rows[keyed, j]), item))
  }, at[!of_line | table$layout != "long"])
  sort(union(constant, stock_columns(table)))
}

# In a long table, these may change from one row to the next.
stock_columns <- function(table) {
  at <- columns_of(table, number_types, c("stock", "on_order", "lead_time"))
  if (table$layout == "long") intersect(at, spare_columns(table))
}

# Each item's one value, NA if it has none; NULL if any item has two.
one_per_item <- function(column, item) {
  at <- cpp_one_per_item(column$id, is_blank(column$values), item, max(item))
  if (length(at) > 0) column$values[at]
}

# Columns that name a place, and are neither a key nor used by the filter.
summed_places <- function(table, asked) {
  keyed <- any(table$hint[table$item] %in% place_hints)
  at <- columns_of(table, hints = place_hints[c(TRUE, !keyed)])
  setdiff(at, filter_columns(asked$filter, table))
}

# A tibble with a row per item, or NULL. Stock comes from each item's latest
# row, unless that may not have been read, or be one place's among several.
read_item_columns <- function(table, times, asked) {
  filtered <- filter_columns(asked$filter, table)
  whole_rows <- !any(filtered %in% c(table$kinds, table$quantity)) &&
    length(summed_places(table, asked)) == 0
  latest <- if (whole_rows) stock_columns(table)
  values <- lapply(table$extra, function(j) {
    column <- typed_or_text(table$columns[[j]], table, asked)
    one_per_item(column, table$items$id) %||% if (j %in% latest) {
      add_note(quoted(table$names[j]), " is from each item's latest row.")
      latest_per_item(column, table$items, times)
    }
  })
  values <- Filter(length, stats::setNames(values, table$names[table$extra]))
  if (length(values) > 0) tibble::as_tibble(values, .name_repair = quiet_names)
}

# Of rows with the same time the last counts, or the first if time runs upwards.
latest_per_item <- function(column, items, times) {
  time <- as.double(times$values)[times$id]
  rows <- which(!is_blank(column$values)[column$id])
  rows <- if (time[1] > time[length(time)]) rev(rows) else rows
  rows <- rows[order(time[rows], method = "radix")]
  at <- rep(NA_integer_, length(items$names))
  column$values[replace(at, items$id[rows], column$id[rows])]
}
