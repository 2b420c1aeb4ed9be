# Messages are cli templates. Text from the user goes in through `{}` only, so
# that a brace in an item's name is never evaluated.

abort_lumpy <- function(message, kind = "argument", ...,
                        .envir = parent.frame()) {
  fields <- c(message_parts(message, .envir), list(...))
  rlang::inject(cli::cli_abort(
    message, !!!fields,
    class = error_classes(kind), call = entry_frame(), .envir = .envir
  ))
}

# A message as its `problem`, in words for someone who knows no R, and the
# `hint` on what to type in R. Each has a line for each of its bullets. The
# first bullet is part of the problem, and so is any other that shows no code
# and does not suggest an argument.
message_parts <- function(message, .envir) {
  code <- grepl("{.code ", message, fixed = TRUE) |
    grepl("{.fn ", message, fixed = TRUE) |
    rlang::names2(message) == "i" & grepl("{.arg ", message, fixed = TRUE)
  code[1] <- FALSE
  lines <- function(templates) {
    text <- vapply(templates, function(template) {
      cli::format_inline(gsub("\\s*\n\\s*", " ", template), .envir = .envir)
    }, "", USE.NAMES = FALSE)
    text <- capitalised(cli::ansi_strip(text))
    if (length(text) > 0) paste(text, collapse = "\n")
  }
  hint <- lines(message[code])
  words <- list(before = "", after = "", transform = argument_words)
  cli::cli_div(theme = list(span.arg = words), .auto_close = TRUE)
  list(problem = lines(message[!code]), hint = hint)
}

# Arguments' names as they stand in a sentence.
argument_words <- function(names) {
  words <- c(
    data = "the table", new_data = "the table", sum = "the stock on hand",
    on_hand = "the stock on hand", on_order = "the stock on order",
    fill_rate = "the service", previous = "the last plan",
    min_level = "the minimum level", max_level = "the maximum level",
    min_fill_rate = "the least service", overrides = "the list of your bounds",
    from = "the first date", to = "the last date", due = "the due date",
    filter = "the choice of rows", min_order = "the minimum order",
    lead_time = "the lead time", lead_time_sd = "the spread of lead times"
  )
  ifelse(names %in% names(words), words[names], gsub("_", " ", names))
}

# The error, after a few words that say where it arose.
with_preface <- function(error, preface) {
  for (part in intersect(c("message", "problem", "said"), names(error))) {
    error[[part]][1] <- paste(preface, error[[part]][1])
  }
  error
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
  fields <- c(message_parts(message, .envir), list(...))
  rlang::inject(cli::cli_warn(
    message, !!!fields,
    class = c(paste0("lumpy_warning_", kind), "lumpy_warning"), .envir = .envir
  ))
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
