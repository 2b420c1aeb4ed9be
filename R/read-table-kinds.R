# A ledger sorts its rows into kinds that must not be added together, such as
# receipts and issues, or boxes and pieces. Only the user can say which are
# demand.

# Columns that may do so, by their names or by what their first rows say.
kind_columns <- function(table) {
  Filter(function(j) {
    labels <- unique(filled_cells(table, j))
    short <- length(labels) <= 12 && all(nchar(labels) < 25)
    !is.na(kind_of_name(table$words[j])) || table$words[j] == "state" ||
      short && is_telling(label_meaning(labels))
  }, spare_columns(table))
}

is_telling <- function(meaning) {
  "void" %in% meaning || "demand" %in% meaning &&
    any(meaning %in% c("other", "return"))
}

# The quantities in one unit, once no kinds are left that should stay apart.
settle_kinds <- function(quantity, table, asked) {
  if (length(table$kinds) == 0) {
    return(quantity)
  }
  sums <- rowSums(matrix(quantity, table$size), na.rm = TRUE)
  columns <- lapply(table$kinds, kind_column, table)
  units <- vapply(columns, function(x) x$kind == "unit", logical(1))
  if (!is.null(asked$unit_sizes) && any(units)) {
    unit <- columns[[which.max(units)]]
    sizes <- unname(asked$unit_sizes[unit$values])
    quantity <- quantity * replace(sizes, is.na(sizes), 1)[unit$id]
    columns <- columns[!units]
  }
  settled <- table$names[filter_columns(asked$filter, table$names)]
  mixed <- Filter(
    function(x) !x$name %in% settled && is_mixed(x, sums, table), columns
  )
  if (length(mixed) == 0 || isTRUE(asked$filter$expr)) {
    return(quantity)
  }
  if (is.null(asked$filter)) {
    ask_kinds(mixed, sums, table, asked)
  }
  for (column in Filter(\(x) !x$kind %in% c("source", "destination"), mixed)) {
    if (column$kind == "unit") ask_kinds(list(column), sums, table, asked)
    warn_lumpy(c(
      "Rows of different {.val {column$name}} are added together.",
      kind_lines(column, sums),
      i = "Use that column in {.arg filter}, to say which of them are demand."
    ), "kinds")
  }
  quantity
}

kind_column <- function(j, table) {
  column <- distinct_text(table$columns[[j]], table$source)
  kind <- kind_of_name(table$words[j])
  c(column, list(
    name = table$names[j], kind = if (is.na(kind)) "unnamed" else kind
  ))
}

is_mixed <- function(column, sums, table) {
  said <- nzchar(column$values)
  if (sum(said) < 2 && column$kind == "unit" || !length(said) %in% 2:200) {
    return(FALSE)
  }
  meaning <- label_meaning(column$values)
  totals <- c(rowsum(sums, column$id))
  ordinary <- meaning == "demand" & totals >= 0 | meaning == "return" &
    totals < 0
  within_item <- function() length(mixed_items(column, table)) > 0
  switch(column$kind,
    unit = within_item(),
    movement = ,
    destination = !all(ordinary),
    source = !all(ordinary) && "destination" %in% kind_of_name(table$words),
    unnamed = "void" %in% meaning ||
      is_telling(meaning) && !all(ordinary) && within_item(),
    "void" %in% meaning || !all(ordinary) && within_item()
  )
}

# The items that have rows of more than one kind.
mixed_items <- function(column, table) {
  same <- tolower(column$values)
  if (column$kind == "unit") {
    same[is_piece(name_words(same))] <- "piece"
  }
  id <- match(same, same)[column$id]
  rows <- which(column$kind != "unit" | nzchar(same)[id])
  item <- table$items$id[rows]
  first <- combinations(list(list(id = item), list(id = id[rows])))$first
  unique(item[first][duplicated(item[first])])
}

# A line for each of the commonest kinds, with its rows and its total.
kind_lines <- function(column, sums) {
  rows <- tabulate(column$id, length(column$values))
  totals <- c(rowsum(sums, column$id))
  shown <- utils::head(order(-rows), 20)
  bullets(c(
    sprintf(
      "%s: %s, total %s", vapply(column$values[shown], quoted, ""),
      vapply(rows[shown], counted, "", "row"),
      vapply(signif(totals[shown], 7), with_commas, "")
    ),
    if (length(rows) > 20) paste("and", length(rows) - 20, "more")
  ), " ")
}

ask_kinds <- function(columns, sums, table, asked) {
  lines <- lapply(columns, function(column) {
    c(
      bullets(paste0(quoted(column$name), " has:"), "i"),
      kind_lines(column, sums)
    )
  })
  kinds <- vapply(columns, `[[`, "", "kind")
  answers <- if (all(kinds == "unit")) {
    unit_answers(columns[[1]], table)
  } else {
    chosen <- kinds != "unit" & !(kinds == "source" & "destination" %in% kinds)
    demand_answer(columns[chosen], sums, asked)
  }
  everything <- if (is.null(asked$filter)) {
    list("Add them all together" = list(filter = TRUE))
  }
  ask_user(
    c("The rows are of kinds that may not all be demand.", unlist(lines)),
    c(answers, everything)
  )
}

demand_answer <- function(columns, sums, asked) {
  kept <- rep(TRUE, length(sums))
  conditions <- list()
  for (column in columns) {
    demand <- likely_demand(column, sums * kept)
    kept <- kept & demand[column$id]
    conditions <- c(conditions, is_among(column$name, column$values[demand]))
  }
  answer <- list(filter = Reduce(\(a, b) call("&", a, b), conditions))
  if (sum(sums[kept]) < 0 && is.null(asked$sales_sign)) {
    answer$sales_sign <- "-"
  }
  list("These are demand" = answer)
}

# Kinds that are called demand; or else, of those not called anything, the ones
# that take stock away, or the commonest. Returns count where their sign nets
# them.
likely_demand <- function(column, sums) {
  meaning <- label_meaning(column$values)
  totals <- c(rowsum(sums, column$id))
  rows <- tabulate(column$id[sums != 0], length(meaning))
  open <- meaning == "unknown"
  demand <- Find(any, list(
    meaning == "demand" & totals < 0, meaning == "demand", open & totals < 0,
    open & any(meaning %in% c("void", "other")),
    seq_along(rows) == which.max(rows * (1 + open))
  ))
  demand | meaning == "return" & totals * sum(totals[demand]) < 0
}

is_among <- function(name, labels) {
  numbers <- all(grepl("^[1-9][0-9]{0,8}$", labels))
  values <- if (numbers) sort(as.double(labels)) else labels
  call(if (length(values) == 1) "==" else "%in%", as.name(name), values)
}

# A unit's name may give its size, as "Box of 10" does.
unit_answers <- function(column, table) {
  items <- mixed_items(column, table)
  rows <- tabulate(column$id[table$items$id %in% items], length(column$values))
  words <- name_words(column$values)
  base <- is_piece(words) & rows > 0
  odd <- rows > 0 & nzchar(words) &
    if (any(base)) !base else seq_along(rows) != which.max(rows)
  sizes <- suppressWarnings(as.double(sub("^\\D*(\\d+)\\D*$", "\\1", words)))
  sizes[grepl("^dozens?$", words)] <- 12
  sizes <- stats::setNames(sizes, column$values)[odd]
  unwanted <- is_among(column$name, column$values[odd])
  if (length(table$item) == 1 && length(items) <= 20) {
    whose <- is_among(table$names[table$item], table$items$names[items])
    unwanted <- call("&", whose, unwanted)
  }
  answers <- list(
    list(unit_sizes = replace(sizes, is.na(sizes), 10)),
    list(filter = call("!", call("(", unwanted)))
  )
  names(answers) <- c(
    paste0("Convert them", if (anyNA(sizes)) " (put in the true sizes)"),
    "Leave out the odd units"
  )
  if (anyNA(sizes)) rev(answers) else answers
}
