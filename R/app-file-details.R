# How a file is shown: its state, its notices, and what the user has answered.

# The `kind` of notice that a file deserves, and a few `words`.
file_state <- function(file) {
  asks <- length(c(file$error$choices, file$elsewhere)) > 0
  if (isTRUE(file$waiting)) {
    c(kind = "secondary", words = "Waits for the sales")
  } else if (asks) {
    c(kind = "warning", words = "Has a question")
  } else if (!file$used) {
    c(kind = "danger", words = "Cannot be read")
  } else if (length(file$warnings) > 0) {
    c(kind = "info", words = "Read, with remarks")
  } else {
    c(kind = "success", words = "Read")
  }
}

file_status <- function(file, ns) {
  if (!is.null(file)) {
    state <- file_state(file)
    shiny::tagList(
      shiny::div(class = "file-name", title = file$name, file$name),
      shiny::span(class = paste("state", state[["kind"]]), state[["words"]]),
      if (!file$fixed) {
        key_button(
          ns("remove"), "", "Remove", "link",
          "aria-label" = paste("Remove", file$name)
        )
      }
    )
  }
}

file_details <- function(file, slot, ns) {
  if (is.null(file)) {
    return(shiny::p(class = "text-muted", "No file has been given here."))
  }
  if (isTRUE(file$waiting)) {
    return(shiny::p("This file is read once the sales are."))
  }
  if (length(file$elsewhere) > 0) {
    return(misplaced_notice(file, slot, ns))
  }
  table <- file$table
  readable <- !inherits(file$error, "lumpy_error_file") && slot != "previous"
  shiny::tagList(
    if (file$used) file_summary(file, slot),
    file_notices(file, readable, ns),
    if (!is.null(table)) roles_table(file, slot, ns("role")),
    if (!is.null(table$notes)) {
      shiny::p(class = "text-muted", as.list(table$notes))
    },
    answer_chips(file$arguments, ns("forget")),
    if (!file$fixed && slot != "previous") options_form(file, slot, ns)
  )
}

file_summary <- function(file, slot) {
  what <- c(sales = "sold", stock = "on hand", orders = "on order")
  total <- file$table$total
  shiny::p(class = "file-summary", if (slot == "previous") {
    paste0(
      "The levels of ", counted(nrow(file$value), "item"), " come back, with ",
      "any minimums and maximums that you set",
      if (is.null(saved_settings(file$value))) {
        ". It has no settings of the app, so check the target."
      } else {
        ", your target, and your answers about the files."
      }
    )
  } else {
    list(
      file$table$summary %||% "There are no lines.",
      if (!is.null(total)) sprintf("%s units %s.", as_exact(total), what[slot])
    )
  })
}

file_notices <- function(file, readable, ns) {
  conditions <- c(list(file$error), file$warnings[file$used])
  unname(Map(function(condition, k) {
    if (is.null(condition)) {
      return(NULL)
    }
    condition$problem <- gsub(
      file$path, file$name, paste(plain_lines(condition), collapse = "\n"),
      fixed = TRUE
    )
    stuck <- k == 1 && is.null(condition$choices)
    question_notice(
      if (stuck) "danger" else if (k == 1) "warning" else "info",
      condition, ns("answer"), k,
      if (stuck) {
        shiny::p(if (readable) {
          "Correct a column's role or the way it is read, or give another file."
        } else {
          "Give another file in its place."
        })
      }
    )
  }, conditions, seq_along(conditions)))
}

misplaced_notice <- function(file, slot, ns) {
  titles <- tolower(slot_title(file$elsewhere))
  notice(
    "warning", sprintf(
      "%s looks like %s, and not like %s.", quoted(file$name),
      paste(titles, collapse = " or "), tolower(slot_title(slot))
    ),
    if (!is.null(file$table)) {
      shiny::p("Its columns are", quoted_few(colnames(file$table$head), 8))
    },
    shiny::div(
      class = "answers",
      unname(Map(
        key_button, ns("move"), file$elsewhere, paste("Use it as", titles),
        "light answer"
      )),
      key_button(ns("placed"), "", "It is right here", "light answer")
    )
  )
}

# Each with a button that takes it back.
answer_chips <- function(arguments, id) {
  words <- answer_words(arguments)
  shiny::div(class = "chips", lapply(seq_along(words), function(k) {
    shiny::span(class = "chip", words[[k]], key_button(
      id, k, "\u00d7", "link",
      "aria-label" = paste("Take back", words[[k]])
    ))
  }))
}
