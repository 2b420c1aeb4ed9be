# The one path that every table takes: find(source, asked) finds its header and
# its columns' roles, and use(table, asked) reads it.

# Returns the `value` of use() with its notes, or raises one error that lists
# all the questions for the user. `data` is a data frame or paths. `earlier`
# records how the previous export was read. `call` is the error's
# `advice`, with %s in place of further arguments.
read_any <- function(data, asked, find, use, call, earlier = NULL) {
  store <- new_cell_store()
  read <- function(asked) {
    with_notes({
      table <- find_whole_table(data, asked, find, store)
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
      warn_guesses(found$outcome$guesses)
      return(found$outcome)
    }
    if (isTRUE(c(found$questions, list(found$outcome))[[1]]$in_table)) break
  }
  table <- describe_unread(data, found$asked, find, store)
  abort_questions(found, read, call, table, !is.null(earlier))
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

# A data frame, or the expanded paths of files that exist.
check_table <- function(data, arg) {
  if (!missing(data) && is.data.frame(data)) {
    data
  } else if (!missing(data) && is_paths(data)) {
    vapply(data, check_path, "", arg, USE.NAMES = FALSE)
  } else {
    abort_argument(data, arg, "a data frame, or the paths of files")
  }
}

is_paths <- function(x) {
  is.character(x) && length(x) > 0 && (length(x) == 1 || is.null(dim(x)))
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

# The one message about a table, from describe_table(). `roles` has the names of
# each role's columns, and `see` the arguments that its notes refer to.
report_table <- function(table, roles, see, details = NULL) {
  roles <- vapply(Filter(length, roles), quoted_few, character(1))
  roles <- paste(names(roles), "=", roles, collapse = "; ", recycle0 = TRUE)
  details <- c(
    if (nzchar(roles)) paste0("Columns: ", roles, "."),
    if (!is.null(table$total)) paste0("Total: ", as_exact(table$total), "."),
    details, table$notes,
    if (length(see) > 0) paste0("See ", toString(paste0("`", see, "`")), ".")
  )
  inform_lumpy(c(
    escape_braces(table$summary),
    i = if (length(details) > 0) escape_braces(paste(details, collapse = " ")),
    bullets(as.character(describe_sums(table$sums)), "i")
  ), table = table)
}
