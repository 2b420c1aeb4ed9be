# A column of item data as numbers, whatever type it came in.

join_hint <- "{.fn add_item_data} joins a column to the items by their names."

named_column <- function(name, arg, x) {
  if (!name %in% names(x$extra)) {
    abort_lumpy(c(
      "{.arg {arg}} must be numbers, or the name of a per-item column.",
      x = "The catalogue has no column {.val {name}}.",
      i = if (!is.null(x$extra)) "It has {.val {names(x$extra)}}.",
      i = join_hint
    ))
  }
  x$extra[[name]]
}

column_numbers <- function(name, arg, x, read_unit = no_unit) {
  column <- named_column(name, arg, x)
  cells <- cell_numbers(column, read_unit, x$reading$decimal)
  if (all(is.na(cells$number))) {
    abort_unusable(name, arg, x)
  }
  if (!is.null(cells$guessed)) {
    warn_lumpy(c(
      "{.val {cells$guessed}} in column {.val {name}} is read as
       {parse_numbers(cells$guessed, '.')}.",
      i = "If the comma is the decimal mark, give the column as numbers.",
      i = join_hint
    ), "decimal")
  }
  cells
}

no_unit <- function(text) {
  rep(NA_character_, length(text))
}

# Each cell's `number`, and the `unit` that read_unit() finds in the text after
# it, as in "14 days". A cell with any other text has no number. `guessed` is a
# number that would differ under the other decimal mark, if nothing tells which.
cell_numbers <- function(column, read_unit = no_unit, decimal = NULL) {
  if (inherits(column, "difftime")) {
    unit <- rep(read_unit(units(column)), length(column))
    number <- replace(as.double(column), is.na(unit), NA)
    return(list(number = number, unit = unit))
  }
  if (!is.character(column) && !is.factor(column)) {
    plain <- is.numeric(column) && NCOL(column) == 1
    number <- if (plain) as.double(column) else rep(NA_real_, NROW(column))
    return(list(number = number, unit = no_unit(number)))
  }
  cells <- distinct_text(as.character(column))
  digits <- sub("(?<=[0-9]) ?[^0-9 .)-][^0-9]*$", "", cells$values, perl = TRUE)
  after <- trimws(substring(cells$values, nchar(digits) + 1))
  unit <- read_unit(after)
  digits[nzchar(after) & is.na(unit)] <- ""
  decimal <- likelier_decimal(digits) %||% decimal
  number <- parse_numbers(digits, decimal %||% ".")
  two_ways <- which(is.null(decimal) & number != parse_numbers(digits, ","))
  list(
    number = number[cells$id], unit = unit[cells$id],
    guessed = if (length(two_ways) > 0) digits[two_ways[1]]
  )
}

abort_unusable <- function(name, arg, x) {
  cells <- as_text(unlist(utils::head(x$extra[[name]], 1000)))
  cells <- cells[nzchar(cells)]
  abort_lumpy(c(
    "Column {.val {name}} has no value that {.arg {arg}} can take.",
    x = if (length(cells) > 0) "It starts with {.val {cells[1]}}.",
    x = if (length(cells) == 0) "Its cells are empty.",
    i = join_hint
  ), "data")
}

# Whether more than half of what is known is TRUE.
is_most <- function(x) {
  isTRUE(mean(x, na.rm = TRUE) > 0.5)
}
