# The app's page, and how its screens are wired together. Text from the user
# reaches the page only through tags and tables, which escape it.

app_page <- function(path, max_upload) {
  shiny::navbarPage(
    title = "lumpy", id = "screen", lang = "en", inverse = TRUE,
    windowTitle = "lumpy: plan stock",
    theme = bslib::bs_theme(
      version = 5, primary = "#0069a5", "font-size-base" = "0.925rem"
    ),
    header = shiny::tagList(
      shiny::tags$head(
        shiny::includeCSS(system.file("app", "app.css", package = "lumpy")),
        shiny::includeScript(system.file("app", "app.js", package = "lumpy"))
      ),
      shiny::conditionalPanel("input.screen != 'files'", totals_ui("totals"))
    ),
    footer = shiny::p(
      class = "project text-muted", "Everything is saved as you go, in", path
    ),
    shiny::tabPanel("1. Files", value = "files", files_ui("files", max_upload)),
    screen_tab("2. Target", "target", target_ui("target")),
    screen_tab("3. Review", "review", review_ui("review")),
    screen_tab("4. Orders", "orders", orders_ui("orders")),
    screen_tab("5. Changes", "changes", shiny::uiOutput("changes-cards")),
    screen_tab("6. Looking back", "past", past_ui("past"))
  )
}

screen_tab <- function(title, value, content) {
  shiny::tabPanel(
    title,
    value = value, shiny::conditionalPanel("output.ready", content)
  )
}

app_server <- function(input, output, path, given) {
  project <- project_window(path, given)
  project$screen <- shiny::reactive(input$screen)
  files_server("files", project)
  totals <- totals_server("totals", project)
  target_server("target", project)
  review_server("review", project)
  item_server("item", shiny::reactive(input$open), project, totals)
  orders_server("orders", project)
  changes_server("changes", project)
  past_server("past", project)
  output$ready <- shiny::reactive(!is.null(project$read()$x))
  shiny::outputOptions(output, "ready", suspendWhenHidden = FALSE)
  invisible(project)
}
