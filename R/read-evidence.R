# The error that asks the user what a table means. Each answer comes with what
# it would give, and none is put forward.

# An answer is tried on at most so many rows, and the error has about so many
# lines.
evidence_rows <- 50000
screen_lines <- 30

# `found` is from follow_answers(), and `read` and `call` are as in read_any().
# A `later` export is read by a function that takes no answers.
abort_questions <- function(found, read, call, table, later = FALSE) {
  questions <- found$questions
  if (length(questions) == 0) {
    stop(replace(found$outcome, "table", list(table)))
  }
  lines <- evidence <- NULL
  for (k in seq_along(questions)) {
    question <- questions[[k]]
    if (k > 1 && length(lines) + question_size(question) > screen_lines) {
      lines <- c(lines, "", "Further questions follow once these are answered.")
      break
    }
    gives <- vapply(question$answers, answer_gives, "", read, question$asked)
    evidence <- evidence %||% gives
    said <- c(question$said, answer_lines(question$answers, gives, k))
    if (length(questions) > 1) said[1] <- paste0("\n", k, ". ", said[1])
    lines <- c(lines, said)
  }
  arguments <- \(asked) Filter(Negate(is.null), asked[names(argument_checks())])
  given <- arguments(found$asked)
  before <- arguments(questions[[1]]$asked)
  kinds <- vapply(questions, \(e) sub("lumpy_error_", "", class(e)[1]), "")
  abort_unwrapped(
    c(
      if (length(questions) > 1) {
        sprintf("The table raises %d questions.", length(questions))
      },
      lines,
      if (later) {
        c(
          "\nRead the table first, with the arguments of the right answer:",
          sprintf(call, paste(c(as_code(before), "..."), collapse = ", "))
        )
      } else {
        "\nAdd the arguments of the right answer to your call."
      }
    ),
    unique(kinds),
    advice = sprintf(call, as_code(given)), problem = questions[[1]]$problem,
    hint = questions[[1]]$hint, choices = questions[[1]]$answers,
    evidence = evidence, table = table,
    later_choices = lapply(questions[-1], `[[`, "answers")
  )
}

question_size <- function(question) {
  sum(lengths(strsplit(question$said, "\n"))) + 2 * length(question$answers)
}

# Two lines for each answer to the k-th question. A long value is not written
# out, but is fetched from the error.
answer_lines <- function(answers, gives, k) {
  field <- if (k == 1) "choices" else sprintf("later_choices[[%d]]", k - 1)
  code <- vapply(seq_along(answers), function(i) {
    own <- vapply(names(answers[[i]]), \(arg) as_code(answers[[i]][arg]), "")
    long <- nchar(own) > 200
    own[long] <- sprintf(
      "%1$s = %2$srlang::last_error()$%3$s[[%4$d]]$%1$s", names(own),
      ifelse(names(own) %in% quoted_arguments, "!!", ""), field, i
    )[long]
    toString(own)
  }, "")
  c(rbind(
    paste0(cli::symbol$bullet, " ", names(answers), ", with ", code),
    paste0("  ", gives)
  ))
}

# What the table gives with this answer, and the first answer to any further
# question. A reader may put that in words itself, as its value's `gives`.
answer_gives <- function(answer, read, asked) {
  asked <- with_answered(asked, answer)
  asked$n_max <- min(asked$n_max, evidence_rows)
  quiet <- \(asked) suppressMessages(suppressWarnings(read(asked)))
  outcome <- follow_answers(quiet, asked)$outcome
  if (is_error(outcome)) {
    said <- utils::head(strsplit(outcome$problem, "\n")[[1]], 2)
    return(paste(c("It then fails:", said), collapse = " "))
  }
  value <- outcome$value
  table <- value[["table"]]
  x <- value[["catalogue"]]
  total <- value[["total"]]
  shown <- intersect(names(answer), reader_roles)
  if ("sum" %in% names(answer)) shown <- "quantity"
  paste0(
    if (isTRUE(table$cut)) "In its first rows, it" else "It", " gives ",
    value[["gives"]] %||% if (is.null(x)) {
      counted(sum(table$groups$item %in% table$groups$row), "item")
    } else {
      describe_demand(x)
    },
    if (!is.null(total)) paste(", and a total of", as_exact(total)),
    if (length(unlist(table[shown])) %in% 1:2) {
      paste0(", from ", column_samples(table, unlist(table[shown])))
    }, "."
  )
}
