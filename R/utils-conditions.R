# Messages are cli templates. Text from the user goes in through `{}` only, so
# that a brace in an item's name is never evaluated.

abort_lumpy <- function(message, kind = "argument", ...,
                        .envir = parent.frame()) {
  cli::cli_abort(
    message, ...,
    class = error_classes(kind), call = entry_frame(), .envir = .envir
  )
}

# For lines of code to be copied, which cli would wrap inside their strings.
abort_unwrapped <- function(lines, kind, ...) {
  rlang::abort(
    paste(lines, collapse = "\n"), error_classes(kind), ...,
    call = entry_frame(), use_cli_format = FALSE
  )
}

error_classes <- function(kind) {
  c(paste0("lumpy_error_", kind), "lumpy_error")
}

warn_lumpy <- function(message, kind, ..., .envir = parent.frame()) {
  cli::cli_warn(
    message, ...,
    class = c(paste0("lumpy_warning_", kind), "lumpy_warning"), .envir = .envir
  )
}

inform_lumpy <- function(message, ..., .envir = parent.frame()) {
  cli::cli_inform(message, ..., class = "lumpy_message", .envir = .envir)
}

# The frame of the lumpy function that the user called, for an error to name. It
# follows each frame's caller rather than the order of the stack, so that in
# `plan_stock(fit_demand())` an error of fit_demand() is reported as its own.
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

# The value, or the lumpy error that it raised.
try_lumpy <- function(expr) {
  tryCatch(expr, lumpy_error = identity)
}

is_error <- function(x) {
  inherits(x, "error")
}
