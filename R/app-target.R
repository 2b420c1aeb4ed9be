# The screen of the target.

target_ui <- function(id) {
  ns <- shiny::NS(id)
  shiny::div(class = "columns", shiny::uiOutput(ns("form")), shiny::div(
    app_card(
      "What each sum of money buys",
      shiny::plotOutput(ns("curve"), height = "330px")
    ),
    shiny::uiOutput(shiny::NS(ns("savings"), "card")),
    shiny::div(class = "onward", screen_button("review", "Next: review items"))
  ))
}

target_server <- function(id, project) {
  shiny::moduleServer(id, function(input, output, session) {
    # The form is drawn again only if other fields are due, so as not to lose
    # what is being typed.
    shape <- shiny::reactiveVal()
    shiny::observe({
      terms <- project$settings()$plan
      shape(list(
        c("price", "holding_rate", "fill_rate", "budget") %in% names(terms),
        Filter(is.character, terms[names(terms) != "confirm"]),
        project$settings()$classes[["by"]], project$outside(),
        period_word(project), names(project$read()$x$extra)
      ))
    })
    output$form <- shiny::renderUI({
      shape()
      shiny::isolate(target_form(project, session$ns))
    })
    on <- function(id, change) {
      shiny::observeEvent(input[[id]], {
        tried <- project$edit(\(settings) change(settings, input[[id]]))
        # A value that was refused does not stay on the screen.
        if (!is.null(tried$error)) shape(list(Sys.time()))
      })
    }
    on("term", function(settings, event) {
      field <- target_fields[[event$key]]
      label <- field_label(event$key, period_word(project))
      value <- field_value(event$value, label, field$kind)
      with_target(settings, event$key, value)
    })
    on("choice", function(settings, event) {
      with_target(settings, event$key, if (nzchar(event$value)) event$value)
    })
    on("classes", function(settings, event) {
      by <- names(class_columns(project$read()$x))[as.integer(event$value)]
      replace(settings, "classes", list(list(by = by)))
    })
    on("class", function(settings, event) {
      values <- class_columns(project$read()$x)[[settings$classes$by]]
      targets <- as.list(settings$classes[["fill_rate"]])
      targets[[values[as.integer(event$key)]]] <-
        field_value(event$value, "A class's service", "percent")
      replace(settings, "classes", list(list(
        by = settings$classes$by, fill_rate = targets
      )))
    })
    output$curve <- curve_plot(project)
    savings_server("savings", project)
  })
}

target_form <- function(project, ns) {
  x <- shiny::req(project$read()$x)
  terms <- as.list(project$settings()$plan)
  period <- period_word(project)
  fields <- \(card) card_fields(card, terms, period, ns("term"))
  aim <- fields("aim")
  shiny::tagList(
    app_card(
      "What to aim at", aim[1], class_fields(project$settings(), x, ns),
      aim[-1],
      if (!is.null(terms[["price"]])) {
        shiny::helpText("Without a least service, costly items may get none.")
      }
    ),
    app_card(
      "How you order", fields("timing"),
      unit_selects(terms, period, ns("choice")),
      shiny::tags$details(
        id = ns("more"), shiny::tags$summary("More settings"),
        labelled("Service counts", key_select(
          ns("choice"), "count",
          c("Demands met in full" = "demands", "Units" = "units"),
          terms[["count"]] %||% "units"
        )),
        fields("more")
      )
    )
  )
}

# The plan's own curve, with the plan as a point. It waits for the plan to
# settle, so that the totals come first.
curve_plot <- function(project) {
  settled_plan <- shiny::debounce(function() {
    if (identical(project$screen(), "target")) project$tried()$value
  }, 500)
  last <- list()
  shiny::renderPlot(res = 96, alt = "Service against the money in stock", {
    plan <- shiny::req(settled_plan())
    shiny::validate(shiny::need(
      plan[["price"]], "This needs prices. Give a column that role."
    ))
    aims <- c("fill_rate", "budget", "cash", "confirm")
    key <- shiny::isolate(list(
      project$fit()$value, project$carried()$previous$edits,
      replace(project$settings()$plan, aims, NULL)
    ))
    if (!identical(key, last$key)) {
      tried <- attempt_slowly("Drawing", quote(stock_curve(plan)), plan = plan)
      last <<- list(key = key, tried = tried)
    }
    curve <- value_of(last$tried)
    totals <- plan_part(plan, "totals")
    met <- if (attr(curve, "count") == "demands") "demands_met" else "fill_rate"
    summary <- attr(plan, "summary")
    point <- data.frame(
      investment = summary$counted,
      fill_rate = min(1, totals[[met]] / (1 - summary$left_out))
    )
    autoplot(curve, NULL) +
      ggplot2::geom_point(data = point, colour = "black", size = 3.5) +
      ggplot2::labs(caption = paste0(
        "The point is your plan: ", as_money(point$investment), " for ",
        as_percent(point$fill_rate), " of what can be stocked."
      ))
  })
}
