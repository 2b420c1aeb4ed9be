# The columns of a table that describe its items, such as price or lead time.

# Named columns with no other use.
spare_columns <- function(table) {
  names <- table$names
  periods <- !is.na(scan_times(names)$period) |
    names %in% names[duplicated(names)]
  skipped <- periods | names_include(table$words, "total") | !nzchar(names)
  setdiff(which(!skipped), role_columns(table))
}

# Those that may have one value per item, as far as the first rows show.
item_columns <- function(table) {
  keys <- as.data.frame(table$rows[, table$item, drop = FALSE])
  item <- vctrs::vec_group_id(keys)
  constant <- Filter(function(j) {
    !is.null(one_per_item(distinct_values(table$rows[, j]), item))
  }, table$layout$describing(table))
  sort(union(constant, stock_columns(table)))
}

# Where periods run down the rows, these may change from one to the next.
stock_columns <- function(table) {
  if (length(table$labels) > 0) {
    return(integer())
  }
  stock <- intersect(
    which(names_include(table$words, "stock")), table$layout$describing(table)
  )
  Filter(function(j) is_numeric_column(table, j), stock)
}

# Each item's one value, NA if it has none; NULL if any item has two.
one_per_item <- function(column, item) {
  at <- cpp_one_per_item(column$id, is_blank(column$values), item, max(item))
  if (length(at) > 0) column$values[at]
}

# A tibble with a row per item, or NULL. Stock comes from each item's latest
# row, unless that may not have been read, or be one place's among several.
read_item_columns <- function(table, times, asked) {
  filtered <- filter_columns(asked$filter, table$names)
  whole_rows <- !any(filtered %in% c(table$kinds, table$quantity)) &&
    length(summed_places(table, asked)) == 0
  latest <- if (whole_rows) stock_columns(table)
  values <- lapply(table$extra, function(j) {
    column <- item_column(table$columns[[j]], table, asked)
    one_per_item(column, table$items$id) %||% if (j %in% latest) {
      add_note(quoted(table$names[j]), " is from each item's latest row.")
      latest_per_item(column, table, times)
    }
  })
  names(values) <- table$names[table$extra]
  kept <- lengths(values) > 0
  if (any(kept)) {
    tibble::as_tibble(values[kept], .name_repair = quiet_names)
  }
}

# Columns that name a place, and are neither a key nor used by the filter.
summed_places <- function(table, asked) {
  places <- names_include(table$words, "place") &
    is.na(kind_of_name(table$words))
  keyed <- any(places[table$item])
  setdiff(
    which(places & !(keyed & names_include(table$words, "label"))),
    c(role_columns(table), filter_columns(asked$filter, table$names))
  )
}

item_column <- function(x, table, asked) {
  if (!is.character(x)) {
    column <- distinct_values(x)
    from_text <- isTRUE(table$source$delimited) && !is.object(x)
    if (from_text) column$values <- as.double(column$values)
    return(column)
  }
  column <- distinct_text(x, table$source)
  column$values <- text_or_numbers(column$values, table, asked)
  column
}

# Of rows with the same time the last counts, or the first if time runs upwards.
latest_per_item <- function(column, table, times) {
  time <- as.double(times$values)[times$id]
  rows <- which(!is_blank(column$values)[column$id])
  rows <- if (time[1] > time[length(time)]) rev(rows) else rows
  rows <- rows[order(time[rows], method = "radix")]
  at <- rep(NA_integer_, length(table$items$names))
  at[table$items$id[rows]] <- column$id[rows]
  column$values[at]
}

# Numbers, if all are and none looks like a code.
text_or_numbers <- function(text, table, asked) {
  written <- text
  text <- without_unit(text)
  said <- !is_no_value(text)
  if (any(grepl("^0[0-9]|^[0-9]{16}", text)) || !all(is_number(text[said]))) {
    return(written)
  }
  decimal <- try_lumpy(choose_decimal(text, table, asked))
  # Item data was asked for, and is worth a question.
  if (is_error(decimal) && length(table$joined) > 0) stop(decimal)
  numbers <- if (!is_error(decimal)) parse_numbers(text, decimal)
  if (is.null(numbers) || anyNA(numbers[said])) written else numbers
}
