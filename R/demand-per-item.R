# Arguments that may differ by item.

# One value for all items, or one each: by name if it has names, else by
# position. `items` is evaluated only when it is needed.
per_item <- function(x, arg, n, items) {
  if (missing(x) || !is_plain_number(x)) {
    abort_argument(x, arg, "a number, or one number per item")
  }
  named <- !is.null(names(x))
  if (length(x) == 1 && !(named && names(x) %in% items)) {
    return(unname(x))
  }
  if (named) {
    return(match_by_name(x, arg, items))
  }
  if (length(x) != n) {
    abort_lumpy(c(
      "{.arg {arg}} must be one value, or one per item.",
      x = "It has {length(x)} values for {counted(n, 'item')}."
    ))
  }
  stats::setNames(as.vector(x), items)
}

match_by_name <- function(x, arg, items) {
  at <- match(items, names(x))
  if (anyNA(at) || anyDuplicated(names(x))) {
    abort_lumpy(c(
      "{.arg {arg}} has names, so it must name each item once.",
      x = if (anyNA(at)) "Item {.val {items[is.na(at)][1]}} is not in it.",
      i = "Values without names are matched by position."
    ))
  }
  x[at]
}
