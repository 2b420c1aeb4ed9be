# A layout is one way of arranging demand in a table. Each has a file, and is a
# list of:
#   name         its value of the argument `layout`;
#   find         function(head, given, asked): the positions of the `item`,
#                `time` and `quantity` columns, or NULL if the table is not laid
#                out so. `given` has the positions that the user named;
#   lines        function(table, asked): the `items` and `times` of the cells of
#                the quantity columns, taken end to end;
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
  head <- find_head(top, asked)
  given <- given_columns(head, asked)
  for (layout in layouts()[asked$layout %||% TRUE]) {
    roles <- layout$find(head, given, asked)
    if (!is.null(roles)) {
      table <- c(replace(head, names(roles), roles), list(layout = layout))
      return(check_roles(table))
    }
  }
  ask_quantity(head, time_columns(head, given, asked))
}

given_columns <- function(head, asked) {
  given <- function(arg) {
    if (!is.null(asked[[arg]])) {
      locate_columns(asked[[arg]], head$names, arg)
    }
  }
  list(
    item = if (isFALSE(asked$item)) integer() else given("item"),
    time = given("time"), quantity = if (is.null(head$labels)) given("quantity")
  )
}

check_roles <- function(table) {
  roles <- role_columns(table)
  if (anyDuplicated(roles)) {
    twice <- roles[duplicated(roles)][1]
    both <- Filter(
      \(role) twice %in% table[[role]], c("item", "time", "quantity")
    )
    abort_two_roles(table$names[twice], both)
  }
  table
}

abort_two_roles <- function(column, roles) {
  abort_lumpy("{.val {column}} cannot be both {.arg {roles}}.")
}
