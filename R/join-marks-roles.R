# The roles of the columns in a table of stock-outs or events.

# As find_history(), for a table of stock-outs or events that is joined on the
# catalogue's keys. If the table has `spells`, its `time` is two columns, the
# first and last day. It may have no `quantity` column.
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
  check_for_all(table, asked, is.null(event))
  with_layout(table, "long", quantity = table$quantity)
}

# Flags as 0 and 1, and percentages as shares.
read_shares <- function(text) {
  percent <- loose_numbers(sub("%", "", text, fixed = TRUE)) / 100
  ifelse(endsWith(text, "%"), percent, read_flags(text))
}

are_flags <- function(j, table) {
  cells <- unique(filled_cells(table, j))
  table$type[j] == "text" && !anyNA(read_shares(cells))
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

# Guesses the column of values. In order of preference, that is one named after
# the event, a price column if the event is a price, flags, or other numbers. It
# is never the sales column, nor, for stock-outs, a column that says that the
# item was in stock. In a table of spells, numbers above 1 under an unknown
# header are passed over, as they are more likely an ID or a duration.
guess_marked <- function(table, x, asked, name, stockouts) {
  open <- setdiff(columns_of(table), filter_columns(asked$filter, table))
  names <- name_words(table$names[open])
  hint <- table$hint[open]
  in_stock <- hint == "stock" | grepl("avail|fill|service", names)
  opposite <- stockouts & in_stock & !grepl("out|oos|\\b(no|un)", names)
  numbers <- table$type[open] == "number" & !hint %in% c(
    setdiff(time_hints, "day"), item_hints, place_hints, "number", "document"
  )
  large <- table$spells & vapply(
    open, \(j) any(loose_numbers(table$rows[, j]) > 1, na.rm = TRUE), NA
  )
  sales <- table$names[open] %in% setdiff(x$reading$quantity, "quantity")
  fits <- list(
    names == name_words(name), is_price_name(name) & hint == "price",
    vapply(open, are_flags, logical(1), table),
    numbers & hint %in% c("none", "other", "stock", "open") & !large,
    numbers & hint %in% c("outflow", "quantity", "vague") & !sales
  )
  found <- choose_column(
    table, "quantity", lapply(fits, \(x) open[x & !opposite])
  )
  if (is.null(found)) {
    text <- table$type[open] == "text" &
      hint %in% c("none", kind_hints, "stock")
    ask_marked(
      table, open[numbers & !opposite], open[text], open[opposite], stockouts
    )
  }
  found
}

# In a table with no column of values, every row is normally marked. This asks
# the user instead if some column could say otherwise: a column of `numbers`,
# one with the `opposite` meaning (such as "in stock"), or `text` that has a
# word for no, or has just two values that may mean yes and no.
ask_marked <- function(table, numbers, text, opposite, stockouts) {
  answers <- column_answers(table, numbers, "quantity")
  for (j in union(opposite, text)) {
    values <- distinct_text(table$columns[[j]])$values
    no <- read_flags(values) %in% 0
    two <- length(values) == 2 && (stockouts || table$size > 2)
    conditions <- if (any(no & nzchar(values))) {
      list(is_among(table$names[j], values[no], !j %in% opposite))
    } else if (two || j %in% opposite) {
      lapply(utils::head(values, 2), is_among, name = table$names[j])
    }
    answers <- c(answers, answers_for("filter", conditions, "These rows count"))
  }
  if (length(answers) > 0) {
    ask_user(
      "Cannot tell which rows count, or which column has their values.",
      c(answers, list("Every row counts" = list(count_lines = TRUE)))
    )
  }
}

# A table without the catalogue's keys applies to all items. This asks first if
# a column may hold the codes of unknown items. Text under an unknown header
# counts as such only for stock-outs, since in a table of events it is more
# likely the events' names.
check_for_all <- function(table, asked, stockouts) {
  at <- c(
    columns_of(table, hints = c(item_hints, place_hints)),
    if (stockouts) columns_of(table, "text", "none")
  )
  at <- setdiff(at, filter_columns(asked$filter, table))
  if (length(table$item) == 0 && is.null(asked$item) && length(at) > 0) {
    ask_user(
      "No column holds the catalogue's items, and {.val {table$names[at]}} may
       hold others.",
      list("The table holds for all items" = list(item = FALSE)), "data"
    )
  }
}
