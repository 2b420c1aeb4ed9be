# The screen of the target, whose inputs and the files' terms make the plan.

# The inputs that a workbook brings back.
target_inputs <- c(
  "aim", "service", "budget", "cash", "lead_time", "review_period", "least",
  "count", "lost_sales", "keep_obsolete", "order_cost", "holding_rate",
  "transfers", "transfer_cost", "whole"
)

target_ui <- function(id) {
  ns <- shiny::NS(id)
  number <- function(id, label, value = NA, ...) {
    shiny::numericInput(ns(id), label, value, min = 0, ..., width = "100%")
  }
  tick <- \(id, ...) shiny::checkboxInput(ns(id), ..., width = "100%")
  # `has` lists what the files give.
  given <- \(what, ...) when(sprintf("output.has.includes('%s')", what), ...)
  lacking <- \(what, ...) when(sprintf("!output.has.includes('%s')", what), ...)
  when <- function(condition, ...) {
    shiny::conditionalPanel(paste("output.has &&", condition), ..., ns = ns)
  }
  aim <- app_card(
    "What to aim at",
    given("price", shiny::radioButtons(ns("aim"), NULL, c(
      "A service" = "service", "A budget for stock" = "budget",
      "This month's cash" = "cash"
    ), inline = TRUE, width = "100%")),
    when(
      "(input.aim == 'service' || !output.has.includes('price'))",
      number("service", "Demand to meet from stock at once (%)", 95, max = 99.9)
    ),
    given(
      "price",
      when("input.aim == 'budget'", number("budget", "Most money in stock")),
      number("cash", "Most to spend on this month's orders")
    ),
    number("least", "Least service for any item (%)", max = 99, step = 10),
    given("price", shiny::helpText("Without it, costly items may get none."))
  )
  timing <- app_card(
    "How you order",
    lacking("lead_time", number("lead_time", "Lead time of every item")),
    shiny::uiOutput(ns("units")),
    lacking("review_period", number("review_period", "Time between orders", 1)),
    lacking("pack_size", tick("whole", "Round fractions up to whole units")),
    given("location", tick("transfers", "Move a surplus before buying", TRUE)),
    shiny::tags$details(
      shiny::tags$summary("More settings"),
      tick("lost_sales", "A sale that is not met at once is lost"),
      tick("keep_obsolete", "Stock items that seem obsolete"),
      given(
        "price",
        shiny::selectInput(ns("count"), "Service counts", c(
          "Units" = "units", "Demands met in full" = "demands"
        ), selectize = FALSE, width = "100%"),
        lacking("order_cost", number("order_cost", "Cost of an order line")),
        number("holding_rate", "Cost of holding, a year (% of price)", 25),
        given("location", number("transfer_cost", "Cost of a transfer"))
      )
    )
  )
  shiny::div(class = "columns", shiny::div(aim, timing), shiny::div(
    app_card(
      "What each sum of money buys",
      shiny::plotOutput(ns("curve"), height = "330px")
    ),
    given(
      "current_level",
      app_card("Against today's levels", savings_ui(ns("savings")))
    ),
    shiny::div(class = "onward", screen_button("review", "Next: review items"))
  ))
}

# Returns these reactives: the plan as it was `tried`, the `plan` itself, the
# `period` of the sales, and the `settings` to keep; and `answer`, which takes
# the arguments that answer a question of the plan's.
target_server <- function(id, files, overrides) {
  shiny::moduleServer(id, function(input, output, session) {
    units <- shiny::reactiveVal(list())
    answer <- \(answer) units(Filter(nzchar, with_argument(units(), answer)))
    inputs <- function(names) {
      values <- lapply(rlang::set_names(names), \(name) input[[name]])
      Filter(\(x) length(x) == 1 && !is.na(x), values)
    }
    shiny::observeEvent(files$settings(), {
      for (name in target_inputs) {
        value <- files$settings()$target[[name]] %||% ""
        session$sendInputMessage(name, list(value = value))
      }
      units(as.list(files$settings()$units))
    })
    shiny::observeEvent(input$unit, {
      answer(stats::setNames(list(input$unit$value), input$unit$key))
    })
    period <- shiny::reactive({
      sub("index", "period", files$files()$sales$table$period %||% "period")
    })
    shiny::observe(shiny::updateNumericInput(
      session, "review_period",
      capitalised(paste0(period(), "s between orders"))
    ))
    output$has <- shiny::reactive(as.list(c("", names(files$terms()))))
    shiny::outputOptions(output, "has", suspendWhenHidden = FALSE)
    output$units <- shiny::renderUI(
      unit_selects(files$terms(), units(), period(), session$ns("unit"))
    )
    aim_inputs <- c("aim", "service", "budget", "cash")
    aim <- shiny::reactive(inputs(aim_inputs))
    others <- shiny::reactive(inputs(setdiff(target_inputs, aim_inputs)))
    terms <- shiny::reactive(plan_terms_of(files$terms(), others(), units()))
    tried <- shiny::reactive({
      shiny::req(files$ready())
      try_plan(files, terms(), c(aim(), others()), overrides())
    })
    plan <- shiny::reactive(shiny::req(tried()$value))
    output$curve <- curve_plot(
      files$fit, terms, shiny::debounce(aim, 400), plan
    )
    savings_server("savings", files, terms)
    list(
      tried = tried, plan = plan, period = period, answer = answer,
      settings = shiny::reactive(
        list(target = c(aim(), others()), units = units())
      )
    )
  })
}

# A list for the unit of the lead time, and of any other column of times.
unit_selects <- function(terms, units, period, id) {
  timed <- intersect(c("review_period", "shelf_life"), names(terms))
  lapply(c("lead_time", timed), function(term) {
    arg <- paste0(term, "_unit")
    choices <- union(c("day", "working day", "week", "month"), units[[arg]])
    in_file <- !is.null(terms[[term]])
    default <- if (in_file) "What the file says, or %ss" else "%ss"
    shiny::div(
      class = "form-group",
      shiny::tags$label(
        `for` = paste0(id, "-", arg), reading_options[[arg]]$label
      ),
      key_select(id, arg, stats::setNames(
        c("", choices),
        capitalised(c(sprintf(default, period), paste0(choices, "s")))
      ), units[[arg]] %||% "")
    )
  })
}

curve_plot <- function(fit, terms, aim, plan) {
  curve <- shiny::reactive({
    shiny::validate(shiny::need(
      terms()$price, "This needs prices. Give them in a file of item terms."
    ))
    own <- terms()[names(terms()) != "supplier_minimum"]
    call <- rlang::call2("stock_curve", quote(fit), !!!own)
    attempt_slowly("Drawing the curve", call, fit = shiny::req(fit()))$value
  })
  # It waits for the target to settle, so that the totals come first.
  shiny::renderPlot(
    res = 96, alt = "Service against the money in stock",
    {
      curve <- shiny::req(curve())
      aim()
      fill <- round(shiny::isolate(plan())$target[1], 3)
      autoplot(curve, if (!is.na(fill)) min(max(fill, 0.001), 0.999))
    }
  )
}
