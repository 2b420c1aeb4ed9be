# Argument checks. Each returns the value in the type that the core expects.

abort_argument <- function(x, arg, wanted, hint = NULL) {
  abort_lumpy(c(
    "{.arg {arg}} must be {wanted}.",
    x = paste("It is", escape_braces(describe_value(x)), "instead."),
    i = hint
  ))
}

check_dots <- function(...) {
  if (...length() == 0) {
    return(invisible())
  }
  given <- rlang::names2(rlang::enexprs(...))
  abort_lumpy(c(
    if (nzchar(given[1])) {
      "There is no argument {.arg {given[1]}}."
    } else {
      "There are too many arguments without a name."
    },
    i = "Check the spelling against the help page."
  ))
}

is_plain_number <- function(x) {
  is.numeric(x) && !inherits(x, "integer64") && length(x) > 0
}

# Numbers in [min, max], or strictly between them if `open`.
check_numbers <- function(x, arg, min, max, whole = FALSE, open = FALSE,
                          single = FALSE, hint = NULL) {
  wanted <- function() {
    paste(
      if (whole) "a whole number" else "a number",
      sprintf(
        if (open) "above %s and below %s" else "from %s to %s",
        with_commas(min, 0), with_commas(max, 4)
      )
    )
  }
  if (missing(x) || !is_plain_number(x) || (single && length(x) != 1)) {
    abort_argument(x, arg, wanted(), hint)
  }
  inside <- if (open) x > min & x < max else x >= min & x <= max
  bad <- which(is.na(x) | !inside | (whole & x != round(x)))
  if (length(bad) > 0) {
    abort_element(x, bad[1], arg, wanted(), hint)
  }
  as.double(x)
}

abort_element <- function(x, at, arg, wanted, hint) {
  if (length(x) == 1) {
    abort_argument(unname(x), arg, wanted, hint)
  }
  where <- if (is.null(names(x))) "Value {at}" else "Item {.val {names(x)[at]}}"
  abort_lumpy(c(
    "{.arg {arg}} must be {wanted}.",
    x = paste(where, "has {format(x[[at]])}."), i = hint
  ))
}

check_count <- function(x, arg, min = 1, max = .Machine$integer.max) {
  as.integer(check_numbers(x, arg, min, max, whole = TRUE, single = TRUE))
}

check_probability <- function(x, arg, single = TRUE, open = TRUE) {
  check_numbers(
    x, arg, 0, 1,
    open = open, single = single, hint = "Write 95% as 0.95."
  )
}

check_choice <- function(x, arg, choices) {
  if (missing(x) || !rlang::is_string(x) || !x %in% choices) {
    wanted <- paste("one of", toString(encodeString(choices, quote = '"')))
    abort_argument(x, arg, wanted)
  }
  unname(x)
}

check_flag <- function(x, arg) {
  if (!rlang::is_bool(x)) {
    abort_argument(x, arg, "TRUE or FALSE")
  }
  x
}

# Checks that a result frame, which the user may have edited, still has rows and
# the `needed` columns.
check_columns <- function(object, needed) {
  absent <- setdiff(needed, names(object))
  if (length(absent) > 0 || nrow(object) == 0) {
    abort_lumpy("This result needs rows, and its columns {.field {needed}}.")
  }
}

# The seed for the random number streams of the C++ core. If none is given, it
# is drawn from R's generator, so that set.seed() is respected. If one is given,
# R's generator is left alone.
check_seed <- function(seed) {
  if (is.null(seed)) {
    return(as.double(sample.int(.Machine$integer.max, 1)))
  }
  check_numbers(seed, "seed", -1e14, 1e14, whole = TRUE, single = TRUE)
}

check_string <- function(x, arg) {
  if (missing(x) || !rlang::is_string(x) || !nzchar(x)) {
    abort_argument(x, arg, "a string")
  }
  as.vector(x)
}

check_installed <- function(package, reason, version = NULL) {
  if (!rlang::is_installed(package, version = version)) {
    abort_lumpy(c(
      "{reason} needs the package {.pkg {package}}{if (!is.null(version))
       paste(',', version, 'or later')}.",
      i = "Install it with {.code install.packages({quoted(package)})}."
    ), "package")
  }
}
