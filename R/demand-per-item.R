# Arguments that may differ by item.

# One value for all items, or one each: by name if it has names, else by
# position. `items` is evaluated only when it is needed.
per_item <- function(x, arg, n, items, hint = NULL) {
  if (missing(x) || !is_plain_number(x)) {
    abort_argument(x, arg, "a number, or one number per item")
  }
  named <- !is.null(names(x))
  if (length(x) == 1 && (!named || is_label(names(x), items))) {
    return(unname(x))
  }
  if (named) {
    return(match_by_name(x, arg, items, hint))
  }
  if (length(x) != n) {
    abort_lumpy(c(
      "{.arg {arg}} must be one value, or one per item.",
      x = "It has {length(x)} values for {counted(n, 'item')}.",
      i = "Name each value after its item.", i = hint
    ))
  }
  stats::setNames(as.vector(x), items)
}

# Words in the names that a single number may carry by accident, as it does when
# it comes from settings["lead_time"] or summary().
label_words <- c(
  "alpha", "beta", "smoothing", "factor", "par", "lead", "time", "lt", "review",
  "period", "service", "level", "sl", "fill", "rate", "target", "on", "hand",
  "order", "stock", "unit", "day", "week", "month", "quarter", "year",
  "default", "all", "value", "mean", "median", "average", "min", "max",
  "1stqu", "3rdqu"
)

# Whether the name of a single value is clearly not meant for an item. Any other
# name may be a misspelt item, whose value must not go to all the rest.
is_label <- function(name, items) {
  if (is_blank(name)) {
    return(TRUE)
  }
  if (name %in% items) {
    return(FALSE)
  }
  pattern <- sprintf("^((%s)s?)+$|%%$", paste(label_words, collapse = "|"))
  grepl(pattern, gsub("[ ._]", "", tolower(name))) ||
    !grepl("^[0-9]+$", name) && identical(items, as.character(seq_along(items)))
}

match_by_name <- function(x, arg, items, hint) {
  at <- match(items, names(x))
  if (anyNA(at) || anyDuplicated(names(x))) {
    unknown <- setdiff(names(x), items)
    twice <- names(x)[duplicated(names(x))]
    abort_lumpy(c(
      "{.arg {arg}} has names, so it must name each item once.",
      x = if (length(unknown) > 0) "There is no item {.val {unknown[1]}}.",
      x = if (anyNA(at)) "Item {.val {items[is.na(at)][1]}} is not in it.",
      x = if (length(twice) > 0) "It has {.val {twice[1]}} twice.",
      i = if (length(x) == 1) "One value for all items needs no name.",
      i = hint
    ))
  }
  x[at]
}
