# A ledger sorts its rows into kinds that must not be added together, such as
# receipts and issues, or boxes and pieces. Only the user can say which are
# demand.

# The columns that may sort rows into such kinds, judging by their names or
# their first rows.
kind_columns <- function(table) {
  Filter(function(j) {
    labels <- unique(filled_cells(table, j))
    # Not a description, nor a document's number such as WH/OUT/00017.
    short <- length(labels) <= 12 && !any(grepl(".{25}|\\D\\d{4}", labels))
    table$hint[j] %in% kind_hints || tolower(table$names[j]) == "state" ||
      short && has_non_demand(kind_meaning(labels, table$names[j]))
  }, spare_columns(table))
}

# The meaning of each label: see label_meanings. Under a header such as
# "Cancelled", a yes means that the row is void.
kind_meaning <- function(labels, name) {
  void <- label_meaning(name) == "void" & read_flags(labels) %in% 1
  replace(label_meaning(labels), void, "void")
}

# Whether labels with these meanings show that only some rows are demand.
has_non_demand <- function(meaning) {
  "void" %in% meaning ||
    "demand" %in% meaning && any(meaning %in% c("other", "return"))
}

# A column's distinct labels, with their `meaning`, and its `name` and `hint`.
kind_column <- function(j, table) {
  column <- distinct_text(table$columns[[j]])
  few <- length(column$values) <= 200
  column$meaning <- if (few) kind_meaning(column$values, table$names[j])
  c(column, name = table$names[j], hint = table$hint[j])
}

# Asks the user about rows of different kinds that would be added together, and
# returns the quantities converted by `unit_sizes`. Columns that the filter uses
# are not asked about. Once there is a filter, other mixed columns get only a
# warning, except for units of measure.
settle_kinds <- function(quantity, table, asked) {
  filtered <- filter_columns(asked$filter, table)
  routes <- c("movement", "source", "destination")
  settled <- c(
    if (any(table$hint[filtered] %in% routes)) routes,
    if (!is.null(asked$unit_sizes) || has_computed_quantity(table)) "unit"
  )
  at <- setdiff(table$kinds[!table$hint[table$kinds] %in% settled], filtered)
  if (isTRUE(asked$filter$expr)) at <- NULL
  sums <- if (length(at) > 0) rowSums(matrix(quantity, table$size), TRUE)
  mixed <- Filter(
    function(column) is_mixed(column, sums, table),
    lapply(at, kind_column, table)
  )
  units <- vapply(mixed, function(x) x$hint == "unit", logical(1))
  if (is.null(asked$filter) && !all(units)) {
    ask_kinds(mixed, sums, demand_answer(mixed[!units], sums, asked), asked)
  }
  if (any(units)) {
    ask_kinds(mixed[units], sums, unit_answers(mixed[units][[1]], table), asked)
  }
  for (column in mixed) {
    warn_lumpy(c(
      "Rows of different {.val {column$name}} are added together.",
      kind_lines(column, sums),
      i = "Use that column in {.arg filter}, to say which of them are demand."
    ), "kinds")
  }
  in_units(quantity, table, asked)
}

is_mixed <- function(column, sums, table) {
  if (length(column$meaning) < 2) {
    return(FALSE)
  }
  meaning <- column$meaning
  totals <- c(rowsum(sums, column$id))
  unusual <- !all((meaning == "demand" | column$values == "") & totals >= 0 |
    meaning == "return" & totals < 0)
  within_item <- function() length(mixed_items(column, table$items$id)) > 0
  switch(column$hint,
    unit = within_item(),
    movement = ,
    destination = unusual,
    source = unusual && "destination" %in% table$hint,
    "void" %in% meaning || unusual && within_item() &&
      (column$hint %in% kind_hints || has_non_demand(meaning))
  )
}

# The items that have rows of more than one kind.
mixed_items <- function(column, item) {
  kind <- if (column$hint == "unit") unit_names else tolower
  kind <- kind(column$values)
  id <- match(kind, kind, incomparables = NA)[column$id]
  item <- item[!is.na(id)]
  first <- combinations(list(list(id = item), list(id = id[!is.na(id)])))$first
  unique(item[first][duplicated(item[first])])
}

# Units of measure with one name for a piece, and NA for a blank.
unit_names <- function(text) {
  replace(ifelse(is_piece(text), "piece", fold_case(text)), text == "", NA)
}

# The position of the column of units of measure. NA if there is none, or if the
# quantities' header says that they are in the base unit.
unit_column_of <- function(table) {
  base <- has_words(table$names[table$quantity], "\\bbase\\b")
  if (mostly(base)) NA else columns_of(table, hints = "unit")[1]
}

# Each row's quantities times the user's `unit_sizes`.
in_units <- function(quantity, table, asked) {
  j <- unit_column_of(table)
  if (is.na(j) || is.null(asked$unit_sizes)) {
    return(quantity)
  }
  units <- distinct_text(table$columns[[j]])
  at <- match(unit_names(units$values), unit_names(names(asked$unit_sizes)))
  add_note(
    "Converted by ", quoted(table$names[j]), ": ",
    counted(sum(!is.na(at)[units$id]), "row"), "."
  )
  quantity * replace(unname(asked$unit_sizes[at]), is.na(at), 1)[units$id]
}

ask_kinds <- function(columns, sums, answers, asked) {
  lines <- lapply(utils::head(columns, 3), function(column) {
    c(
      bullets(paste(quoted(column$name), "has:"), "i"), kind_lines(column, sums)
    )
  })
  ask_user(
    c("The rows are of kinds that may not all be demand.", unlist(lines)),
    c(answers, if (is.null(asked$filter)) {
      list("Add them all together" = list(filter = TRUE))
    })
  )
}

# A line for each of the commonest kinds, with its rows and its total.
kind_lines <- function(column, sums) {
  rows <- tabulate(column$id, length(column$values))
  totals <- signif(c(rowsum(sums, column$id)), 7)
  bullets(c(vapply(utils::head(order(-rows), 12), function(k) {
    sprintf(
      "%s: %s, total %s", quoted(strtrim(column$values[k], 60)),
      counted(rows[k], "row"), with_commas(totals[k])
    )
  }, ""), if (length(rows) > 12) paste("and", length(rows) - 12, "more")), " ")
}

# Suggests the arguments that would keep only demand. Each column adds a
# condition to the filter. A source column is ignored if there is a destination,
# and of several movement columns (such as a type, and debit or credit) only the
# one with the most labels is used. Returns that have the same sign as sales are
# named in `returns`.
demand_answer <- function(columns, sums, asked) {
  hints <- vapply(columns, `[[`, "", "hint")
  sizes <- lengths(lapply(columns, `[[`, "values")) * (hints == "movement")
  informative <- !(hints == "source" & "destination" %in% hints) &
    (sizes == 0 | seq_along(sizes) == which.max(sizes))
  answer <- list()
  for (column in columns[informative]) {
    totals <- c(rowsum(sums, column$id))
    status <- column$hint == "status"
    demand <- likely_demand(column, totals, sums != 0)
    back <- column$meaning == "return" & !status
    unsigned <- column$values[back & totals * sum(totals[demand]) > 0]
    if (length(unsigned) > 0) answer$returns <- is_among(column$name, unsigned)
    sums <- sums * (demand | back)[column$id]
    listed <- column$values[(demand | back) != status]
    condition <- if (length(listed) > 0) is_among(column$name, listed, status)
    answer$filter <- Reduce(
      \(a, b) call("&", a, b), c(answer$filter, condition)
    )
  }
  answer$filter <- answer$filter %||% TRUE
  answer$sales_sign <- if (sum(sums) < 0) "-"
  given <- names(Filter(length, asked[c("returns", "sales_sign")]))
  list("These are demand" = answer[!names(answer) %in% given])
}

# Which labels of a column are probably demand. For a status, that is all but
# those such as "cancelled". For other columns it is the labels that mean
# demand, or failing that the unrecognised labels that take stock away, or that
# remain once others are ruled out, or the commonest label.
likely_demand <- function(column, totals, counts) {
  meaning <- column$meaning
  ruled_out <- meaning %in% c("void", "other")
  if (column$hint == "status") {
    return(!ruled_out | all(ruled_out))
  }
  rows <- tabulate(column$id[counts], length(meaning))
  open <- meaning == "none"
  Find(any, list(
    meaning == "demand" & totals < 0, meaning == "demand", open & totals < 0,
    open & any(ruled_out), seq_along(rows) == which.max(rows * (1 + open))
  ))
}

# The answers to offer when an item has several units of measure. A unit's name
# may give its size, as "Box of 10" does.
unit_answers <- function(column, table) {
  items <- mixed_items(column, table$items$id)
  rows <- tabulate(column$id[table$items$id %in% items], length(column$values))
  usual <- which.max(rows * (1 + table$size * is_piece(column$values)))
  names <- unit_names(column$values)
  odd <- column$values[which(rows > 0 & names != names[usual])]
  sizes <- suppressWarnings(as.double(sub("^\\D*(\\d+)\\D*$", "\\1", odd)))
  sizes[has_words(odd, "^dozens?$")] <- 12
  unwanted <- is_among(column$name, odd)
  if (length(table$item) == 1 && length(items) <= 20) {
    whose <- is_among(table$names[table$item], table$items$names[items])
    unwanted <- call("&", whose, unwanted)
  }
  list(
    "Convert them, with their true sizes" = list(
      unit_sizes = stats::setNames(replace(sizes, is.na(sizes), 10), odd)
    ),
    "Leave out the odd units" = list(filter = call("!", call("(", unwanted)))
  )[if (anyNA(sizes)) 2:1 else 1:2]
}
