# A reading is what was decided about a table, whether asked for or found out.
# It is a plain list of arguments of read_demand(), with which the same kind of
# table is read again with nothing left to guess. A catalogue keeps its own.

# Arguments that say how to read a table of this kind, not which part of it.
lasting_arguments <- c(
  "blanks", "before_first", "count_lines", "drop_totals", "blank_labels",
  "filter", "returns", "sales_sign", "skip", "na", "fiscal_start", "unit_sizes",
  "sheet", "sep", "encoding", "quote", "header", "date_order", "decimal",
  "layout"
)

new_reading <- function(table, lines, asked) {
  roles <- table$layout$named_roles
  columns <- lapply(table[roles], column_argument, table$names)
  # The user's choice of items, or of none, where no column names them.
  if (length(columns$item) == 0 || isTRUE(table$outline)) {
    columns$item <- asked$item
  }
  if (is.integer(table$labels) && is.character(asked$time)) {
    columns$time <- asked$time
  }
  found <- list(
    layout = table$layout$name, date_order = lines$times$date_order,
    decimal = lines$decimal, blanks = lines$blanks, keep_key = asked$keep_key
  )
  Filter(length, with_reading(c(columns, asked[lasting_arguments]), found))
}

# What was asked, with a reading's decisions where it is silent.
with_reading <- function(asked, reading) {
  open <- setdiff(names(reading), names(Filter(Negate(is.null), asked)))
  replace(asked, open, reading[open])
}

# What lays another table's dates on the same periods.
calendar_reading <- function(calendar) {
  if (is_dated(calendar)) {
    list(period = calendar$period, week_start = calendar$start)
  }
}

# The value of read(asked), with all of an earlier `reading` if the table is of
# that kind. Another kind of table takes only the columns that it has too.
# `inherited` then names the arguments that the user did not give.
read_like <- function(read, asked, reading) {
  general <- c("period", "week_start", "before_first")
  roles <- list(c("item", "time"), c("item", "quantity"), "item", NULL)
  parts <- c(list(names(reading)), lapply(roles, c, general))
  for (part in unique(lapply(parts, \(x) reading[names(reading) %in% x]))) {
    part$inherited <- intersect(names(part), names(Filter(is.null, asked)))
    outcome <- try_lumpy(read(with_reading(asked, part)))
    if (!is_error(outcome)) {
      return(outcome)
    }
    if (isTRUE(outcome$in_table)) break
  }
  stop(outcome)
}
