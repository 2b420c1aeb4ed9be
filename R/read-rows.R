# The rows below a table's header. Reading them gives the table its `columns`,
# their `size`, `place(row)`, which says "Line 7", and the distinct
# `item_values` and `time_values` of the columns that label a row.

with_columns <- function(table, asked, skipped = integer(), typed = integer()) {
  source <- table$source
  table$columns <- source$read(table$header, skipped, typed)
  table$size <- max(lengths(table$columns))
  unit <- if (source$kind == "text") "Line" else "Row"
  table$place <- source[["place"]] %||%
    row_place(unit, source$line(table$header))
  table$part <- source[["part"]]
  table$cut <- table$size >= (asked$n_max %||% Inf)
  if (!is.null(source[["header"]])) {
    return(with_labels(table))
  }
  surplus <- if (table$cut) which(seq_len(table$size) > asked$n_max)
  table <- without_rows(with_labels(table), surplus)
  # A separator inside an unquoted value, as in 1,200, shifts the later cells.
  named <- seq_len(max(which(nzchar(table$names))))
  for (x in if (source$kind == "text") table$columns[-named]) {
    row <- which(!is_blank(x))[1]
    if (!is.na(row)) {
      abort_lumpy(c(
        "{table$place(row)} has more fields than the header.",
        x = "{.val {x[row]}} stands under no name.",
        i = "Put quotes around a value with a separator in it, or name the
             column."
      ), "data")
    }
  }
  table
}

# row_place() and kept_place() are separate functions so that the closures that
# they return do not keep the table's columns in memory.
row_place <- function(unit, before) {
  force(c(unit, before))
  function(row) paste(unit, with_commas(before + row))
}

kept_place <- function(place, kept) {
  force(list(place, kept))
  function(row) place(kept[row])
}

# Sets `item_values` and `time_values`. A ditto mark counts as a blank label,
# and so does a time such as "NA".
with_labels <- function(table) {
  label <- function(x, none) {
    if (!is.null(typed_times(x[0])) && length(none) > 0) {
      return(distinct_values(x))
    }
    found <- distinct_text(x)
    ditto <- c('"', "''", "\u3003", "\u201d", "ditto", "-\"-")
    blank <- found$values %in% c(ditto, none, toupper(none))
    if (!any(blank)) {
      return(found)
    }
    distinct_values(replace(found$values, blank, "")[found$id])
  }
  table$item_values <- lapply(table$columns[table[["item"]]], label, NULL)
  table$time_values <- lapply(
    table$columns[table[["time"]]], label, c(blank_marks[-1], missing_marks)
  )
  table
}

# For each key, its codes in these rows.
row_codes <- function(table, rows = seq_len(table$size)) {
  lapply(table$item_values, function(x) x$values[x$id[rows]])
}

# Drops rows from the table. If `as` gives a reason, such as "as totals", a note
# reports it.
without_rows <- function(table, dropped, as = NULL) {
  if (length(dropped) == 0) {
    return(table)
  }
  if (!is.null(as)) note_rows(table, dropped, as)
  kept <- seq_len(table$size)[-dropped]
  table$columns <- lapply(table$columns, `[`, kept)
  table$size <- length(kept)
  table$part <- table[["part"]][kept]
  table$place <- kept_place(table$place, kept)
  with_labels(table)
}

note_rows <- function(table, rows, as) {
  add_note(
    "Left out ", as, ": ", counted(length(rows), "row"), ", from ",
    uncapitalised(table$place(min(rows))), "."
  )
}

# Gives each blank label the one above it.
with_labels_above <- function(table) {
  at <- c(table$item, table$time)
  table$columns[at] <- Map(function(x, label) {
    blank <- is_blank(label$values)[label$id]
    x[pmax(1L, cummax(seq_along(blank) * !blank))]
  }, table$columns[at], c(table$item_values, table$time_values))
  with_labels(table)
}

# Classifies each distinct label of a column as "plain", "blank", "total",
# "mentions total" or "header". The last is a repeat of the column's `name`, or
# a ruled line such as "-----".
label_kinds <- function(label, name) {
  values <- label$values
  kind <- rep("plain", length(values))
  if (is.character(values)) {
    # As one pattern, these two take five times as long.
    maybe <- which(
      grepl("tota|sum|gesamt", values, TRUE, perl = TRUE) |
        !grepl("[0-9]", values, perl = TRUE)
    )
    mentions <- has_words(values[maybe], any_word(total_words))
    kind[maybe[mentions]] <- "mentions total"
    kind[maybe[is_total_label(values[maybe])]] <- "total"
    rules <- maybe[grepl("^[-=_*`]{3,}$", values[maybe], perl = TRUE)]
    kind[c(which(values == name), rules)] <- "header"
  }
  replace(kind, is_blank(values), "blank")
}

# The rows that are not data, in a list named for what they are.
odd_rows <- function(table, asked) {
  labels <- c(table$item_values, table$time_values)
  kinds <- Map(label_kinds, labels, table$names[c(table$item, table$time)])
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
  repeated <- rowSums(kind != "header") == 0
  # Notes and units under the header have no label and no number.
  empty <- unlabelled & lack_values(table, odd, "[0-9#]") |
    has("blank") & lack_values(table, odd, ".") & length(table$quantity) > 0
  total <- !empty & (has("total") | has("mentions total") & has("blank"))
  unsure <- has("blank") & !empty & !total & lacks_last_label(table, odd)
  total[unsure] <- are_subtotals(
    table, odd[unsure], odd[total | repeated], all(unlabelled[unsure])
  )
  total <- total & !isFALSE(asked$drop_totals)
  unwanted <- has("blank") & identical(asked$blank_labels, "drop")
  list(
    empty = odd[empty], "repeated headers" = odd[repeated], totals = odd[total],
    unlabelled = odd[unwanted & !empty & !total]
  )
}

# Whether no quantity in each of these rows has the pattern.
lack_values <- function(table, rows, pattern) {
  lacks <- \(x) !grepl(pattern, as_text(x[rows]), perl = TRUE)
  Reduce(`&`, lapply(table$columns[table$quantity], lacks), rows > 0)
}

# Whether each of these rows lacks its last label. That marks a total in a pivot
# table, whose rows of data leave only their first labels blank.
lacks_last_label <- function(table, rows) {
  label <- rev(c(table$item_values, table$time_values))[[1]]
  lacks <- is_blank(label$values)
  if (length(table$time) == 1 && is.character(label$values)) {
    times <- !is.na(scan_times(label$values)$period)
    lacks <- lacks | mostly(times) & !times
  }
  lacks[label$id[rows]]
}

# A history's table with only its rows of data that the filter keeps.
data_rows <- function(table, asked) {
  table <- unfold_outline(table)
  odd <- odd_rows(table, asked)
  # Notes at the end have no quantity, and follow an empty row or a total.
  last <- utils::tail(seq_len(table$size), 20)
  data <- setdiff(last[!lack_values(table, last, ".")], unlist(odd))
  gap <- Filter(\(row) row > max(data, last[1]), unlist(odd))
  odd$footer <- if (length(table$quantity) > 0) {
    setdiff(last[last > min(gap, Inf)], unlist(odd))
  }
  for (what in names(Filter(length, odd))) {
    note_rows(table, odd[[what]], paste("as", what))
  }
  check_one_table(table, odd)
  # An item may be named on a row of its own, which is left out.
  if (identical(asked$blank_labels, "above")) table <- with_labels_above(table)
  table$next_header <- odd[["repeated headers"]][1]
  apply_filter(without_rows(table, unlist(odd, use.names = FALSE)), asked)
}

unfold_outline <- function(table) {
  one_column <- length(table$item) == 0 && length(table$labels) == 0 &&
    length(table$time) == 1 && is.character(table$time_values[[1]]$values)
  outline <- if (one_column) outline_rows(table)
  if (isTRUE(outline$of_years)) {
    table$columns[[table$time]] <-
      paste(outline$heading, table$columns[[table$time]])
  } else if (!is.null(outline)) {
    table$item <- length(table$columns) + 1
    table$columns[[table$item]] <- outline$heading
    table$names[table$item] <- ""
  }
  without_rows(table, outline$rows, "as headings and totals")
}

# Asks the user if a second table seems to follow the first: a repeated header
# with other periods, or rows below the total of all the items, such as a
# budget.
check_one_table <- function(table, odd) {
  for (row in utils::head(odd[["repeated headers"]], 100)) {
    cells <- vapply(table$columns[table$quantity], \(x) as_text(x[row]), "")
    other <- cells[cells != table$names[table$quantity] & grepl("\\d", cells)]
    if (length(other) > 0) {
      ask_first_table(
        "{table$place(row)} is another header, with {.val {other[1]}}.", row
      )
    }
  }
  last <- max(0, odd$totals)
  wide <- last > 0 && length(table$labels) > 0
  after <- if (wide) setdiff(last:table$size, unlist(odd))
  sums <- if (length(after) %in% 1:10) row_sums(table)
  items <- sums[setdiff(seq_len(last), unlist(odd))]
  if (length(items) > 1 && !is.na(match_near(sum(items), sums[last]))) {
    ask_first_table(
      "{table$place(after[1])} stands below the total of all the items.",
      last + 1, list("They are all items" = list(drop_totals = FALSE))
    )
  }
}

# `row` is the second table's first.
ask_first_table <- function(problem, row, others = NULL,
                            .envir = parent.frame()) {
  first <- if (row > 1) list("Read the first table" = list(n_max = row - 1))
  ask_user(
    c(problem, i = "Read a next table with {.arg skip}, for {.fn update}."),
    c(first, others), "data", .envir
  )
}

apply_filter <- function(table, asked) {
  if (table$size == 0) {
    abort_lumpy("The table has no rows of data.", "data", empty = TRUE)
  }
  kept <- rows_where(table, "filter", asked) %||% TRUE
  if (!any(kept)) {
    abort_lumpy("{.arg filter} keeps none of the rows.", "data", empty = TRUE)
  }
  # If items are named only on their first row, and the filter drops that row,
  # copy the names down first.
  unnamed <- function(x) !all(kept) && all(is_blank(x$values)[x$id[kept]])
  lost <- vapply(utils::head(table$item_values, 1), unnamed, logical(1))
  if (is.null(asked$blank_labels) && any(lost)) {
    table <- with_labels_above(table)
  }
  dropped <- which(!kept)
  chooses <- is.language(asked$filter$expr) && !"filter" %in% asked$inherited
  if (chooses && all(kept)) add_note("The filter leaves out no row.")
  at <- filter_columns(asked$filter, table)
  labels <- lapply(table$columns[at], \(x) as_text(unique(x[dropped])))
  table$left_out <- unlist(labels[lengths(labels) <= 50], use.names = FALSE)
  table$filtered <- filtered_values(table, asked$filter)
  table <- without_rows(table, dropped, "by the filter")
  warn_overlap(table)
  table
}

# The values of each column that a filter sorts by, if it has few. A column that
# is only compared by size, such as a date or an amount, is left out.
filtered_values <- function(table, filter) {
  sorting <- function(e) {
    if (!is.call(e)) {
      list(e)
    } else if (!rlang::is_call(e, c("<", "<=", ">", ">=", "duplicated"))) {
      unlist(lapply(as.list(e)[-1], sorting))
    }
  }
  at <- which(table$names %in% as.character(sorting(filter$expr)))
  at <- setdiff(at, unlist(table[c("item", "time", "quantity", "due")]))
  values <- stats::setNames(lapply(table$columns[at], unique), table$names[at])
  lapply(values[lengths(values) <= 50], \(x) sort(unique(as_text(x))))
}

# Warns if two parts have the same item at the same time, or without times, the
# very same row.
warn_overlap <- function(table) {
  part <- table[["part"]]
  if (is.null(part)) {
    return(invisible())
  }
  rows <- seq_len(table$size)
  labels <- c(table$item_values, table$time_values)
  if (identical(table[["layout"]], "periods_in_columns")) {
    has <- sapply(table$source$lacking, \(at) !table$quantity %in% at)
    has <- matrix(has, length(table$quantity))
    rows <- which((has[which.max(rowSums(has)), ])[part])
  } else if (length(table$time) == 0) {
    labels <- lapply(Filter(length, table$columns), distinct_values)
  }
  id <- combinations(c(list(list(id = rep(1L, table$size))), labels))$id[rows]
  first <- rows[match(id, id)]
  again <- which(part[first] != part[rows])
  if (length(again) > 0) {
    warn_lumpy(c(
      "The tables overlap in {counted(length(again), 'row')}, and those
       are added together.",
      x = "{table$place(rows[again[1]])} may repeat
           {uncapitalised(table$place(first[again[1]]))}.",
      i = "If they are the same lines, keep one of each by the columns that
           identify a line, as in
           {.code filter = !duplicated(paste(Order, Line))}."
    ), "overlap")
  }
}
