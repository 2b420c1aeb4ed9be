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

# Each cell's `number`, and the `unit` that read_unit() finds beside it, as in
# "14 days". An empty cell is `blank`, and one that cannot be read is NaN.
column_numbers <- function(name, arg, x, read_unit = no_unit, blank = NA) {
  column <- named_column(name, arg, x)
  if (inherits(column, "difftime")) {
    column <- paste(as_text(as.double(column)), units(column))
  }
  if (is.numeric(column) && NCOL(column) == 1) {
    cells <- list(number = as.double(column), unit = no_unit(column))
  } else {
    cells <- text_numbers(column, name, x$reading$decimal, read_unit)
  }
  cells$number[is.na(cells$number) & !is.nan(cells$number)] <- blank
  if (all(is.na(cells$number))) abort_unusable(name, arg, x)
  cells
}

text_numbers <- function(column, name, decimal, read_unit) {
  cells <- distinct_text(column)
  accepts <- function(units) is_plain_unit(units) | !is.na(read_unit(units))
  read <- read_numbers(cells$values, NULL, decimal %||% ".", accepts)
  if (is.null(decimal) && length(read$guess) > 0) {
    warn_lumpy(c(
      "{.val {read$guess}} in column {.val {name}} is read as
       {loose_numbers(read$guess)}.",
      i = "If the comma is the decimal mark, give the column as numbers.",
      i = join_hint
    ), "decimal")
  }
  list(number = read$number[cells$id], unit = read_unit(read$unit)[cells$id])
}

no_unit <- function(text) {
  rep(NA_character_, length(text))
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
