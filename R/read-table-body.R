# The rows below a table's header. Reading them gives the table its `columns`,
# their `size`, the distinct `item_values` and `time_values` of each label
# column, and `place(row)`, which says "Line 7". `extra` has the positions of
# the columns that may describe the items.

read_body <- function(table, asked) {
  source <- table$source
  table$extra <- item_columns(table)
  skipped <- setdiff(
    which(nzchar(table$names)), c(role_columns(table), table$extra)
  )
  table$columns <- source$read(table$header, skipped, typed_columns(table))
  table$size <- length(table$columns[[role_columns(table)[1]]])
  table$place <- row_place(source$unit, source$line(table$header))
  if (isTRUE(source$delimited)) {
    check_no_overflow(table)
  }
  table <- with_labels(table)
  table <- without_rows(table, rows_to_drop(table, asked))
  if (table$size == 0) {
    abort_lumpy("The table has no rows of data.", "data")
  }
  if (identical(asked$blank_labels, "above")) {
    labels <- c("item_values", "time_values")
    table[labels] <- lapply(table[labels], lapply, fill_down)
  }
  table
}

row_place <- function(unit, before) {
  force(unit)
  force(before)
  function(row) paste(unit, with_commas(before + row))
}

with_labels <- function(table) {
  text <- function(x) distinct_text(x, table$source)
  table$item_values <- lapply(table$columns[table$item], text)
  table$time_values <- lapply(table$columns[table$time], function(x) {
    if (is.null(typed_times(x[0]))) text(x) else distinct_values(x)
  })
  table
}

without_rows <- function(table, dropped) {
  if (length(dropped) == 0) {
    return(table)
  }
  kept <- seq_len(table$size)[-dropped]
  table$columns <- lapply(table$columns, function(x) if (!is.null(x)) x[kept])
  table$size <- length(kept)
  table$place <- kept_place(table$place, kept)
  with_labels(table)
}

# A function of its own, so that the result does not hold on to the columns.
kept_place <- function(place, kept) {
  force(place)
  force(kept)
  function(row) place(kept[row])
}

# Columns that are faster read as numbers or dates, and safe to read so.
typed_columns <- function(table) {
  all_match <- function(pattern) {
    function(j) all(grepl(pattern, table$rows[, j], perl = TRUE))
  }
  iso <- "^\\d{4}-\\d\\d-\\d\\d([T ]\\d\\d:\\d\\d:\\d\\d([.]\\d+)?Z?)?$"
  c(
    Filter(all_match(iso), table$time),
    Filter(all_match("^(-?\\d{1,9})?$"), table$quantity)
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
