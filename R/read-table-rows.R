# Rows that are not data: empty rows, repeated headers, ruled lines, totals and
# footers.

# The table without them, and with a note on each kind.
without_odd_rows <- function(table, asked) {
  rows <- odd_rows(table, asked)
  for (reason in names(rows)[lengths(rows) > 0]) {
    add_note(
      "Left out as ", reason, ": ", counted(length(rows[[reason]]), "row"),
      ", from ", tolower(table$place(min(rows[[reason]]))), "."
    )
  }
  # An item may be named on a row of its own, which is left out.
  if (identical(asked$blank_labels, "above")) {
    table <- with_labels_above(table)
  }
  table$next_header <- rows[["repeated headers"]][1]
  check_nothing_after_total(table, rows)
  without_rows(table, unlist(rows, use.names = FALSE))
}

# A list of rows, named for what they are.
odd_rows <- function(table, asked) {
  labels <- c(table$item_values, table$time_values)
  quantities <- table$columns[table$quantity]
  if (length(labels) == 0) {
    return(list(empty = which(all_blank(quantities, seq_len(table$size)))))
  }
  kinds <- Map(label_kinds, labels, table$names[label_columns(table)])
  # Only rows with an odd label are looked at: there may be millions of others.
  odd <- sort(unique(unlist(Map(function(label, kind) {
    if (any(kind != "plain")) which((kind != "plain")[label$id])
  }, labels, kinds))))
  if (length(odd) == 0) {
    return(list())
  }
  kind <- do.call(cbind, Map(\(label, kind) kind[label$id[odd]], labels, kinds))
  has <- function(what) rowSums(kind == what) > 0
  unlabelled <- rowSums(kind != "blank") == 0
  no_quantity <- all_blank(quantities, odd)
  counting <- isTRUE(asked$count_lines)
  empty <- no_quantity & (unlabelled | (has("blank") & !counting))
  repeated <- rowSums(kind != "header") == 0
  check_same_header(odd[repeated], quantities, table)
  total <- !empty & (has("total") | (has("mentions total") & has("blank")))
  unsure <- has("blank") & !empty & !total & lacks_last_label(table, odd)
  total[unsure] <- are_subtotals(
    table, odd[unsure], odd[total | repeated], all(unlabelled[unsure])
  )
  total <- total & !isFALSE(asked$drop_totals)
  unwanted <- has("blank") & !empty & !total &
    identical(asked$blank_labels, "drop")
  dropped <- odd[empty | repeated | total | unwanted]
  list(
    empty = odd[empty], "repeated headers" = odd[repeated], totals = odd[total],
    unlabelled = odd[unwanted],
    footer = setdiff(footer_rows(dropped, labels, quantities), dropped)
  )
}

# A pivot table leaves its first labels blank in rows of data, and its last in
# rows of totals.
lacks_last_label <- function(table, rows) {
  label <- rev(c(table$item_values, table$time_values))[[1]]
  values <- label$values[label$id[rows]]
  if (length(table$time) != 1 || !is.character(values)) {
    return(is_blank(values))
  }
  times <- !is.na(scan_times(label$values)$period)
  is_blank(values) | mostly(times) & !times[label$id[rows]]
}

# A second header with other periods starts another table.
check_same_header <- function(rows, quantities, table) {
  cells <- vapply(quantities, \(x) as_text(x[rows]), character(length(rows)))
  names <- rep(table$names[table$quantity], each = length(rows))
  differ <- which(cells != names & grepl("[0-9]", cells))
  if (length(differ) > 0) {
    row <- rows[(differ[1] - 1) %% length(rows) + 1]
    ask_first_table(
      "{table$place(row)} is another header, with {.val {cells[differ[1]]}}.",
      row
    )
  }
}

label_kinds <- function(label, name) {
  values <- label$values
  kind <- rep("plain", length(values))
  if (is.character(values)) {
    # As one pattern, these two take five times as long.
    maybe <- which(
      grepl("tota|sum|gesamt", values, TRUE, perl = TRUE) |
        !grepl("[0-9]", values, perl = TRUE)
    )
    mentions <- names_include(name_words(values[maybe]), "total")
    kind[maybe[mentions]] <- "mentions total"
    kind[maybe[is_total_label(values[maybe])]] <- "total"
    rules <- maybe[grepl("^[-=_*`]{3,}$", values[maybe], perl = TRUE)]
    kind[c(which(values == name), rules)] <- "header"
  }
  replace(kind, is_blank(values), "blank")
}

all_blank <- function(columns, rows) {
  Reduce(
    function(blank, x) blank & is_blank(x[rows]), columns,
    rep(TRUE, length(rows))
  )
}

# Notes at the end of a table: rows with no quantity, after an empty row or a
# total.
footer_rows <- function(dropped, labels, quantities) {
  n <- length(labels[[1]]$id)
  last <- seq_len(min(n, 20)) + max(0, n - 20)
  if (length(quantities) == 0 || !any(dropped %in% last)) {
    return(integer())
  }
  data <- last[!all_blank(quantities, last) & !last %in% dropped]
  after <- dropped[dropped > max(data, last[1])]
  last[last > min(after, n)]
}
