# A row per sale, or per item and period.

long_layout <- function() {
  list(
    name = "long", find = find_long, lines = long_lines,
    describing = long_describing, named_roles = c("item", "time", "quantity"),
    wide = FALSE
  )
}

find_long <- function(head, given, asked) {
  time <- time_columns(head, given)
  counting <- isTRUE(asked$count_lines)
  quantity <- given$quantity %||%
    if (!counting) guess_quantity(head, c(time, given$item))
  if (length(quantity) > 0 || counting) {
    item <- given$item %||% guess_long_keys(head, c(time, quantity))
    list(item = item, time = time, quantity = quantity)
  }
}

long_lines <- function(table, asked) {
  items <- row_items(table, asked)
  list(items = items, row_items = items$id, times = column_times(table, asked))
}

# A document's number and a line's value belong to the line.
long_describing <- function(table) {
  words <- table$words
  of_line <- !grepl("on order|unit|standard", words) &
    (names_include(words, "document") | grepl("value|amount|revenue", words))
  setdiff(spare_columns(table), which(of_line))
}

# The keys of a long table. Without a telling name, its one other column, if
# that is text.
guess_long_keys <- function(head, taken) {
  keys <- guess_keys(head, taken)
  rest <- setdiff(which(nzchar(head$names)), c(taken, keys$places))
  words <- head$words[rest]
  described <- names_include(words, "money", "document", "not_quantity") |
    names_time(words) | grepl("lead", words)
  rest <- rest[!described]
  if (is.null(keys$item) && length(rest) > 0) {
    keys$item <- rest
    if (length(rest) > 1 || is_numeric_column(head, rest) ||
      names_include(head$words[rest], "party")) {
      abort_columns(
        "Cannot tell which column names the item.", head$names,
        "Name it with {.arg item}, or say {.code item = FALSE} for one series."
      )
    }
  }
  sort(as.integer(c(keys$item, keys$places)))
}
