# Reading starts again with the first answer to each question, so that one error
# can list them all, and end with a call that is known to get past them.

# The value of read(asked). `opening` is how the call to paste begins, such as
# `read_demand("sales.csv"`.
with_questions <- function(read, asked, opening) {
  outcome <- try_lumpy(read(asked))
  if (!is_error(outcome)) {
    return(outcome)
  }
  questions <- list()
  while (is_error(outcome) && !is.null(outcome$answers)) {
    answered <- with_answer(asked, outcome$answers[[1]])
    if (identical(answered, asked) || length(questions) == 20) break
    questions <- c(questions, list(outcome))
    asked <- answered
    outcome <- try_lumpy(suppressWarnings(read(asked)))
  }
  if (length(questions) == 0) {
    stop(outcome)
  }
  given <- Filter(Negate(is.null), asked[names(argument_checks())])
  abort_questions(
    questions, if (is_error(outcome)) outcome,
    paste0(opening, ", ", as_code(given), ")")
  )
}

with_answer <- function(asked, answer) {
  if (!is.null(answer$filter)) {
    answer$filter <- and_filter(asked$filter, answer$filter)
  }
  asked$inherited <- setdiff(asked$inherited, names(answer))
  replace(asked, names(answer), check_asked(answer)[names(answer)])
}

abort_questions <- function(questions, fault, advice) {
  said <- vapply(questions, conditionMessage, character(1))
  several <- length(said) > 1
  lines <- c(
    if (several) sprintf("The table raises %d questions.", length(said)),
    if (several) paste0("\n", seq_along(said), ". ", said) else said,
    sprintf(
      "\nIf the first answer%s is right, say:", if (several) " to each" else ""
    ),
    advice,
    if (!is.null(fault)) paste("\nThis will remain:", conditionMessage(fault))
  )
  kinds <- vapply(questions, \(e) sub("lumpy_error_", "", class(e)[1]), "")
  abort_unwrapped(
    lines, unique(kinds),
    advice = advice, in_table = questions[[1]]$in_table,
    problem = questions[[1]]$problem, choices = questions[[1]]$answers
  )
}
