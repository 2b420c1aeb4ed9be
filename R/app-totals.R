# The plan's totals, and what stands in its way, above every screen but the
# first.

totals_ui <- function(id) {
  ns <- shiny::NS(id)
  shiny::tagList(
    shiny::uiOutput(ns("figures"), "aria-live" = "polite"),
    shiny::uiOutput(ns("notices"))
  )
}

# Returns the reactive boxes of figures.
totals_server <- function(id, project) {
  shiny::moduleServer(id, function(input, output, session) {
    figures <- shiny::reactive(figure_boxes(
      plan_part(project$plan(), "totals"), project$plan(), period_word(project),
      plan_name(project$read()$x)
    ))
    output$figures <- shiny::renderUI(figures())
    output$notices <- shiny::renderUI({
      to_files <- screen_button("files", "Go to the files", "light btn-sm")
      if (is.null(project$read()$x) && is.null(project$fault())) {
        return(notice("info", "There is no plan without sales.", to_files))
      }
      error <- project$tried()$error
      of_file <- any(lengths(lapply(project$read()$tables, `[[`, "error")) > 0)
      if (of_file) error$choices <- NULL
      gaps <- plan_gaps(project)
      shiny::tagList(
        if (!is.null(error)) {
          question_notice(
            "danger", error, session$ns("answer"), 1, if (of_file) to_files
          )
        },
        plan_alerts(project$tried()$warnings),
        if (length(gaps) > 0) notice("warning", gaps, to_files)
      )
    })
    shiny::observeEvent(input$answer, project$edit(function(settings) {
      answer <- chosen_answer(list(project$tried()$error), input$answer)
      with_terms(settings, with_answer(settings$plan, answer))
    }))
    figures
  })
}

figure_boxes <- function(totals, plan, period, name) {
  totals <- as.list(totals)
  lines <- if (!is.null(totals$order_lines)) counted(totals$order_lines, "line")
  put_off <- if (isTRUE(totals$put_off_value > 0)) {
    paste(as_money(totals$put_off_value), "put off")
  }
  priced <- !is.null(totals$stock_value)
  # A budget, and the curve, count the stock that packs and minimums bring.
  brought <- attr(plan, "summary")$counted
  shiny::div(
    class = "figures",
    figure_box(
      "orders", paste("To order for", if (period == "period") period, name),
      c(lapply(totals$order_value, as_money), lines, "none")[[1]],
      toString(c(if (priced) lines, unpriced_lines(plan), put_off))
    ),
    figure_box(
      "stock", if (priced) "Value of the levels" else "Sum of the levels",
      if (priced) {
        as_money(totals$stock_value)
      } else {
        paste(money_sum(plan$stock_level), "units")
      },
      toString(c(
        if (isTRUE(brought > 1.001 * totals$stock_value)) {
          paste(as_money(brought), "in packs")
        },
        if (!is.null(totals$on_hand_value)) {
          paste(as_money(totals$on_hand_value), "on hand")
        }
      ))
    ),
    service_box(totals, plan),
    figure_box(
      "items", "Items stocked",
      paste(
        with_commas(sum(plan$stock_level > 0, na.rm = TRUE)), "of",
        with_commas(totals$items)
      ),
      sprintf(
        "Typical lead time: %s",
        counted(
          rough(max(0, stats::median(plan$lead_time, TRUE), na.rm = TRUE)),
          period
        )
      )
    )
  )
}

service_box <- function(totals, plan) {
  percent <- \(x) if (is.na(x)) "not known" else as_percent(x)
  demands <- identical(attr(plan, "request")$count, "demands")
  left_out <- attr(plan, "summary")$left_out
  met <- if (demands) totals$demands_met else totals$fill_rate
  figure_box(
    "service", if (demands) "Demands met in full" else "Units met at once",
    percent(met),
    toString(c(
      if (demands) paste(percent(totals$fill_rate), "of units"),
      if (!is.null(totals$value_fill_rate)) {
        paste(percent(totals$value_fill_rate), "by value")
      },
      if (isTRUE(totals$put_off_value > 0)) {
        paste(percent(totals$order_fill_rate), "of units with these orders")
      },
      if (isTRUE(left_out >= 0.005)) {
        paste(percent(min(1, met / (1 - left_out))), "of what can be stocked")
      }
    ))
  )
}

unpriced_lines <- function(plan) {
  n <- sum(plan[["order_quantity"]] > 0 & is.na(plan[["price"]]), na.rm = TRUE)
  if (n > 0) paste(with_commas(n), "not counted for want of a price")
}

# What the plan has had to do without or to assume, as sentences.
plan_gaps <- function(project) {
  settings <- project$settings()
  open <- unconfirmed(settings)
  typed <- names(Filter(is.numeric, settings$plan))
  assumed <- "lead_time" %in% intersect(open$plan, typed)
  open$plan <- setdiff(open$plan, typed)
  guesses <- sum(unlist(open) != "columns")
  c(
    unlist(lapply(project$read()$tables, function(table) {
      asks <- Filter(\(w) !is.null(w$choices), table$warnings)
      vapply(asks, \(w) paste0(table$name, ": ", plain_lines(w)[1]), "")
    })),
    dear_words(project$tried()$value),
    if (guesses > 0) "This plan rests on guesses that you have not confirmed.",
    if (is.null(settings$plan[["on_hand"]])) {
      "No column has the stock on hand, so there are levels but no orders."
    },
    if (assumed) {
      sprintf(
        "1 %s is assumed as the lead time. Give a column, or one under Target,
         and check the time between orders there too.", period_word(project)
      )
    }
  )
}

is_broken_limit <- function(warning) {
  inherits(warning, paste0("lumpy_warning_", c("unreachable", "contradiction")))
}

# A limit that is broken is in red. Only what concerns items with missing terms
# is folded away.
plan_alerts <- function(warnings) {
  said <- vapply(warnings, plain_text, "")
  broken <- vapply(warnings, is_broken_limit, NA)
  minor <- vapply(warnings, inherits, NA, "lumpy_warning_missing")
  shiny::tagList(
    if (any(broken)) notice("danger", said[broken]),
    if (any(!broken & !minor)) notice("warning", said[!broken & !minor]),
    if (any(minor)) {
      shiny::tags$details(
        id = "remarks", class = "remarks",
        shiny::tags$summary(counted(sum(minor), "remark"), "on missing terms"),
        shiny::tags$ul(lapply(said[minor], shiny::tags$li))
      )
    }
  )
}
