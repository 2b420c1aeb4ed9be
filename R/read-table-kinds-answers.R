# The question on kinds of row, and its likeliest answers.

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
    # A movement type says more than the debit or credit beside it.
    sizes <- lengths(lapply(columns, `[[`, "values")) * (kinds == "movement")
    chosen <- chosen & (sizes == 0 | seq_along(sizes) == which.max(sizes))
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

# Returns that have the sign of sales are named in `returns`.
demand_answer <- function(columns, sums, asked) {
  kept <- rep(TRUE, length(sums))
  conditions <- list()
  returns <- NULL
  for (column in columns) {
    totals <- c(rowsum(sums * kept, column$id))
    demand <- likely_demand(column, totals, sums * kept != 0)
    back <- label_meaning(column$values) == "return" & column$kind != "status"
    unsigned <- back & totals * sum(totals[demand]) > 0
    if (any(unsigned)) returns <- is_among(column$name, column$values[unsigned])
    kept <- kept & (demand | back)[column$id]
    conditions <- c(conditions, if (column$kind == "status") {
      if (!all(demand)) is_among(column$name, column$values[!demand], TRUE)
    } else {
      is_among(column$name, column$values[demand | back])
    })
  }
  list("These are demand" = Filter(length, list(
    filter = Reduce(\(a, b) call("&", a, b), conditions) %||% TRUE,
    returns = if (is.null(asked$returns)) returns,
    sales_sign = if (sum(sums[kept]) < 0 && is.null(asked$sales_sign)) "-"
  )))
}

# Any status but those that rule it out. Of other kinds, those that are called
# demand; or else, of those not called anything, the ones that take stock away,
# or the commonest.
likely_demand <- function(column, totals, counts) {
  meaning <- label_meaning(column$values)
  ruled_out <- meaning %in% c("void", "other")
  if (column$kind == "status") {
    return(!ruled_out | all(ruled_out))
  }
  rows <- tabulate(column$id[counts], length(meaning))
  open <- meaning == "unknown"
  Find(any, list(
    meaning == "demand" & totals < 0, meaning == "demand", open & totals < 0,
    open & any(ruled_out), seq_along(rows) == which.max(rows * (1 + open))
  ))
}

is_among <- function(name, labels, not = FALSE) {
  numbers <- all(grepl("^[1-9][0-9]{0,8}$", labels))
  values <- if (numbers) sort(as.double(labels)) else labels
  one <- length(values) == 1 && !not
  among <- call(if (one) "==" else "%in%", as.name(name), values)
  if (not) call("!", among) else among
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
