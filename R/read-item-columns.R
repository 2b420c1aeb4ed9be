# The columns of a history that describe its items, such as price or lead time.

# Named columns with no other use.
spare_columns <- function(table) {
  at <- columns_of(table)
  names <- table$names[at]
  at[nzchar(names) & is.na(scan_times(names)$period) &
    !names %in% table$names[duplicated(table$names)] &
    !has_words(names, any_word(total_words))]
}

# The spare columns that may have one value per item, as far as the first rows
# show. In a long table, document numbers and amounts of money describe the line
# and not the item, so they are left out.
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

# The columns of stock, orders and lead time in a long table. They are kept as
# item data even if they change from one row to the next.
stock_columns <- function(table) {
  at <- columns_of(table, number_types, c("stock", "on_order", "lead_time"))
  if (table$layout == "long") intersect(at, spare_columns(table))
}

# Each item's one value, NA if it has none; NULL if any item has two.
one_per_item <- function(column, item) {
  at <- cpp_one_per_item(column$id, is_blank(column$values), item, max(item))
  if (length(at) > 0) column$values[at]
}

# The columns that name a place, such as a store, but are neither a key nor used
# by the filter. Demand is therefore summed over them.
summed_places <- function(table, asked) {
  keyed <- any(table$hint[table$item] %in% place_hints)
  at <- columns_of(table, hints = place_hints[c(TRUE, !keyed)])
  setdiff(at, filter_columns(asked$filter, table))
}

# The item data, as a tibble with a row per item, or NULL. Stock that varies is
# taken from each item's latest row. It is left out if the filter may have
# removed that row, or if the row may be for only one of several places.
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

# Each item's latest value.
latest_per_item <- function(column, items, times) {
  rows <- oldest_first(list(as.double(times$values)[times$id]), items$id)
  rows <- rows[!is_blank(column$values)[column$id[rows]]]
  at <- rep(NA_integer_, length(items$names))
  column$values[replace(at, items$id[rows], column$id[rows])]
}

# The rows of each `group` in the order of the `keys`. Rows that tie keep their
# order in the table, or the reverse of it if more groups list their newest rows
# first than last.
oldest_first <- function(keys, group) {
  first <- which(!duplicated(group))
  last <- replace(integer(max(group)), group, seq_along(group))[group[first]]
  trend <- sum(sign(keys[[1]][last] - keys[[1]][first]), na.rm = TRUE)
  if (trend == 0) trend <- keys[[1]][length(group)] - keys[[1]][1]
  place <- seq_along(group) * if (isTRUE(trend < 0)) -1L else 1L
  do.call(order, c(list(group), keys, list(place), na.last = FALSE))
}
