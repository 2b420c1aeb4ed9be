# Arguments that may differ by item: numbers, or the name of a column that came
# with the catalogue. Numbers are checked strictly. A column is data, in which
# one odd item must not stop the rest, so its bad values become NA.

# One number for all items, or one for each. An empty cell of a column gets the
# value `blank`.
item_values <- function(value, arg, x, min, max, blank = NA) {
  if (!rlang::is_string(value)) {
    return(given_numbers(value, arg, x, min, max) |> warn_unknown(arg, x))
  }
  numbers <- column_numbers(value, arg, x, blank = blank)$number
  usable_values(numbers, numbers >= min & numbers <= max, value, arg, x)
}

# `...` goes to check_numbers().
given_numbers <- function(value, arg, x, ...) {
  value <- per_item(value, arg, ncol(x), demand_items(x), join_hint)
  known <- if (all(is.na(value))) value else value[!is.na(value)]
  check_numbers(known, arg, ...)
  as.double(value)
}

usable_values <- function(numbers, usable, name, arg, x) {
  if (!any(usable, na.rm = TRUE)) {
    abort_unusable(name, arg, x)
  }
  warn_unknown(replace(numbers, !usable %in% TRUE, NA), arg, x)
}

warn_unknown <- function(value, arg, x) {
  if (anyNA(value)) {
    warn_lumpy(
      "{.arg {arg}} is missing or invalid for
       {counted(sum(is.na(value)), 'item')}, such as
       {.val {demand_items(x)[is.na(value)][1]}}; the results there are
       missing.",
      "missing"
    )
  }
  value
}

# Reads a term that an item need not have, such as a pack size. A missing value
# becomes `blank`, and a cell that cannot be read becomes NA.
optional_values <- function(value, arg, x, max = limits$demand, blank = 0,
                            min = 0) {
  if (rlang::is_string(value)) {
    numbers <- column_numbers(value, arg, x, blank = blank)$number
    usable <- numbers >= min & numbers <= max | numbers == blank
    return(usable_values(numbers, usable, value, arg, x))
  }
  if (is.logical(value) && all(is.na(value))) storage.mode(value) <- "double"
  value <- per_item(value, arg, ncol(x), demand_items(x), join_hint)
  value[value %in% blank] <- NA
  if (!all(is.na(value))) check_numbers(value[!is.na(value)], arg, min, max)
  replace(as.double(value), is.na(value), blank)
}

# For a term that is not numbers: one value, one per item, or a column.
item_cells <- function(value, arg, x, wanted) {
  if (rlang::is_string(value) && value %in% names(x$extra)) {
    return(x$extra[[value]])
  }
  if (!is.atomic(value) || length(value) == 0 || !is.null(dim(value))) {
    abort_argument(value, arg, paste0(wanted, ", or the name of a column"))
  }
  each <- stats::setNames(seq_along(value), names(value))
  unname(value[per_item(each, arg, ncol(x), demand_items(x), join_hint)])
}

item_targets <- function(value, arg, x) {
  hint <- "Write 95% as 0.95."
  if (!rlang::is_string(value)) {
    target <- given_numbers(value, arg, x, 0, 1, open = TRUE, hint = hint)
    return(warn_unknown(target, arg, x))
  }
  cells <- column_numbers(value, arg, x, function(text) {
    ifelse(text == "%", text, NA)
  })
  target <- cells$number / ifelse(is.na(cells$unit), 1, 100)
  percent <- target > 1 & target <= 100
  if (is_most(percent)) {
    abort_lumpy(c(
      "{.arg {arg}} must be above 0 and below 1.",
      x = "Column {.val {value}} seems to hold percentages, such as
           {target[which(percent)[1]]}.",
      i = paste(hint, "Divide the column by 100."), i = join_hint
    ))
  }
  usable_values(target, target > 0 & target < 1, value, arg, x)
}
