# Rows that are not data: empty rows, repeated headers, ruled lines, totals and
# footers.

rows_to_drop <- function(table, asked) {
  labels <- c(table$item_values, table$time_values)
  quantities <- table$columns[table$quantity]
  if (length(labels) == 0) {
    return(which(all_blank(quantities, seq_along(quantities[[1]]))))
  }
  names <- table$names[label_columns(table)]
  kinds <- Map(label_kinds, labels, names)
  # Only rows with an odd label are looked at: there may be millions of others.
  odd <- sort(unique(unlist(Map(function(label, kind) {
    if (any(kind != "plain")) which((kind != "plain")[label$id])
  }, labels, kinds))))
  if (length(odd) == 0) {
    return(integer())
  }
  kind <- do.call(cbind, Map(\(label, kind) kind[label$id[odd]], labels, kinds))
  has <- function(what) rowSums(kind == what) > 0
  unlabelled <- rowSums(kind != "blank") == 0
  no_quantity <- all_blank(quantities, odd)
  counting <- isTRUE(asked$count_lines)
  empty <- no_quantity & (unlabelled | (has("blank") & !counting))
  repeated <- rowSums(kind != "header") == 0
  check_same_header(odd[repeated], quantities, table)
  unwanted <- has("blank") & !empty & identical(asked$blank_labels, "drop")
  total <- has("total") | (has("mentions total") & has("blank"))
  bare <- unlabelled & !empty
  total[bare] <- is_sum_row(odd[bare], odd, quantities)
  total <- total & !isFALSE(asked$drop_totals)
  if (any(total)) {
    add_note(counted(sum(total), "row"), " of totals left out.")
  }
  if (any(unwanted & !total)) {
    add_note(
      counted(sum(unwanted & !total), "unlabelled row"), " left out."
    )
  }
  dropped <- odd[empty | repeated | total | unwanted]
  footer <- setdiff(footer_rows(dropped, labels, quantities), dropped)
  if (length(footer) > 0) {
    add_note(table$place(footer[1]), " on is taken for a footer.")
  }
  c(dropped, footer)
}

# A second header with other periods starts another table.
check_same_header <- function(rows, quantities, table) {
  cells <- vapply(quantities, \(x) as_text(x[rows]), character(length(rows)))
  names <- rep(table$names[table$quantity], each = length(rows))
  differ <- which(cells != names & grepl("[0-9]", cells))
  if (length(differ) > 0) {
    abort_lumpy(c(
      "{table$place(rows[(differ[1] - 1) %% length(rows) + 1])} is another
       header, with {.val {cells[differ[1]]}}.",
      i = "Keep one table to a file or sheet."
    ), "data")
  }
}

blank_label_hint <- paste(
  "Say {.code blank_labels = \"above\"} to repeat the label above it, as a",
  "pivot table means, or {.code \"drop\"} to leave such rows out."
)

# Gives each blank label the one above it.
fill_down <- function(label) {
  blank <- is_blank(label$values)[label$id]
  id <- label$id[pmax(1L, cummax(seq_along(blank) * !blank))]
  found <- distinct_values(id)
  list(values = label$values[found$values], id = found$id)
}

label_kinds <- function(label, name) {
  values <- label$values
  kind <- rep("plain", length(values))
  if (is.character(values)) {
    maybe <- grep("tota|sum|gesamt|^[^0-9]*$", values, TRUE, perl = TRUE)
    mentions <- names_include(name_words(values[maybe]), "total")
    kind[maybe[mentions]] <- "mentions total"
    kind[maybe[is_total_label(values[maybe])]] <- "total"
    rule <- grepl("^[-=_*`]{3,}$", values, perl = TRUE)
    kind[values == name | rule] <- "header"
  }
  replace(kind, is_blank(values), "blank")
}

all_blank <- function(columns, rows) {
  Reduce(
    function(blank, x) blank & is_blank(x[rows]), columns,
    rep(TRUE, length(rows))
  )
}

# One row with no label is a total if it is the sum of the ordinary rows above.
is_sum_row <- function(row, odd, quantities) {
  if (length(row) != 1 || length(quantities) == 0) {
    return(rep(FALSE, length(row)))
  }
  rows <- c(row, setdiff(seq_len(row), odd))
  text <- lapply(quantities, function(x) distinct_text(x[rows]))
  decimal <- likelier_decimal(unlist(lapply(text, `[[`, "values"))) %||% "."
  all(vapply(text, function(cells) {
    values <- parse_numbers(cells$values, decimal)[cells$id]
    values[is.na(values)] <- 0
    abs(sum(values[-1]) - values[1]) <= 1e-6 * abs(values[1])
  }, logical(1)))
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
