# Marks are the values of some cells of a catalogue, such as its stock-outs: a
# table of `item`, `period` and `value`, sorted, with no zeros. Items and
# periods are positions, item 0 stands for all, and periods may lie ahead.
#
# Stock-outs and events may also have `ongoing` marks, in a second table of the
# same form. Each is a spell with no last day, whose value holds from its period
# onwards.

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

# Converts cells to marks. `cells` has a matrix of `values`, the `items` of its
# columns, and the `first` period, which is that of its first row.
cells_marks <- function(cells) {
  at <- which(cells$values != 0, arr.ind = TRUE)
  new_marks(cells$items[at[, 2]], at[, 1] + cells$first - 1, cells$values[at])
}

# Expands marks that apply to all items (item 0) into a copy for each of the n
# items.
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

# Combines two sets of marks for a catalogue of n items. Where both mark the
# same cell, `newer` wins.
combine_marks <- function(marks, newer, n) {
  if (any(marks$item > 0, newer$item > 0)) {
    marks <- marks_by_item(marks, n)
    newer <- marks_by_item(newer, n)
  }
  both <- vctrs::vec_rbind(marks, newer)
  new_marks(both$item, both$period, both$value)
}

# The marks of these `items`, renumbered in that order, on a calendar that
# starts `skip` periods later.
slice_marks <- function(marks, items, skip = 0) {
  item <- match(marks$item, c(0, items)) - 1L
  kept <- !is.na(item)
  new_marks(item[kept], marks$period[kept] - skip, marks$value[kept])
}

# Adds to `marks` a mark for each period of the `ongoing` spells, up to period
# `until`.
with_ongoing <- function(marks, ongoing, until, n) {
  if (NROW(ongoing) == 0) {
    return(marks)
  }
  lengths <- pmax(0, until - ongoing$period + 1)
  rows <- rep(seq_along(lengths), lengths)
  periods <- sequence(lengths, ongoing$period)
  spells <- new_marks(ongoing$item[rows], periods, ongoing$value[rows])
  combine_marks(spells, marks, n)
}

stockouts_until <- function(x, period) {
  marks_until(with_ongoing(x$stockouts, x$ongoing, period, ncol(x)), period)
}

slice_ongoing <- function(ongoing, items, skip) {
  if (!is.null(ongoing)) {
    ongoing$period <- pmax(ongoing$period, skip + 1)
    slice_marks(ongoing, items, skip)
  }
}

# Drops each ongoing spell whose first period is given again in the `newer`
# marks, along with that item's marks from then on. This is how a user ends a
# spell. `spells` is a list of `marks` and `ongoing`.
without_restated <- function(spells, newer, n) {
  if (NROW(spells$ongoing) == 0) {
    return(spells)
  }
  parts <- list(ongoing = spells$ongoing, marks = spells$marks, newer = newer)
  if (any(unlist(lapply(parts, `[[`, "item")) > 0)) {
    parts <- lapply(parts, marks_by_item, n)
  }
  again <- vctrs::vec_in(parts$ongoing[1:2], parts$newer[1:2])
  ended <- parts$ongoing[again, ]
  since <- ended$period[match(parts$marks$item, ended$item)]
  spells$marks <- parts$marks[is.na(since) | parts$marks$period < since, ]
  replace(spells, "ongoing", list(parts$ongoing[!again, ]))
}

# The marks with `by` added to each of these items' periods up to `until`.
shift_marks <- function(marks, items, by, until) {
  values <- matrix(by, until, length(items), byrow = TRUE)
  column <- match(marks$item, items)
  inside <- which(!is.na(column) & marks$period <= until)
  at <- cbind(marks$period, column)[inside, , drop = FALSE]
  values[at] <- values[at] + marks$value[inside]
  shifted <- cells_marks(list(values = values, items = items, first = 1))
  combine_marks(marks[is.na(column), ], shifted, 0)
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
