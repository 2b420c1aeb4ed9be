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
  unobserved <- tolower(text) %in% missing_marks | text %in% asked$na
  numbers <- without_unit(replace(text, unobserved, ""))
  decimal <- choose_decimal(numbers, table, asked)
  value <- replace(parse_numbers(numbers, decimal), unobserved, NaN)
  unreadable <- is.na(value) & !is_no_value(numbers)
  if (identical(decimal, ",")) {
    add_note("Numbers have a decimal comma.")
  }
  columns[is_text] <- Map(function(column, name) {
    at <- match(column$values, text)
    bad <- which(unreadable[at])[1]
    if (!is.na(bad)) {
      words <- c(asked$na, text[unreadable])
      ask_user(
        c(
          "Quantities must be numbers.",
          x = "{table$place(match(bad, column$id))} has
               {.val {column$values[bad]}} in column {.val {name}}."
        ),
        if (length(words) < 10 && !any(grepl("[0-9]", text[unreadable]))) {
          list("It was not observed" = list(na = words))
        },
        "data"
      )
    }
    value[at][column$id]
  }, found, table$names[table$quantity][is_text])
  columns <- lapply(unname(columns), as.double)
  marks <- suppressWarnings(as.double(asked$na))
  for (mark in marks[!is.na(marks)]) {
    columns <- lapply(columns, function(x) replace(x, which(x == mark), NaN))
  }
  quantity <- if (length(columns) == 1) columns[[1]] else unlist(columns)
  list(quantity = quantity, decimal = decimal)
}

# "5 pcs", where no cell has another unit.
without_unit <- function(text) {
  pattern <- "(?<=[0-9]) ?[A-Za-z]{1,6}[.]?$"
  units <- unique(tolower(trimws(regmatches(
    text, regexpr(pattern, text, perl = TRUE)
  ))))
  counts <- length(units) == 1 && is_piece(name_words(units))
  if (counts) sub(pattern, "", text, perl = TRUE) else text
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
    answers <- list(list(decimal = "."), list(decimal = ","))
    names(answers) <- paste("As", c(dot[at], comma[at]))
    # Whole units are likelier than thousandths.
    ask_user(
      "{.val {text[at]}} can be read in two ways. As {dot[at]}, a dot is the
       decimal mark. As {comma[at]}, a comma is.",
      answers[order(-abs(c(dot[at], comma[at])))]
    )
  }
  add_note(
    quoted(text[at]), " is read as ",
    parse_numbers(text[at], usual), "; see `decimal`.",
    guess = "decimal"
  )
  usual
}
