# Matches the rows of a joined table to the catalogue's items, and reports the
# result to the user.

# Items with the same values of these `keys` form a group. Returns the group of
# each `item`, and the group of each `row` of the table, or NA if the row
# matches no item. `labels` are the table's columns for those keys.
join_groups <- function(keys, labels) {
  id <- combinations(Map(function(key, label) {
    codes <- distinct_values(key)
    named <- !label$values %in% codes$values
    text <- replace(label$values, named, without_name(label$values[named]))
    at <- match_codes(text, codes$values, add_note)
    list(id = 1L + c(codes$id, replace(at, is.na(at), 0L)[label$id]))
  }, keys, labels))$id
  items <- seq_along(keys[[1]])
  row <- id[-items]
  list(item = id[items], row = replace(row, row > max(id[items]), NA))
}

# The table with the rows that the filter keeps, and their `groups`. Empty rows
# are left out. So are totals and repeated headers, unless their code matches an
# item.
joined_rows <- function(table, asked) {
  empty <- Reduce(`&`, lapply(table$columns, is_blank))
  table <- without_rows(table, which(empty))
  if (identical(asked$blank_labels, "above")) table <- with_labels_above(table)
  table <- apply_filter(table, asked)
  if (length(table$item) == 0) {
    return(c(table, list(groups = list(item = 1L, row = rep(1L, table$size)))))
  }
  check_keys_whole(table)
  groups <- join_groups(table$keys, table$item_values)
  amounts <- table
  amounts$quantity <- Find(length, list(
    table$quantity, columns_of(table, "number")
  ))
  odd <- intersect(unlist(odd_rows(amounts, asked)), which(is.na(groups$row)))
  table <- without_rows(table, odd, "as totals, headers or notes")
  groups$row <- groups$row[!seq_along(groups$row) %in% odd]
  c(table, list(groups = groups))
}

# Drops rows of subtotals. These equal the sum of neighbouring rows in the
# `quantity` columns, and have a blank or a word for total in a text column such
# as the bin.
without_subtotals <- function(table, asked) {
  summed <- length(table$quantity) > 0 && !isFALSE(asked$drop_totals)
  for (j in if (summed) columns_of(table, "text")) {
    label <- distinct_text(table$columns[[j]])
    kind <- label_kinds(label, table$names[j])[label$id]
    rows <- which(kind %in% c("blank", "total", "mentions total"))
    if (are_subtotals(table, rows, NULL, FALSE)) {
      # Among small numbers, one such row may be chance.
      if (identical(kind[rows], "blank") && is.null(asked$drop_totals)) {
        ask_user(
          "{describe_place(table, rows, j)} It sums the rows beside it.",
          answers_for("drop_totals", c("By chance" = FALSE, "A total" = TRUE))
        )
      }
      table$groups$row <- table$groups$row[-rows]
      table <- without_rows(table, rows, "as subtotals")
    }
  }
  table
}

# Without the rows that fit no item.
without_unmatched <- function(table) {
  unmatched <- is.na(table$groups$row)
  table$groups$row <- table$groups$row[!unmatched]
  without_rows(table, which(unmatched))
}

# Reports the rows that match no item: in a warning if they `matter`, and
# otherwise in a note. The warning's field `rows` lists them all. It is an error
# if no row matches.
report_unmatched <- function(table, arg, hint = NULL, matter = TRUE,
                             noun = "row") {
  rows <- which(is.na(table$groups$row))
  if (length(rows) == 0) {
    return(invisible())
  }
  codes <- join_keys(row_codes(table, rows))
  if (length(rows) == table$size) {
    abort_lumpy(c(
      "{.arg {arg}} has none of the items of the catalogue.",
      x = "They are such as {.val {join_keys(table$keys)[1]}}, and it has
           others, such as {.val {codes[1]}}."
    ), "data")
  }
  if (!all(nzchar(table$item_values[[1]]$values))) {
    hint <- c(
      hint, 'A blank is the item above with {.code blank_labels = "above"}.'
    )
  }
  said <- sprintf(
    "The catalogue lacks the item of %s, such as %s (%s).",
    counted(length(rows), noun), quoted(codes[1]),
    uncapitalised(table$place(rows[1]))
  )
  if (matter) {
    warn_lumpy(
      c(escape_braces(said), rlang::set_names(as.character(hint), "i")),
      c("unmatched", "missing"),
      rows = tibble::tibble(place = table$place(rows), item = codes)
    )
  } else {
    add_note(said, see = if (arg == "data") "add_new")
  }
}

# Gives the message that sums up a join, from the result of read_any() and the
# columns of each of the `roles`.
report_join <- function(read, roles = list(), details = NULL) {
  table <- read$value$table
  rows <- table$groups$row
  items <- table$groups$item
  summary <- if (length(table$item) == 0) {
    sprintf("Read %s, for all items.", counted(table$size, "row"))
  } else {
    sprintf(
      "Joined %s of %s to %s of %s.", with_commas(sum(!is.na(rows))),
      counted(table$size, "row"), with_commas(sum(items %in% rows)),
      counted(length(items), "item")
    )
  }
  roles <- c(list(item = table$item), roles)
  report_table(
    describe_table(
      table, roles,
      summary = summary, notes = read$notes, total = read$value[["total"]],
      sums = read$value[["sums"]]
    ),
    lapply(roles, \(at) table$names[at]), read$see, details
  )
}

# Warns of rows whose unit of measure differs from that of the item's sales. If
# the sales have no unit, it warns of rows whose unit is a package, such as a
# box, or differs from that of the item's other rows. Returns TRUE if it warned.
warn_other_units <- function(table, x, asked) {
  j <- unit_column_of(table)
  units <- if (!is.na(j) && !has_computed_quantity(table)) kind_column(j, table)
  if (is.null(units) || mostly(!is.na(as_unit(units$values)))) {
    return(FALSE)
  }
  row <- table$groups$row
  unconverted <- function(text, sizes) {
    names <- unit_names(text)
    replace(names, names %in% unit_names(as.character(names(sizes))), NA)
  }
  theirs <- unconverted(units$values, asked$unit_sizes)
  hints <- first_fit(as.character(names(x$extra)), column_hints)
  own <- distinct_text(
    c(x$extra[hints == "unit"], list(character(ncol(x))))[[1]]
  )
  own$id <- own$id[match(row, table$groups$item)]
  ours <- unconverted(own$values, x$reading$unit_sizes)[own$id]
  packed <- has_words(theirs, package_words)[units$id]
  theirs <- theirs[units$id]
  first <- theirs[!is.na(theirs)][match(row, row[!is.na(theirs)])]
  differs <- ifelse(is.na(ours), packed | theirs != first, theirs != ours)
  odd <- which(differs & !is.na(row))
  if (length(odd) > 0) {
    warn_lumpy(c(
      "The unit of {counted(length(odd), 'row')} may not be that of the item's
       sales, and their numbers are taken as they stand.",
      x = "{describe_place(table, odd[1], j)}",
      i = "Convert them with {.arg unit_sizes}, such as {.code c(Box = 10)}."
    ), "unit")
  }
  length(odd) > 0
}
