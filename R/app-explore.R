#' Plan stock in a browser
#'
#' A Shiny app for those who would rather look than write R. Open a sales file
#' and an item file, answer any question about them, and move a slider for the
#' service or the budget. Then go through the review list, click an item for its
#' explanation, and download the workbook and the R code that makes it.
#'
#' It listens on 127.0.0.1 only, so the data stays on your machine. It uses the
#' pooled method, and [optimise_stock()] if there are prices.
#'
#' @param x `NULL` to start from files. Or a [demand] object, anything that
#'   [as_demand()] takes, or a `lumpy_fit`.
#' @param ... Must be empty.
#' @param max_upload Number: the largest file that may be opened, in megabytes.
#' @return A Shiny app, which runs when it is printed. In a script, pass it to
#'   [shiny::runApp()].
#' @examplesIf interactive() && requireNamespace("shiny", quietly = TRUE)
#' explore_stock()
#' @export
explore_stock <- function(x = NULL, ..., max_upload = 200) {
  check_dots(...)
  check_installed("shiny", "`explore_stock()`", "1.6.0")
  max_upload <- check_numbers(
    max_upload, "max_upload", 0, 1e5, open = TRUE, single = TRUE
  )
  if (!is.null(x)) {
    x <- if (inherits(x, "lumpy_fit")) check_fit(x, "x") else to_demand(x)
  }
  shiny::shinyApp(
    app_page(max_upload), function(input, output) app_server(input, output, x),
    onStart = function() {
      before <- options(shiny.maxRequestSize = max_upload * 2^20)
      shiny::onStop(\() options(before))
    },
    options = list(host = "127.0.0.1")
  )
}
