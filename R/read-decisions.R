# A reading is what was decided about a table, whether asked for or found out.
# It is a plain list of arguments of read_demand(), with which the same kind of
# table is read again with nothing left to guess.

# Arguments that say how to read a table of this kind, not which part of it.
lasting_arguments <- c(
  "before_first", "count_lines", "drop_totals", "blank_labels", "sales_sign"
)

new_reading <- function(table, lines, calendar, asked) {
  roles <- lapply(table[table$layout$named_roles], function(j) table$names[j])
  Filter(length, c(
    list(layout = table$layout$name), roles, calendar_reading(calendar),
    list(
      date_order = lines$times$date_order, decimal = lines$decimal,
      blanks = lines$blanks
    ),
    asked[lasting_arguments]
  ))
}

# What lays another table's dates on the same periods.
calendar_reading <- function(calendar) {
  if (is_dated(calendar)) {
    list(period = calendar$period, week_start = calendar$start)
  }
}

# What was asked, with a reading's decisions where it is silent.
with_reading <- function(asked, reading) {
  open <- setdiff(names(reading), names(Filter(Negate(is.null), asked)))
  replace(asked, open, reading[open])
}
