# A layout is one way of arranging demand in a table. Each has a file, and is a
# list of:
#   name         its value of the argument `layout`;
#   find         function(head, given, asked): the positions of the `item`,
#                `time` and `quantity` columns, or NULL if the table is not laid
#                out so. `given` has the positions that the user named;
#   lines        function(table, asked): the `items` and `times` of the cells of
#                the quantity columns, taken end to end, and `row_items`, each
#                row's item;
#   describing   function(table): the columns that could describe an item;
#   named_roles  the roles whose columns keep their names from one export to
#                the next;
#   wide         TRUE if there is a cell for every item and period.

# In the order in which they are tried.
layouts <- function() {
  all <- list(periods_layout(), long_layout(), items_layout())
  stats::setNames(all, vapply(all, `[[`, character(1), "name"))
}

# A table: a head, with its `layout` and the columns that this found.
find_layout <- function(top, asked) {
  rows <- header_candidates(top, asked)
  failures <- list()
  for (row in rows) {
    table <- try_lumpy(layout_at(top, row, asked))
    if (!is_error(table)) {
      return(table)
    }
    if (isTRUE(table$header_found)) stop(table)
    failures <- c(failures, list(table))
  }
  stop(failures[[likeliest_header(top[rows, , drop = FALSE])]])
}

layout_at <- function(top, row, asked) {
  head <- join_header_rows(top, row, asked) %||% table_head(top, row)
  given <- given_columns(head, asked)
  for (layout in layouts()[asked$layout %||% TRUE]) {
    roles <- layout$find(head, given, asked)
    if (!is.null(roles)) {
      table <- c(replace(head, names(roles), roles), list(layout = layout))
      check_roles(table, guessed = is.null(given$time))
      return(table)
    }
  }
  abort_columns(
    "Cannot find a quantity column.", head$names,
    "Name it with {.arg quantity}. If each line is one unit, count the lines
     with {.code count_lines = TRUE}."
  )
}

given_columns <- function(head, asked) {
  given <- function(arg) {
    if (is.character(asked[[arg]])) {
      locate_columns(asked[[arg]], head$names, arg)
    }
  }
  list(
    item = if (isFALSE(asked$item)) integer() else given("item"),
    time = given("time"), quantity = if (is.null(head$labels)) given("quantity")
  )
}

check_roles <- function(table, guessed) {
  joined <- length(table$time) + length(table$labels) > 1
  fiscal <- names_include(table$words[table$time], "fiscal")
  if (guessed && joined && any(fiscal)) {
    abort_fiscal()
  }
  roles <- role_columns(table)
  if (anyDuplicated(roles)) {
    abort_lumpy(
      "{.val {table$names[roles[duplicated(roles)][1]]}} has two roles."
    )
  }
}
