# Settings as the text of lumpy.yml.

yaml_lines <- function(settings) {
  verbatim <- \(text) structure(text, class = "verbatim")
  number <- function(x) {
    verbatim(formatC(x + 0, 15, width = 1, format = "fg", decimal.mark = "."))
  }
  text <- yaml::as.yaml(
    rapply(settings, enc2utf8, "character", how = "replace"),
    indent.mapping.sequence = TRUE, handlers = list(
      numeric = number, integer = number,
      logical = \(x) verbatim(tolower(x))
    )
  )
  Encoding(text) <- "UTF-8"
  strsplit(text, "\n", fixed = TRUE)[[1]]
}

# A function's arguments as settings, which is the reverse of as_arguments().
as_settings <- function(arguments) {
  lapply(arguments, function(value) {
    if (inherits(value, "lumpy_filter")) value <- value$expr
    if (is.language(value)) {
      paste(trimws(code_lines(value, 500L)), collapse = " ")
    } else if (inherits(value, "Date")) {
      format(value)
    } else if (is.list(value) || rlang::is_named(value)) {
      as_settings(as.list(value))
    } else if (is_run(value)) {
      paste0(value[1], ":", value[length(value)])
    } else {
      value
    }
  })
}

is_run <- function(x) {
  is.numeric(x) && length(x) > 3 && (all(diff(x) == 1) || all(diff(x) == -1))
}

# The settings with an `answer` to a question. Filters narrow each other.
with_answer <- function(settings, answer) {
  answer <- as_settings(answer)
  if (is.character(settings[["filter"]]) && is.character(answer[["filter"]])) {
    both <- lapply(c(settings$filter, answer$filter), str2lang)
    answer["filter"] <- as_settings(list(call("&", both[[1]], both[[2]])))
  }
  Filter(Negate(is.null), replace(settings, names(answer), answer))
}

as_comments <- function(text) {
  sprintf("# %s", strwrap(text, 76))
}

opening_lines <- function() {
  c(
    as_comments(
      "How this company's month is done. In R, ?\"lumpy-project\" describes
       every key. Check what is listed under confirm, and then delete that."
    ),
    paste("format:", project_format)
  )
}

# `notes` has lines to put into each table, or into a section that is none.
section_lines <- function(section, value, notes = list()) {
  tables <- if (section %in% table_sections) value else list(value)
  listed <- length(tables) > 1 && section != "events"
  lines <- lapply(seq_along(tables), function(k) {
    own <- c(yaml_lines(tables[[k]]), unlist(notes[k]))
    if (section == "events") {
      name <- yaml_lines(stats::setNames(list(""), names(tables)[k]))
      c(sub(" ''$", "", name), paste0("  ", own))
    } else if (listed) {
      paste0(c("- ", rep("  ", length(own) - 1)), own)
    } else {
      own
    }
  })
  c(paste0(section, ":"), paste0("  ", unlist(lines)))
}

write_lines <- function(lines, path) {
  lines <- enc2utf8(lines)
  write_whole(
    path, \(file) writeLines(lines, file, useBytes = TRUE),
    \(file) file.size(file) >= sum(nchar(lines, "bytes") + 1)
  )
}
