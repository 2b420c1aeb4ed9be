# The items of a table, and the columns that describe them.

# `id` gives each row's item, among `names` and `keys`.
index_items <- function(labels, columns, layout, rows, options) {
  if (length(labels) == 0) {
    return(list(id = rep(1L, rows), names = "1"))
  }
  names(columns) <- layout$names[layout$item]
  Map(check_key, labels, columns, names(columns), list(options))
  if (length(labels) == 1 && !isTRUE(options$keep_key)) {
    return(list(id = labels[[1]]$id, names = labels[[1]]$values))
  }
  found <- combinations(labels)
  text <- lapply(labels, function(label) label$values[label$id[found$first]])
  keys <- Map(function(x, text) {
    if (is.character(x) || anyNA(x)) text else x[found$first]
  }, columns, text)
  list(
    id = found$id, names = join_keys(text),
    keys = tibble::as_tibble(keys, .name_repair = quiet_names)
  )
}

quiet_names <- function(names) {
  vctrs::vec_as_names(names, repair = "unique", quiet = TRUE)
}

# Keys that could blur into their neighbours are quoted, to keep names unique.
join_keys <- function(text) {
  if (length(text) > 1) {
    text <- lapply(text, function(x) {
      odd <- grep('(^| )/( |$)|^"', x, perl = TRUE)
      replace(x, odd, encodeString(x[odd], quote = '"'))
    })
  }
  do.call(paste, c(text, sep = " / "))
}

check_key <- function(label, column, name, options) {
  blank <- match("", label$values)
  if (!is.na(blank)) {
    abort_lumpy(c(
      "{where(options, match(blank, label$id))} has nothing in column
       {.val {name}}.",
      i = blank_label_hint
    ), "data")
  }
  mangled <- grep("^[0-9][.,][0-9]+E[+][0-9]+$", label$values, perl = TRUE)
  if (length(mangled) > 0) {
    warn_lumpy(
      "Codes such as {.val {label$values[mangled[1]]}} have lost digits in a
       spreadsheet, so different items may have merged.", "codes"
    )
  }
  if (is.double(column) && !is.object(column) && max(abs(column)) >= 2^53) {
    abort_lumpy(c(
      "Column {.val {name}} holds long codes as numbers, which lose digits.",
      i = "Store the codes as text. For Parquet, installing bit64 will do."
    ), "data")
  }
}

column_items <- function(layout, rows) {
  names <- layout$names[layout$quantity]
  check_distinct_items(names, "the table")
  list(id = rep(seq_along(names), each = rows), names = names)
}

# A second row for an item may be another place, or money beside units.
check_one_row_each <- function(items, years, layout, options) {
  twice <- anyDuplicated(combinations(c(list(items), years))$id)
  if (twice > 0 && is.null(options$item)) {
    keys <- if (length(layout$item) > 0) layout$names[layout$item] else FALSE
    abort_lumpy(c(
      "{where(options, twice)} repeats item
       {.val {items$names[items$id[twice]]}}.",
      "*" = "To keep such rows apart, give {.arg item} all the columns that
             differ. Rows of money or forecasts must be taken out.",
      "*" = literal(
        sprintf("To add them together, say `item = %s`.", deparse1(keys))
      )
    ), "ambiguous")
  }
}

# Columns that may have one value per item, as far as the first rows show.
extra_columns <- function(layout) {
  if (layout$kind == "items_in_columns") {
    return(integer())
  }
  words <- layout$words
  per_line <- layout$kind == "long" & !grepl("on order|unit|standard", words) &
    (says(words, "document") | grepl("value|amount|revenue", words))
  periods <- !is.na(scan_times(layout$names)$period) |
    layout$names %in% layout$names[duplicated(layout$names)]
  skipped <- per_line | periods | says(words, "total") | !nzchar(layout$names)
  rest <- setdiff(
    which(!skipped), unlist(layout[c("item", "time", "quantity")])
  )
  keys <- as.data.frame(layout$rows[, layout$item, drop = FALSE])
  item <- vctrs::vec_group_id(keys)
  Filter(function(j) {
    !is.null(one_per_item(distinct(layout$rows[, j]), item))
  }, rest)
}

# Each item's one value, NA if it has none; NULL if any item has two.
one_per_item <- function(column, item) {
  at <- cpp_one_per_item(column$id, is_blank(column$values), item, max(item))
  if (length(at) > 0) column$values[at]
}

read_extra <- function(columns, item, options) {
  values <- lapply(columns, function(x) {
    if (!is.character(x)) {
      return(one_per_item(distinct(x), item))
    }
    column <- distinct_text(x, options)
    column$values <- text_or_numbers(column$values, options)
    one_per_item(column, item)
  })
  kept <- lengths(values) > 0
  if (any(kept)) {
    tibble::as_tibble(values[kept], .name_repair = quiet_names)
  }
}

# Numbers, if all are and none looks like a code.
text_or_numbers <- function(text, options) {
  said <- !is_no_value(text)
  if (any(grepl("^0[0-9]|^[0-9]{16}", text)) || !all(is_number(text[said]))) {
    return(text)
  }
  decimal <- try_lumpy(choose_decimal(text, options))
  numbers <- if (!is_error(decimal)) parse_numbers(text, decimal)
  if (is.null(numbers) || anyNA(numbers[said])) text else numbers
}
