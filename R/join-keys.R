# The last step for a table that is added to a catalogue: which of its columns
# are the catalogue's keys, and which items each row is of.

# The table with all its columns read, the `keys` that it has, and their columns
# as its `item`. Unless they are `needed`, it may have none.
with_keys <- function(table, x, asked, arg, needed = TRUE) {
  if (nrow(table$rows) == 0) {
    names <- table$names[nzchar(table$names)]
    abort_no_table(empty = length(names) > 1 && !any(is_number(names)))
  }
  given <- given_columns(table, asked, "item")
  table$item <- integer()
  table$time <- as.integer(table[["time"]])
  table <- with_columns(table, asked)
  keys <- item_keys(x)
  open <- c("none", "number", "label", "party", item_hints, place_hints)
  among <- given %||% union(
    columns_of(table, hints = open), match_columns(names(keys), table$names)
  )
  among <- setdiff(among, NA)
  # lumpy's own results have all the keys in one column too.
  whole <- list(item = demand_items(x))
  joint <- Filter(\(j) any(grepl(" / ", table$rows[, j], fixed = TRUE)), among)
  if (length(keys) > 1 && any(code_shares(table, whole, joint) > 0)) {
    keys <- whole
  }
  at <- if (length(given) == length(keys)) {
    given
  } else {
    key_columns(table, keys, among, !is.null(given))
  }
  if (!all(given %in% at) || needed && all(is.na(at))) {
    abort_columns(
      "No column of {.arg {arg}} holds the items, such as
       {.val {keys[[1]][1]}}.", table,
      "Give {.arg item} the columns of {.or {.val {names(keys)}}}."
    )
  }
  table$keys <- keys[!is.na(at)]
  table$item <- at[!is.na(at)]
  check_has_header(table)
  with_labels(table)
}

check_has_header <- function(table) {
  first <- unlist(Map(`%in%`, table$names[table$item], table$keys))
  if (any(first & table$hint[table$item] == "none")) {
    ask_user(
      "The header has {.val {table$names[table$item][first][1]}}, which is an
       item's code.", headless_answer(table), "data"
    )
  }
}

# A row for each key and a column for each of `at`: the share of its values that
# are the key's codes, or of those codes that it has, whichever is more.
code_shares <- function(table, keys, at) {
  values <- lapply(table$columns[at], function(x) {
    setdiff(distinct_text(x)$values, "")
  })
  shares <- function(codes, spell) {
    codes <- spell(codes)
    vapply(values, function(x) {
      sum(spell(x) %in% codes) / max(1, min(length(x), length(codes)))
    }, double(1))
  }
  do.call(rbind, lapply(lapply(keys, unique), function(codes) {
    exact <- shares(codes, identity)
    if (any(exact >= 0.5)) exact else shares(codes, plain_codes)
  }))
}

# For each key its column, or NA. Values decide, and headers break ties. Numbers
# under an unknown header must match well, since counts may match by chance.
key_columns <- function(table, keys, among, given) {
  at <- rep(NA_integer_, length(keys))
  share <- code_shares(table, keys, among)
  hints <- first_fit(names(keys), column_hints)
  hints[length(keys) == 1 & !hints %in% place_hints] <- "item"
  named <- outer(match_columns(names(keys), table$names), among, `==`)
  named[is.na(named)] <- FALSE
  alike <- outer(hints %in% item_hints, table$hint[among] == "item") |
    outer(hints %in% place_hints, table$hint[among] == "place")
  chance <- !named & !alike & !given & table$type[among][col(named)] == "number"
  score <- (share > 0) + share + named / 2 + alike / 4
  while (max(0, score) > 0) {
    best <- arrayInd(which.max(score), dim(score))
    found <- at[!is.na(at)]
    if (!chance[best] || is_key(table, share[best], found, among[best[2]])) {
      at[best[1]] <- among[best[2]]
      score[best[1], ] <- score[, best[2]] <- 0
    }
    score[best] <- 0
  }
  at
}

# Whether column j of numbers is a key. Beside keys that were `found`, it should
# also be needed to tell the rows apart.
is_key <- function(table, share, found, j) {
  keys <- lapply(table$columns[found], distinct_values)
  needed <- length(found) == 0 || anyDuplicated(combinations(keys)$id)
  if (length(found) > 0 && needed != (share >= 0.5)) {
    ask_user(
      "Column {.val {table$names[j]}} may be a key, or numbers that match one by
       chance.",
      column_answers(table, list(c(found, j), found), "item")[
        if (needed) 1:2 else 2:1
      ]
    )
  }
  needed && share >= 0.5
}

# Items with the same values of these `keys` are a group. Returns that of each
# `item`, and that of each `row` with these labels, or NA.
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

# The table with the rows that the filter keeps, and their `groups`. Empty rows,
# totals and headers are left out, unless they are of an item.
joined_rows <- function(table, x, asked) {
  empty <- Reduce(`&`, lapply(table$columns, is_blank))
  table <- without_rows(table, which(empty))
  if (identical(asked$blank_labels, "above")) table <- with_labels_above(table)
  table <- apply_filter(table, asked)
  if (length(table$item) == 0) {
    return(c(table, list(groups = list(item = 1L, row = rep(1L, table$size)))))
  }
  Map(
    check_codes_whole, lapply(table$item_values, `[[`, 1),
    table$columns[table$item], table$names[table$item]
  )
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

# Without the rows that sum others in its `quantity` columns, and have a blank
# or a word for total where those have, say, a bin.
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
          "{describe_place(table, rows, j)} It is the sum of the rows beside it.",
          answers_for("drop_totals", c("By chance" = FALSE, "A total" = TRUE))
        )
      }
      table$groups$row <- table$groups$row[-rows]
      table <- without_rows(table, rows, "as subtotals")
    }
  }
  table
}

# Names the rows that fit no item: in a warning if they `matter`, and otherwise
# in a note. The warning's field `rows` lists them all.
report_strangers <- function(table, arg, hint = NULL, matter = TRUE,
                             noun = "row") {
  rows <- which(is.na(table$groups$row))
  if (length(rows) == 0) {
    return(invisible())
  }
  codes <- join_keys(lapply(table$item_values, \(x) x$values[x$id[rows]]))
  if (length(rows) == table$size) {
    abort_lumpy(c(
      "{.arg {arg}} has none of the items of the catalogue.",
      x = "They are such as {.val {join_keys(table$keys)[1]}}, and it has
           others, such as {.val {codes[1]}}."
    ), "data")
  }
  if (!all(nzchar(table$item_values[[1]]$values))) {
    hint <- c(hint, 'A blank is the item above with `blank_labels = "above"`.')
  }
  said <- sprintf(
    "The catalogue lacks the item of %s in `%s`, such as %s (%s).",
    counted(length(rows), noun), arg, quoted(codes[1]),
    tolower(table$place(rows[1]))
  )
  if (matter) {
    warn_lumpy(
      c(escape_braces(said), bullets(hint, "i")), c("unmatched", "missing"),
      rows = tibble::tibble(place = table$place(rows), item = codes)
    )
  } else {
    add_note(paste(c(said, hint), collapse = " "))
  }
}

# The one message, given what read_any() returned and the `roles` it found.
report_join <- function(read, roles = list()) {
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
  roles <- lapply(c(list(item = table$item), roles), \(at) table$names[at])
  report_table(summary, roles, read$notes)
}

# Warns of rows whose unit of measure is not that of the item's sales or of its
# other rows; or, if the sales have none, is a package. TRUE if there are any.
warn_other_units <- function(table, x, asked) {
  j <- unit_column_of(table)
  units <- if (!is.na(j)) kind_column(j, table)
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
