# All that the app does to the data is a call of an exported function. The same
# calls make its script, so the two cannot differ.

# As attempt(), with a notice on the page while it runs.
attempt_slowly <- function(doing, call, ...) {
  shiny::withProgress(attempt(call, ...), value = 0.5, message = doing)
}

# A function that does not work again for the arguments that it last had.
unless_same <- function(f) {
  last <- result <- NULL
  function(...) {
    if (!identical(list(...), last)) {
      result <<- f(...)
      last <<- list(...)
    }
    result
  }
}

# In an output: the value, or else the error in place of the output.
value_of <- function(tried) {
  shiny::validate(if (!is.null(tried$error)) plain_text(tried$error))
  tried$value
}

# The answer's arguments over the earlier ones. Filters narrow each other.
with_argument <- function(arguments, answer) {
  if (is.language(arguments$filter) && is.language(answer$filter)) {
    answer$filter <- call("&", arguments$filter, answer$filter)
  }
  dates <- vapply(answer, inherits, NA, "Date")
  answer[dates] <- lapply(answer[dates], format)
  Filter(Negate(is.null), replace(arguments, names(answer), answer))
}

# The lines of a script. `steps` are calls, named for what each is assigned to.
# `paths` has the name by which the user knows each uploaded file.
script_lines <- function(steps, paths, given = NULL) {
  rename <- function(call) {
    parts <- as.list(call)
    uploaded <- vapply(
      parts, \(x) rlang::is_string(x, names(paths) %||% ""), NA
    )
    parts[uploaded] <- unname(paths[unlist(parts[uploaded])])
    as.call(parts)
  }
  code <- Map(function(step, name) {
    if (is.call(step)) step <- rename(step)
    if (nzchar(name)) step <- call("<-", as.name(name), step)
    sub(" +$", "", code_lines(step, 64L))
  }, steps, rlang::names2(steps))
  c(
    "# Makes the plan again. Run it in the folder that has your files.",
    if (any(grepl("/", paths, fixed = TRUE))) {
      "# Files that share a name go in subfolders, as in the paths below."
    },
    "library(lumpy)", if (!is.null(given)) embedded_lines(given),
    unlist(code, use.names = FALSE)
  )
}

# Code that defines `x`, which came from R and so has no file.
embedded_lines <- function(x) {
  packed <- jsonlite::base64_enc(memCompress(serialize(x, NULL)))
  c(
    "# What the app was given.",
    "x <- unserialize(memDecompress(type = \"gzip\", jsonlite::base64_dec(\"",
    packed, "\")))"
  )
}
