#' Plan stock in a browser
#'
#' A Shiny app in which a planner who knows no R does the whole month, from the
#' exports of a stock system to an order for each supplier. It opens, edits and
#' runs a [project][run_project], and keeps nothing anywhere else.
#'
#' ```r
#' explore_stock()                   # starts a project
#' explore_stock(project = "acme")   # comes back to it
#' ```
#'
#' | screen | what you do there |
#' |---|---|
#' | Files | Give your exports, answer questions, and confirm guesses. |
#' | Target | Set the service, classes, a budget or the month's cash. |
#' | Review | Open the items that need a look, and set a minimum or maximum. |
#' | Orders | Change lines, see which open orders to change, and download. |
#' | Changes | See which levels differ from the last plan's, and why. |
#' | Looking back | See how plans turned out, and what the stock is worth. |
#'
#' Every answer is saved as you give it, so closing the page loses nothing. Use
#' a project for each company. Next month, replace the files on the first
#' screen, or refresh them where they lie. A plan counts as the last one only
#' once it has been written, which any download does.
#'
#' Files that you give are copied to the project's folder `exports`. A section
#' of `lumpy.yml` that you change is written anew, without any comments at the
#' ends of its lines. Whatever the screens do not offer, such as events, can be
#' typed into that file while the app runs: see [lumpy-project].
#'
#' The app listens on 127.0.0.1 only, so the data stays on your machine. It
#' needs the packages shiny, bslib and DT.
#'
#' @param x `NULL` to take the sales from files. Or the sales as a [demand]
#'   object, anything that [as_demand()] takes, or a `lumpy_fit`, whose method
#'   is then used. They are not saved, so give them again to come back.
#' @param ... Must be empty.
#' @param max_upload Number: the largest file that may be opened, in megabytes.
#' @param project String: the project's folder, which is made if it does not
#'   exist. `NULL` makes a new one in the working folder, such as
#'   `lumpy-project`.
#' @return A Shiny app, which runs when it is printed. In a script, pass it to
#'   [shiny::runApp()].
#' @examplesIf interactive() && rlang::is_installed(c("shiny", "bslib", "DT"))
#' explore_stock(project = tempfile())
#' @export
explore_stock <- function(x = NULL, ..., max_upload = 200, project = NULL) {
  check_dots(...)
  max_upload <- check_numbers(
    max_upload, "max_upload", 0, 1e5, open = TRUE, single = TRUE
  )
  given <- if (!is.null(x)) given_sales(x)
  if (!is.null(project)) project <- check_string(project, "project")
  check_installed("shiny", "`explore_stock()`", "1.7.0")
  check_installed("bslib", "`explore_stock()`", "0.4.2")
  check_installed("DT", "`explore_stock()`", "0.27")
  shiny::shinyApp(
    \(request) app_page(project, max_upload),
    \(input, output, session) app_server(input, output, project, given),
    onStart = function() {
      project <<- open_project(project, given)
      inform_lumpy(c(
        "Your work is saved in {.file {project}}.",
        i = "Come back with {.code explore_stock(project = {quoted(project)})}."
      ))
      before <- options(shiny.maxRequestSize = max_upload * 2^20)
      shiny::onStop(\() options(before))
    },
    options = list(host = "127.0.0.1")
  )
}

# The folder of a project, which is started if there is none.
open_project <- function(path, given) {
  names <- paste0("lumpy-project", c("", paste0("-", 2:999)))
  path <- project_folder(path %||% names[!file.exists(names)][1])
  if (!file.exists(settings_path(path))) {
    make_folder(path)
    write_lines(opening_lines(), settings_path(path))
  }
  if (!is.null(given)) {
    old <- read_settings(path)
    now <- with_drafts(path, old, read_table, given)
    save_settings(path, following_recipe(now, old))
  }
  check_project(path, "project")
}

# As if `x` had been read from a file of its item columns: see read_tables().
given_sales <- function(x) {
  fit <- if (inherits(x, "lumpy_fit")) check_fit(x, "x")
  x <- fit$data %||% to_demand(x)
  table <- table_below(frame_source(item_data(x)), 1)
  table$item <- which(table$names %in% (names(x$keys) %||% "item"))
  list(
    section = "sales", key = 1, name = "The sales from R", value = x, fit = fit,
    fixed = TRUE, table = describe_table(
      table,
      summary = paste0("Given from R: ", describe_demand(x), "."),
      total = sum(x$values, na.rm = TRUE), period = x$calendar$period
    )
  )
}
