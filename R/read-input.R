# The one path that every table takes: find(source, asked) finds its header and
# its columns' roles, and use(table, asked) reads it.

# Returns the `value` of use() with its notes, or raises one error that lists
# all the questions for the user. `data` is a data frame or a path. `earlier`
# records how the previous export was read. `call` is the call that the error
# suggests, with %s in place of further arguments.
read_any <- function(data, asked, find, use, call, earlier = NULL) {
  read <- function(asked) {
    scratch <- tempfile()
    on.exit(unlink(scratch))
    with_notes({
      table <- find_table(data, asked, find, scratch)
      tryCatch(
        use(table, asked),
        lumpy_error = function(e) stop(replace(e, "in_table", TRUE))
      )
    })
  }
  if (is.data.frame(data)) earlier[c(file_arguments, "skip")] <- NULL
  # If the earlier reading does not fit this table, try again with fewer and
  # fewer of its settings.
  general <- c("period", "week_start", "before_first")
  roles <- list(c("item", "time"), c("item", "quantity"), "item", NULL)
  parts <- c(list(names(earlier)), lapply(roles, c, general))
  for (part in unique(lapply(parts, \(x) earlier[names(earlier) %in% x]))) {
    part$inherited <- intersect(names(part), names(Filter(is.null, asked)))
    found <- follow_answers(read, with_reading(asked, part))
    if (length(found$questions) == 0 && !is_error(found$outcome)) {
      return(found$outcome)
    }
    if (isTRUE(c(found$questions, list(found$outcome))[[1]]$in_table)) break
  }
  abort_questions(found, call, describe_unread(data, found$asked, find))
}

# Fills in the arguments that the user did not give from an earlier `reading`.
with_reading <- function(asked, reading) {
  open <- setdiff(names(reading), names(Filter(Negate(is.null), asked)))
  replace(asked, open, reading[open])
}

# NULL for a table that has no rows, or none that its filter keeps.
unless_empty <- function(expr) {
  tryCatch(expr, lumpy_error = function(e) if (!isTRUE(e$empty)) stop(e))
}

# A data frame, or the expanded path of a file that exists.
check_table <- function(data, arg) {
  if (!missing(data) && is.data.frame(data)) {
    data
  } else if (!missing(data) && rlang::is_string(data)) {
    check_path(data, arg)
  } else {
    abort_argument(data, arg, "a data frame, or the path of a file")
  }
}

# The code that the user wrote for `value`, passed as one of the arguments
# `args`, for use in the call that an error suggests.
passed_as <- function(value, args) {
  frame <- entry_frame()
  passed <- as.list(tryCatch(
    match.call(rlang::frame_fn(frame), rlang::frame_call(frame)),
    error = function(e) NULL
  ))
  code <- c(passed[intersect(args, names(passed))], list(NULL))[[1]]
  short_code(value, code, args[1])
}

# The text that stands for an argument in a suggested call: the string itself
# for a path, else its `code` if that is short, else `otherwise`. Percent signs
# are escaped for sprintf().
short_code <- function(value, code, otherwise) {
  if (rlang::is_string(value)) code <- value
  written <- is.character(code) || is.language(code)
  text <- if (written) deparse1(code, backtick = TRUE)
  short <- is.character(code) || isTRUE(nchar(text) < 80)
  gsub("%", "%%", if (short) text else otherwise, fixed = TRUE)
}

# The call for a function that joins `data`, its argument `arg`, to `x`.
joining_call <- function(name, data, arg) {
  sprintf("%s(%s, %s, %%s)", name, passed_as(NULL, "x"), passed_as(data, arg))
}

abort_questions <- function(found, call, table) {
  questions <- found$questions
  if (length(questions) == 0) {
    stop(replace(found$outcome, "table", list(table)))
  }
  given <- Filter(Negate(is.null), found$asked[names(argument_checks())])
  advice <- sprintf(call, as_code(given))
  said <- vapply(questions, conditionMessage, character(1))
  several <- length(said) > 1
  lines <- c(
    if (several) sprintf("The table raises %d questions.", length(said)),
    if (several) paste0("\n", seq_along(said), ". ", said) else said,
    paste0("\nIf the first answer", if (several) " to each", " is right, say:"),
    advice,
    if (is_error(found$outcome)) {
      paste("\nThis will remain:", conditionMessage(found$outcome))
    }
  )
  kinds <- vapply(questions, \(e) sub("lumpy_error_", "", class(e)[1]), "")
  abort_unwrapped(
    lines, unique(kinds),
    advice = advice, problem = questions[[1]]$problem,
    choices = questions[[1]]$answers, table = table
  )
}

# The one message about a table, from describe_table(). `roles` has the names of
# each role's columns.
report_table <- function(table, roles, details = NULL) {
  roles <- vapply(Filter(length, roles), quoted_few, character(1))
  roles <- paste(names(roles), "=", roles, collapse = "; ", recycle0 = TRUE)
  details <- c(
    if (nzchar(roles)) paste0("Columns: ", roles, "."), details, table$notes
  )
  inform_lumpy(c(
    escape_braces(table$summary),
    i = if (length(details) > 0) escape_braces(paste(details, collapse = " "))
  ), table = table)
}
