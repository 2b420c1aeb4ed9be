# The screen of what has changed since last month's workbook.

changes_ui <- function(id) {
  shiny::uiOutput(shiny::NS(id, "cards"))
}

changes_server <- function(id, files, plan) {
  shiny::moduleServer(id, function(input, output, session) {
    previous <- shiny::reactive(files$files()$previous$value)
    changes <- shiny::reactive(
      value_of(attempt(quote(tidy(plan, "changes")), plan = plan()))
    )
    labels <- c(value = "Change in value", stock_level = "New level")
    output$cards <- shiny::renderUI({
      if (is.null(previous())) {
        return(app_card(
          "What has changed",
          shiny::p(
            "Next month, give the workbook that you download now among the
             files. Levels then stay as they are unless a change is worth it,
             and this screen lists those that moved, and why."
          ),
          screen_button("files", "Go to the files", "outline-primary")
        ))
      }
      shiny::div(
        class = "columns",
        app_card(
          "What has changed", change_words(plan(), previous(), changes()),
          DT::DTOutput(session$ns("reasons"))
        ),
        app_card("The items, largest first", DT::DTOutput(session$ns("items")))
      )
    })
    output$reasons <- DT::renderDT({
      shiny::req(nrow(changes()) > 0)
      sums <- rowsum(
        cbind(items = 1, value = changes()$value), changes()$change,
        na.rm = TRUE
      )
      rows <- data.frame(change = rownames(sums), sums)
      data_table(
        rows[order(-rows$items), ], c("change", "items", priced_value(plan())),
        "reasons", labels, 20
      )
    })
    output$items <- DT::renderDT(data_table(
      changes(),
      c(
        "item", "previous_level", "stock_level", priced_value(plan()), "change"
      ),
      "changes", labels
    ))
  })
}

priced_value <- function(plan) {
  if (!is.null(plan[["price"]])) "value"
}

change_words <- function(plan, previous, changes) {
  written <- as.Date(attr(previous, "settings")["Written"], "%Y-%m-%d")
  gone <- nrow(previous) - sum(plan$change != "new item", na.rm = TRUE) -
    sum(is.na(plan$change) & plan$item %in% previous$item)
  shiny::p(
    sprintf(
      "Of %s, %s changed since the plan%s.", counted(nrow(plan), "level"),
      with_commas(nrow(changes)),
      if (is.na(written)) " before" else paste(" of", as_day(written))
    ),
    if (is.numeric(previous[["stock_value"]]) && !is.null(plan[["price"]])) {
      sprintf(
        "The levels were worth %s, and are now worth %s.",
        money_sum(previous$stock_value), money_sum(plan$stock_value)
      )
    },
    if (gone > 0) {
      paste("The files no longer have", counted(gone, "item"), "of that plan.")
    }
  )
}
