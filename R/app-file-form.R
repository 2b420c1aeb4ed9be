# The forms for the other ways to read a file, its sheets and its formulas.

options_form <- function(file, slot, ns) {
  options <- Filter(\(option) slot %in% option$slots, reading_options())
  controls <- Map(function(option, name) {
    value <- unlist(file$settings[[name]])
    labelled(option$label, if (is.null(option$example)) {
      choices <- stats::setNames(seq_along(option$values), names(option$values))
      key_select(
        ns("option"), name, c("(as it seems)" = 0, choices),
        c(which(vapply(option$values, identical, NA, value)), 0)[1]
      )
    } else {
      key_input(ns("option"), name, value, "text", placeholder = option$example)
    })
  }, options, names(options))
  shiny::tags$details(
    id = ns("options"), shiny::tags$summary("Other ways to read this file"),
    shiny::div(class = "options", unname(controls)), sheets_form(file, ns),
    key_button(ns("afresh"), "", "Forget all answers about this file")
  )
}

# The settings that a control of that form asks for.
option_answer <- function(event) {
  option <- reading_options()[[event$key]]
  text <- trimws(event$value)
  value <- if (is.null(option$example)) {
    option$values[match(text, seq_along(option$values))][[1]]
  } else if (nzchar(text)) {
    if (event$key == "filter") as_formula(text, "filter")
    if (grepl("^[0-9]+$", text)) as.double(text) else text
  }
  stats::setNames(list(value), event$key)
}

file_sheets <- function(file) {
  path <- c(file$paths, "")[1]
  attempt(quote(readxl::excel_sheets(path)), path = path)$value
}

sheets_form <- function(file, ns) {
  sheets <- file_sheets(file)
  if (length(sheets) > 1) {
    chosen <- unlist(file$settings[["sheet"]])
    key_form(ns("sheets"), "Read these as one", lapply(sheets, function(x) {
      shiny::tags$label(
        shiny::tags$input(type = "checkbox", checked = if (x %in% chosen) NA), x
      )
    }))
  }
}

formula_form <- function(ns) {
  text <- function(label, example) {
    labelled(label, shiny::tags$input(
      class = "form-control form-control-sm", placeholder = example
    ))
  }
  key_form(
    ns("formula"), "Add the column", text("New column", "price"),
    text("Its formula", "`Unit cost` / Per")
  )
}
