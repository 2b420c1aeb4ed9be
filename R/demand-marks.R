# Marks are the values of some cells of a catalogue, such as its stock-outs: a
# table of `item`, `period` and `value`, sorted, with no zeros. Items and
# periods are positions, item 0 stands for all, and periods may lie ahead.

# A later mark of the same cell overrules an earlier one.
new_marks <- function(item, period, value) {
  marks <- tibble::tibble(
    item = as.integer(item), period = as.integer(period),
    value = as.double(value)
  )
  marks <- marks[order(marks$item, marks$period, -seq_len(nrow(marks))), ]
  first <- c(TRUE, diff(marks$item) != 0 | diff(marks$period) != 0)
  marks[which(first[seq_len(nrow(marks))] & marks$period > 0 &
    marks$value != 0), ]
}

# From a matrix of `values`, the `items` of its columns and its `first` period.
cells_marks <- function(cells) {
  at <- which(cells$values != 0, arr.ind = TRUE)
  new_marks(cells$items[at[, 2]], at[, 1] + cells$first - 1, cells$values[at])
}

# With a row for each of n items in place of item 0.
marks_by_item <- function(marks, n) {
  if (!identical(marks$item[1], 0L)) {
    return(marks)
  }
  check_cells(c(n, nrow(marks), 2), "Give every item's values in one call.")
  new_marks(
    rep(seq_len(n), each = nrow(marks)), rep(marks$period, n),
    rep(marks$value, n)
  )
}

# Of n items. `newer` overrules `marks`.
combine_marks <- function(marks, newer, n) {
  if (any(marks$item > 0, newer$item > 0)) {
    marks <- marks_by_item(marks, n)
    newer <- marks_by_item(newer, n)
  }
  both <- vctrs::vec_rbind(marks, newer)
  new_marks(both$item, both$period, both$value)
}

# For the `items` in that order, on a calendar that starts `skip` periods later.
slice_marks <- function(marks, items, skip = 0) {
  item <- match(marks$item, c(0, items)) - 1L
  kept <- !is.na(item)
  new_marks(item[kept], marks$period[kept] - skip, marks$value[kept])
}

marks_until <- function(marks, period) {
  if (any(marks$period > period)) marks[marks$period <= period, ] else marks
}

is_marks <- function(marks, n, least, most) {
  steps <- diff(marks$item)
  identical(names(marks), c("item", "period", "value")) && all(
    is.integer(marks$item), is.integer(marks$period), is.double(marks$value),
    lengths(marks) == length(marks$item),
    marks$item %in% if (identical(marks$item[1], 0L)) 0L else seq_len(n),
    marks$period > 0, marks$value >= least, marks$value <= most,
    steps > 0 | steps == 0 & diff(marks$period) > 0
  )
}
