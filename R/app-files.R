# The screen of files, with a slot for each kind of table.

files_ui <- function(id, max_upload) {
  ns <- shiny::NS(id)
  chooser <- function(slot, kind, label) {
    shiny::fileInput(
      shiny::NS(ns(slot), kind), NULL,
      multiple = slot != "previous", buttonLabel = label, width = "auto"
    )
  }
  tile <- function(slot) {
    shiny::div(
      class = "card tile", "data-limit" = max_upload,
      "data-too-large" = ns("too_large"),
      shiny::strong(slot_title(slot)), shiny::span(file_slots[[slot]][2]),
      shiny::div(
        class = "choosers", chooser(slot, "upload", "Choose files"),
        if (slot != "previous") chooser(slot, "more", "Add")
      ),
      shiny::uiOutput(shiny::NS(ns(slot), "status"))
    )
  }
  details <- lapply(setdiff(names(file_slots), "previous"), function(slot) {
    shiny::tabPanel(
      slot_title(slot), shiny::uiOutput(shiny::NS(ns(slot), "details")),
      value = slot
    )
  })
  shiny::tagList(
    shiny::div(
      class = "screen-head",
      shiny::div(shiny::h1("Give your exports"), shiny::p(sprintf(
        "Text, CSV, Excel or Parquet, up to %g MB each. New files replace a
         slot's earlier ones, unless you add them.", max_upload
      ))),
      shiny::uiOutput(ns("onward"))
    ),
    shiny::div(
      class = "tiles", lapply(setdiff(names(file_slots), "formulas"), tile)
    ),
    shiny::uiOutput(ns("others")),
    bslib::card(do.call(shiny::tabsetPanel, c(details, id = ns("shown"))))
  )
}

files_server <- function(id, project) {
  shiny::moduleServer(id, function(input, output, session) {
    slots <- setdiff(names(file_slots), "previous")
    for (slot in slots) {
      file_server(slot, project, function(slot) {
        shiny::updateTabsetPanel(session, "shown", slot)
      })
    }
    previous_server("previous", project)
    output$onward <- shiny::renderUI(if (length(project$read()$tables) == 0) {
      key_button(session$ns("example"), "", "Try it with example files")
    } else if (!is.null(project$read()$x)) {
      screen_button("target", "Next: set the target")
    })
    # What lumpy.yml has beyond the slots.
    output$others <- shiny::renderUI({
      tables <- project$read()$tables
      shown <- lapply(slots, slot_table, project)
      others <- Filter(\(x) !any(vapply(shown, identical, NA, x)), tables)
      shiny::tagList(
        if (!is.null(project$fault())) notice("danger", project$fault()),
        lapply(others, function(table) {
          said <- c(list(table$error)[!is.null(table$error)], table$warnings)
          kind <- if (is.null(table$error)) "info" else "danger"
          notice(kind, c(table_words(table), vapply(said, plain_text, "")))
        })
      )
    })
    shiny::observeEvent(input$example, project$edit(function(settings) {
      for (slot in c("sales", "stock", "items", "orders")) {
        name <- sprintf("simulated_%s.csv", slot)
        file <- system.file("extdata", name, package = "lumpy")
        file <- list(name = name, datapath = file)
        path <- keep_upload(project$path, slot, file)
        settings[[slot]] <- list(new_table(slot, path = path))
      }
      settings
    }))
    shiny::observeEvent(input$too_large, tell(sprintf(
      "%s has more than the %g MB that can be opened here. Export fewer years or
       columns, or the sales summed by month.",
      quoted(input$too_large$name), input$too_large$limit
    )))
  })
}

# A workbook from outside the project, which its first plan follows.
previous_server <- function(id, project) {
  shiny::moduleServer(id, function(input, output, session) {
    shiny::observeEvent(input$upload, project$edit(function(settings) {
      tried <- attempt(call("read_plan", input$upload$datapath))
      if (!is.null(tried$error)) {
        stop(quoted(input$upload$name), " is not the workbook of a plan.")
      }
      settings$plan$previous <- keep_upload(project$path, id, input$upload)
      with_earlier_settings(settings, earlier_settings(project$path, settings))
    }))
    shiny::observeEvent(input$remove, project$edit(function(settings) {
      settings$plan$previous <- NULL
      settings
    }))
    output$status <- shiny::renderUI(file_names(
      unlist(project$settings()$plan[["previous"]]), session$ns("remove")
    ))
  })
}
