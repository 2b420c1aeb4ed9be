# The screen of the orders.

orders_ui <- function(id) {
  ns <- shiny::NS(id)
  shiny::div(
    class = "columns wide-first", shiny::uiOutput(ns("cards")),
    shiny::uiOutput(ns("downloads-card")),
    shiny::downloadLink(ns("downloads-file"), NULL, hidden = NA)
  )
}

order_cards <- c(
  suppliers = "By supplier", lines = "Order lines", put_off = "Put off",
  transfers = "Transfers, to make before buying",
  open = "Open orders to cancel, move or chase"
)

orders_server <- function(id, project) {
  shiny::moduleServer(id, function(input, output, session) {
    plan <- project$plan
    cards <- shiny::reactiveVal()
    shiny::observe({
      # The tables stay while another screen is open, and keep what was typed.
      shiny::req(project$screen() == "orders")
      plan <- project$tried()$value
      some <- \(...) any(unlist(as.list(plan)[c(...)]) > 0, na.rm = TRUE)
      cards(names(order_cards)[!is.null(plan[["order_quantity"]]) & c(
        !is.null(plan[["supplier"]]), TRUE, some("put_off"),
        NROW(attr(plan, "transfers")) > 0, some("on_order", "due_later")
      )])
    })
    output$cards <- shiny::renderUI({
      lapply(cards(), function(id) {
        app_card(order_cards[[id]], DT::DTOutput(session$ns(id)))
      })
    })
    whole <- function(name) {
      DT::renderDT({
        rows <- plan_part(plan(), name)
        data_table(rows, names(rows), name, c(value = "Value"))
      })
    }
    output$suppliers <- whole("suppliers")
    output$transfers <- whole("transfers")
    output$lines <- DT::renderDT(data_table(
      described(order_rows(plan(), typed_table(project$carried())), project),
      c(
        "supplier", "item", "on_hand", "on_order", "due_later", "transferred",
        "stock_level", "order_quantity", "send", "price", "order_value"
      ), "lines",
      cells = c(order_quantity = "orderField", send = "orderButton")
    ))
    output$put_off <- DT::renderDT(data_table(
      described(plan()[which(plan()[["put_off"]] > 0), ], project),
      c("supplier", "item", "put_off", "order_quantity", "price", "order_rule"),
      "put_off", c(order_rule = "Held back by")
    ))
    output$open <- DT::renderDT({
      rows <- value_of(attempt(quote(review_orders(plan)), plan = plan()))
      rows <- rows[rows$action != "keep", ]
      own <- setdiff(names(rows), c(names(plan()), "value", "action"))
      data_table(described(rows[order(-rows$value), ], project), unique(c(
        "supplier", "item", own[1], "quantity", "due", "action", "new_due",
        "new_quantity", "value"
      )), "open")
    })
    shiny::observeEvent(input$order, {
      value <- suppressWarnings(as.double(input$order$value))
      if (isTRUE(value < 0 | value > 1e15)) {
        tell("An order cannot be negative.")
      } else {
        project$type(input$order$key, list(order_quantity = value))
      }
    })
    downloads_server("downloads", project)
  })
}

# The lines to buy, and those that the planner has dropped. They keep their
# order when a quantity is typed.
order_rows <- function(plan, typed) {
  shiny::req(!is.null(plan[["on_hand"]]))
  typed <- plan$item %in% typed$item[!is.na(typed$order_quantity)]
  bought <- plan$item %in% plan_part(plan, "orders")$item
  rows <- vctrs::new_data_frame(as.list(plan)[names(plan)])
  rows$send <- ifelse(typed, "Reset", "Drop")
  need <- plan$stock_level - plan$on_hand - plan$on_order
  supplier <- plan[["supplier"]] %||% integer(nrow(plan))
  rank <- order(supplier, -need * (plan[["price"]] %||% 1), method = "radix")
  rows[rank[(bought | typed)[rank]], ]
}
