# One item, which opens over any screen: its history, its stock to come, its
# explanation, and the planner's bounds on its level.

item_dialog <- function(item, ns) {
  bound <- \(id, label) shiny::numericInput(ns(id), label, NA, min = 0)
  shiny::modalDialog(
    title = item, size = "xl", easyClose = TRUE, fade = FALSE, footer = NULL,
    shiny::tags$form(
      class = "bounds", "data-input" = ns("set"),
      bound("min_level", "Your minimum level"),
      bound("max_level", "Your maximum level"),
      shiny::tags$input(
        type = "submit", class = "btn btn-primary", value = "Set"
      ),
      shiny::uiOutput(ns("undo_button")),
      shiny::div(class = "ms-auto", shiny::modalButton("Close"))
    ),
    shiny::uiOutput(ns("fault")),
    shiny::div(
      class = "halves", shiny::uiOutput(ns("text"), "aria-live" = "polite"),
      shiny::div(
        shiny::plotOutput(ns("history"), height = "215px"),
        shiny::plotOutput(ns("projection"), height = "215px")
      )
    ),
    shiny::h2("The whole plan"), shiny::uiOutput(ns("totals"))
  )
}

# `opened` is the event of a click on an item's name.
item_server <- function(id, opened, target, totals, overrides) {
  shiny::moduleServer(id, function(input, output, session) {
    item <- shiny::reactive(opened()$key)
    row <- shiny::reactive({
      plan <- target$plan()
      plan[shiny::req(match(item(), plan$item)), ]
    })
    fault <- shiny::reactiveVal()
    shiny::observeEvent(opened(), {
      fault(NULL)
      shiny::showModal(item_dialog(item(), session$ns))
    })
    shiny::observeEvent(list(opened(), overrides$rows()), {
      own <- attempt(quote(tidy(plan, "overrides")), plan = row())$value
      for (name in c("min_level", "max_level")) {
        value <- c(own[[name]][!is.na(own[[name]])], "")[1]
        session$sendInputMessage(name, list(value = value))
      }
    })
    shiny::observeEvent(input$set, {
      bounds <- suppressWarnings(as.double(unlist(input$set$value)))
      fault(if (any(bounds < 0, bounds[1] > bounds[2], na.rm = TRUE)) {
        "A level cannot be negative, nor the minimum above the maximum."
      })
      if (is.null(fault())) overrides$set(item(), bounds[1], bounds[2])
    })
    shiny::observeEvent(input$undo, overrides$undo())
    why <- shiny::reactive(
      value_of(attempt(quote(explain_item(plan)), plan = row()))
    )
    output$totals <- shiny::renderUI(totals())
    output$undo_button <- shiny::renderUI(if (overrides$changes() > 0) {
      key_button(session$ns("undo"), "", "Undo the last change")
    })
    output$fault <- shiny::renderUI({
      error <- target$tried()$error
      lines <- c(fault(), if (!is.null(error)) plain_lines(error))
      if (length(lines) > 0) notice("danger", lines)
    })
    output$text <- shiny::renderUI(shiny::tagList(
      shiny::p(class = "standing", standing_words(why()$plan)),
      shiny::tags$ul(lapply(why()$text, shiny::tags$li))
    ))
    untitled <- ggplot2::labs(title = NULL, x = NULL)
    output$history <- shiny::renderPlot(
      autoplot(why()) + untitled,
      res = 84, alt = "Sales, forecast and the demand that the level covers"
    )
    output$projection <- shiny::renderPlot(
      res = 84, alt = "Stock to come, and the chance of running out",
      {
        shiny::req(row()[["order_quantity"]])
        h <- max(12, ceiling(1.5 * row()$lead_time), na.rm = TRUE)
        call <- call("project_stock", quote(plan), h, nsim = 2000)
        autoplot(value_of(attempt(call, plan = row()))) + untitled
      }
    )
  })
}

standing_words <- function(row) {
  numbers <- unlist(list(
    Level = row$stock_level, "Reorder at" = row$reorder_point,
    "On hand" = row[["on_hand"]], Order = row[["order_quantity"]]
  ))
  numbers <- numbers[which(numbers >= 0)]
  paste0(names(numbers), " ", as_exact(numbers), ".", collapse = " ")
}
