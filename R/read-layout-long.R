# A row per sale, or per item and period.

long_layout <- function() {
  list(
    name = "long", find = find_long, lines = long_lines,
    describing = long_describing, named_roles = c("item", "time", "quantity"),
    wide = FALSE
  )
}

find_long <- function(head, given, asked) {
  time <- time_columns(head, given, asked)
  counting <- isTRUE(asked$count_lines)
  quantity <- given$quantity %||%
    if (!counting) guess_quantity(head, time, given$item)
  if (length(quantity) > 0 || counting) {
    item <- given$item %||% guess_long_keys(head, c(time, quantity))
    list(item = item, time = time, quantity = quantity)
  }
}

guess_quantity <- function(head, time, item) {
  found <- quantity_columns(head, c(time, item))
  if (length(found) > 1) {
    one_row_each <- !anyDuplicated(head$rows[, time, drop = FALSE])
    as_items <- one_row_each && is.null(c(item, guess_keys(head, time)$item))
    ask_which_column(found, head$names, "quantity", if (as_items) {
      list("Each is an item" = list(
        layout = "items_in_columns", item = column_argument(found, head$names)
      ))
    })
  }
  found
}

long_lines <- function(table, asked) {
  list(items = table$items, times = column_times(table, asked))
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
  # A bare "No." or "id" that never repeats numbers the lines.
  if (any(names_include(head$words[keys$item], "code", only = TRUE)) &&
    nrow(head$rows) > 5 && !anyDuplicated(filled_cells(head, keys$item))) {
    keys$item <- NULL
  }
  text <- !vapply(seq_along(head$names), is_numeric_column, TRUE, head = head)
  rest <- setdiff(which(nzchar(head$names) | text), c(taken, keys$places))
  words <- head$words[rest]
  timed <- names_time(words) &
    !(text[rest] & is.na(vapply(rest, column_period, "", head)))
  flags <- vapply(rest, function(j) {
    all(tolower(filled_cells(head, j)) %in% c("true", "false", "yes", "no"))
  }, logical(1))
  described <- names_include(words, "money", "document", "not_quantity") |
    timed | flags | grepl("lead", words) | !is.na(kind_of_name(words))
  rest <- rest[!described]
  if (is.null(keys$item) && length(rest) > 0) {
    check_names_items(rest, head)
    keys$item <- rest
  }
  sort(as.integer(c(keys$item, keys$places)))
}

check_names_items <- function(rest, head) {
  party <- names_include(head$words[rest], "party")
  if (length(rest) > 1 || is_numeric_column(head, rest) || party) {
    numbers <- vapply(rest, is_numeric_column, logical(1), head = head)
    likely <- utils::head(rest[order(party, numbers)], 4)
    abort_columns(
      "Cannot tell which column names the item.", head$names,
      answers = c(
        column_answers(likely, head$names, "item"),
        list("The table is one series" = list(item = FALSE))
      )
    )
  }
}
