# The app's page. Text from files reaches it only through tags, which escape it.

app_page <- function(max_upload) {
  tags <- shiny::tags
  shiny::fluidPage(
    title = "lumpy: plan stock",
    tags$head(tags$style(
      ".note { white-space: pre-wrap; font-size: 90%; overflow-wrap: anywhere; }
       .progress { margin-bottom: 0; } .shiny-output-error-validation {
       white-space: pre-wrap; color: #333; font-size: 110%; padding: 1em 0; }
       .number { text-align: right; } #review { max-height: 24em;
       overflow-y: auto; margin: 1em 0; }"
    )),
    tags$script(shiny::HTML(
      "$(document).on('click', '.item', function(event) {
         event.preventDefault();
         Shiny.setInputValue(
           'clicked', $(this).data('row'), {priority: 'event'}
         );
       });"
    )),
    tags$h2("Plan stock"),
    shiny::sidebarLayout(
      shiny::sidebarPanel(
        shiny::fileInput("sales", "Sales (text, Excel or Parquet)"),
        shiny::fileInput("items", "Prices, lead times and stock, if apart"),
        shiny::helpText(sprintf("A file may have up to %g MB.", max_upload)),
        shiny::uiOutput("columns")
      ),
      shiny::mainPanel(shiny::uiOutput("reading"), shiny::conditionalPanel(
        "output.ready",
        shiny::uiOutput("slider"), shiny::uiOutput("summary"),
        shiny::downloadButton("workbook", "Workbook"),
        shiny::downloadButton("code", "R code"), tags$p(),
        shiny::tabsetPanel(
          shiny::tabPanel("Service and money", shiny::plotOutput("curve")),
          shiny::tabPanel(
            "Review", shiny::uiOutput("review"),
            shiny::textInput("item", "Or type any item's name"),
            shiny::uiOutput("explanation"),
            shiny::plotOutput("picture", height = "320px")
          )
        )
      ))
    )
  )
}

# What a column for each argument is likely to be called.
likely_columns <- c(
  lead_time = "lead.?time|^lt\\b|lieferzeit", price = "price|unit.?cost|preis",
  on_hand = "on.?hand|^stock$|in.?stock|bestand",
  on_order = "on.?order|in.?transit",
  pack_size = "pack"
)

column_inputs <- function(columns) {
  labels <- c("Lead time", "Price", "On hand", "On order", "Pack size")
  choose <- Map(function(arg, pattern, label) {
    shiny::selectInput(
      arg, label,
      c("(no column)" = 0, stats::setNames(seq_along(columns), columns)),
      c(grep(pattern, columns, ignore.case = TRUE), 0)[1],
      selectize = FALSE
    )
  }, names(likely_columns), likely_columns, labels)
  units <- c("As the data says" = "none", paste0(app_units, "s"))
  shiny::tagList(
    choose$lead_time,
    shiny::conditionalPanel(
      "input.lead_time == 0",
      shiny::numericInput("lead", "Lead time of every item", 1, min = 0)
    ),
    shiny::selectInput("unit", "Lead times are in", units, selectize = FALSE),
    shiny::numericInput("review_period", "Periods between orders", 1, min = 0),
    unname(choose[-1]),
    shiny::conditionalPanel("input.price != 0", shiny::numericInput(
      "least", "To protect dear items, meet at least this % of each", 0,
      min = 0, max = 99, step = 10
    ))
  )
}

app_units <- c("day", "working day", "week", "month", "period")

# The slider follows the curve, if there is one. `aim`, `service` and `budget`
# are what the user last set, or NULL.
aim_inputs <- function(curve, aim, service, budget) {
  service <- shiny::sliderInput(
    "service", "Units to be met at once", 50, 99.5, service %||% 95, 0.5,
    post = "%", width = "100%"
  )
  if (is.null(curve)) {
    return(service)
  }
  best <- curve[curve$policy == "optimised", ]
  money <- function(fill) {
    signif(max(1e-6, best$investment[best$fill_rate <= fill], na.rm = TRUE), 2)
  }
  shiny::tagList(
    shiny::radioButtons(
      "aim", NULL, c("Set the service" = "service", "Set a budget" = "budget"),
      selected = aim, inline = TRUE
    ),
    shiny::conditionalPanel("input.aim != 'budget'", service),
    shiny::conditionalPanel("input.aim == 'budget'", shiny::sliderInput(
      "budget", "Money in stock", 0, money(0.99),
      (if (identical(aim, "budget")) budget) %||% money(0.95),
      money(0.99) / 200,
      width = "100%"
    ))
  )
}

notes_box <- function(notes, kind) {
  if (length(notes) > 0) {
    shiny::div(
      class = paste0("note alert alert-", kind), paste(notes, collapse = "\n")
    )
  }
}

question_box <- function(question) {
  ways <- vapply(question$choices, function(choice) {
    code <- vapply(choice, deparse1, "", control = "niceNames")
    toString(paste(names(choice), "=", code))
  }, "")
  shiny::div(
    class = "alert alert-warning",
    shiny::div(class = "note", cli::ansi_strip(question$problem)),
    shiny::radioButtons(
      "answer", NULL,
      choiceNames = paste0(names(ways), ": ", ways),
      choiceValues = seq_along(question$choices), width = "100%"
    ),
    shiny::actionButton("answered", "Read it so")
  )
}

review_table <- function(review, most = 200) {
  tags <- shiny::tags
  if (nrow(review) == 0) {
    return(tags$p("Nothing needs a person."))
  }
  value <- prettyNum(round(review$value), big.mark = ",", scientific = FALSE)
  rows <- lapply(seq_len(min(most, nrow(review))), function(k) {
    tags$tr(
      tags$td(
        tags$a(class = "item", href = "#", "data-row" = k, review$item[k])
      ),
      tags$td(class = "number", if (value[k] != "NA") value[k]),
      tags$td(review$reason[k])
    )
  })
  tags$table(
    class = "table table-condensed",
    tags$caption(sprintf(
      "%d of %d lines. Click an item to see why it has its level.",
      length(rows), nrow(review)
    )),
    tags$tr(
      tags$th("Item"), tags$th(class = "number", "At stake"), tags$th("Reason")
    ),
    rows
  )
}
