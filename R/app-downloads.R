# Writing the plan, and downloading its files. A download first runs the project
# if anything has changed, so that the file is the plan on screen.

erp_names <- c(
  "(none)" = "", "Odoo 17" = "odoo 17", "Odoo 18" = "odoo 18",
  "Odoo 19" = "odoo 19", ERPNext = "erpnext", Tryton = "tryton",
  "Business Central" = "business_central", SAP = "sap"
)

downloads_server <- function(id, project) {
  shiny::moduleServer(id, function(input, output, session) {
    ns <- session$ns
    suppliers <- shiny::reactive(plan_suppliers(project$plan()))
    output$card <- shiny::renderUI({
      shiny::req(project$read()$x)
      if (is.null(project$tried()$value)) {
        return(app_card("Download", "There is no plan to download yet."))
      }
      download_card(project, suppliers(), ns)
    })
    file <- NULL
    shiny::observeEvent(input$get, {
      supplier <- suppliers()[suppressWarnings(as.integer(input$get$value))]
      month <- shiny::req(project$write())
      name <- switch(input$get$key,
        workbook = "plan.xlsx",
        rules = rules_name(project$settings()),
        order = file.path("orders", month$orders[[supplier]])
      )
      file <<- plans_path(project$path, plan_name(month$x), name)
      session$sendCustomMessage("save", ns("file"))
    })
    output$file <- shiny::downloadHandler(
      function() {
        plan <- plan_name(project$read()$x)
        sub("([.][^.]*)$", paste0("-", plan, "\\1"), basename(file))
      },
      \(path) file.copy(file, path)
    )
    shiny::outputOptions(output, "file", suspendWhenHidden = FALSE)
    shiny::observeEvent(input$erp, project$edit(function(settings) {
      chosen <- strsplit(input$erp$value[[1]], " ")[[1]]
      given <- list(
        erp = chosen[1], version = as.double(chosen[-1]),
        location = setdiff(trimws(input$erp$value[[2]]), "")
      )
      erp <- without_empty(replace(as.list(settings$erp), names(given), given))
      settings$erp <- if (length(chosen) > 0) erp
      check_rules(settings, project$plan())
      settings
    }))
    shiny::observeEvent(input$projected, project$edit(function(settings) {
      own <- list(projection = if (isTRUE(input$projected$value)) 12)
      utils::modifyList(settings, list(workbook = own))
    }))
  })
}

download_card <- function(project, suppliers, ns) {
  settings <- project$settings()
  erp <- paste(unlist(settings$erp[c("erp", "version")]), collapse = " ")
  made <- project$records()$own$made
  app_card(
    "Download",
    shiny::p(class = "written", if (is.null(made)) {
      "This plan has not been written yet. The next one follows it once it is."
    } else {
      paste0("It was last written on ", as_day(as.Date(made)), ".")
    }),
    key_button(ns("get"), "workbook", "The plan's workbook", "primary"),
    labelled("With purchases to come", key_input(
      ns("projected"), "flag", !is.null(settings$workbook[["projection"]]),
      "checkbox"
    )),
    if (length(suppliers) > 0) {
      key_form(ns("get"), "Its order", key = "order", labelled(
        "Supplier",
        plain_select(stats::setNames(seq_along(suppliers), suppliers), 1)
      ))
    },
    shiny::hr(),
    key_form(
      ns("erp"), "Save",
      labelled("Your stock system", plain_select(erp_names, erp)),
      labelled("Its location: a code, or a column", shiny::tags$input(
        class = "form-control form-control-sm", value = settings$erp$location,
        placeholder = settings$plan[["location"]]
      ))
    ),
    if (length(settings$erp) > 0) key_button(ns("get"), "rules", "Its rules")
  )
}
