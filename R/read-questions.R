# What only the user can settle. A question is an error with `answers`.

# `answers` has a list of arguments for each way to read the table, likeliest
# first, and is named for what each means.
ask_user <- function(problem, answers, kind = "ambiguous",
                     .envir = parent.frame()) {
  if (length(answers) == 0) {
    abort_lumpy(problem, kind, .envir = .envir)
  }
  ways <- paste0(
    cli::symbol$bullet, " ", names(answers), ", with ",
    vapply(answers, as_code, character(1))
  )
  problem <- cli::format_message(problem, .envir)
  abort_unwrapped(c(problem, ways), kind, problem = problem, answers = answers)
}

# Arguments as they are typed in a call.
as_code <- function(arguments) {
  code <- vapply(arguments, function(value) {
    if (inherits(value, "lumpy_filter")) value <- value$expr
    if (inherits(value, "Date")) value <- format(value)
    lines <- deparse(value, 500L, TRUE, control = "niceNames")
    paste(trimws(lines), collapse = " ")
  }, character(1))
  paste(names(arguments), "=", code, collapse = ", ")
}
