# The plan on screen beside today's rules, in a replay. That plans many times
# over, so it waits to be asked for.

savings_server <- function(id, project) {
  shiny::moduleServer(id, function(input, output, session) {
    asked <- shiny::reactive(list(
      x = project$read()$x, settings = project$settings(),
      bounds = typed_table(project$carried()),
      given = project$read()$tables[[1]][["fit"]]
    ))
    replay <- shiny::reactiveVal()
    shiny::observeEvent(input$replay, replay(list(
      asked = asked(), tried = rlang::inject(attempt_slowly(
        "Replaying the past", quote(replay_project(x, settings, bounds, given)),
        !!!asked()
      ))
    )))
    output$card <- shiny::renderUI({
      shiny::req(project$settings()$current[["current_level"]], project$plan())
      fresh <- identical(asked(), replay()$asked)
      app_card("Against today's rules", if (fresh) {
        replay_table(value_of(replay()$tried))
      } else {
        key_button(session$ns("replay"), "", "Replay both on past sales")
      })
    })
  })
}

replay_table <- function(rows) {
  tags <- shiny::tags
  priced <- !is.null(rows[["stock_value"]])
  lines <- Filter(length, list(
    "Demands met in full" = as_percent(rows$achieved_demands),
    "Units met at once" = as_percent(rows$achieved_fill_rate),
    "The same by value" = if (priced) as_percent(rows$achieved_value),
    "Mean value of the stock" = if (priced) as_money(rows$stock_value),
    "Mean units of an item" = if (!priced) as_quantity(rows$mean_stock)
  ))
  shiny::tagList(
    shiny::p(paste0("Replayed over ", attr(rows, "span"), ".")),
    tags$table(
      class = "table table-sm w-auto",
      tags$tr(lapply(c("", "This plan", "Today's rules"), tags$th)),
      lapply(names(lines), \(x) tags$tr(lapply(c(x, lines[[x]]), tags$td)))
    ),
    shiny::helpText(
      "Both start from an empty shelf, and count once a first order could have
       come. Rules that were set after those sales look better than they were."
    )
  )
}
