# A compact pivot table has its periods in one column, under headings: years, or
# items. A heading's own row is the total of those below it.

unfold_outline <- function(table) {
  if (!may_be_outline(table)) {
    return(table)
  }
  labels <- table$time_values[[1]]
  t <- scan_times(labels$values)
  of_years <- is_outline_of_years(labels$values)
  period <- if (of_years) t$shape == "M" else !is.na(t$period) & !t$bare
  heads <- if (of_years) is_year(labels$values) else !period & nzchar(t$text)
  heads <- heads & !is_total_label(labels$values)
  rows <- which(heads[labels$id])
  others <- which(!(period | heads)[labels$id])
  if (!heads[1] || !any(period) || !are_headings(table, rows, others)) {
    return(table)
  }
  text <- labels$values[labels$id]
  heading <- text[rows[findInterval(seq_len(table$size), rows)]]
  if (of_years) {
    table$columns[[table$time]] <- paste(heading, text)
  } else {
    table$item <- length(table$columns) + 1
    table$columns[[table$item]] <- heading
    table$names[table$item] <- table$words[table$item] <- ""
    table$outline <- TRUE
  }
  add_note(
    "Left out as headings and totals: ",
    counted(length(c(rows, others)), "row"), "."
  )
  without_rows(table, c(rows, others))
}

may_be_outline <- function(table) {
  length(table$item) == 0 && length(table$time) == 1 &&
    length(table$labels) == 0 && is.character(table$time_values[[1]]$values)
}

are_headings <- function(table, rows, others) {
  sums <- replace(row_sums(table), others, 0)
  below <- c(
    rowsum(replace(sums, rows, 0), findInterval(seq_along(sums), rows))
  )
  all(sums[rows] == 0 | abs(sums[rows] - below) <= 1e-9 * abs(below))
}
