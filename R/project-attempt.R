# Each step of a project is an attempt, so that a run can report all its steps
# together, and the app can show one that has failed.

# Evaluates `call` with the objects in `...`. Returns its `value` or its
# `error`, its `warnings` and `messages`, and any `table` that a reader
# described.
attempt <- function(call, ...) {
  objects <- list(...)
  found <- list(warnings = list(), messages = character())
  rlang::local_options(cli.condition_width = Inf, cli.width = Inf)
  outcome <- tryCatch(
    withCallingHandlers(
      list(value = eval(call, objects, topenv())),
      warning = function(w) {
        found$warnings <<- c(found$warnings, list(w))
        tryInvokeRestart("muffleWarning")
      },
      message = function(m) {
        found$table <<- m[["table"]] %||% found[["table"]]
        found$messages <<- c(found$messages, plain_lines(m))
        tryInvokeRestart("muffleMessage")
      }
    ),
    error = function(e) list(error = e, table = e[["table"]])
  )
  replace(found, names(outcome), outcome)
}

# The lines of a condition, without its hints for R.
plain_lines <- function(condition) {
  problem <- condition[["problem"]] %||% conditionMessage(condition)
  strsplit(cli::ansi_strip(problem), "\n", fixed = TRUE)[[1]]
}

plain_text <- function(condition) {
  paste(plain_lines(condition), collapse = " ")
}

# A condition of a step, for someone who writes lumpy.yml and no R. It says
# `where` it arose, and gives any answers as lines for the `section`.
in_settings <- function(condition, where, section) {
  if (length(condition[["choices"]]) > 0) {
    lines <- c(
      plain_lines(condition),
      sprintf("Put the right answer under %s in lumpy.yml.", quoted(section)),
      choice_lines(condition)
    )
    condition$message <- paste(lines, collapse = "\n")
    condition[c("body", "use_cli_format")] <- list(NULL, FALSE)
    condition$rlang$use_cli_format <- FALSE
  }
  with_preface(condition, paste0(where, ":"))
}

# A last date would cut next month's sales short.
lasting_choices <- function(condition) {
  if (inherits(condition, "lumpy_warning_incomplete")) {
    list("Leave out such a period" = list(to = "complete"))
  } else {
    condition[["choices"]]
  }
}

# Each answer of a condition as a comment, and the settings that give it.
choice_lines <- function(condition) {
  choices <- lasting_choices(condition)
  about <- paste0(names(choices), ". ", condition[["evidence"]])
  unlist(Map(function(choice, about) {
    c(as_comments(about), yaml_lines(as_settings(choice)))
  }, choices, about), use.names = FALSE)
}

# The value of an attempt, whose conditions are raised as a project's.
settled <- function(tried, where, section) {
  if (!is.null(tried[["error"]])) {
    stop(in_settings(tried$error, where, section))
  }
  for (w in tried$warnings) warning(in_settings(w, where, section))
  tried[["value"]]
}

in_step <- function(section, call, ...) {
  where <- paste("In the", sub("erp", "rules for the ERP", section))
  settled(attempt(call, ...), where, section)
}
