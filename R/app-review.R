# The screen of the items that need a look.

review_ui <- function(id) {
  ns <- shiny::NS(id)
  shiny::tagList(
    app_card(
      "Open an item to see why it has its level, or to set its bounds",
      shiny::radioButtons(ns("list"), NULL, c(
        "Need a look, most at stake first" = "review", "All items" = "all",
        "What you have set" = "typed"
      ), inline = TRUE, width = "100%"),
      DT::DTOutput(ns("items"))
    ),
    shiny::div(class = "onward", screen_button("orders", "Next: the orders"))
  )
}

review_server <- function(id, project) {
  shiny::moduleServer(id, function(input, output, session) {
    plan <- project$plan
    review <- shiny::reactive(value_of(attempt_slowly(
      "Looking through the items", quote(review_stock(plan)),
      plan = plan()
    )))
    output$items <- DT::renderDT(switch(input$list,
      review = data_table(described(review(), project), c(
        "item", if (is.null(plan()[["price"]])) "units" else "value", "reason",
        "stock_level", "order_quantity"
      ), "review"),
      all = data_table(described(plan(), project), c(
        "item", "supplier", "price", "on_hand", "on_order", "reorder_point",
        "stock_level", "expected_fill_rate", "order_quantity", "order_value"
      ), "all"),
      # This list needs no plan, since its bounds may be why there is none.
      typed = data_table(
        described(typed_table(project$carried()), project),
        c("item", "min_level", "max_level", "order_quantity"), "typed",
        c(order_quantity = "Your order")
      )
    ))
  })
}
