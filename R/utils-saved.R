# A catalogue or a fit may have been loaded from a file, or edited by the user.
# These helpers build the checks that keep a damaged one from reaching the C++
# core.

check_format <- function(x, what, current) {
  format <- if (is.list(x)) x[["format"]]
  if (!rlang::is_scalar_integerish(format, finite = TRUE) || format < 1) {
    abort_damaged(what, "format")
  }
  if (format > current) {
    abort_lumpy(c(
      "This {what} was saved by a newer version of lumpy.",
      x = "It has format {format}; this version reads up to format {current}.",
      i = "Update lumpy to open it."
    ), "format")
  }
}

abort_damaged <- function(what, part) {
  abort_lumpy(c(
    "This {what} is damaged: its {.field {part}} is not as lumpy left it.",
    i = "Make it again from the data."
  ), "format")
}

# Each argument in `...` is a test of the part that it is named for. They run
# in order, so a test may rely on the ones before it.
check_parts <- function(what, ...) {
  for (i in seq_len(...length())) {
    if (!isTRUE(tryCatch(...elt(i), error = function(e) FALSE))) {
      abort_damaged(what, ...names()[i])
    }
  }
}
