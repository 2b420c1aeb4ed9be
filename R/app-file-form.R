# The form with the other ways to read a file.

slot_options <- function(slot) {
  Filter(\(option) slot %in% option$slots, reading_options)
}

# Every control starts blank, which changes nothing.
options_form <- function(file, slot, ns) {
  select <- function(id, label, choices) {
    choices <- c("(as it is)" = 0, stats::setNames(seq_along(choices), choices))
    shiny::selectInput(ns(id), label, choices, selectize = FALSE)
  }
  controls <- Map(function(option, name) {
    if (is.null(option$read)) {
      select(name, option$label, names(option$values))
    } else {
      hint <- switch(name,
        from = ,
        to = "such as 2025-01-31",
        unit_sizes = "such as Box = 10"
      )
      shiny::textInput(ns(name), option$label, placeholder = hint)
    }
  }, slot_options(slot), names(slot_options(slot)))
  columns <- utils::head(as.character(colnames(file$table$head)), 100)
  shiny::tags$details(
    shiny::tags$summary("Other ways to read this file"),
    shiny::div(
      class = "options", unname(controls),
      select("where", "Choose rows by the column", columns),
      shiny::selectInput(
        ns("not"), "Rows with these values", c("Are read", "Are left out"),
        selectize = FALSE
      ),
      shiny::textInput(ns("among"), "The values", placeholder = "Sale, Return")
    ),
    key_button(ns("apply"), "", "Read it again", "primary")
  )
}

# The arguments that the form asks for.
form_answer <- function(input, file, slot) {
  answer <- Map(function(option, name) {
    text <- trimws(input[[name]] %||% "")
    if (is.null(option$read)) {
      unlist(
        option$values[match(text, seq_along(option$values), 0)], FALSE, FALSE
      )
    } else if (nzchar(text)) {
      option$read(text)
    }
  }, slot_options(slot), names(slot_options(slot)))
  column <- colnames(file$table$head)[as.integer(input$where)]
  if (isTRUE(nzchar(column))) {
    values <- c(typed_list(input$among), ""[!nzchar(input$among)])
    if (all(grepl("^[1-9][0-9]*$", values))) values <- as.double(values)
    answer$filter <- call("%in%", as.name(column), values)
    if (input$not != "Are read") answer$filter <- call("!", answer$filter)
  }
  Filter(length, answer)
}
