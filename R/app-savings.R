# What the new levels would have saved against today's, in a replay. That plans
# many times over, so it waits to be asked for.

savings_ui <- function(id) {
  shiny::uiOutput(shiny::NS(id, "saving"))
}

savings_server <- function(id, files, terms) {
  shiny::moduleServer(id, function(input, output, session) {
    call <- shiny::reactive({
      columns <- files$terms()
      now <- c(summed_terms, "supplier_minimum")
      rlang::call2(
        "backtest_stock", quote(fit$data), "pooled",
        !!!terms()[!names(terms()) %in% now],
        !!!columns[names(columns) %in% current_terms],
        fill_rate = c(0.6, 0.8, 0.9, 0.96, 0.995),
        optimise = !is.null(columns$price)
      )
    })
    replay <- shiny::reactiveVal()
    shiny::observeEvent(list(call(), files$fit()), replay(NULL))
    shiny::observeEvent(input$replay, {
      replay(attempt_slowly("Replaying the past", call(), fit = files$fit()))
    })
    output$saving <- shiny::renderUI({
      if (is.null(replay())) {
        return(shiny::tagList(
          shiny::p(
            "Replay the latest sales under today's levels and new ones."
          ),
          key_button(
            session$ns("replay"), "", "Show what would have been saved"
          )
        ))
      }
      shiny::tagList(
        saving_words(value_of(replay())),
        shiny::plotOutput(session$ns("plot"), height = "280px")
      )
    })
    output$plot <- shiny::renderPlot(
      res = 96, alt = "Service against stock, for today's levels and new ones",
      {
        rows <- shiny::req(replay()$value)
        autoplot(rows[rows$method != "normal rule", ]) +
          ggplot2::theme(legend.position = "none") +
          ggplot2::labs(caption = "The line is that of the new levels.")
      }
    )
  })
}

saving_words <- function(replay) {
  found <- attr(replay, "saving")[1, ]
  unit <- if (is.null(replay[["stock_value"]])) " units an item" else ""
  stock <- \(x) paste0(as_money(abs(x)), unit)
  shiny::p(
    sprintf(
      "Today's levels would have met %s of demand, with a mean stock of %s.",
      as_percent(found$fill_rate), stock(found$current)
    ),
    shiny::strong(if (is.na(found$saving)) {
      "No new plan would have met as much."
    } else {
      sprintf(
        "New levels would have met as much with %s, which is %s %s.",
        stock(found$needed), stock(found$saving),
        if (found$saving >= 0) "less" else "more"
      )
    }),
    "Levels that were set after those sales look better here than they were."
  )
}
