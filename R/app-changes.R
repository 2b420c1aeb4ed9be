# The screen of what has changed since the last plan.

changes_server <- function(id, project) {
  shiny::moduleServer(id, function(input, output, session) {
    plan <- project$plan
    previous <- shiny::reactive(project$past()$last)
    changes <- shiny::reactive(described(plan_part(plan(), "changes"), project))
    labels <- c(value = "Change in value", stock_level = "New level")
    output$cards <- shiny::renderUI({
      if (is.null(previous())) {
        return(app_card(
          "What has changed",
          "This is the first plan. Next time, levels stay as they are unless a
           change is worth it, and this screen lists those that moved, and why."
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
      then <- sum(previous$stock_value, na.rm = TRUE)
      now <- sum(plan$stock_value, na.rm = TRUE)
      listed <- sum(changes$value, na.rm = TRUE)
      paste0(
        "The levels were worth ", as_money(then), ", and are now worth ",
        as_money(now), ". The listed changes come to ", as_money(listed),
        " at today's prices.",
        if (abs(now - then - listed) >= 0.5) {
          paste(
            " The other", as_money(now - then - listed), "is from prices that",
            "changed, and any items that have gone."
          )
        }
      )
    },
    if (gone > 0) {
      paste("The files no longer have", counted(gone, "item"), "of that plan.")
    }
  )
}
