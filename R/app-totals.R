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
totals_server <- function(id, files, target, overrides) {
  shiny::moduleServer(id, function(input, output, session) {
    ns <- session$ns
    figures <- shiny::reactive({
      totals <- attempt(quote(tidy(plan)), plan = target$plan())$value
      figure_boxes(
        shiny::req(totals), target$plan(), target$period(), files$start()
      )
    })
    output$figures <- shiny::renderUI(figures())
    output$notices <- shiny::renderUI({
      to_files <- screen_button("files", "Go to the files", "light btn-sm")
      if (!files$ready()) {
        return(
          notice("info", "There is no plan until sales are read.", to_files)
        )
      }
      tried <- target$tried()
      gaps <- plan_gaps(files$files(), files$terms(), target)
      shiny::tagList(
        if (!is.null(tried$error)) {
          question_notice(
            "danger", tried$error, ns("answer"), 1,
            if (is.null(tried$error$choices)) {
              shiny::p("Change the target, or a column's role.", to_files)
            }
          )
        },
        if (length(gaps) > 0) notice("warning", gaps, to_files),
        shiny::div(
          class = "remarks", remarks_list(tried$warnings),
          if (overrides$changes() > 0) {
            key_button(ns("undo"), "", "Undo the last change to an item")
          }
        )
      )
    })
    shiny::observeEvent(input$answer, {
      target$answer(chosen_answer(list(target$tried()$error), input$answer))
    })
    shiny::observeEvent(input$undo, overrides$undo())
    figures
  })
}

figure_boxes <- function(totals, plan, period, start) {
  totals <- as.list(totals)
  percent <- \(x) if (is.na(x)) "not known" else as_percent(x)
  lines <- if (!is.null(totals$order_lines)) counted(totals$order_lines, "line")
  put_off <- if (isTRUE(totals$put_off_value > 0)) {
    paste(as_money(totals$put_off_value), "put off")
  }
  priced <- !is.null(totals$stock_value)
  when <- if (inherits(start, "Date")) paste("on", as_day(start))
  # A budget, and the curve, count the stock that packs and minimums bring.
  brought <- attr(plan, "summary")$counted
  shiny::div(
    class = "figures",
    figure_box(
      "orders", paste(if (priced) "Value to order" else "To order", when),
      c(lapply(totals$order_value, as_money), lines, "none")[[1]],
      toString(c(if (priced) lines, put_off))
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
    figure_box(
      "service", "Units met at once", percent(totals$fill_rate),
      toString(c(
        if (priced) paste(percent(totals$value_fill_rate), "by value"),
        if (!is.null(put_off)) {
          paste(percent(totals$order_fill_rate), "with these orders")
        }
      ))
    ),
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

# What the plan has had to do without or to assume, as sentences.
plan_gaps <- function(files, terms, target) {
  unused <- Filter(\(file) !file$used, files)
  c(
    sprintf(
      "This plan is made without %s, which could not be used as %s.",
      vapply(unused, \(file) quoted(file$name), ""),
      tolower(slot_title(names(unused)))
    ),
    unlist(lapply(files, function(file) {
      open <- Filter(\(w) file$used && !is.null(w$choices), file$warnings)
      vapply(open, \(w) paste0(file$name, ": ", plain_lines(w)[1]), "")
    }), use.names = FALSE),
    if (is.null(terms$on_hand)) {
      "No column has the stock on hand, so there are levels but no orders."
    },
    if (!"lead_time" %in% names(c(terms, target$settings()$target))) {
      sprintf(
        "No column has lead times, so 1 %s is assumed. Give one under Target.",
        target$period()
      )
    }
  )
}

remarks_list <- function(warnings) {
  if (length(warnings) > 0) {
    shiny::tags$details(
      shiny::tags$summary(counted(length(warnings), "remark"), "on this plan"),
      shiny::tags$ul(lapply(warnings, \(w) shiny::tags$li(plain_text(w))))
    )
  }
}
