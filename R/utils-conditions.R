# Messages are cli templates. Text from the user goes in through `{}` only, so
# that a brace in an item's name is never evaluated.

abort_lumpy <- function(message, kind = "argument", ...,
                        .envir = parent.frame()) {
  cli::cli_abort(
    message, ...,
    class = c(paste0("lumpy_error_", kind), "lumpy_error"),
    call = entry_frame(), .envir = .envir
  )
}

warn_lumpy <- function(message, kind, .envir = parent.frame()) {
  cli::cli_warn(
    message,
    class = c(paste0("lumpy_warning_", kind), "lumpy_warning"), .envir = .envir
  )
}

inform_lumpy <- function(message, .envir = parent.frame()) {
  cli::cli_inform(message, class = "lumpy_message", .envir = .envir)
}

# The frame of the lumpy function that the user called. Following callers, not
# the stack, gives `fit_demand()` its own errors in `plan_stock(fit_demand())`.
entry_frame <- function() {
  parents <- sys.parents()
  frame <- sys.nframe()
  entry <- NULL
  while (frame > 0) {
    if (identical(environment(sys.function(frame)), topenv())) {
      entry <- sys.frame(frame)
    }
    frame <- if (parents[frame] < frame) parents[frame] else 0
  }
  entry
}

# A value as an error names it.
describe <- function(x) {
  if (missing(x)) {
    return("absent")
  }
  if (is.null(x)) {
    return("NULL")
  }
  if (is.atomic(x) && length(x) == 1 && !is.object(x)) {
    return(if (is.character(x)) encodeString(x, quote = '"') else format(x))
  }
  type <- if (is.object(x)) class(x)[1] else mode(x)
  sprintf("<%s> of length %s", type, big(length(x)))
}

# Text that a cli template shows as it is.
literal <- function(text) {
  gsub("([{}])", "\\1\\1", text)
}

big <- function(n) {
  format(n, big.mark = ",", scientific = FALSE, trim = TRUE)
}

# "1 item", "2,674 items".
counted <- function(n, noun) {
  paste0(big(n), " ", noun, if (n != 1) "s")
}

# The value, or the lumpy error that it raised.
try_lumpy <- function(expr) {
  tryCatch(expr, lumpy_error = identity)
}

is_error <- function(x) {
  inherits(x, "error")
}

# Runs another package's code on a file, and reports its failure as ours. Its
# warnings count too: they mean that rows were lost. They are muffled, not
# caught, so that the code can clean up.
with_file_errors <- function(expr, problem, path) {
  fail <- function(cause) {
    abort_lumpy(
      c("Cannot {problem} {.file {path}}.", x = "{conditionMessage(cause)}"),
      "file"
    )
  }
  warned <- NULL
  value <- tryCatch(
    withCallingHandlers(expr, warning = function(w) {
      warned <<- warned %||% w
      invokeRestart("muffleWarning")
    }),
    error = function(e) fail(warned %||% e)
  )
  if (is.null(warned)) value else fail(warned)
}
