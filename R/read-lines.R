# From the table of a history to its lines: the `items`, `times` and `quantity`
# of the cells of its quantity columns, taken end to end.

# The table with its rows of data, and the `items` that they name. `extra` are
# the columns that may describe the items. `kinds` may say which rows are
# demand, and `sorts` may sort them in any other way.
read_rows <- function(table, asked) {
  table$extra <- item_columns(table)
  table$kinds <- kind_columns(table)
  table$sorts <- if (table$layout != "items_in_columns") sorting_columns(table)
  wanted <- c(
    role_columns(table), table$extra, table$kinds, table$sorts,
    unlist(lapply(asked[c("filter", "returns")], filter_columns, table))
  )
  # These are faster read as dates or numbers, and safe to read so.
  fit <- \(at, pattern) Filter(\(j) all(grepl(pattern, table$rows[, j])), at)
  typed <- c(
    fit(table$time, "^\\d{4}-\\d\\d-\\d\\d([T ](\\d\\d:){2}[0-9.]+Z?)?$"),
    fit(c(table$quantity, stock_columns(table)), "^(-?\\d{1,9})?$")
  )
  skipped <- setdiff(which(nzchar(table$names)), wanted)
  table <- data_rows(with_columns(table, asked, skipped, typed), asked)
  table$items <- row_items(table, asked)
  table
}

# `id` gives each row's item, among `names` and `keys`.
row_items <- function(table, asked) {
  labels <- table$item_values
  if (length(labels) == 0) {
    return(list(id = rep(1L, table$size), names = "1"))
  }
  check_keys_whole(table)
  # A later key, such as a storage location, may well be empty.
  needed <- seq_along(labels) == 1 | table$hint[table$item] %in% item_hints
  for (k in which(needed & !identical(asked$blank_labels, "keep"))) {
    check_no_blank(table, labels[[k]], table$item[k], length(labels) > 1)
  }
  if (length(labels) == 1 && !isTRUE(asked$keep_key)) {
    return(list(id = labels[[1]]$id, names = labels[[1]]$values))
  }
  found <- combinations(labels)
  text <- row_codes(table, found$first)
  columns <- stats::setNames(table$columns[table$item], table$names[table$item])
  keys <- Map(function(x, text) {
    if (is.character(x) || anyNA(x)) text else x[found$first]
  }, columns, text)
  list(
    id = found$id, names = join_keys(text),
    keys = tibble::as_tibble(keys, .name_repair = quiet_names)
  )
}

table_lines <- function(table, asked) {
  lines <- if (isTRUE(asked$count_lines)) {
    list(quantity = rep(1, table$size))
  } else {
    read_quantities(table, asked)
  }
  returns <- rows_where(table, "returns", asked)
  if (any(returns)) lines$quantity <- lines$quantity * (1 - 2 * returns)
  lines$quantity <- settle_kinds(lines$quantity, table, asked) |>
    orient_sales(table, asked)
  lines$items <- table$items
  if (table$layout == "items_in_columns") {
    names <- table$names[table$quantity]
    check_distinct_items(names, "the table")
    id <- rep(seq_along(names), each = table$size)
    lines$items <- list(id = id, names = names)
  } else if (table$layout == "periods_in_columns") {
    check_no_group_rows(table, asked)
    check_one_row_each(table, asked)
    lines$items$id <- rep(lines$items$id, length(table$quantity))
  }
  lines$times <- table_times(table, asked)
  settle_blanks(lines, table, asked)
}

# Checks that a wide table has one row per item. A second row may be for another
# place, or may hold money rather than units, so the user is asked.
check_one_row_each <- function(table, asked) {
  items <- table$items
  twice <- anyDuplicated(combinations(c(list(items), table$time_values))$id)
  if (twice > 0 && isTRUE(table$next_header > 0)) {
    ask_first_table(
      "{table$place(twice)} starts the items again, under another header.",
      table$next_header
    )
  } else if (twice > 0 && !is.null(asked$item)) {
    add_note("Rows that repeat an item are added together.")
  } else if (twice > 0) {
    apart <- Find(function(j) {
      !anyDuplicated(row_groups(table, c(table$item, table$time, j)))
    }, columns_of(table, "text"))
    keys <- list(
      "Keep such rows apart" = if (!is.null(apart)) sort(c(table$item, apart)),
      "Add them together" = table$item
    )
    ask_user(
      c(
        "{table$place(twice)} repeats item
         {.val {items$names[items$id[twice]]}}.",
        i = "Take out rows of money or forecasts with {.arg filter}."
      ),
      answers_for("item", lapply(Filter(Negate(is.null), keys), function(at) {
        if (length(at) > 0) column_argument(table, at) else FALSE
      }))
    )
  }
}

# Decides whether an empty cell is zero or not observed, and sets `absent`, the
# value for an item and period that has no line. For a wide table it also sets
# `blanks`, which records the decision, and `filled`, which says whether each
# time has any cell that is not empty.
settle_blanks <- function(lines, table, asked) {
  wide <- table$layout != "long"
  no_zeros <- wide && !any(lines$quantity == 0, na.rm = TRUE)
  zero <- if (is.null(asked$blanks)) no_zeros else asked$blanks == "zero"
  lines$blanks <- if (wide) c("missing", "zero")[1 + zero]
  lines$absent <- if (wide && !zero) NA_real_ else 0
  if (!anyNA(lines$quantity)) {
    return(lines)
  }
  blank <- is.na(lines$quantity) & !is.nan(lines$quantity)
  times <- lines$times
  lines$filled <- !wide | seq_along(times$values) %in% times$id[!blank]
  lines$quantity[blank & zero] <- 0
  # In a long file, a line without a quantity is likely a fault.
  lacking <- which(is.na(lines$quantity) & !wide & table$source$kind != "frame")
  if (length(lacking) > 0) {
    warn_lumpy(c(
      "No quantity on {counted(length(lacking), 'line')}, such as
       {uncapitalised(table$place(lacking[1]))}.",
      i = "A period with only such lines counts as not observed; see
           {.arg blanks}."
    ), "blank")
  } else if (any(blank)) {
    add_note(
      counted(sum(blank), "blank"), " read as ",
      c("not observed", "zero")[1 + zero], ".",
      see = "blanks"
    )
  }
  lines
}
