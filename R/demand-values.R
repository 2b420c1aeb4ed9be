# Checks on vectors and matrices of demand. None copies a double matrix, except
# to mend the encoding of its names.

as_values <- function(y, arg) {
  if (missing(y) || !is_series_like(y)) {
    abort_argument(
      y, arg, "a numeric vector or matrix",
      "{.fn as_demand} turns a table of sales into a matrix of demand."
    )
  }
  if (length(y) == 0) {
    abort_lumpy("{.arg {arg}} must have at least one value.", "data")
  }
  if (inherits(y, "integer64")) {
    load_bit64(y)
    kept <- attributes(y)
    kept$class <- setdiff(kept$class, "integer64")
    y <- as.double(y)
    attributes(y) <- Filter(length, kept)
  }
  if (!is.double(y)) {
    storage.mode(y) <- "double"
  }
  if (is.matrix(y) && length(undeclared_utf8(colnames(y))) > 0) {
    colnames(y) <- marked_utf8(colnames(y))
  }
  y
}

# Loads bit64 if x needs it. Without that package, as after readRDS(), an
# integer64 vector would be misread as tiny doubles.
load_bit64 <- function(x) {
  if (inherits(x, "integer64")) {
    check_installed("bit64", "Reading 64-bit integers")
  }
}

# Converts 64-bit integers to doubles, unless any has more than the 15 digits to
# which doubles are printed.
short_as_double <- function(x) {
  load_bit64(x)
  if (!inherits(x, "integer64")) {
    return(x)
  }
  numbers <- suppressWarnings(as.double(x))
  if (all(abs(numbers) < 1e15, na.rm = TRUE)) numbers else x
}

# The positions of the strings that are valid UTF-8 but not marked as such,
# which R may fail to match with the same text when it is marked.
undeclared_utf8 <- function(x) {
  odd <- cpp_undeclared(as.character(x), !l10n_info()[["UTF-8"]])
  odd[validUTF8(as.character(x[odd]))]
}

# Marks all text as UTF-8. R stores the same text once for each encoding mark,
# so this makes equal strings the same object, as cpp_distinct() needs.
marked_utf8 <- function(x) {
  odd <- undeclared_utf8(x)
  if (length(odd) > 0) {
    Encoding(x[odd]) <- "UTF-8"
  }
  enc2utf8(x)
}

is_series_like <- function(y) {
  numbers <- is.numeric(y) || (is.logical(y) && all(is.na(y)))
  numbers && length(dim(y)) <= 2
}

item_count <- function(y) {
  if (is.matrix(y)) ncol(y) else 1L
}

item_names <- function(y) {
  (if (is.matrix(y)) colnames(y)) %||% as.character(seq_len(item_count(y)))
}

# Names the cell at position `at` of a periods x items matrix.
describe_cell <- function(y, at, items = item_names(y),
                          calendar = numbered_calendar()) {
  period <- format_period(calendar, (at - 1) %% NROW(y) + 1)
  item <- items[(at - 1) %/% NROW(y) + 1]
  value <- format(.subset2(y, at))
  sprintf("Item %s has %s in period %s.", quoted(item), value, period)
}

check_not_huge <- function(y, arg, items = item_names(y)) {
  ends <- suppressWarnings(c(min(y, na.rm = TRUE), max(y, na.rm = TRUE)))
  if (ends[1] < -limits$demand || ends[2] > limits$demand) {
    abort_lumpy(c(
      "{.arg {arg}} must be finite, and at most {limits$demand} in size.",
      x = "{describe_cell(y, which(abs(y) > limits$demand)[1], items)}",
      i = "Use {.code NA} for a period that was not observed."
    ), "data")
  }
}

# Evaluates `result`, a call of the C++ core. The core validates demand while it
# computes, and reports only that it was invalid. This finds the offending value
# for the error message.
with_demand_check <- function(result, y, arg) {
  tryCatch(result, `lumpy::InvalidDemand` = function(e) {
    check_not_huge(y, arg)
    abort_lumpy(c(
      "{.arg {arg}} must not be negative.",
      x = "{describe_cell(y, which(y < 0)[1])}",
      i = "If these are returns, {.fn as_demand} nets them against sales."
    ), "data")
  })
}

# Floors net demand at zero, with one warning.
floor_returns <- function(y, items, calendar, arg) {
  if (cpp_is_demand(y, check_threads())) {
    return(y)
  }
  check_not_huge(y, arg, items)
  negative <- which(y < 0)
  warn_lumpy(c(
    "Returns exceed sales in {counted(length(negative), 'period')},
     now counted as 0.",
    i = "{describe_cell(y, negative[1], items, calendar)}"
  ), "returns")
  y[negative] <- 0
  y
}

check_distinct_items <- function(items, of) {
  if (length(cpp_distinct(enc2utf8(items), TRUE)$first) < length(items)) {
    abort_lumpy(c(
      "Each column of {of} must have its own name.",
      x = "Item {.val {items[anyDuplicated(items)]}} is there more than once.",
      i = "Add such columns together, or rename one."
    ), "data")
  }
}
