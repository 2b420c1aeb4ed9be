# The quantities of a table's lines.

# The `quantity` columns end to end, as doubles, and their `decimal` mark. An
# empty cell is NA; one that says that it is missing is NaN.
read_quantities <- function(table, asked) {
  if (isTRUE(asked$count_lines)) {
    return(list(quantity = rep(1, table$size)))
  }
  columns <- table$columns[table$quantity]
  is_text <- !vapply(columns, function(x) {
    is.numeric(x) || (is.logical(x) && all(is.na(x)))
  }, logical(1))
  found <- lapply(columns[is_text], distinct_text, table$source)
  text <- unique(as.character(unlist(lapply(found, `[[`, "values"))))
  decimal <- choose_decimal(text, table, asked)
  value <- parse_numbers(text, decimal)
  value[tolower(text) %in% missing_marks] <- NaN
  unreadable <- is.na(value) & !is_no_value(text)
  if (identical(decimal, ",")) {
    add_note("Numbers have a decimal comma.")
  }
  columns[is_text] <- Map(function(column, name) {
    at <- match(column$values, text)
    bad <- which(unreadable[at])[1]
    if (!is.na(bad)) {
      abort_lumpy(c(
        "Quantities must be numbers.",
        x = "{table$place(match(bad, column$id))} has
             {.val {column$values[bad]}} in column {.val {name}}.",
        i = "Correct that cell, or empty it."
      ), "data")
    }
    value[at][column$id]
  }, found, table$names[table$quantity][is_text])
  columns <- lapply(unname(columns), as.double)
  quantity <- if (length(columns) == 1) columns[[1]] else unlist(columns)
  list(quantity = quantity, decimal = decimal)
}

# Makes sales positive. If nearly all lines are negative, they may be the sales.
orient_sales <- function(quantity, asked) {
  if (identical(asked$sales_sign, "-")) {
    return(-quantity)
  }
  if (is.null(asked$sales_sign) && min(0, quantity, na.rm = TRUE) < 0) {
    negative <- sum(quantity < 0, na.rm = TRUE)
    if (negative >= max(3, 3 * sum(quantity > 0, na.rm = TRUE))) {
      abort_lumpy(c(
        "Most quantities are negative.",
        "*" = "If those are the sales, say {.code sales_sign = \"-\"}.",
        "*" = "If they are returns, say {.code sales_sign = \"+\"}."
      ), "ambiguous")
    }
  }
  quantity
}

# If the texts cannot tell, the table's other numbers or its kind of file may.
# NULL if it makes no difference.
choose_decimal <- function(text, table, asked) {
  decimal <- asked$decimal %||% likelier_decimal(text)
  if (!is.null(decimal)) {
    return(decimal)
  }
  dot <- parse_numbers(text, ".")
  comma <- parse_numbers(text, ",")
  at <- which(dot != comma)[1]
  if (is.na(at)) {
    return(NULL)
  }
  others <- table$rows[, setdiff(seq_along(table$names), label_columns(table))]
  usual <- likelier_decimal(c(others)) %||% table$source$decimal
  if (is.null(usual)) {
    abort_lumpy(c(
      "{.val {text[at]}} can be read in two ways.",
      "*" = "As {dot[at]}, with {.code decimal = \".\"}.",
      "*" = "As {comma[at]}, with {.code decimal = \",\"}."
    ), "ambiguous")
  }
  add_note(
    quoted(text[at]), " is read as ",
    parse_numbers(text[at], usual), "; see `decimal`."
  )
  usual
}
