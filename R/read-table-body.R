# The rows below a table's header. Reading them gives the table its `columns`,
# their `size`, the distinct `item_values` and `time_values` of each label
# column, and `place(row)`, which says "Line 7". `extra` and `kinds` have the
# positions of the columns that may describe the items, or sort the rows.

read_body <- function(table, asked) {
  table$extra <- item_columns(table)
  table$kinds <- kind_columns(table)
  wanted <- c(
    role_columns(table), table$extra, table$kinds,
    filter_columns(asked$filter, table$names),
    filter_columns(asked$returns, table$names)
  )
  skipped <- setdiff(which(nzchar(table$names)), wanted)
  table <- with_columns(table, skipped, typed_columns(table), asked)
  table <- without_odd_rows(unfold_outline(table), asked)
  if (table$size == 0) {
    abort_lumpy("The table has no rows of data.", "data", empty = TRUE)
  }
  if (is.null(asked$filter)) table else apply_filter(table, asked)
}

with_columns <- function(table, skipped, typed, asked) {
  source <- table$source
  table$columns <- source$read(table$header, skipped, typed)
  table$size <- length(table$columns[[role_columns(table)[1]]])
  table$place <- row_place(source$unit, source$line(table$header))
  table <- with_labels(table)
  if (!is.null(asked$n_max)) {
    table <- without_rows(table, which(seq_len(table$size) > asked$n_max))
  }
  if (isTRUE(source$delimited)) {
    check_no_overflow(table)
  }
  table
}

row_place <- function(unit, before) {
  force(unit)
  force(before)
  function(row) paste(unit, with_commas(before + row))
}

# Columns that are faster read as numbers or dates, and safe to read so.
typed_columns <- function(table) {
  all_match <- function(pattern) {
    function(j) all(grepl(pattern, table$rows[, j], perl = TRUE))
  }
  iso <- "^\\d{4}-\\d\\d-\\d\\d([T ]\\d\\d:\\d\\d:\\d\\d([.]\\d+)?Z?)?$"
  c(
    Filter(all_match(iso), table$time),
    Filter(
      all_match("^(-?\\d{1,9})?$"), c(table$quantity, stock_columns(table))
    )
  )
}

# A separator inside an unquoted value, as in 1,200, shifts the cells after it.
check_no_overflow <- function(table) {
  last <- max(which(nzchar(table$names)))
  for (x in table$columns[-seq_len(last)]) {
    row <- which(!is_blank(x))[1]
    if (!is.na(row)) {
      abort_lumpy(c(
        "{table$place(row)} has more fields than the header.",
        x = "{.val {x[row]}} stands under no name.",
        i = "Put quotes around a value with a separator in it, or name the
             column."
      ), "data")
    }
  }
}
