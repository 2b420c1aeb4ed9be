#' Plan stock in a browser
#'
#' A Shiny app in which a planner who knows no R does the whole month: from the
#' exports of a stock system to orders by supplier, and a workbook that carries
#' the work over to the next month.
#'
#' ```r
#' explore_stock()
#' ```
#'
#' | screen | what you do there |
#' |---|---|
#' | Files | Give your exports, answer any question, and correct any column. |
#' | Target | Set the service, a budget or the month's cash. |
#' | Review | Open the items that need a look, and set a minimum or maximum. |
#' | Orders | Download the workbook, the ERP's rules and an R script. |
#' | Changes | See which levels differ from last month's, and why. |
#'
#' Only the sales are needed. A file that cannot be read is left out of the plan
#' until it is mended, and every screen says so. The sales must be one table,
#' not a sheet for each year. Sales by day are summed into months, or into weeks
#' if they span less than a year, unless you choose otherwise.
#'
#' The plan is for the day after the sales end. Its forecasts are those of the
#' pooled method, and its levels those of [optimise_stock()], or without prices
#' of [plan_stock()]. Stock-outs, events and warehouses need R.
#'
#' The workbook holds the levels, your minimums and maximums, the target, and
#' your answers about each file, which apply again to a file with the same
#' columns. Nothing else outlasts the page, so the browser asks before you leave
#' without it.
#'
#' The app listens on 127.0.0.1 only, so the data stays on your machine. It
#' needs the packages shiny, bslib and DT.
#'
#' @param x `NULL` to start from files. Or the sales as a [demand] object,
#'   anything that [as_demand()] takes, or a `lumpy_fit`, whose method is then
#'   used. The script then holds a copy of it.
#' @param ... Must be empty.
#' @param max_upload Number: the largest file that may be opened, in megabytes.
#' @return A Shiny app, which runs when it is printed. In a script, pass it to
#'   [shiny::runApp()].
#' @examplesIf interactive() && rlang::is_installed(c("shiny", "bslib", "DT"))
#' explore_stock()
#' @export
explore_stock <- function(x = NULL, ..., max_upload = 200) {
  check_dots(...)
  max_upload <- check_numbers(
    max_upload, "max_upload", 0, 1e5, open = TRUE, single = TRUE
  )
  given <- if (!is.null(x)) given_sales(x)
  check_installed("shiny", "`explore_stock()`", "1.7.0")
  check_installed("bslib", "`explore_stock()`", "0.4.2")
  check_installed("DT", "`explore_stock()`", "0.27")
  shiny::shinyApp(
    app_page(max_upload),
    function(input, output, session) app_server(input, output, session, given),
    onStart = function() {
      before <- options(shiny.maxRequestSize = max_upload * 2^20)
      shiny::onStop(\() options(before))
    },
    options = list(host = "127.0.0.1")
  )
}

# As if `x` had been read from a file of its item columns.
given_sales <- function(x) {
  fitted <- inherits(x, "lumpy_fit")
  x <- if (fitted) check_fit(x, "x") else to_demand(x)
  data <- if (fitted) x$data else x
  table <- table_below(frame_source(item_data(data)), 1)
  keys <- names(data$keys) %||% "item"
  table$item <- which(table$names %in% keys)
  list(value = x, table = describe_table(
    table,
    summary = paste0("Given from R: ", describe_demand(data), "."),
    total = sum(data$values, na.rm = TRUE), period = data$calendar$period
  ))
}
