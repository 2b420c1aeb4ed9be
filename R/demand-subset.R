#' @rdname demand
#' @export
`[.lumpy_demand` <- function(x, i, j, ...) {
  x <- check_demand(x)
  if (nargs() == 2) {
    return(if (missing(i)) x else x[, i])
  }
  rows <- if (missing(i)) seq_len(nrow(x)) else pick_periods(x, i)
  columns <- if (missing(j)) seq_len(ncol(x)) else pick_items(x, j, "j")
  slice_demand(x, rows, columns)
}

slice_demand <- function(x, rows, columns) {
  sliced <- new_demand(
    submatrix(x$values, rows, columns),
    shift_calendar(x$calendar, rows[1] - 1),
    demand_items(x)[columns], x$keys[columns, ], x$extra[columns, ], x$reading
  )
  with_marks_of(sliced, x, columns, rows[1] - 1)
}

pick_positions <- function(index, n, names, arg, noun) {
  at <- tryCatch(
    vctrs::vec_as_location(index, n, names, missing = "error", arg = arg),
    error = function(e) {
      abort_lumpy("{.arg {arg}} must pick {noun}s that exist.", parent = e)
    }
  )
  if (length(at) == 0 || anyDuplicated(at)) {
    abort_lumpy("{.arg {arg}} must pick at least one {noun}, and none twice.")
  }
  at
}

pick_items <- function(x, index, arg) {
  pick_positions(index, ncol(x), demand_items(x), arg, "item")
}

check_one_item <- function(at) {
  if (length(at) > 1) {
    abort_lumpy(c(
      "This is for one item, not {with_commas(length(at))}.",
      i = "Choose one with {.arg item}."
    ))
  }
}

pick_periods <- function(x, index) {
  if (inherits(index, "Date") && is_dated(x$calendar)) {
    index <- format(period_at(x$calendar, position_of(x$calendar, index)))
  }
  rows <- pick_positions(index, nrow(x), format(all_periods(x)), "i", "period")
  if (any(diff(rows) != 1)) {
    abort_lumpy("{.arg i} must pick consecutive periods, oldest first.")
  }
  rows
}
