# What an empty cell means. In the lines it is NA, while a cell that says that
# it is missing is NaN.

# Also sets `absent`, the value of a cell that has no line, and for a wide table
# `filled`, whether each time has any cell that is not empty.
settle_blanks <- function(lines, wide, options) {
  no_zeros <- wide && !any(lines$quantity == 0, na.rm = TRUE)
  zero <- if (is.null(options$blanks)) no_zeros else options$blanks == "zero"
  lines$absent <- if (wide && !zero) NA_real_ else 0
  if (anyNA(lines$quantity)) {
    blank <- is.na(lines$quantity) & !is.nan(lines$quantity)
    if (wide) {
      lines$filled <- tabulate(
        lines$times$id[!blank], length(lines$times$values)
      ) > 0
    }
    if (zero) {
      lines$quantity[blank] <- 0
    }
    report_blanks(sum(blank), zero, lines$quantity, wide, options)
  }
  lines
}

# In a long file, a line without a quantity is likely a fault.
report_blanks <- function(blanks, zero, quantity, wide, options) {
  if (!wide && anyNA(quantity) && !isTRUE(options$in_memory)) {
    warn_lumpy(c(
      "No quantity on {counted(sum(is.na(quantity)), 'line')}, such as
       {tolower(where(options, which(is.na(quantity))[1]))}.",
      i = "A period with only such lines counts as not observed; see
           {.arg blanks}."
    ), "blank")
  } else if (blanks > 0) {
    note(
      options, counted(blanks, "blank"), " read as ",
      if (zero) "zero" else "not observed", "; see `blanks`."
    )
  }
}

# A table with a row per year has empty cells for the months yet to come.
drop_months_to_come <- function(times, quantity) {
  seen <- times$values[times$id[!is.na(quantity)]]
  times$values[times$values > max(seen, min(times$values))] <- NA
  times
}
