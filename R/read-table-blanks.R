# What an empty cell means. In the lines it is NA, while a cell that says that
# it is missing is NaN.

# Also sets `absent`, the value of a cell that has no line; and for a wide table
# `blanks`, what they were taken for, and `filled`, whether each time has any
# cell that is not empty.
settle_blanks <- function(lines, table, asked) {
  wide <- table$layout$wide
  no_zeros <- wide && !any(lines$quantity == 0, na.rm = TRUE)
  zero <- if (is.null(asked$blanks)) no_zeros else asked$blanks == "zero"
  lines$blanks <- if (wide) if (zero) "zero" else "missing"
  lines$absent <- if (wide && !zero) NA_real_ else 0
  if (anyNA(lines$quantity)) {
    blank <- is.na(lines$quantity) & !is.nan(lines$quantity)
    if (wide) {
      lines$filled <- seq_along(lines$times$values) %in% lines$times$id[!blank]
    }
    if (zero) {
      lines$quantity[blank] <- 0
    }
    report_blanks(sum(blank), zero, lines$quantity, table)
  }
  lines
}

# In a long file, a line without a quantity is likely a fault.
report_blanks <- function(blanks, zero, quantity, table) {
  from_file <- !isTRUE(table$source$in_memory)
  if (!table$layout$wide && anyNA(quantity) && from_file) {
    warn_lumpy(c(
      "No quantity on {counted(sum(is.na(quantity)), 'line')}, such as
       {tolower(table$place(which(is.na(quantity))[1]))}.",
      i = "A period with only such lines counts as not observed; see
           {.arg blanks}."
    ), "blank")
  } else if (blanks > 0) {
    add_note(
      counted(blanks, "blank"), " read as ",
      if (zero) "zero" else "not observed", "; see `blanks`."
    )
  }
}
