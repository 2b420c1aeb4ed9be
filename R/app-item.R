# One item, which opens over any screen: its history, its stock to come, its
# explanation, and the planner's own bounds and order.

item_dialog <- function(item, ns) {
  shiny::modalDialog(
    title = item, size = "xl", easyClose = TRUE, fade = FALSE, footer = NULL,
    shiny::div(
      class = "screen-head", shiny::uiOutput(ns("form")),
      shiny::modalButton("Close")
    ),
    shiny::uiOutput(ns("effect"), "aria-live" = "polite"),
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
item_server <- function(id, opened, project, totals) {
  shiny::moduleServer(id, function(input, output, session) {
    item <- shiny::reactive(opened()$key)
    row <- shiny::reactive({
      plan <- project$plan()
      plan[shiny::req(match(item(), plan$item)), ]
    })
    before <- shiny::reactiveVal()
    shiny::observeEvent(opened(), {
      before(project$tried()$value)
      shiny::showModal(item_dialog(item(), session$ns))
    })
    labels <- c(
      min_level = "Your minimum level", max_level = "Your maximum level",
      order_quantity = "Your order"
    )
    output$form <- shiny::renderUI({
      own <- typed_for(project$carried(), item())
      key_form(session$ns("set"), "Set", unname(Map(function(label, name) {
        labelled(label, shiny::tags$input(
          id = session$ns(name), type = "number", min = 0, step = "any",
          class = "form-control", placeholder = "none",
          value = if (!is.na(own[[name]])) gsub(",", "", as_exact(own[[name]]))
        ))
      }, labels, names(labels))))
    })
    shiny::observeEvent(input$set, {
      values <- suppressWarnings(as.double(unlist(input$set$value)))
      if (any(values < 0, values > 1e15, values[1] > values[2], na.rm = TRUE)) {
        tell("None can be negative, nor the minimum above the maximum.")
      } else {
        project$type(item(), stats::setNames(as.list(values), names(labels)))
      }
    })
    why <- shiny::reactive(
      value_of(attempt(quote(explain_item(plan)), plan = row()))
    )
    output$totals <- shiny::renderUI(totals())
    output$effect <- shiny::renderUI({
      tried <- project$tried()
      kinds <- c("lumpy_warning_unreachable", "lumpy_warning_contradiction")
      broken <- Filter(\(w) inherits(w, kinds), tried$warnings)
      shiny::tagList(
        if (!is.null(tried$error)) notice("danger", plain_lines(tried$error)),
        plan_alerts(broken), effect_on_others(before(), tried$value, item())
      )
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

# What a change to one item has done to the others.
effect_on_others <- function(before, now, item) {
  others <- if (identical(before$item, now$item)) now$item != item
  change <- \(name) (now[[name]] - before[[name]])[others]
  levels <- sum(change("stock_level") != 0, na.rm = TRUE)
  value <- sum(change("order_value"), na.rm = TRUE)
  if (levels > 0 || abs(value) >= 0.005) {
    notice("info", sprintf(
      "This changes %s of other items, and %s their orders by %s. The items
       share one target, and any budget, cash or supplier's minimum, so the
       others make up for this one.",
      counted(levels, "level"), if (value < 0) "lowers" else "raises",
      as_money(abs(value))
    ))
  }
}
