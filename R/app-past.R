# The screen that looks back: how the plans turned out, and what the stock on
# hand is worth.

past_ui <- function(id) {
  ns <- shiny::NS(id)
  shiny::div(
    class = "columns",
    app_card("The stock on hand", DT::DTOutput(ns("stock")), shiny::helpText(
      "Stock that moves to another site counts as within the level. What is
       above it should sell within two years, and excess will not. Dead stock
       has no level, and has stopped selling or never sold."
    )),
    app_card(
      "How the plans turned out", shiny::uiOutput(ns("last")),
      shiny::plotOutput(ns("plot"), height = "460px"), DT::DTOutput(ns("plans"))
    )
  )
}

past_server <- function(id, project) {
  shiny::moduleServer(id, function(input, output, session) {
    output$stock <- DT::renderDT({
      rows <- plan_part(project$plan(), "stock")
      shiny::validate(shiny::need(nrow(rows) > 0, "No stock has been given."))
      data_table(
        rows, c("part", "units", priced_value(project$plan())), "stock",
        c(part = "Stock", units = "Units", value = "Value")
      )
    })
    output$last <- shiny::renderUI(shiny::p(outcome_words(
      project$past()$outcome, project$records()$last$plan %||% "before"
    )))
    # The last plan's outcome is known before this plan is written.
    record <- shiny::reactive({
      rows <- value_of(attempt(call("track_record", project$path)))
      outcome <- project$past()$outcome
      at <- which(rows$plan %in% project$records()$last$plan)
      if (!is.null(outcome)) rows[at, names(outcome)] <- outcome
      rows
    })
    output$plot <- shiny::renderPlot(res = 96, alt = "Promise and outcome", {
      shiny::validate(shiny::need(
        any(!is.na(record()$actual_units)),
        "Once a plan has been written, the sales that follow score it here."
      ))
      value_of(attempt(quote(autoplot(record)), record = record()))
    })
    output$plans <- DT::renderDT({
      shiny::req(nrow(record()) > 0)
      data_table(record()[rev(seq_len(nrow(record()))), ], c(
        "plan", "stock_value", "order_value", "forecast_units", "actual_units",
        "expected_demands", "achieved_demands"
      ), "plans", c(
        stock_value = "Levels", expected_demands = "Demands to be met",
        achieved_demands = "Demands met"
      ))
    })
  })
}
