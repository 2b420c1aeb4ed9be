# What the user is told about a table, and what only the user can settle.

# Adds a note to the message that sums up the reading. Notes travel as
# conditions, so no step has to pass them on. `see` names the arguments that
# would change what the note says, and `guess` one whose value had to be
# guessed.
add_note <- function(..., see = NULL, guess = NULL) {
  rlang::signal(paste0(...), "lumpy_note", see = see, guess = guess)
}

# The `value` of an expression, its `notes` with the arguments to `see`, what
# they say was `guessed`, and the `guesses` of add_guess().
with_notes <- function(expr) {
  notes <- see <- guessed <- character()
  guesses <- list()
  value <- withCallingHandlers(
    expr,
    lumpy_note = function(note) {
      notes <<- union(notes, note$message)
      see <<- union(see, note$see)
      guessed <<- union(guessed, note$guess)
      rlang::cnd_muffle(note)
    },
    lumpy_guess = function(guess) {
      guesses <<- unique(c(guesses, list(guess[c("lines", "answers")])))
      rlang::cnd_muffle(guess)
    }
  )
  list(
    value = value, notes = notes, see = see, guessed = guessed,
    guesses = guesses
  )
}

# A question is an error with `answers`: a list of arguments for each way to
# read the table, likeliest first, and named for what each means.
ask_user <- function(problem, answers, kind = "ambiguous",
                     .envir = parent.frame()) {
  if (length(answers) == 0) {
    abort_lumpy(problem, kind, .envir = .envir)
  }
  ways <- paste0(
    cli::symbol$bullet, " ", names(answers), ", with ",
    vapply(answers, as_code, character(1))
  )
  said <- cli::format_message(problem, .envir)
  parts <- message_parts(problem, .envir)
  abort_unwrapped(
    c(said, ways), kind,
    said = said, problem = parts$problem, hint = parts$hint, answers = answers
  )
}

# An answer for each of these values of one argument.
answers_for <- function(arg, values, meanings = names(values)) {
  answers <- lapply(values, function(x) stats::setNames(list(x), arg))
  stats::setNames(answers, rep_len(meanings, length(answers)))
}

# Arguments as they are typed in a call.
as_code <- function(arguments) {
  code <- vapply(arguments, function(value) {
    if (inherits(value, "lumpy_filter")) value <- value$expr
    if (is.list(value)) value <- as.call(c(quote(list), lapply(value, `[[`, 1)))
    if (inherits(value, "Date")) value <- format(value)
    lines <- code_lines(value, 500L)
    paste(trimws(lines), collapse = " ")
  }, character(1))
  paste(names(arguments), "=", code, collapse = ", ")
}
