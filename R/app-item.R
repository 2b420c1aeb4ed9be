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

# `opened` is the event of a click on an item's name, and has no key once the
# item is closed.
item_server <- function(id, opened, project, totals) {
  shiny::moduleServer(id, function(input, output, session) {
    item <- shiny::reactive(opened()[["key"]])
    row <- shiny::reactive({
      plan <- project$plan()
      plan[shiny::req(match(shiny::req(item()), plan$item)), ]
    })
    before <- shiny::reactiveVal()
    shiny::observeEvent(list(opened(), shiny::req(item())), {
      before(project$tried()$value)
      shiny::showModal(item_dialog(item(), session$ns))
    })
    labels <- c(
      min_level = "Your minimum level", max_level = "Your maximum level",
      order_quantity = "Your order"
    )
    output$form <- shiny::renderUI({
      own <- typed_for(project$carried(), shiny::req(item()))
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
    # The plots are slow, so they follow the numbers.
    drawn <- shiny::debounce(millis = 200, function() {
      if (!is.null(item())) tryCatch(why(), error = \(e) NULL)
    })
    output$totals <- shiny::renderUI(totals())
    output$effect <- shiny::renderUI({
      shiny::req(item())
      tried <- project$tried()
      broken <- Filter(is_broken_limit, tried$warnings)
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
      autoplot(shiny::req(drawn())) + untitled,
      res = 84, alt = "Sales, forecast and the demand that the level covers"
    )
    output$projection <- shiny::renderPlot(
      res = 84, alt = "Stock to come, and the chance of running out",
      {
        shiny::req(drawn()$plan[["order_quantity"]])
        plan <- shiny::isolate(row())
        h <- max(12, ceiling(1.5 * plan$lead_time), na.rm = TRUE)
        call <- call("project_stock", quote(plan), h, nsim = 2000)
        autoplot(value_of(attempt(call, plan = plan))) + untitled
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
