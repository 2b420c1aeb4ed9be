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
  Filter(function(j) {
    !is.null(one_per_item(distinct_values(table$rows[, j]), item))
  }, table$layout$describing(table))
}

# Each item's one value, NA if it has none; NULL if any item has two.
one_per_item <- function(column, item) {
  at <- cpp_one_per_item(column$id, is_blank(column$values), item, max(item))
  if (length(at) > 0) column$values[at]
}

# A tibble with a row per item, or NULL. `item` has each row's item.
read_item_columns <- function(table, item, asked) {
  values <- lapply(table$columns[table$extra], function(x) {
    if (!is.character(x)) {
      return(one_per_item(distinct_values(x), item))
    }
    column <- distinct_text(x, table$source)
    column$values <- text_or_numbers(column$values, table, asked)
    one_per_item(column, item)
  })
  names(values) <- table$names[table$extra]
  kept <- lengths(values) > 0
  if (any(kept)) {
    tibble::as_tibble(values[kept], .name_repair = quiet_names)
  }
}

# Numbers, if all are and none looks like a code.
text_or_numbers <- function(text, table, asked) {
  said <- !is_no_value(text)
  if (any(grepl("^0[0-9]|^[0-9]{16}", text)) || !all(is_number(text[said]))) {
    return(text)
  }
  decimal <- try_lumpy(choose_decimal(text, table, asked))
  numbers <- if (!is_error(decimal)) parse_numbers(text, decimal)
  if (is.null(numbers) || anyNA(numbers[said])) text else numbers
}
