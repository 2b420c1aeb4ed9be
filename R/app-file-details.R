# How a file is shown: its state, its notices, and what the user has answered.

file_conditions <- function(file) {
  c(list(file$error), file$warnings)
}

# The guesses that have yet to be confirmed, in words.
file_guesses <- function(file) {
  labels <- c(reader_role_labels, term_labels())
  roles <- vapply(file$guessed, function(role) {
    columns <- table_columns(file)[file$roles == role]
    paste(labels[[role]], "is", quoted_few(columns, 3))
  }, "")
  others <- intersect(unlist(file$settings$confirm), names(reading_options()))
  c(unname(roles), answer_words(file$settings[others]))
}

# The `kind` of notice that a file deserves, and a few `words`.
file_state <- function(file) {
  if (is.null(file$name)) {
    c(kind = "secondary", words = "Waits for the sales")
  } else if (length(file$error$choices) > 0) {
    c(kind = "warning", words = "Has a question")
  } else if (!is.null(file$error)) {
    c(kind = "danger", words = "Cannot be read")
  } else if (length(file_guesses(file)) > 0) {
    c(kind = "warning", words = "Has guesses")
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
      file_names(unlist(file$settings[["path"]]), ns("remove")),
      shiny::span(class = paste("state", state[["kind"]]), state[["words"]])
    )
  }
}

file_names <- function(paths, id) {
  lapply(seq_along(paths), function(k) {
    name <- basename(paths[k])
    shiny::div(
      class = "file-name", shiny::span(title = paths[k], name),
      key_button(id, k, "\u00d7", "link", "aria-label" = paste("Remove", name))
    )
  })
}

file_details <- function(file, slot, ns) {
  if (slot == "formulas") {
    return(list(shiny::p(file_slots$formulas[2]), table_details(file, ns)))
  }
  if (is.null(file$name)) {
    return(shiny::p(class = "text-muted", if (is.null(file)) {
      "No file has been given here."
    } else {
      "This file is read once the sales are."
    }))
  }
  shiny::tagList(
    if (!is.null(file$table$summary)) {
      shiny::p(class = "file-summary", table_words(file))
    },
    table_details(file, ns),
    if (!isTRUE(file$fixed)) options_form(file, slot, ns)
  )
}

table_details <- function(file, ns) {
  guesses <- if (is.null(file$error)) file_guesses(file)
  shiny::tagList(
    file_notices(file, ns),
    if (length(guesses) > 0) {
      notice(
        "warning", paste0("Guessed, so check it: ", toString(guesses), "."),
        key_button(ns("confirm"), "", "That is right", "light answer")
      )
    },
    if (!is.null(file$roles)) roles_table(file, ns("role")),
    sums_list(file$table$sums, ns("leave_out")),
    shiny::p(class = "text-muted", as.list(file$table$notes)),
    answer_chips(other_answers(file$settings), ns("forget")),
    if (!isTRUE(file$fixed)) formula_form(ns),
    if (!is.null(file$paths)) shiny::helpText(price_advice)
  )
}

file_notices <- function(file, ns) {
  conditions <- file_conditions(file)
  unname(Map(function(condition, k) {
    if (is.null(condition)) {
      return(NULL)
    }
    stuck <- k == 1 && is.null(condition$choices)
    question_notice(
      if (stuck) "danger" else if (k == 1) "warning" else "info",
      condition, ns("answer"), k,
      if (k == 1) {
        shiny::p(
          class = "mt-2", if (stuck) "You can" else "If none fits, you can",
          "set the columns' roles or the way it is read, or give another file."
        )
      }
    )
  }, conditions, seq_along(conditions)))
}

# What was added together, with a button that leaves each value out.
sums_list <- function(sums, id) {
  lapply(seq_along(sums), function(i) {
    values <- sub("^$", "(blank)", names(sums[[i]]))
    shiny::div(
      class = "chips", paste0("Added together, by ", names(sums)[i], ":"),
      lapply(seq_along(values), function(k) {
        chip(
          paste0(values[k], ": ", as_exact(sums[[i]][[k]])), id, paste(i, k),
          "Leave out"
        )
      })
    )
  })
}

# A table's settings that neither the roles nor the options show. Each computed
# column counts as one.
other_answers <- function(settings) {
  shown <- c(
    "path", "confirm", "item", "time", "quantity", "due", "sum", "compute",
    setdiff(names(reading_options()), "filter")
  )
  formulas <- as.list(settings[["compute"]])
  names(formulas) <- sprintf("compute %s", names(formulas))
  c(settings[!names(settings) %in% shown], formulas)
}

answer_chips <- function(answers, id) {
  words <- answer_words(answers)
  shiny::div(class = "chips", lapply(seq_along(words), function(k) {
    chip(words[[k]], id, k, "Take back")
  }))
}
