# What the user is told about a table that was read. Any step may add a note;
# they reach the one message as conditions, so no step has to pass them on.

# `guess` names an argument whose value the table left in doubt.
add_note <- function(..., guess = NULL) {
  rlang::signal(paste0(...), "lumpy_note", guess = guess)
}

# The `value` of an expression, the `notes` that it added, and what they say was
# `guessed`.
with_notes <- function(expr) {
  notes <- guessed <- character()
  value <- withCallingHandlers(expr, lumpy_note = function(note) {
    notes <<- union(notes, note$message)
    guessed <<- union(guessed, note$guess)
    rlang::cnd_muffle(note)
  })
  list(value = value, notes = notes, guessed = guessed)
}

report_reading <- function(x, table, notes) {
  roles <- x$reading[intersect(c("item", "time", "quantity"), names(x$reading))]
  roles <- vapply(Filter(is.character, roles), quoted_few, character(1))
  details <- c(
    paste0("Layout ", quoted(x$reading$layout), "."),
    if (length(roles) > 0) {
      paste0("Columns: ", paste(names(roles), "=", roles, collapse = "; "), ".")
    },
    if (!is.null(x$extra)) {
      paste0("Kept per item: ", quoted_few(names(x$extra)), ".")
    },
    if (length(table$unused) > 0) {
      paste0(
        "Not used: ", quoted_few(table$unused),
        if (!table$wide) "; rows that differ only there are summed", "."
      )
    },
    notes
  )
  inform_lumpy(c(
    "Read {describe_demand(x)}, from {counted(table$rows, 'row')}.",
    i = escape_braces(paste(details, collapse = " "))
  ))
}
