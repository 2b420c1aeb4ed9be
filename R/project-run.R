#' Do a project's month
#'
#' @description
#' A project is a folder whose file `lumpy.yml` says once how a company's month
#' is done. [new_project()] drafts that file, and [lumpy-project] describes it.
#' Each month, refresh the exports and run it:
#'
#' ```r
#' run_project("acme")
#' ```
#'
#' It reads the files, scores the last plan, makes the new one, and writes these
#' to a folder such as `plans/2026-12`. That is named after the first period
#' that the sales do not have.
#'
#' | file | what it has |
#' |---|---|
#' | `plan.xlsx` | the workbook of [write_plan()] |
#' | `orders/` | a workbook for each supplier, from [write_orders()] |
#' | `rules.csv` | given an `erp`, the file of [write_rules()] |
#' | `account.txt` | what was read, what changed, and every warning |
#' | `record.yml` | what later runs and [track_record()] need |
#'
#' @section A month that differs:
#' The run stops if a column that it uses has gone, or if the sales end before
#' the newest plan. It warns of:
#' * stock or open orders that are the same file as last month;
#' * a new value in a column that a filter sorts by;
#' * stock, or a value of the levels, that is 1.5 times last month's or more, or
#'   as far below it; and of open orders that are 3 times;
#' * earlier sales whose total has changed by a tenth;
#' * a new period that sold twice the most of the twelve before it, or half the
#'   least.
#'
#' @section What you type:
#' Type into the newest workbook. A minimum or maximum in "All items", and a
#' line that you accept in "Review", go on to later plans.
#'
#' While the sales end in the same period, a run replaces that period's plan,
#' and still compares it with the one before. It then also keeps a level or an
#' order that you typed, in "All items" or "Orders". So to change an order, type
#' it, save, and run again; the suppliers' files follow. A typed order lapses,
#' with a warning, once the item's open orders have risen or the stock has come.
#'
#' What you type in the [app][explore_stock] waits in `typed.yml`, until a run
#' takes it into the workbook.
#'
#' Files that you added to the plan's folder stay. Those that you changed are
#' kept in its subfolder `earlier`, and so is a whole plan that was made from
#' other exports. To restore that plan, move its files back. A run that fails or
#' is killed changes no plan, and a second run at the same time is refused.
#' @param path String: the project's folder.
#' @param ... Must be empty.
#' @return The [plan][lumpy-plan], invisibly.
#' @examples
#' dir.create(acme <- tempfile())
#' example <- system.file("extdata", package = "lumpy")
#' file.copy(dir(example, full.names = TRUE), acme)
#' writeLines(readLines(file.path(acme, "lumpy.yml")))
#' run_project(acme)
#' @export
run_project <- function(path = ".", ...) {
  check_dots(...)
  local_utf8()
  path <- check_project(path)
  month <- run_month(path)
  inform_lumpy(c(
    "The plan is in {.file {plans_path(path, plan_name(month$x))}}.",
    bullets(month$account, "*")
  ))
  invisible(month$plan)
}

# `given` is sales that came from R: see read_tables().
run_month <- function(path, given = NULL) {
  settings <- read_settings(path)
  warnings <- list()
  withCallingHandlers(
    with_plans_locked(path, {
      month <- plan_month(path, settings, given)
      written <- write_month(path, settings, month, \() warnings)
      unlink(pending_path(path), expand = FALSE)
      c(month, written)
    }),
    warning = \(w) warnings <<- c(warnings, list(w))
  )
}

# A scheduler often has the C locale, in which R cannot hold the names of most
# countries' files and columns. The change lasts until the caller returns.
local_utf8 <- function(env = parent.frame()) {
  before <- Sys.getlocale("LC_CTYPE")
  if (before %in% c("C", "POSIX")) {
    suppressWarnings(Sys.setlocale("LC_CTYPE", "C.UTF-8"))
    restore <- call("Sys.setlocale", "LC_CTYPE", before)
    do.call(on.exit, list(restore, TRUE), envir = env)
  }
}
