# What the app keeps in a workbook for the next month: a list of the `target`
# screen's inputs, the `units` of times, and each file's answers. It is written
# as R code, but a workbook may come from anyone, so nothing in it can run but
# these few functions.

settings_line <- "For the app next month; do not edit"

harmless_functions <- c(
  "list", "c", "quote", "-", ":", "(", "!", "&", "==", "%in%"
)

settings_note <- function(settings) {
  code <- code_lines(
    settings, 500L, c("niceNames", "keepInteger", "quoteExpressions")
  )
  stats::setNames(paste(trimws(code), collapse = " "), settings_line)
}

# Those of a workbook from read_plan(), or NULL if it has none that are sound.
saved_settings <- function(previous) {
  read <- function(code) {
    stopifnot(is_harmless(code))
    known <- list2env(mget(harmless_functions, baseenv()), parent = emptyenv())
    settings <- eval(code, known)
    stopifnot(
      vapply(c(settings$target, settings$units), rlang::is_scalar_atomic, NA),
      vapply(settings$files, is_file_memory, NA)
    )
    settings
  }
  tryCatch(
    read(str2lang(attr(previous, "settings")[[settings_line]])),
    error = function(e) NULL
  )
}

is_harmless <- function(code) {
  !is.call(code) || rlang::is_call(code, harmless_functions, ns = "") &&
    all(vapply(as.list(code)[-1], is_harmless, NA))
}

is_file_memory <- function(memory) {
  is.character(memory$columns) && is.list(memory$arguments) &&
    all(vapply(memory$terms, rlang::is_scalar_atomic, NA))
}

# What should hold for next month's export too. Its dates and its columns of
# periods will be others.
file_memory <- function(file) {
  arguments <- file$arguments
  arguments[c("from", "to", "n_max", "time_order")] <- NULL
  if (length(arguments[["time"]]) > 2) arguments$time <- NULL
  named <- file$roles != "" & !file$roles %in% crowded_roles(file$roles)
  list(
    columns = as.character(colnames(file$table$head)[named]),
    arguments = arguments, terms = file$corrections, placed = file$placed,
    left_out = file$table$left_out
  )
}
