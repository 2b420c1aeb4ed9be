# The app's page, and how its screens are wired together. Text from the user
# reaches the page only through tags and tables, which escape it.

app_page <- function(max_upload) {
  shiny::navbarPage(
    title = "lumpy", id = "screen", windowTitle = "lumpy: plan stock",
    lang = "en", inverse = TRUE,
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
    screen_tab("1. Files", "files", files_ui("files", max_upload)),
    screen_tab("2. Target", "target", target_ui("target")),
    screen_tab("3. Review", "review", review_ui("review")),
    screen_tab("4. Orders", "orders", orders_ui("orders")),
    screen_tab("5. Changes", "changes", changes_ui("changes"))
  )
}

screen_tab <- function(title, value, content) {
  shown <- if (value == "files") "true" else "output.ready"
  shiny::tabPanel(title, value = value, shiny::conditionalPanel(shown, content))
}

app_server <- function(input, output, session, given) {
  files <- files_server("files", given)
  overrides <- new_overrides()
  target <- target_server("target", files, overrides$rows)
  totals <- totals_server("totals", files, target, overrides)
  review_server("review", target$plan, files$describe)
  item_server("item", shiny::reactive(input$open), target, totals, overrides)
  orders_server("orders", files, target)
  changes_server("changes", files, target$plan)
  output$ready <- shiny::reactive(files$ready())
  shiny::outputOptions(output, "ready", suspendWhenHidden = FALSE)
}
