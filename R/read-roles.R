# The fourth step of reading: each column's role. A column's type says which
# roles it can have, and its header ranks it among the candidates. The user is
# asked to break a tie.

reader_roles <- c("item", "time", "quantity", "due")

# The positions of the columns that the user gave as `arg`, or NULL.
given_columns <- function(table, asked, arg) {
  wanted <- asked[[arg]]
  if (is.null(wanted) || isFALSE(wanted)) {
    return(if (isFALSE(wanted)) integer())
  }
  at <- match_columns(wanted, table$names)
  if (anyNA(at)) {
    abort_columns(
      "{.arg {arg}} must name a column, and there is no
       {.val {wanted[is.na(at)][1]}}.", table,
      kind = "argument"
    )
  }
  twice <- intersect(table$names[at], table$names[duplicated(table$names)])
  if (is.character(wanted) && length(twice) > 0) {
    abort_lumpy(c(
      "Columns {which(table$names == twice[1])} are all called
       {.val {twice[1]}}.",
      i = "Give {.arg {arg}} as the numbers of its columns."
    ), "ambiguous")
  }
  at
}

# The table with the columns that the user gave for these roles, one role each.
with_given_roles <- function(table, asked, roles) {
  given <- lapply(stats::setNames(nm = roles), given_columns,
    table = table, asked = asked
  )
  twice <- unlist(given)[duplicated(unlist(given))]
  if (length(twice) > 0) {
    abort_lumpy(
      "{.val {table$names[twice[1]]}} cannot be both
       {.arg {names(Filter(function(at) twice[1] %in% at, given))}}."
    )
  }
  utils::modifyList(table, Filter(Negate(is.null), given))
}

# The table with a `layout`, and the columns of the roles in `...`.
with_layout <- function(table, layout, ...) {
  roles <- lapply(list(...), as.integer)
  c(replace(table, names(roles), roles), layout = layout)
}

# Chooses the column for `arg` from `ranks`, a list of sets of candidates, best
# set first. Returns NULL if all are empty. If the best set has several columns
# that are not `alike`, the user is asked, and is offered any answer in `first`
# before those columns.
choose_column <- function(table, arg, ranks, alike = same_cells, first = NULL) {
  at <- Find(length, ranks)
  if (length(at) > 1 && !alike(table, at)) {
    ask_user(
      "Columns {.val {table$names[at]}} could each be {.arg {arg}}.",
      c(first, column_answers(table, at, arg))
    )
  }
  at[1]
}

same_cells <- function(table, at) {
  all(table$rows[, at] == table$rows[, at[1]]) &&
    length(unique(table$columns[at])) <= 1
}

# Whether the columns `at` all group the rows in the same way, as a code and its
# description do.
same_groups <- function(table, at) {
  length(unique(lapply(at, row_groups, table = table))) == 1
}

row_groups <- function(table, at) {
  c(vctrs::vec_group_id(as.data.frame(table$rows[, at, drop = FALSE])))
}

# The columns `at` as a user would give them in an argument: by name, or by
# position if there are many or any name is blank or duplicated.
column_argument <- function(table, at) {
  names <- table$names
  unclear <- !nzchar(names[at]) | names[at] %in% names[duplicated(names)]
  if (any(unclear) || length(at) > 12) as.integer(at) else names[at]
}

# An answer for each column, or set of columns, that could be `arg`.
column_answers <- function(table, at, arg) {
  at <- utils::head(as.list(at), 6)
  answers_for(
    arg, lapply(at, column_argument, table = table),
    vapply(at, \(j) paste("Take", quoted(table$names[j])), "")
  )
}

# Raises an error that lists the table's columns. With `answers`, it is a
# question: see ask_user().
abort_columns <- function(problem, table, hint = NULL, kind = "data",
                          answers = NULL, .envir = parent.frame()) {
  ask_user(
    c(problem, i = "The columns are {.val {listed}}.", i = hint), answers, kind,
    .envir = rlang::env(.envir, listed = table$names[nzchar(table$names)])
  )
}
