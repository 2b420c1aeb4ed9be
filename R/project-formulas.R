# A project's filters and formulas. lumpy.yml may come from anyone, so they can
# call only these functions, none of which calls another or touches a file.

formula_functions <- c(
  "(", "+", "-", "*", "/", "^", "%%", "%/%", "==", "!=", "<", "<=", ">", ">=",
  "&", "|", "!", "%in%", ":", "[", "c", "ifelse", "is.na", "match",
  "duplicated", "abs", "round", "floor", "ceiling", "pmin", "pmax", "nchar",
  "substr", "trimws", "toupper", "tolower", "paste", "paste0", "startsWith",
  "endsWith", "grepl", "sub", "gsub", "as.numeric", "as.character", "as.Date"
)

# The text of a formula as the readers take it: see as_filter().
as_formula <- function(text, key) {
  if (rlang::is_bool(text)) text <- as.character(text)
  expr <- if (rlang::is_string(text)) {
    tryCatch(list(str2lang(text)), error = \(e) NULL)
  }
  if (is.null(expr)) {
    abort_settings(c(
      "{.field {key}} must be one formula, and not {describe_value(text)}.",
      i = "Put a column's name between backticks if it has spaces, and text
           between quotes. Within braces, put the whole formula between quotes."
    ))
  }
  foreign <- foreign_calls(expr[[1]], formula_functions)
  if (length(foreign) > 0) {
    abort_settings(c(
      "{.field {key}} uses {.val {foreign[1]}}, which a formula cannot.",
      i = "It can use columns, constants, arithmetic and a few functions, such
           as ifelse(test, yes, no) for a choice.",
      i = "These are all: {.code {formula_help()}}."
    ))
  }
  held <- held_expression(expr[[1]], baseenv())
  replace(held, "allowed", list(formula_functions))
}

# Whatever an expression calls that is not one of the `allowed` functions.
foreign_calls <- function(expr, allowed) {
  if (rlang::is_call(expr, allowed, ns = "")) {
    unlist(lapply(as.list(expr)[-1], foreign_calls, allowed))
  } else if (is.call(expr)) {
    if (is.symbol(expr[[1]])) as.character(expr[[1]]) else deparse1(expr[[1]])
  }
}

formula_help <- function(mark = "") {
  toString(paste0(mark, formula_functions, mark))
}

formula_keys <- c("filter", "returns", "compute")

# The names that the formulas of a table's settings use.
formula_columns <- function(table) {
  texts <- Filter(is.character, unlist(table[formula_keys], use.names = FALSE))
  unlist(lapply(texts, \(text) all.vars(str2lang(text))))
}

abort_settings <- function(message, .envir = parent.frame()) {
  message[1] <- paste("In lumpy.yml,", message[1])
  abort_lumpy(message, c("settings", "argument"), .envir = .envir)
}
