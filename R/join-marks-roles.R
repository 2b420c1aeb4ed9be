# The roles of the columns in a table of stock-outs or events.

# A table as find_history() gives, with the catalogue's keys. Its `time` is a
# first and a last day if it has `spells`, and it may have no `quantity`.
find_marks <- function(source, x, asked, arg, event) {
  table <- find_header(source, asked)
  flags <- vapply(seq_along(table$names), are_flags, logical(1), table)
  across <- replace(table, "type", list(replace(table$type, flags, "number")))
  wide <- find_periods_across(across, asked)
  if (!is.null(wide)) {
    return(with_keys(wide, x, asked, arg, length(columns_of(wide, "text")) > 0))
  }
  table <- with_given_roles(table, asked, c("time", "quantity"))
  ends <- spell_columns(table)
  table$spells <- length(ends) == 2
  table$time <- if (table$spells) ends else time_columns(table, asked)
  codes <- unlist(item_keys(x), use.names = FALSE)
  items <- columns_of(across, number_types)
  items <- setdiff(items[nzchar(table$names[items])], role_columns(table))
  named <- plain_codes(table$names[items]) %in% plain_codes(unique(codes)) |
    table$names[items] %in% demand_items(x)
  by_column <- is.null(c(asked$item, asked$quantity)) && any(named)
  asked$item <- if (by_column) FALSE else asked$item
  table <- with_keys(table, x, asked, arg, needed = FALSE)
  if (by_column) {
    return(with_layout(table, "items_in_columns", quantity = items))
  }
  table$quantity <- table$quantity %||% if (!isTRUE(asked$count_lines)) {
    guess_marked(table, x, asked, event %||% arg, is.null(event))
  }
  check_for_all(table, asked)
  with_layout(table, "long", quantity = table$quantity)
}

are_flags <- function(j, table) {
  cells <- unique(filled_cells(table, j))
  table$type[j] == "text" && !anyNA(read_flags(cells))
}

# The columns of first and last days, by their headers or their type; or NULL.
spell_columns <- function(table) {
  open <- table[["time"]] %||% seq_along(table$names)
  says <- \(...) open[has_words(table$names[open], any_word(...))]
  named <- list(
    says("from|start|begin|since|von|desde|debut"),
    says("to|end|until|till|bis|hasta|fin")
  )
  dates <- intersect(open, which(table$type == "time"))
  if (all(lengths(named) == 1) && named[[1]] != named[[2]] &&
    table$type[named[[1]]] != "text") {
    unlist(named)
  } else if (length(dates) == 2 && !same_cells(table, dates)) {
    days <- lapply(dates, \(j) scan_times(table$rows[, j])$days)
    if (mostly(stats::na.omit(days[[1]] > days[[2]]))) rev(dates) else dates
  }
}

# The column of values: one named after the event, a price for a price, flags,
# or numbers. Never the sales, nor what says that an item was in stock.
guess_marked <- function(table, x, asked, name, stockouts) {
  open <- setdiff(columns_of(table), filter_columns(asked$filter, table))
  names <- name_words(table$names[open])
  hint <- table$hint[open]
  opposite <- stockouts & hint == "stock" & !grepl("out|oos|no ", names)
  sales <- table$names[open] %in% setdiff(x$reading$quantity, "quantity")
  flags <- vapply(open, are_flags, logical(1), table)
  numbers <- table$type[open] == "number" &
    !hint %in% c(time_hints, item_hints, place_hints, "number", "document")
  counts <- hint %in% c("outflow", "quantity", "vague")
  fits <- list(
    names == name_words(name), is_price_name(name) & hint == "price", flags,
    numbers & !counts & !hint %in% c(term_hints, "money"),
    numbers & counts & !sales
  )
  ranks <- lapply(fits, function(fit) open[fit & !opposite])
  found <- choose_column(table, "quantity", ranks)
  if (is.null(found)) {
    states <- table$type[open] == "text" & hint %in% c(
      "none", "status", "stock"
    )
    ask_marked(table, open[numbers], open[states | opposite], asked)
  }
  found
}

# A table with no column of values lists what is marked, unless a column could
# say otherwise: one of numbers, or of two `states` such as unknown words for
# yes and no.
ask_marked <- function(table, numbers, states, asked) {
  answers <- column_answers(table, setdiff(numbers, states), "quantity")
  for (j in states) {
    values <- distinct_text(table$columns[[j]])$values
    if (length(values) == 2 || j %in% numbers) {
      values <- utils::head(values[order(!read_flags(values) %in% 0)], 2)
      conditions <- lapply(values, is_among, name = table$names[j])
      answers <- c(
        answers, answers_for("filter", conditions, "These rows count")
      )
    }
  }
  if (length(answers) > 0) {
    ask_user(
      "Cannot tell which rows count, or which column has their values.",
      c(answers, list("Every row counts" = list(count_lines = TRUE)))
    )
  }
}

# A table without keys holds for all items, unless it may name unknown ones.
check_for_all <- function(table, asked) {
  text <- columns_of(table, "text", "none")
  text <- setdiff(text, filter_columns(asked$filter, table))
  if (length(table$item) == 0 && is.null(asked$item) && length(text) > 0) {
    ask_user(
      "No column holds the catalogue's items, and {.val {table$names[text]}}
       may hold others.",
      list("The table holds for all items" = list(item = FALSE)), "data"
    )
  }
}
