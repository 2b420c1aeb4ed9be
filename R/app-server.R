# What the app does. It calls only exported functions, with arguments that are
# numbers or are picked from a list, and the same arguments make its R code.

# The `value` or the `error`, and the `notes` that came with it.
attempt <- function(expr) {
  notes <- character()
  keep <- function(condition) {
    notes <<- c(notes, cli::ansi_strip(trimws(conditionMessage(condition))))
    tryInvokeRestart("muffleWarning")
    tryInvokeRestart("muffleMessage")
  }
  rlang::local_options(cli.condition_width = Inf)
  found <- tryCatch(
    list(value = withCallingHandlers(expr, warning = keep, message = keep)),
    error = function(e) list(error = e)
  )
  c(found, list(notes = notes))
}

error_text <- function(tried) {
  if (!is.null(tried$error)) cli::ansi_strip(conditionMessage(tried$error))
}

# Shows the error in place of an output.
value_of <- function(tried) {
  shiny::validate(error_text(tried))
  tried$value
}

app_server <- function(input, output, x) {
  data <- app_data(input, output, x)
  planned <- app_plan(input, output, data)
  plan <- shiny::reactive(shiny::req(planned$tried()$value))
  app_review(input, output, plan)
  output$workbook <- shiny::downloadHandler(
    "plan.xlsx", \(file) write_plan(plan(), file)
  )
  output$code <- shiny::downloadHandler("plan.R", function(file) {
    calls <- c(quote(library(lumpy)), data$code(), planned$code())
    code <- lapply(calls, deparse, width.cutoff = 70, control = "niceNames")
    writeLines(enc2utf8(unlist(code)), file, useBytes = TRUE)
  })
}

# Returns the reactive `fit`, the names of its item `columns`, and its `code`.
app_data <- function(input, output, x) {
  answers <- shiny::reactiveVal(list())
  shiny::observeEvent(input$sales, answers(list()), priority = 1)
  sales <- shiny::reactive({
    if (is.null(input$sales)) {
      return(list(value = if (inherits(x, "lumpy_fit")) x$data else x))
    }
    attempt(do.call(read_demand, c(list(input$sales$datapath), answers())))
  })
  shiny::observeEvent(input$answered, {
    choices <- sales()$error$choices
    chosen <- shiny::req(match(input$answer, seq_along(choices)))
    answers(with_choice(answers(), choices[[chosen]]))
  })
  joined <- shiny::reactive({
    if (is.null(input$items) || is.null(sales()$value)) {
      return(sales()["value"])
    }
    attempt(add_item_data(sales()$value, input$items$datapath))
  })
  given <- shiny::reactive(is.null(input$sales) && inherits(x, "lumpy_fit"))
  fit <- shiny::reactive({
    shiny::withProgress(message = "Forecasting", value_of(attempt(
      fit_demand(shiny::req(joined()$value), if (given()) x else "pooled")
    )))
  })
  output$reading <- shiny::renderUI(reading_boxes(sales(), joined(), input))
  output$ready <- shiny::reactive(!is.null(joined()$value))
  shiny::outputOptions(output, "ready", suspendWhenHidden = FALSE)
  list(
    fit = fit,
    columns = shiny::reactive({
      catalogue <- shiny::req(joined()$value)
      setdiff(names(item_data(catalogue)), names(summary(catalogue[, 1])))
    }),
    code = shiny::reactive(data_code(input, answers(), x, given()))
  )
}

with_choice <- function(answers, choice) {
  if (!is.null(answers$filter) && !is.null(choice$filter)) {
    choice$filter <- call(
      "&", call("(", answers$filter), call("(", choice$filter)
    )
  }
  replace(answers, names(choice), choice)
}

reading_boxes <- function(sales, joined, input) {
  if (!is.null(sales$error$choices)) {
    return(question_box(sales$error))
  }
  named <- function(text) {
    for (file in Filter(length, list(input$sales, input$items))) {
      text <- gsub(file$datapath, file$name, text, fixed = TRUE)
    }
    text
  }
  shiny::tagList(
    if (length(sales$value) + length(sales$error) == 0) {
      shiny::p("Open a sales file to begin: a row per sale, or a row per item.")
    },
    notes_box(named(c(sales$notes, joined$notes)), "info"),
    notes_box(named(c(error_text(sales), error_text(joined))), "danger")
  )
}

# `x` stands for what the app was given.
data_code <- function(input, answers, x, given) {
  source <- if (!is.null(input$sales)) {
    as.call(c(quote(read_demand), input$sales$name, answers))
  } else {
    if (given) quote(x$data) else quote(x)
  }
  c(
    call("<-", quote(sales), source),
    if (!is.null(input$items)) {
      bquote(sales <- add_item_data(sales, .(input$items$name)))
    },
    bquote(fit <- fit_demand(sales, .(if (given) quote(x) else "pooled")))
  )
}

# The arguments that describe the items.
item_arguments <- function(input, columns) {
  shiny::req(input$lead_time)
  arguments <- lapply(rlang::set_names(names(likely_columns)), function(arg) {
    columns[match(input[[arg]], seq_along(columns), 0)]
  })
  if (length(arguments$lead_time) == 0) {
    arguments$lead_time <- as.double(input$lead)
  }
  arguments$lead_time_unit <- app_units[paste0(app_units, "s") %in% input$unit]
  arguments$review_period <- as.double(input$review_period)
  if (length(arguments$price) > 0) {
    least <- max(0, as.double(input$least), na.rm = TRUE)
    arguments$min_fill_rate <- least / 100
  }
  Filter(length, arguments)
}

# Returns the reactive plan as it was `tried`, and its `code`.
app_plan <- function(input, output, data) {
  output$columns <- shiny::renderUI(column_inputs(data$columns()))
  arguments <- shiny::reactive(item_arguments(input, data$columns()))
  priced <- shiny::reactive(!is.null(arguments()$price))
  curve <- shiny::reactive({
    if (priced()) {
      own <- c(list(data$fit()), arguments())
      attempt(do.call(stock_curve, own))$value
    }
  })
  output$slider <- shiny::renderUI({
    curve <- curve()
    shiny::isolate(aim_inputs(curve, input$aim, input$service, input$budget))
  })
  call <- shiny::reactive({
    aim <- if (priced() && identical(input$aim, "budget")) {
      list(budget = as.double(shiny::req(input$budget)))
    } else {
      list(fill_rate = as.double(shiny::req(input$service)) / 100)
    }
    planner <- if (priced()) quote(optimise_stock) else quote(plan_stock)
    as.call(c(planner, quote(fit), arguments(), aim))
  })
  tried <- shiny::reactive({
    own <- as.list(call())
    own[[2]] <- data$fit()
    shiny::withProgress(
      attempt(do.call(as.character(own[[1]]), own[-1])),
      message = "Planning"
    )
  })
  output$summary <- shiny::renderUI(
    summary_box(value_of(tried()), tried()$notes)
  )
  output$curve <- shiny::renderPlot(res = 96, {
    shiny::validate(
      shiny::need(priced(), "Choose a column of prices to see this.")
    )
    fill <- attr(shiny::req(tried()$value), "summary")$fill_rate
    autoplot(shiny::req(curve()), min(max(round(fill, 3), 0.001), 0.999))
  })
  list(tried = tried, code = shiny::reactive(c(
    bquote(plan <- .(call())), quote(write_plan(plan, "plan.xlsx"))
  )))
}

summary_box <- function(plan, notes) {
  total <- function(x) {
    format(round(sum(x, na.rm = TRUE)), big.mark = ",", scientific = FALSE)
  }
  orders <- if (is.null(plan[["order_quantity"]])) {
    "Choose a column of stock on hand to get orders."
  } else {
    paste0(
      "Order ", total(plan$order_quantity > 0), " of ", total(nrow(plan)),
      " items",
      if (!is.null(plan[["price"]])) paste(", for", total(plan$order_value)),
      "."
    )
  }
  shiny::tagList(shiny::h4(orders), notes_box(rev(notes), "success"))
}

app_review <- function(input, output, plan) {
  review <- shiny::reactive(review_stock(plan()))
  item <- shiny::reactiveVal()
  shiny::observeEvent(input$clicked, {
    item(review()$item[match(input$clicked, seq_len(nrow(review())))])
  })
  shiny::observeEvent(input$item, item(trimws(input$item)))
  why <- shiny::reactive({
    known <- shiny::req(item()) %in% plan()$item
    shiny::validate(shiny::need(known, "There is no such item."))
    explain_item(plan(), item())
  })
  output$review <- shiny::renderUI(review_table(review()))
  output$explanation <- shiny::renderUI(shiny::tagList(
    shiny::h4(why()$item), shiny::tags$ul(lapply(why()$text, shiny::tags$li))
  ))
  output$picture <- shiny::renderPlot(res = 96, {
    shiny::req(item() %in% plan()$item)
    autoplot(why()) + ggplot2::labs(title = NULL)
  })
}
