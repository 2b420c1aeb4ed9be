# Numbers as people write them.

blank_marks <- c("", "-", "\u2013", "\u2014")
missing_marks <- c("na", "n/a", "n.a.", "#n/a", "#nv", "null", "nan", "\\n")

# Each text as a number with that decimal mark, or NA.
parse_numbers <- function(text, decimal) {
  plain <- grepl("^-?[0-9]+$", text, perl = TRUE)
  value <- rep(NA_real_, length(text))
  value[plain] <- as.double(text[plain])
  x <- gsub("\u2212", "-", text[!plain], fixed = TRUE)
  x <- sub("^[(](.*)[)]$|^(.*\\d) ?-$", "-\\1\\2", x, perl = TRUE)
  x <- gsub("[\u00a0\u202f\u2009'\u2019]", " ", x, perl = TRUE)
  if (decimal == ",") {
    x <- chartr(".,", ",.", x)
  }
  whole <- "(\\d+|[1-9]\\d{0,2}(([, ]\\d{3})+|(,\\d\\d)+,\\d{3}))"
  number <- sprintf("^[-+]?(%s([.]\\d*)?|[.]\\d+)([eE][-+]?\\d+)?$", whole)
  valid <- grepl(number, x, perl = TRUE)
  value[!plain][valid] <- as.double(gsub("[, ]", "", x[valid]))
  value
}

is_number <- function(text) {
  !is.na(parse_numbers(text, ".")) | !is.na(parse_numbers(text, ","))
}

is_no_value <- function(text) {
  tolower(text) %in% c(blank_marks, missing_marks)
}

# The mark under which more of the texts are numbers, or NULL.
likelier_decimal <- function(text) {
  dot <- sum(!is.na(parse_numbers(text, ".")))
  comma <- sum(!is.na(parse_numbers(text, ",")))
  if (dot != comma) if (dot > comma) "." else ","
}

# If the texts cannot tell, the table's other numbers or its kind of file may.
choose_decimal <- function(text, options) {
  decimal <- options$decimal %||% likelier_decimal(text)
  if (!is.null(decimal)) {
    return(decimal)
  }
  dot <- parse_numbers(text, ".")
  comma <- parse_numbers(text, ",")
  at <- which(dot != comma)[1]
  if (is.na(at)) {
    return(".")
  }
  if (is.null(options$usual_decimal)) {
    abort_lumpy(c(
      "{.val {text[at]}} can be read in two ways.",
      "*" = "As {dot[at]}, with {.code decimal = \".\"}.",
      "*" = "As {comma[at]}, with {.code decimal = \",\"}."
    ), "ambiguous")
  }
  note(
    options, quoted(text[at]), " is read as ",
    parse_numbers(text[at], options$usual_decimal), "; see `decimal`."
  )
  options$usual_decimal
}

# The columns end to end, as doubles. An empty cell is NA; one that says that
# it is missing is NaN.
read_quantities <- function(columns, names, options) {
  is_text <- !vapply(columns, function(x) {
    is.numeric(x) || (is.logical(x) && all(is.na(x)))
  }, logical(1))
  found <- lapply(columns[is_text], distinct_text, options)
  text <- unique(as.character(unlist(lapply(found, `[[`, "values"))))
  decimal <- choose_decimal(text, options)
  value <- parse_numbers(text, decimal)
  value[tolower(text) %in% missing_marks] <- NaN
  unreadable <- is.na(value) & !is_no_value(text)
  if (decimal == ",") {
    note(options, "Numbers have a decimal comma.")
  }
  columns[is_text] <- Map(function(column, name) {
    at <- match(column$values, text)
    bad <- which(unreadable[at])[1]
    if (!is.na(bad)) {
      abort_lumpy(c(
        "Quantities must be numbers.",
        x = "{where(options, match(bad, column$id))} has
             {.val {column$values[bad]}} in column {.val {name}}.",
        i = "Correct that cell, or empty it."
      ), "data")
    }
    value[at][column$id]
  }, found, names[is_text])
  columns <- lapply(columns, as.double)
  if (length(columns) == 1) columns[[1]] else unlist(columns, use.names = FALSE)
}

# Makes sales positive. If nearly all lines are negative, they may be the sales.
orient <- function(quantity, options) {
  if (identical(options$sales_sign, "-")) {
    return(-quantity)
  }
  if (is.null(options$sales_sign) && min(0, quantity, na.rm = TRUE) < 0) {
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
