# The screen of the orders, and of what can be downloaded.

erp_names <- c(
  Odoo = "odoo", ERPNext = "erpnext", "Business Central" = "business_central",
  SAP = "sap"
)

orders_ui <- function(id) {
  ns <- shiny::NS(id)
  downloads <- app_card(
    "Download",
    download_button(ns("workbook"), "The workbook", "primary"),
    shiny::p(
      class = "text-muted",
      "It has the orders by supplier. Keep it: next month it brings back your
       levels and settings."
    ),
    shiny::checkboxInput(
      ns("projected"), "With the purchases of the next 12 periods",
      width = "100%"
    ),
    shiny::hr(),
    shiny::selectInput(
      ns("erp"), "Your stock system", erp_names,
      selectize = FALSE, width = "100%"
    ),
    shiny::uiOutput(ns("where")),
    download_button(ns("rules"), "Its reorder rules"),
    shiny::hr(),
    download_button(ns("script"), "An R script of this plan")
  )
  shiny::div(
    class = "columns wide-first", shiny::uiOutput(ns("cards")), downloads
  )
}

orders_server <- function(id, files, target) {
  shiny::moduleServer(id, function(input, output, session) {
    plan <- target$plan
    table <- function(name) {
      value_of(attempt(call("tidy", quote(plan), name), plan = plan()))
    }
    orders <- shiny::reactive({
      rows <- files$describe(table("orders"))
      rows$due_later <- plan()[["due_later"]][match(rows$item, plan()$item)]
      rows
    })
    suppliers <- shiny::reactive(table("suppliers"))
    shown <- shiny::reactive({
      transfers <- attr(plan(), "transfers")
      Filter(NROW, list(
        suppliers = if (!is.null(plan()[["supplier"]])) suppliers(),
        put_off = plan()[which(plan()[["put_off"]] > 0), ],
        transfers = transfers
      ))
    })
    output$cards <- shiny::renderUI({
      titles <- c(
        suppliers = "By supplier", lines = "Order lines",
        put_off = "Put off", transfers = "Transfers, to make before buying"
      )
      ids <- intersect(names(titles), c(names(shown()), "lines"))
      lapply(ids, function(id) {
        app_card(titles[[id]], DT::DTOutput(session$ns(id)))
      })
    })
    whole <- function(name) {
      DT::renderDT({
        rows <- shiny::req(shown()[[name]])
        data_table(rows, names(rows), name, c(value = "Value"))
      })
    }
    output$suppliers <- whole("suppliers")
    output$transfers <- whole("transfers")
    output$lines <- DT::renderDT(data_table(orders(), c(
      "supplier", "item", "on_hand", "on_order", "due_later", "stock_level",
      "order_quantity", "price", "order_value"
    ), "lines"))
    output$put_off <- DT::renderDT(data_table(
      shiny::req(shown()$put_off),
      c("supplier", "item", "put_off", "order_quantity", "price", "order_rule"),
      "put_off", c(order_rule = "Held back by")
    ))
    output$where <- shiny::renderUI(if (is.null(files$terms()$location)) {
      shiny::textInput(
        session$ns("location"), "The code of your warehouse or plant",
        shiny::isolate(input$location %||% ""),
        width = "100%"
      )
    })
    shiny::observeEvent(files$settings(), {
      for (name in c("erp", "location", "projected")) {
        value <- files$settings()$target[[name]]
        session$sendInputMessage(name, list(value = value))
      }
    })
    serve_downloads(input, session, files, target)
  })
}

serve_downloads <- function(input, session, files, target) {
  # Named for the first period that is planned.
  name <- function(what, ending) {
    shiny::reactive({
      first <- format(files$start())
      if (target$period() == "month") first <- substr(first, 1, 7)
      taken <- vapply(files$files(), `[[`, "", "name")
      names <- paste0(what, "-", first, c("", "-new"), ending)
      names[1 + names[1] %in% taken]
    })
  }
  workbook <- name("plan", ".xlsx")
  workbook_call <- function(path) {
    settings <- target$settings()
    own <- lapply(
      rlang::set_names(c("erp", "location", "projected")), \(id) input[[id]]
    )
    settings$target <- c(settings$target, Filter(length, own))
    read <- Filter(\(file) file$used && !is.null(file$roles), files$files())
    settings$files <- lapply(read, file_memory)
    call <- call("write_plan", quote(plan), path)
    if (isTRUE(input$projected)) {
      call$projection <- quote(project_stock(plan, 12))
    }
    call$notes <- settings_note(settings)
    call
  }
  serve_download("workbook", workbook, function(path) {
    attempt_slowly("Writing", workbook_call(path), plan = target$plan())
  }, session)
  serve_download("rules", name("rules", ".xlsx"), function(path) {
    call <- call("write_rules", quote(plan), path, input$erp)
    typed <- if (isTRUE(nzchar(input$location))) input$location
    call$location <- files$terms()$location %||% typed
    attempt_slowly("Writing", call, plan = target$plan())
  }, session)
  serve_download("script", name("plan", ".R"), function(path) {
    target$plan()
    sales <- files$files()$sales
    lines <- script_lines(
      c(files$steps(), target$tried()$steps, workbook_call(workbook())),
      script_paths(files$files()), if (sales$fixed) sales$value
    )
    attempt(
      quote(writeLines(enc2utf8(lines), path, useBytes = TRUE)),
      lines = lines, path = path
    )
  }, session)
}

# Each upload's own name. Different files of one name are taken to be in folders
# named for their slots.
script_paths <- function(files) {
  files <- Filter(\(file) !file$fixed, files)
  paths <- vapply(files, `[[`, "", "path")
  names <- vapply(files, `[[`, "", "name")
  distinct <- names[!duplicated(paste(names, tools::md5sum(paths)))]
  clash <- names %in% distinct[duplicated(distinct)]
  stats::setNames(ifelse(clash, file.path(names(files), names), names), paths)
}
